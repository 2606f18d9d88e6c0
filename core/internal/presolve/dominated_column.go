package presolve

import (
	"math"

	"pariss/core/internal/model"
	"pariss/internal/sparse"
)

// sourceWorkPerRow caps the work of drawing dual bounds from columns of more than
// two entries, which rarely pays in a problem with far more columns than rows.
const sourceWorkPerRow = 40

// dualBounds holds bounds that every feasible dual solution obeys.
type dualBounds struct {
	bounds []interval
	// source marks the columns that the bounds rest on. Such a column may be
	// fixed only if its reduced cost cannot be zero.
	source []bool
	// suspect marks the columns with an entry in a row whose bounds were tightened.
	suspect []bool
}

// fixDominatedColumns bounds the duals by the columns that lack a bound, whose
// reduced costs have a known sign. A column whose reduced cost then keeps one
// sign is fixed, and a row whose dual cannot be zero becomes an equation.
func (p *problem) fixDominatedColumns() {
	g := &p.duals
	g.bounds = sparse.Grown(g.bounds[:0], len(p.rows))
	for _, limits := range p.rows {
		g.bounds = append(g.bounds, dualLimits(limits, 0).times(-1))
	}
	g.source = make([]bool, len(p.cols))
	g.suspect = make([]bool, len(p.cols))
	// Singletons go first, as their bounds depend on no other.
	for j := range p.byCol.count() {
		if p.byCol.size(j) == 1 && p.spend(1) {
			p.boundDuals(j)
		}
	}
	limit := p.work + sourceWorkPerRow*len(p.rows)
	for j := range p.byCol.count() {
		if size := p.byCol.size(j); (size == 2 || size > 2 && p.work < limit) && p.spend(size) {
			p.boundDuals(j)
		}
	}
	for i := range p.byRow.count() {
		if g.bounds[i] != dualLimits(p.rows[i], 0).times(-1) && p.spend(p.byRow.size(i)) {
			for _, e := range p.byRow.line(i) {
				g.suspect[e.index] = true
			}
		}
	}
	for j := range p.byCol.count() {
		if g.suspect[j] && p.spend(p.byCol.size(j)) {
			p.fixIfDominated(j)
		}
	}
	for i := range p.byRow.count() {
		switch limits, dual := p.rows[i], g.bounds[i]; {
		case p.rowGone[i] || limits.isPoint():
		case clearlyAbove(dual.lower, 0):
			p.setRowBounds(i, interval{limits.lower, limits.lower})
		case clearlyAbove(0, dual.upper):
			p.setRowBounds(i, interval{limits.upper, limits.upper})
		}
	}
}

// dualLimits returns the values of aᵀy for which a column a with the given
// bounds and cost is dual feasible.
func dualLimits(bounds interval, cost float64) interval {
	limits := interval{-infinity, infinity}
	if !finite(bounds.lower) {
		limits.lower = cost
	}
	if !finite(bounds.upper) {
		limits.upper = cost
	}
	return limits
}

// boundDuals tightens the bounds on the duals of the rows of column j.
func (p *problem) boundDuals(j int32) {
	g, column, limits := &p.duals, p.byCol.line(j), dualLimits(p.cols[j], p.cost[j])
	if limits.isFree() {
		return
	}
	var a activity
	if a.measure(column, g.bounds); !a.limitsAny(limits) {
		return
	}
	for _, e := range column {
		bounds := &g.bounds[e.index]
		implied := a.room(limits, e.value, bounds.times(e.value)).over(e.value)
		if clearlyAbove(implied.lower, bounds.lower) && implied.lower <= bounds.upper {
			bounds.lower, g.source[j] = implied.lower, true
		}
		if clearlyAbove(-implied.upper, -bounds.upper) && implied.upper >= bounds.lower {
			bounds.upper, g.source[j] = implied.upper, true
		}
	}
}

// fixIfDominated fixes column j if the range of aᵀy lies to one side of its cost.
func (p *problem) fixIfDominated(j int32) {
	var reach interval
	for _, e := range p.byCol.line(j) {
		term := p.duals.bounds[e.index].times(e.value)
		if !term.moderate() {
			return
		}
		if reach = (interval{reach.lower + term.lower, reach.upper + term.upper}); reach.isFree() {
			return
		}
	}
	cost, weakly := p.cost[j], !p.duals.source[j]
	var side model.State
	switch {
	case clearlyAbove(cost, reach.upper) || weakly && cost >= reach.upper:
		side = model.AtLower
	case clearlyAbove(reach.lower, cost) || weakly && cost <= reach.lower:
		side = model.AtUpper
	default:
		return
	}
	if math.Abs(p.cols[j].at(side)) < hugeValue {
		p.fixColumn(j, side)
	}
}
