package presolve

import "math"

// dropImpliedRows tightens the column bounds from the rows, and removes the
// inequalities that cannot be violated within the tighter bounds.
func (p *problem) dropImpliedRows() {
	g := &p.propagation
	g.reset(len(p.cols), len(p.rows))
	copy(g.bounds, p.cols)
	for i := range p.byRow.count() {
		if !p.spend(p.byRow.size(i)) {
			return
		}
		g.tighten(i, p.byRow.line(i), p.rows[i], &p.activities[i], p.cols)
	}
	for i := range p.byRow.count() {
		row, limits := p.byRow.line(i), p.rows[i]
		if len(row) == 0 || limits.isPoint() || !p.spend(len(row)) {
			continue
		}
		strictly := g.source[i]
		if (!finite(limits.upper) || staysBelow(row, 1, limits.upper, g.bounds, strictly)) &&
			(!finite(limits.lower) || staysBelow(row, -1, -limits.lower, g.bounds, strictly)) {
			p.removeRow(i)
		}
	}
}

// staysBelow reports whether sign times the row cannot exceed limit, or if strictly, cannot reach it.
func staysBelow(row []entry, sign, limit float64, bounds []interval, strictly bool) bool {
	var most float64
	for _, e := range row {
		term := bounds[e.index].times(sign * e.value).upper
		if math.Abs(term) >= hugeValue {
			return false
		}
		most += term
	}
	return clearlyAbove(limit, most) || !strictly && difference(most, limit) <= 0
}
