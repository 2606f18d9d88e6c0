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
	// Singletons go first: their bounds depend on no other.
	for _, singletons := range [...]bool{true, false} {
		for j := range p.byCol.count() {
			column := p.byCol.line(j)
			if len(column) == 0 || (len(column) == 1) != singletons {
				continue
			}
			if !p.spend(len(column)) {
				return
			}
			if limits := dualLimits(p.cols[j], p.cost[j]); !limits.isFree() {
				if a := activityOf(column, g.bounds); !p.fixIfDominated(j, &a) {
					g.tighten(j, column, &a, limits)
				}
			}
		}
	}
	for j := range p.byCol.count() {
		if column := p.byCol.line(j); len(column) > 0 && p.spend(len(column)) {
			a := activityOf(column, g.bounds)
			p.fixIfDominated(j, &a)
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
