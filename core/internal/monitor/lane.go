package monitor

import (
	"cmp"
	"slices"
	"time"
)

// Operation is a stage of the pipeline or a step of an iteration.
type Operation uint8

// The operations, under the paper's names where it has one.
const (
	Presolve Operation = iota
	Scale
	Invert
	Recompute
	ChooseRow
	Btran
	Price
	ChooseColumn
	UpdateMinor
	Ftran
	FtranWeights
	FtranFlips
	Update
	Postsolve
	Certify
	operations
)

var names = [operations]string{
	"presolve", "scale", "INVERT", "recompute", "CHUZR", "BTRAN", "PRICE", "CHUZC", "UPDATE_MI",
	"FTRAN", "FTRAN_DSE", "FTRAN_BFRT", "UPDATE", "postsolve", "certify",
}

// traceLimit bounds the spans of a trace.
const traceLimit = 100_000

// Total sums the calls of one operation.
type Total struct {
	Name    string
	Calls   int
	Seconds float64
}

// Span is one call of an operation.
type Span struct {
	Operation  string
	Thread     int
	Start, End float64
}

// Lane times the operations of one thread.
type Lane struct {
	origin  time.Time
	thread  int
	tracing bool
	// weight is how many calls a timed one stands for; zero turns the clock off.
	weight time.Duration
	calls  [operations]int
	time   [operations]time.Duration
	spans  []Span
	_      [128]byte // keeps lanes on separate cache lines
}

// Lanes returns a lane for each of the first n threads.
func (m *Monitor) Lanes(n int) []*Lane {
	for len(m.lanes) < n {
		m.lanes = append(m.lanes, &Lane{origin: m.start, thread: len(m.lanes), tracing: m.tracing, weight: 1})
	}
	return m.lanes[:n]
}

// Sample makes each following call count as weight calls in the times, so that
// iterations too short to read the clock in can be timed now and then. A trace times them all.
func (l *Lane) Sample(weight int) {
	if !l.tracing {
		l.weight = time.Duration(weight)
	}
}

// Now returns the start time to pass to Record.
func (l *Lane) Now() time.Duration {
	if l.weight == 0 {
		return 0
	}
	return time.Since(l.origin)
}

// Record notes that an operation ran from start until now, and returns now.
func (l *Lane) Record(operation Operation, start time.Duration) time.Duration {
	l.calls[operation]++
	return l.Extend(operation, start)
}

// Extend is Record for a further part of a call that has been counted.
func (l *Lane) Extend(operation Operation, start time.Duration) time.Duration {
	if l.weight == 0 {
		return 0
	}
	now := time.Since(l.origin)
	l.time[operation] += l.weight * (now - start)
	if l.tracing && len(l.spans) < traceLimit {
		l.spans = append(l.spans, Span{names[operation], l.thread, start.Seconds(), now.Seconds()})
	}
	return now
}

// Totals returns the operations that ran, summed over the threads.
func (m *Monitor) Totals() []Total {
	totals := make([]Total, 0, operations)
	for operation, name := range names {
		total := Total{Name: name}
		for _, l := range m.lanes {
			total.Calls += l.calls[operation]
			total.Seconds += l.time[operation].Seconds()
		}
		if total.Calls > 0 {
			totals = append(totals, total)
		}
	}
	return totals
}

// Trace returns the earliest spans of all threads, in order of their start.
func (m *Monitor) Trace() []Span {
	var spans []Span
	for _, l := range m.lanes {
		spans = append(spans, l.spans...)
	}
	slices.SortStableFunc(spans, func(a, b Span) int { return cmp.Compare(a.Start, b.Start) })
	return spans[:min(len(spans), traceLimit)]
}
