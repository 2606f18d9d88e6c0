// Package scale chooses powers of two that bring the data of an LP near 1.
// Being powers of two, they add no rounding error.
package scale

import (
	"math"

	"pariss/core/internal/model"
	"pariss/internal/sparse"
)

const (
	// A matrix whose entries all lie within this factor of 1 is left alone: its units are natural ones.
	naturalSpread = 5
	// geometricPasses of alternating row and column scaling come close to the limit.
	geometricPasses = 4
	// An entry this far below the largest of its row and of its column is a stray that must not steer the scaling.
	strayRatio = 1e-18
	// largestFactor keeps scaled data far from overflow.
	largestFactor = 0x1p60
	// Costs and bounds are scaled as a whole if their typical size is outside these
	// ranges, where absolute tolerances would mean nothing or lie under the rounding error.
	leastTypical, greatestTypical = 0x1p-4, 0x1p20
)

// Factors describe the scaled problem. Its entries are Row[i]·A[i,j]·Col[j], its costs
// Cost·c[j]·Col[j], its column bounds those given over Col[j], and its row bounds those given times Row[i].
type Factors struct {
	Row, Col []float64
	Cost     float64

	rowLow, rowHigh []float64
}

// Identity sets factors that change nothing.
func (f *Factors) Identity(lp *model.LP) {
	f.Row, f.Col, f.Cost = sparse.Filled(f.Row, lp.A.Rows, 1), sparse.Filled(f.Col, lp.A.Cols, 1), 1
}

// Choose sets the factors for lp: geometric means first, then each column's largest entry to 1.
func (f *Factors) Choose(lp *model.LP) {
	f.Identity(lp)
	low, high := sparse.SizeRange(lp.A.Value[:lp.A.Nonzeros()])
	if low*naturalSpread < 1 || high > naturalSpread {
		f.balance(&lp.A, low < strayRatio*high)
	}
	f.levelBounds(lp)
	f.LevelCosts(lp)
}

func (f *Factors) balance(a *sparse.Matrix, strays bool) {
	if strays {
		a = withoutStrays(a)
	}
	for range geometricPasses {
		f.rowLow, f.rowHigh = sparse.Filled(f.rowLow, a.Rows, math.MaxFloat64), sparse.Zeroed(f.rowHigh, a.Rows)
		a.BalanceColumns(f.Row, f.rowLow, f.rowHigh)
		for i, high := range f.rowHigh {
			if high > 0 {
				f.Row[i] = 1 / (math.Sqrt(f.rowLow[i]) * math.Sqrt(high))
			}
		}
	}
	for i, factor := range f.Row {
		f.Row[i] = powerOfTwo(factor)
	}
	for j := range a.Cols {
		if _, high := a.ScaledSizeRange(j, f.Row); high > 0 {
			f.Col[j] = powerOfTwo(1 / high)
		}
	}
}

// withoutStrays returns a copy of a without its stray entries.
func withoutStrays(a *sparse.Matrix) *sparse.Matrix {
	rowHigh := make([]float64, a.Rows)
	for k, i := range a.Index[:a.Nonzeros()] {
		rowHigh[i] = max(rowHigh[i], math.Abs(a.Value[k]))
	}
	kept := &sparse.Matrix{Rows: a.Rows, Cols: a.Cols, Start: make([]int32, 1, a.Cols+1)}
	for j := range a.Cols {
		index, value := a.Column(j)
		_, high := sparse.SizeRange(value)
		for k, i := range index {
			if math.Abs(value[k]) >= strayRatio*max(high, rowHigh[i]) {
				kept.Index, kept.Value = append(kept.Index, i), append(kept.Value, value[k])
			}
		}
		kept.Start = append(kept.Start, int32(len(kept.Index)))
	}
	return kept
}

// levelBounds scales all variables alike, which leaves the matrix as it is.
func (f *Factors) levelBounds(lp *model.LP) {
	var size typicalSize
	for i, factor := range f.Row {
		size.add(lp.RowLower[i] * factor)
		size.add(lp.RowUpper[i] * factor)
	}
	if size.count == 0 {
		for j, factor := range f.Col {
			size.add(lp.ColLower[j] / factor)
			size.add(lp.ColUpper[j] / factor)
		}
	}
	if level := size.level(); level != 1 {
		for i := range f.Row {
			f.Row[i] *= level
		}
		for j := range f.Col {
			f.Col[j] /= level
		}
	}
}

// LevelCosts sets the factor of the costs alone.
func (f *Factors) LevelCosts(lp *model.LP) {
	var size typicalSize
	for j, c := range lp.Cost {
		size.add(c * f.Col[j])
	}
	f.Cost = size.level()
}

// Extend adds factors for the rows and columns that were appended to lp.
func (f *Factors) Extend(lp *model.LP) {
	oldRows, oldCols := len(f.Row), len(f.Col)
	f.Row = append(f.Row, make([]float64, lp.A.Rows-oldRows)...)
	for j := range oldCols {
		index, value := lp.A.Column(j)
		for k := len(index) - 1; k >= 0 && int(index[k]) >= oldRows; k-- {
			f.Row[index[k]] = max(f.Row[index[k]], math.Abs(value[k])*f.Col[j])
		}
	}
	for i := oldRows; i < lp.A.Rows; i++ {
		f.Row[i] = inversePower(f.Row[i])
	}
	for j := oldCols; j < lp.A.Cols; j++ {
		_, high := lp.A.ScaledSizeRange(j, f.Row)
		f.Col = append(f.Col, inversePower(high))
	}
}

func inversePower(size float64) float64 {
	if size == 0 {
		return 1
	}
	return powerOfTwo(1 / size)
}

// typicalSize finds the geometric mean of the finite nonzeros it is given, from their exponents.
type typicalSize struct{ exponents, count int }

func (s *typicalSize) add(v float64) {
	const infinite, bias = 0x7ff, 1023
	if exponent := int(math.Float64bits(v)>>52) & infinite; exponent != 0 && exponent != infinite {
		s.exponents += exponent - bias
		s.count++
	}
}

// level returns the factor that brings the typical size into range.
func (s *typicalSize) level() float64 {
	if s.count == 0 {
		return 1
	}
	switch size := math.Ldexp(1, s.exponents/s.count); {
	case size < leastTypical:
		return powerOfTwo(1 / size)
	case size > greatestTypical:
		return powerOfTwo(greatestTypical / size)
	}
	return 1
}

// powerOfTwo returns the power of two nearest to a positive v, within largestFactor of 1.
func powerOfTwo(v float64) float64 {
	const fraction = 1<<52 - 1
	v = min(max(v, 1/largestFactor), largestFactor)
	return math.Float64frombits(math.Float64bits(v*math.Sqrt2) &^ fraction)
}
