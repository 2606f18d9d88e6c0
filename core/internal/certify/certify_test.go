package certify

import (
	"math"
	"testing"

	"pariss/core/internal/model"
	"pariss/internal/sparse"
)

var inf = math.Inf(1)

// twoRows minimises x₀ + 2x₁ over x ≥ 0 with x₀ + x₁ and x₀ − x₁ between the given bounds.
func twoRows(lower, upper []float64) *model.LP {
	return &model.LP{
		A:    sparse.Matrix{Rows: 2, Cols: 2, Start: []int32{0, 2, 4}, Index: []int32{0, 1, 0, 1}, Value: []float64{1, 1, 1, -1}},
		Cost: []float64{1, 2}, ColLower: []float64{0, 0}, ColUpper: []float64{inf, inf}, RowLower: lower, RowUpper: upper,
	}
}

func TestOnlyAnOptimumPasses(t *testing.T) {
	lp := twoRows([]float64{2, -inf}, []float64{inf, 0})
	for name, c := range map[string]struct {
		x, y              []float64
		feasible, optimal bool
	}{
		"optimum":             {[]float64{1, 1}, []float64{1.5, -0.5}, true, true},
		"row violated":        {[]float64{1, 0.999}, []float64{1.5, -0.5}, false, false},
		"bound violated":      {[]float64{-1e-5, 3}, []float64{1.5, -0.5}, false, false},
		"inactive row":        {[]float64{2, 2}, []float64{1.5, -0.5}, true, false},
		"wrong dual sign":     {[]float64{1, 1}, []float64{0.5, 0.5}, true, false},
		"wrong duals":         {[]float64{1, 1}, []float64{1.50001, -0.5}, true, false},
		"NaN in the point":    {[]float64{math.NaN(), 1}, []float64{1.5, -0.5}, false, false},
		"NaN among the duals": {[]float64{1, 1}, []float64{math.NaN(), -0.5}, true, false},
	} {
		if r := Solution(lp, c.x, c.y, Tolerances{1e-7, 1e-7}, nil); r.Feasible != c.feasible || r.Optimal != c.optimal {
			t.Errorf("%s: %+v", name, r)
		}
	}
}

func TestSumsAreCompensated(t *testing.T) {
	if got := (sum{}).plus(1e17).plus(1).plus(-1e17).value(); got != 1 {
		t.Errorf("the sum is %g", got)
	}
}

func TestOnlyTrueRaysPass(t *testing.T) {
	infeasible, feasible := twoRows([]float64{-inf, 2}, []float64{1, inf}), twoRows([]float64{-inf, 1}, []float64{1, inf})
	if !Infeasible(infeasible, []float64{-1, 1}) {
		t.Error("a Farkas ray was refused")
	}
	if Infeasible(infeasible, []float64{1, -1}) || Infeasible(infeasible, []float64{-1, 1.001}) || Infeasible(feasible, []float64{-1, 1}) {
		t.Error("a false Farkas ray passed")
	}
	open := twoRows([]float64{2, -inf}, []float64{inf, 0})
	if Improving(open, []float64{1, 1}) {
		t.Error("a ray that raises the objective passed")
	}
	if open.Cost[0] = -3; !Improving(open, []float64{1, 1}) || Improving(open, []float64{1.001, 1}) {
		t.Error("rays are misjudged at a row bound")
	}
}
