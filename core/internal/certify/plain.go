package certify

import (
	"math"

	"pariss/core/internal/model"
)

// tightBound is a bound of a column, and the row with a single entry that sets it, or -1.
type tightBound struct {
	value, entry float64
	row          int32
}

// PlainRay looks for a row that the bounds keep from being met by more than the
// tolerance, counting rows with a single entry as bounds. It returns the Farkas ray, or nil.
func PlainRay(lp *model.LP, tolerance float64) []float64 {
	a, lengths := &lp.A, lp.A.RowLengths()
	least, greatest := make([]float64, a.Rows), make([]float64, a.Rows)
	for j := range a.Cols {
		lower, upper := tightBounds(lp, j, lengths)
		index, value := a.Column(j)
		for k, i := range index {
			least[i] += value[k] * activeBound(value[k], lower.value, upper.value)
			greatest[i] += value[k] * activeBound(value[k], upper.value, lower.value)
		}
	}
	for i := range a.Rows {
		switch lower, upper := lp.RowLower[i], lp.RowUpper[i]; {
		case lower-greatest[i] > tolerance*max(1, math.Abs(lower)):
			return combine(lp, int32(i), 1, lengths)
		case least[i]-upper > tolerance*max(1, math.Abs(upper)):
			return combine(lp, int32(i), -1, lengths)
		}
	}
	return nil
}

func tightBounds(lp *model.LP, j int, lengths []int32) (lower, upper tightBound) {
	lower, upper = tightBound{value: lp.ColLower[j], row: -1}, tightBound{value: lp.ColUpper[j], row: -1}
	index, value := lp.A.Column(j)
	for k, i := range index {
		if lengths[i] != 1 {
			continue
		}
		if v := activeBound(value[k], lp.RowLower[i], lp.RowUpper[i]) / value[k]; v > lower.value {
			lower = tightBound{v, value[k], i}
		}
		if v := activeBound(value[k], lp.RowUpper[i], lp.RowLower[i]) / value[k]; v < upper.value {
			upper = tightBound{v, value[k], i}
		}
	}
	return lower, upper
}

// combine gives the row the multiplier sign, and cancels each of its entries whose bound comes from another row.
func combine(lp *model.LP, row int32, sign float64, lengths []int32) []float64 {
	ray := make([]float64, lp.A.Rows)
	ray[row] = sign
	for j := range lp.A.Cols {
		index, value := lp.A.Column(j)
		for k, i := range index {
			if i != row {
				continue
			}
			bound, upper := tightBounds(lp, j, lengths)
			if sign*value[k] > 0 {
				bound = upper
			}
			if bound.row >= 0 {
				ray[bound.row] -= sign * value[k] / bound.entry
			}
		}
	}
	return ray
}
