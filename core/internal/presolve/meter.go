package presolve

import (
	"sync/atomic"

	"pariss/threads"
)

// pollInterval is the work between calls of stop, about a tenth of a millisecond.
const pollInterval = 1 << 14

// meter counts work, in entries visited, and polls for a request to stop.
type meter struct {
	work, nextPoll int
	stop           func() bool
	team           *threads.Team
	// halted is set on a request to stop, and by a rule that finds the problem
	// infeasible or unbounded. The problem is then of no further use.
	halted bool
}

// spend counts work and reports whether to go on.
func (m *meter) spend(work int) bool {
	if m.work += work; m.work >= m.nextPoll {
		m.poll()
	}
	return !m.halted
}

//go:noinline
func (m *meter) poll() {
	m.nextPoll = m.work + pollInterval
	m.halted = m.halted || m.stop()
}

// halves runs a scan over 0 to n as two halves side by side, each with a meter of its own.
func (m *meter) halves(n int, run func(half int, from, to int32, work *meter)) {
	var spent [2]meter
	var stopped atomic.Bool
	stop := func() bool {
		if !stopped.Load() && m.stop() {
			stopped.Store(true)
		}
		return stopped.Load()
	}
	m.team.Halves(n, func(half, from, to int) {
		work := meter{stop: stop, nextPoll: pollInterval, halted: m.halted}
		run(half, int32(from), int32(to), &work)
		spent[half] = work
	})
	m.halted = m.halted || spent[0].halted || spent[1].halted
	m.spend(spent[0].work + spent[1].work)
}
