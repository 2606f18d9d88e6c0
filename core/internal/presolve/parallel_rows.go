package presolve

import "pariss/core/internal/model"

// parallelRow records that row gone, factor times row kept, passed its bounds to that row.
type parallelRow struct {
	factor     float64
	kept, gone int32
	tightened  tightened
}

// mergeParallelRows keeps one of each set of rows that are multiples of each
// other, with the strictest of their bounds.
func (p *problem) mergeParallelRows() {
	for _, m := range p.classes.find(&p.byRow, &p.byCol, &p.meter) {
		bounds, t, ok := p.rows[m.first].intersect(p.rows[m.line].over(m.factor))
		if p.halted = p.halted || !ok; p.halted {
			return
		}
		p.removeRow(m.line)
		if t.lower || t.upper {
			p.setRowBounds(m.first, bounds)
			p.journal.add(p.journal.parallelRows.keep(parallelRow{m.factor, m.first, m.line, t}))
		}
	}
}

// undo gives the dual to the row whose bound is active.
func (r *parallelRow) undo(s *solution) {
	if state := s.rows[r.kept]; r.tightened.holds(state) {
		s.rows[r.gone], s.duals[r.gone] = mirrored(state, r.factor), s.duals[r.kept]/r.factor
		s.rows[r.kept], s.duals[r.kept] = model.Basic, 0
	}
}
