package presolve

// pollInterval is the work between calls of stop, about a tenth of a millisecond.
const pollInterval = 1 << 14

// meter counts work, in entries visited, and polls for a request to stop.
type meter struct {
	work, nextPoll int
	stop           func() bool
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
