package threads

import (
	"maps"
	"slices"
	"testing"
)

// No real machine's CPUs have these numbers, so none is ever idle.
const cpuA, cpuB, cpuC, cpuD, cpuE = 9001, 9002, 9003, 9004, 9005

func reservations() map[int]int {
	reserved.Lock()
	defer reserved.Unlock()
	counts := maps.Clone(reserved.count)
	maps.DeleteFunc(counts, func(_, n int) bool { return n == 0 })
	return counts
}

func placed(t *testing.T, cpus ...int) *placement {
	reserved.Lock()
	defer reserved.Unlock()
	changeCounts(cpus, 1)
	t.Cleanup(func() { releaseCPUs(cpus) })
	return &placement{allowed: []int{cpuA, cpuB, cpuC, cpuD}, cpus: cpus, occupied: make([]bool, len(cpus))}
}

func TestAThreadMovesOnlyToAnOpenIdleCPU(t *testing.T) {
	p := placed(t, cpuA, cpuB, cpuC)
	p.occupied[2] = true
	for _, step := range []struct {
		idle  []int
		moved bool
		cpus  []int
	}{
		{[]int{cpuC, cpuE}, false, []int{cpuA, cpuB, cpuC}},
		{[]int{cpuB}, true, []int{cpuA, cpuB, cpuC}},
		{[]int{cpuA}, true, []int{cpuB, cpuA, cpuC}},
		{[]int{cpuC, cpuD}, true, []int{cpuB, cpuD, cpuC}},
	} {
		if moved := p.relocate(1, step.idle); moved != step.moved || !slices.Equal(p.cpus, step.cpus) {
			t.Errorf("with %v idle: moved is %v, to %v", step.idle, moved, p.cpus)
		}
	}
	if open := p.open(); !slices.Equal(open, []int{cpuA, cpuB, cpuD}) {
		t.Errorf("open: %v", open)
	}
	if got := reservations(); !maps.Equal(got, map[int]int{cpuB: 1, cpuC: 1, cpuD: 1}) {
		t.Errorf("reserved: %v", got)
	}
}

func TestTwoTeamsMoveToDifferentIdleCPUs(t *testing.T) {
	first, second := placed(t, cpuA, cpuB), placed(t, cpuA, cpuB)
	for range 20 {
		first.relocate(1, []int{cpuC, cpuD})
		if second.relocate(1, []int{cpuC, cpuD}); first.cpus[1] == second.cpus[1] {
			t.Fatalf("both are on %d", first.cpus[1])
		}
	}
}

func TestAClosedTeamReservesNothing(t *testing.T) {
	NewTeam(2, true).Close()
	if got := reservations(); len(got) > 0 {
		t.Errorf("reserved: %v", got)
	}
}
