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
	lp *model.LP
	// givesUp is asked before each solve.
	givesUp func() bool
}

func (s wastefulSolver) Solve(context.Context) (Outcome, error) {
	if s.givesUp() {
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
	for _, c := range []struct {
		name   string
		solves int // how many succeed
		cancel bool
		want   Conflict
	}{
		{"drops what is not needed", math.MaxInt, false, Conflict{RowLower: []int{2}, ColUpper: []int{0}, Infeasible: true}},
		{"keeps what it cannot decide", 3, false,
			Conflict{RowLower: []int{1, 2}, ColUpper: []int{0}, Infeasible: true, Unconfirmed: 3}},
		{"returns the best so far when stopped", 2, true,
			Conflict{RowLower: []int{0, 1, 2}, ColUpper: []int{0}, Infeasible: true, Unconfirmed: 4, Stopped: true}},
		{"claims nothing without a first proof", 0, true,
			Conflict{RowLower: []int{0, 1, 2}, ColLower: []int{0}, ColUpper: []int{0}, Unconfirmed: 5, Stopped: true}},
	} {
		t.Run(c.name, func(t *testing.T) {
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			left := c.solves
			givesUp := func() bool {
				if left--; left < 0 && c.cancel {
					cancel()
				}
				return left < 0
			}
			got, err := FindConflict(ctx, threeDemands(), func(lp *model.LP) Solver {
				return wastefulSolver{lp, givesUp}
			})
			if err != nil || !reflect.DeepEqual(got, c.want) {
				t.Errorf("got %+v and error %v, want %+v", got, err, c.want)
			}
		})
	}
}
