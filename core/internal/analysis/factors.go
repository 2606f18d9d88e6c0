package analysis

import (
	"math"

	"pariss/internal/sparse"
)

// scaleFactors returns powers of two that bring the largest entry of each row, then of each column, near 1.
func scaleFactors(a *sparse.Matrix) (rowScale, colScale []float64) {
	inverse := func(size float64) float64 {
		_, exponent := math.Frexp(size)
		return math.Ldexp(1, -exponent)
	}
	rowScale, colScale = make([]float64, a.Rows), make([]float64, a.Cols)
	for k, i := range a.Index[:a.Nonzeros()] {
		rowScale[i] = max(rowScale[i], math.Abs(a.Value[k]))
	}
	for i, size := range rowScale {
		rowScale[i] = inverse(size)
	}
	for j := range colScale {
		index, value := a.Column(j)
		for k, i := range index {
			colScale[j] = max(colScale[j], math.Abs(value[k])*rowScale[i])
		}
		colScale[j] = inverse(colScale[j])
	}
	return rowScale, colScale
}
