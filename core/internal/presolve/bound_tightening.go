package presolve

import "math"

// maxTightenedColumn bounds the columns whose rows are searched for a tighter
// bound, as each row of such a column may search them all.
const maxTightenedColumn = 16

// dropImpliedRows removes the inequalities that cannot be violated once the
// column bounds are tightened by the other rows. The tighter bounds serve only
// as proof: written into the problem, they would create vertices that have no
// basis in the original.
func (p *problem) dropImpliedRows() {
	for i := range p.byRow.count() {
		limits := p.rows[i]
		if p.byRow.size(i) == 0 || limits.isPoint() {
			continue
		}
		if !p.spend(1) {
			return
		}
		if p.staysBelow(i, 1) && p.staysBelow(i, -1) {
			p.removeRow(i)
		}
	}
}

// staysBelow reports whether sign times row i cannot exceed its upper bound.
func (p *problem) staysBelow(i int32, sign float64) bool {
	limit := p.rows[i].times(sign).upper
	if !finite(limit) {
		return true
	}
	// Raising the terms one by one from their least values shows most failures at once.
	floor := p.activities[i].interval().times(sign).lower
	var most float64
	for _, e := range p.byRow.line(i) {
		term := p.tightBounds(e.index, i).times(sign * e.value).upper
		most += term
		floor += term - p.cols[e.index].times(sign*e.value).lower
		if math.Abs(term) >= hugeValue || clearlyAbove(floor, limit) {
			return false
		}
	}
	return difference(most, limit) <= 0
}

// tightBounds returns the bounds of column j, tightened by each of its rows but one.
func (p *problem) tightBounds(j, skip int32) interval {
	bounds, column := p.cols[j], p.byCol.line(j)
	if len(column) > maxTightenedColumn {
		column = nil
	}
	p.spend(1 + len(column))
	for _, e := range column {
		if limits, a := p.rows[e.index], &p.activities[e.index]; e.index != skip && a.limitsAny(limits) {
			implied := a.room(limits, e.value, p.cols[j].times(e.value)).over(e.value)
			bounds = interval{max(bounds.lower, implied.lower), min(bounds.upper, implied.upper)}
		}
	}
	return bounds
}
