package presolve

import "math"

// singletonRow records a row with one entry that became a bound on its column.
type singletonRow struct {
	coefficient float64
	row, col    int32
	tightened   tightened
}

// dropSingletonRow turns a row with one entry into bounds on its column, unless
// the entry is too small to divide by.
func (p *problem) dropSingletonRow(i int32) bool {
	e := p.byRow.line(i)[0]
	if math.Abs(e.value) < tinyEntry {
		return false
	}
	bounds, t, ok := p.cols[e.index].intersect(p.rows[i].over(e.value))
	if !ok || !bounds.moderate() {
		return false
	}
	p.removeRow(i)
	if t.lower || t.upper {
		p.setColumnBounds(e.index, bounds)
		p.journal.add(p.journal.singletonRows.keep(singletonRow{e.value, i, e.index, t}))
	}
	return true
}

// undo makes the row nonbasic in the column's stead if the active bound was the row's.
func (r *singletonRow) undo(s *solution) {
	if state := s.cols[r.col]; r.tightened.holds(state) {
		s.rows[r.row] = mirrored(state, r.coefficient)
		s.enterBasis(r.col, r.row, r.coefficient)
	}
}
