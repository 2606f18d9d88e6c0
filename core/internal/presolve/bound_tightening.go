package presolve

import "math"

const (
	// maxTightenedColumn bounds the columns whose rows are searched for a tighter
	// bound, as each row of such a column may search them all.
	maxTightenedColumn = 16
	// patience is the number of terms with no tighter bound after which a row is given up.
	patience = 6
)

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
	unchanged := 0
	for _, e := range p.byRow.line(i) {
		term := p.cols[e.index].times(sign * e.value)
		upper := p.tightUpper(e.index, sign*e.value, i)
		if upper >= term.upper {
			upper = term.upper
			unchanged++
		}
		most += upper
		floor += upper - term.lower
		if unchanged > patience || math.Abs(upper) >= hugeValue || clearlyAbove(floor, limit) {
			return false
		}
	}
	return difference(most, limit) <= 0
}

// tightUpper returns the least upper bound that any row but skip puts on factor times column j.
func (p *problem) tightUpper(j int32, factor float64, skip int32) float64 {
	least, column := infinity, p.byCol.line(j)
	if len(column) > maxTightenedColumn {
		return least
	}
	p.spend(len(column))
	for _, e := range column {
		limits, ratio := p.rows[e.index], factor/e.value
		if e.index == skip || !finite(limits.times(ratio).upper) {
			continue
		}
		room := p.activities[e.index].room(limits, e.value, p.cols[j].times(e.value))
		if upper := room.times(ratio).upper; upper < least {
			least = upper
		}
	}
	return least
}
