package presolve

import "math"

// tolerableNoise is how far the terms taken out of a sum may outweigh it before
// their rounding errors call for summing afresh.
const tolerableNoise = 1e4

// extreme is the least or the greatest value of a sum of bounded terms.
type extreme struct {
	sum       float64 // of the terms of moderate size
	noise     float64 // the total size of the terms taken out again
	unlimited int32   // the number of other terms, which all count as infinite
}

func (x *extreme) add(term float64) {
	if math.Abs(term) < hugeValue {
		x.sum += term
	} else {
		x.unlimited++
	}
}

func (x *extreme) remove(term float64) {
	if size := math.Abs(term); size < hugeValue {
		x.sum = difference(x.sum, term)
		x.noise += size
	} else {
		x.unlimited--
	}
}

func (x *extreme) noisy() bool { return x.noise > tolerableNoise*(1+math.Abs(x.sum)) }

// without returns the sum of all terms but one, and whether that is finite.
func (x *extreme) without(term float64) (float64, bool) {
	if math.Abs(term) < hugeValue {
		return x.sum - term, x.unlimited == 0
	}
	return x.sum, x.unlimited == 1
}

// activity is the range of a linear form over the bounds of its variables.
type activity struct{ least, most extreme }

func activityOf(line []entry, bounds []interval) activity {
	var least, most extreme
	for _, e := range line {
		term := bounds[e.index].times(e.value)
		least.add(term.lower)
		most.add(term.upper)
	}
	return activity{least, most}
}

func (a *activity) add(term interval) {
	a.least.add(term.lower)
	a.most.add(term.upper)
}

func (a *activity) remove(term interval) {
	a.least.remove(term.lower)
	a.most.remove(term.upper)
}

func (a *activity) interval() interval {
	v := interval{-infinity, infinity}
	if a.least.unlimited == 0 {
		v.lower = a.least.sum
	}
	if a.most.unlimited == 0 {
		v.upper = a.most.sum
	}
	return v
}

// limitsAny reports whether keeping the form within limits can bound any of its variables.
func (a *activity) limitsAny(limits interval) bool {
	return a.most.unlimited <= 1 && finite(limits.lower) || a.least.unlimited <= 1 && finite(limits.upper)
}

// implied returns the bounds on one variable, with the given coefficient and
// bounds, that follow from keeping the form within limits. It draws nothing from
// a coefficient that is lost in the rounding error of the sum.
func (a *activity) implied(limits interval, coefficient float64, bounds interval) interval {
	term, room := bounds.times(coefficient), interval{-infinity, infinity}
	visible := math.Abs(coefficient) / tinyEntry
	if others, ok := a.most.without(term.upper); ok && visible > 1+math.Abs(a.most.sum) {
		room.lower = difference(limits.lower, others)
	}
	if others, ok := a.least.without(term.lower); ok && visible > 1+math.Abs(a.least.sum) {
		room.upper = difference(limits.upper, others)
	}
	return room.over(coefficient)
}

// activity returns the range of row i over the column bounds.
func (p *problem) activity(i int32) *activity {
	a := &p.activities[i]
	if a.least.noisy() || a.most.noisy() {
		p.spend(p.byRow.size(i))
		*a = activityOf(p.byRow.line(i), p.cols)
	}
	return a
}
