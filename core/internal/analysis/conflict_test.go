package analysis

import (
	"context"
	"math"
	"reflect"
	"testing"

	"pariss/core/internal/model"
	"pariss/internal/sparse"
)

// threeDemands is x ≥ 1, x ≥ 2 and x ≥ 3 as rows, with the column bound x ≤ 0.
func threeDemands() *model.LP {
	return &model.LP{
		A:        sparse.Matrix{Rows: 3, Cols: 1, Start: []int32{0, 3}, Index: []int32{0, 1, 2}, Value: []float64{1, 1, 1}},
		RowLower: []float64{1, 2, 3}, RowUpper: repeat(math.Inf(1), 3),
		ColLower: []float64{-5}, ColUpper: []float64{0},
	}
}

// wastefulSolver decides subsystems of threeDemands. Its rays rest on every row
// that has a bound, which leaves the filter work that a simplex basis would spare it.
type wastefulSolver struct {
	lp           *model.LP
	verdictsLeft *int
}

func (s wastefulSolver) Solve(context.Context) (Outcome, error) {
	if *s.verdictsLeft--; *s.verdictsLeft < 0 {
		return Outcome{}, nil
	}
	outcome := Outcome{Verdict: Optimal, Ray: make([]float64, s.lp.A.Rows)}
	for i, lower := range s.lp.RowLower {
		if lower > s.lp.ColUpper[0] {
			outcome.Verdict, outcome.Ray[i] = Infeasible, 1
		}
	}
	return outcome, nil
}

func TestFilter(t *testing.T) {
	ray := []float64{1, 1, 1}
	for _, c := range []struct {
		name   string
		ray    []float64
		solves int // how many reach a verdict
		want   Conflict
	}{
		{"drops what is not needed", ray, math.MaxInt, Conflict{RowLower: []int{2}, ColUpper: []int{0}, Infeasible: true}},
		{"keeps what it cannot decide", ray, 1,
			Conflict{RowLower: []int{1, 2}, ColUpper: []int{0}, Infeasible: true, Unconfirmed: 3}},
		{"narrows by the ray alone", []float64{0, 1, 0}, 0,
			Conflict{RowLower: []int{1}, ColUpper: []int{0}, Infeasible: true, Unconfirmed: 2}},
		{"recovers from a support that proves nothing", []float64{0, 0, 0}, math.MaxInt,
			Conflict{RowLower: []int{2}, ColUpper: []int{0}, Infeasible: true}},
		{"claims nothing without a ray", nil, math.MaxInt,
			Conflict{RowLower: []int{0, 1, 2}, ColLower: []int{0}, ColUpper: []int{0}, Unconfirmed: 5}},
	} {
		t.Run(c.name, func(t *testing.T) {
			left := c.solves
			got, err := FindConflict(t.Context(), threeDemands(), c.ray, func(lp *model.LP) Solver {
				return wastefulSolver{lp, &left}
			})
			if err != nil || !reflect.DeepEqual(got, c.want) {
				t.Errorf("got %+v and error %v, want %+v", got, err, c.want)
			}
		})
	}
}
