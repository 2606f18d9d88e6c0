package presolve

import "math"

// clearMargin is the relative margin by which a strict inequality must hold to be trusted.
const clearMargin = 1e-6

// clearlyAbove reports whether a exceeds b by more than rounding can explain.
func clearlyAbove(a, b float64) bool {
	return a > b && (a-b > clearMargin*(1+math.Abs(b)) || b == -infinity)
}

// propagation tightens the bounds of variables from the constraints on them: of
// columns from the rows, or of duals from the columns. The tighter bounds serve
// only to prove reductions. Written into the problem they would create vertices
// with no basis in the original.
type propagation struct {
	bounds []interval
	// source marks the constraints that bounds rest on. Such a constraint may be
	// dropped only if it can never be active.
	source []bool
}

// reset sizes the propagation, and leaves the bounds for the caller to fill in.
func (g *propagation) reset(variables, constraints int) {
	g.bounds = grown(g.bounds[:0], variables)[:variables]
	g.source = grown(g.source[:0], constraints)[:constraints]
	clear(g.source)
}

// mayBound is a quick test that fails for a line with two free variables, from which nothing follows.
func (g *propagation) mayBound(line []entry) bool {
	free := 0
	for _, e := range line {
		if g.bounds[e.index].isFree() {
			if free++; free == 2 {
				return false
			}
		}
	}
	return true
}

// tighten narrows the bounds of the variables of constraint k, which keeps line
// within limits. a is the activity of line over the bounds in known.
func (g *propagation) tighten(k int32, line []entry, limits interval, a *activity, known []interval) {
	if !a.limitsAny(limits) {
		return
	}
	// A term is left alone if it spans less than the slack on either side.
	reach := a.interval()
	slack := min(limits.upper-reach.lower, reach.upper-limits.lower, hugeValue)
	for _, e := range line {
		term := known[e.index].times(e.value)
		if term.upper-term.lower < slack {
			continue
		}
		bounds, implied := &g.bounds[e.index], a.room(limits, e.value, term).over(e.value)
		if clearlyAbove(implied.lower, bounds.lower) && implied.lower <= bounds.upper {
			bounds.lower, g.source[k] = implied.lower, true
		}
		if clearlyAbove(-implied.upper, -bounds.upper) && implied.upper >= bounds.lower {
			bounds.upper, g.source[k] = implied.upper, true
		}
	}
}
