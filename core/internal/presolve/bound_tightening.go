package presolve

// dropImpliedRows tightens the column bounds from the rows, and removes the
// inequalities that cannot be violated within the tighter bounds.
func (p *problem) dropImpliedRows() {
	g := &p.propagation
	g.reset(len(p.cols), len(p.rows))
	copy(g.bounds, p.cols)
	// Equations go first: they stay in any case, so bounds best rest on them.
	for _, equations := range [...]bool{true, false} {
		for i := range p.byRow.count() {
			row, limits := p.byRow.line(i), p.rows[i]
			if len(row) == 0 || limits.isPoint() != equations {
				continue
			}
			if !p.spend(len(row)) {
				return
			}
			a := activityOf(row, g.bounds)
			if !equations && needed(limits, a.interval()).isFree() {
				p.removeRow(i)
			} else {
				g.tighten(i, row, &a, limits)
			}
		}
	}
	for i := range p.byRow.count() {
		row, limits := p.byRow.line(i), p.rows[i]
		if len(row) == 0 || limits.isPoint() {
			continue
		}
		if !p.spend(len(row)) {
			return
		}
		a := activityOf(row, g.bounds)
		reach := a.interval()
		if !needed(limits, reach).isFree() {
			continue
		}
		if !g.source[i] || (!finite(limits.lower) || clearlyAbove(reach.lower, limits.lower)) &&
			(!finite(limits.upper) || clearlyAbove(limits.upper, reach.upper)) {
			p.removeRow(i)
		}
	}
}
