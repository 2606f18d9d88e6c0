package presolve

import (
	"math"

	"pariss/core/internal/model"
)

// fixDominatedColumns bounds the duals by the columns that lack a bound, whose
// reduced costs have a known sign. A column whose reduced cost then keeps one
// sign is fixed, and a row whose dual cannot be zero becomes an equation.
func (p *problem) fixDominatedColumns() {
	g := &p.propagation
	g.reset(len(p.rows), len(p.cols))
	for i, limits := range p.rows {
		g.bounds[i] = dualLimits(limits, 0).times(-1)
	}
	// Singletons go first, as their bounds depend on no other, and again last,
	// to be judged by the bounds of the rest.
	var a activity
	for _, singletons := range [...]bool{true, false, true} {
		for j := range p.byCol.count() {
			if size := p.byCol.size(j); size == 0 || (size == 1) != singletons {
				continue
			}
			column := p.byCol.line(j)
			if !p.spend(len(column)) {
				return
			}
			if !g.mayBound(column) {
				continue
			}
			if a.measure(column, g.bounds); !p.fixIfDominated(j, &a) {
				g.tighten(j, column, dualLimits(p.cols[j], p.cost[j]), &a, g.bounds)
			}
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

// fixIfDominated fixes column j if the range a of aᵀy lies to one side of its cost.
func (p *problem) fixIfDominated(j int32, a *activity) bool {
	reach, cost, weakly := a.interval(), p.cost[j], !p.propagation.source[j]
	var side model.State
	switch {
	case cost >= reach.upper && (weakly || clearlyAbove(cost, reach.upper)):
		side = model.AtLower
	case cost <= reach.lower && (weakly || clearlyAbove(reach.lower, cost)):
		side = model.AtUpper
	default:
		return false
	}
	if math.Abs(p.cols[j].at(side)) >= hugeValue {
		return false
	}
	p.fixColumn(j, side)
	return true
}
