package threads

import (
	"cmp"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
)

// Available returns the number of threads that the affinity mask and the cgroup
// quota, which the Go runtime follows, let run at once.
func Available() int { return min(len(allowedCPUs()), quota()) }

// reserved counts the threads of open teams that each CPU is meant for.
var reserved = struct {
	sync.Mutex
	count map[int]int
}{count: map[int]int{}}

// reserveCPUs picks n of the allowed CPUs. The first is the leader's, where it runs now.
func reserveCPUs(allowed []int, n int) []int {
	reserved.Lock()
	defer reserved.Unlock()
	cpus := pickCPUs(allowed, n, currentCPU(), reserved.count)
	for _, cpu := range cpus {
		reserved.count[cpu]++
	}
	return cpus
}

// pickCPUs prefers the CPUs that this process uses least. Among equals it picks
// at random, so that separate processes do not all settle on the same ones.
func pickCPUs(allowed []int, n, leader int, load map[int]int) []int {
	others := slices.DeleteFunc(slices.Clone(allowed), func(cpu int) bool { return cpu == leader })
	rand.Shuffle(len(others), func(i, j int) { others[i], others[j] = others[j], others[i] })
	slices.SortStableFunc(others, func(a, b int) int { return cmp.Compare(load[a], load[b]) })
	return append([]int{leader}, others[:n-1]...)
}

func exchangeCPU(from, to int) {
	reserved.Lock()
	defer reserved.Unlock()
	reserved.count[from]--
	reserved.count[to]++
}

func releaseCPUs(cpus []int) {
	reserved.Lock()
	defer reserved.Unlock()
	for _, cpu := range cpus {
		reserved.count[cpu]--
	}
}

// everyCPU stands in for an affinity mask that cannot be read.
func everyCPU() []int {
	cpus := make([]int, runtime.NumCPU())
	for i := range cpus {
		cpus[i] = i
	}
	return cpus
}
