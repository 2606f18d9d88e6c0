package presolve

import "math"

// doubletonRatio is how much smaller than the other entry the pivot may be.
const doubletonRatio = 1e-3

// doubleton records that a column took over bounds from the other column of an equation.
type doubleton struct {
	keptValue, goneValue float64
	row, kept, gone      int32
	tightened            tightened
}

// substituteDoubleton removes an equation with two entries, and one of its
// columns. Passing that column's bounds to the other leaves it implied free.
func (p *problem) substituteDoubleton(i int32) {
	if p.byRow.size(i) != 2 || !p.rows[i].isPoint() || !p.affordable() {
		return
	}
	gone, kept := p.byRow.line(i)[0], p.byRow.line(i)[1]
	if p.byCol.size(kept.index) < p.byCol.size(gone.index) {
		gone, kept = kept, gone
	}
	if math.Abs(gone.value) < doubletonRatio*math.Abs(kept.value) {
		gone, kept = kept, gone
	}
	if math.Abs(kept.value) < tinyEntry*max(1, math.Abs(gone.value)) {
		return
	}
	implied := p.rows[i].minus(p.cols[gone.index].times(gone.value)).over(kept.value)
	bounds, t, ok := p.cols[kept.index].intersect(implied)
	if !ok || !bounds.moderate() || !p.rows[i].over(gone.value).moderate() {
		return
	}
	if t.lower || t.upper {
		p.setColumnBounds(kept.index, bounds)
		p.journal.add(p.journal.doubletons.keep(doubleton{kept.value, gone.value, i, kept.index, gone.index, t}))
	}
	p.substitute(i, gone.index, gone.value)
}

// undo swaps the two columns in the basis if the active bound was one passed on.
func (r *doubleton) undo(s *solution) {
	state := s.cols[r.kept]
	if !r.tightened.holds(state) {
		return
	}
	s.reducedCosts[r.gone] = -r.goneValue * s.enterBasis(r.kept, r.row, r.keptValue)
	s.cols[r.gone] = mirrored(state, -r.keptValue/r.goneValue)
	s.rows[r.row] = sideOf(s.duals[r.row])
}
