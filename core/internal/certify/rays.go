package certify

import (
	"math"

	"pariss/core/internal/model"
)

const (
	// An entry of the image of a ray counts as zero once its terms have cancelled to this share.
	cancelled = 1e-10
	// What a ray proves must stand out from the sizes of its terms by this share.
	significant = 1e-12
)

// Infeasible reports whether the least y·r over the row bounds exceeds the greatest (Aᵀy)·x
// over the column bounds, so that r = A x cannot hold. It first zeroes each
// multiplier that would need a bound that its row does not have.
func Infeasible(lp *model.LP, y []float64) bool {
	var margin sum
	for i, weight := range y {
		if bound := activeBound(weight, lp.RowLower[i], lp.RowUpper[i]); finite(bound) {
			margin = margin.plus(float64(weight * bound))
		} else {
			y[i] = 0
		}
	}
	for j := range lp.A.Cols {
		weight := minusProduct(0, &lp.A, j, y)
		if bound := activeBound(weight.value(), lp.ColLower[j], lp.ColUpper[j]); finite(bound) {
			margin = margin.plus(float64(weight.value() * bound))
		} else if !(math.Abs(weight.value()) <= cancelled*weight.size) {
			return false
		}
	}
	return margin.value() > significant*margin.size
}

// Improving reports whether the objective falls along the ray and no bound
// ends it. It first zeroes each entry that runs into a bound of its column.
func Improving(lp *model.LP, ray []float64) bool {
	var slope sum
	for j, step := range ray {
		if finite(activeBound(-step, lp.ColLower[j], lp.ColUpper[j])) {
			ray[j] = 0
		}
		slope = slope.plus(float64(lp.Cost[j] * ray[j]))
	}
	for i, change := range times(&lp.A, ray) {
		step := change.value()
		if finite(activeBound(-step, lp.RowLower[i], lp.RowUpper[i])) && !(math.Abs(step) <= cancelled*change.size) {
			return false
		}
	}
	return -slope.value() > significant*slope.size
}
