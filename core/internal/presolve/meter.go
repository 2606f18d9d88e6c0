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
	m.team.Yield()
	m.halted = m.halted || m.stop()
}

// halves runs a scan over 0 to n as two halves side by side, each with a meter of its own.
func (m *meter) halves(n int, run func(half int, from, to int32, work *meter)) {
	scan := sharedScan{whole: m}
	m.team.Halves(n, func(half, from, to int) {
		scan.part(func(work *meter) { run(half, int32(from), int32(to), work) })
	})
	scan.end()
}

// pieces is halves for a scan that may be split anywhere.
func (m *meter) pieces(n int, run func(from, to int32, work *meter)) {
	scan := sharedScan{whole: m}
	m.team.Pieces(n, func(from, to int) {
		scan.part(func(work *meter) { run(int32(from), int32(to), work) })
	})
	scan.end()
}

// sharedScan gathers the meters of the parts of a scan.
type sharedScan struct {
	whole  *meter
	work   atomic.Int64
	halted atomic.Bool
}

func (s *sharedScan) stop() bool {
	if !s.halted.Load() && s.whole.stop() {
		s.halted.Store(true)
	}
	return s.halted.Load()
}

func (s *sharedScan) part(run func(work *meter)) {
	work := meter{stop: s.stop, nextPoll: pollInterval, halted: s.whole.halted || s.halted.Load()}
	run(&work)
	s.work.Add(int64(work.work))
}

func (s *sharedScan) end() {
	s.whole.halted = s.whole.halted || s.halted.Load()
	s.whole.spend(int(s.work.Load()))
}
