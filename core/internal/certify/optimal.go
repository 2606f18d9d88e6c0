package certify

import (
	"math"

	"pariss/core/internal/model"
	"pariss/threads"
)

// Tolerances are the accepted violations, relative to the size of the bound or cost if that is above 1.
type Tolerances struct{ Primal, Dual float64 }

// Report is what a solution is worth on an LP.
type Report struct {
	Objective                 float64
	RowActivity, ReducedCosts []float64
	// The largest violation of a bound, the largest multiplier on a bound that
	// is not active, and the relative difference of the two objectives.
	Primal, Dual, Gap float64
	// Feasible and Optimal say whether those are within the tolerances.
	Feasible, Optimal bool
	// Sharp says that even the multipliers that the tolerance excuses, taken
	// over the whole range of their variables, cannot improve the objective.
	Sharp bool
}

// audit gathers the residuals of the variables and rows.
type audit struct {
	Report
	tolerances   Tolerances
	gap, excused float64
	noise        float64 // the rounding error of the gap
}

// Solution measures the point x with the duals y.
func Solution(lp *model.LP, x, y []float64, tolerances Tolerances, team *threads.Team) Report {
	// The leader audits the rows and the first half of the columns, and a worker the rest.
	var halves [2]audit
	activity, reducedCosts := make([]float64, len(y)), make([]float64, len(x))
	team.Halves(len(x), func(half, from, to int) {
		a := audit{Report: Report{Feasible: true, Optimal: true}, tolerances: tolerances}
		if half == 0 {
			for i, row := range times(&lp.A, x) {
				activity[i] = row.value()
				a.check(row, sum{total: y[i]}, lp.RowLower[i], lp.RowUpper[i], 0)
			}
		}
		for j := from; j < to; j++ {
			reduced := minusProduct(lp.Cost[j], &lp.A, j, y)
			reducedCosts[j] = reduced.value()
			a.check(sum{total: x[j]}, reduced, lp.ColLower[j], lp.ColUpper[j], lp.Cost[j])
		}
		halves[half] = a
	})
	a := &halves[0]
	a.merge(&halves[1])
	a.RowActivity, a.ReducedCosts = activity, reducedCosts
	objective := sum{total: lp.Offset}
	for j, v := range x {
		if v != 0 {
			objective = objective.plus(float64(lp.Cost[j] * v))
		}
	}
	a.Objective = objective.value()
	size := max(1, math.Abs(a.Objective))
	a.Gap = math.Abs(a.gap) / size
	allowed := max(tolerances.Primal, tolerances.Dual)*size + a.noise + rounding*objective.size
	a.Optimal = a.Optimal && a.Feasible && math.Abs(a.gap) <= allowed && finite(a.Objective)
	a.Sharp = a.Optimal && a.excused <= allowed
	return a.Report
}

func (a *audit) merge(b *audit) {
	a.Primal, a.Dual = max(a.Primal, b.Primal), max(a.Dual, b.Dual)
	a.Feasible, a.Optimal = a.Feasible && b.Feasible, a.Optimal && b.Optimal
	a.gap, a.excused, a.noise = a.gap+b.gap, a.excused+b.excused, a.noise+b.noise
}

// check audits a value and its multiplier. The gap between the objectives is the
// sum, over all of them, of the multiplier times the distance from the active bound.
func (a *audit) check(value, multiplier sum, lower, upper, cost float64) {
	v, z := value.value(), multiplier.value()
	if !(lower <= v && v <= upper) {
		violation := max(lower-v, v-upper)
		a.Primal = max(a.Primal, violation)
		a.Feasible = a.Feasible && violation <= a.slack(value)
	}
	distance := v - activeBound(z, lower, upper)
	if z == 0 || distance == 0 && finite(z) {
		return
	}
	if math.Abs(distance) <= a.slack(value) {
		a.gap += z * distance
		a.noise += math.Abs(z) * rounding * value.size
		return
	}
	a.Dual = max(a.Dual, math.Abs(z))
	excess := math.Abs(z) - rounding*multiplier.size
	a.Optimal = a.Optimal && excess <= a.tolerances.Dual*max(1, math.Abs(cost))
	if excess > 0 && finite(distance) {
		a.excused += excess * math.Abs(distance)
	}
}

// slack returns how far a value may be from a bound and still count as at it.
func (a *audit) slack(value sum) float64 {
	return a.tolerances.Primal*max(1, math.Abs(value.value())) + rounding*value.size
}
