package threads

import "slices"

// placement keeps track of the CPUs that a team's threads are meant for.
type placement struct {
	allowed  []int  // the leader's mask
	cpus     []int  // by thread, and reserved
	occupied []bool // by thread: a worker is running there
}

func newPlacement(allowed []int, size int) placement {
	return placement{allowed: allowed, cpus: reserveCPUs(allowed, size), occupied: make([]bool, size)}
}

// open lists the allowed CPUs that no worker occupies.
func (p *placement) open() []int {
	return slices.DeleteFunc(slices.Clone(p.allowed), func(cpu int) bool {
		thread := slices.Index(p.cpus, cpu)
		return thread >= 0 && p.occupied[thread]
	})
}

// relocate reserves one of the idle CPUs for a thread, and reports whether any is open.
func (p *placement) relocate(thread int, idle []int) bool {
	choice := slices.DeleteFunc(p.open(), func(cpu int) bool { return !slices.Contains(idle, cpu) })
	if len(choice) > 0 {
		exchangeCPU(p.cpus, thread, choice)
	}
	return len(choice) > 0
}
