package threads

import (
	"slices"
	"testing"
)

func TestAThreadMovesOnlyToAnOpenIdleCPU(t *testing.T) {
	// No real machine's CPUs have these numbers, so no team has reserved them.
	const a, b, c, d, outside = 9001, 9002, 9003, 9004, 9005
	p := placement{allowed: []int{a, b, c, d}, cpus: []int{a, b, c}, occupied: []bool{false, false, true}}
	for _, step := range []struct {
		idle  []int
		moved bool
		cpus  []int
	}{
		{[]int{c, outside}, false, []int{a, b, c}},
		{[]int{b}, true, []int{a, b, c}},
		{[]int{a}, true, []int{b, a, c}},
		{[]int{c, d}, true, []int{b, d, c}},
	} {
		if moved := p.relocate(1, step.idle); moved != step.moved || !slices.Equal(p.cpus, step.cpus) {
			t.Errorf("with %v idle: moved is %v, to %v", step.idle, moved, p.cpus)
		}
	}
	if open := p.open(); !slices.Equal(open, []int{a, b, d}) {
		t.Errorf("open: %v", open)
	}
	reserved.Lock()
	defer reserved.Unlock()
	if reserved.count[a] != -1 || reserved.count[b] != 0 || reserved.count[d] != 1 {
		t.Errorf("the reservations changed by %v", reserved.count)
	}
	delete(reserved.count, a)
	delete(reserved.count, d)
}
