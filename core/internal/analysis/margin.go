package analysis

import (
	"context"
	"math"

	"pariss/core/internal/model"
	"pariss/internal/sparse"
)

// widestRay returns the Farkas ray of lp that proves the widest margin of
// infeasibility for a given sum of |multipliers|, or nil if none was found. It is
// the dual solution of: minimise the largest violation t of a row bound. As with
// any least 1-norm, few of its entries are nonzero, and being a vertex it rests on
// an irreducible subsystem but for rounding errors (Gleeson and Ryan).
func widestRay(ctx context.Context, lp *model.LP, newSolver NewSolver) ([]float64, error) {
	cols, byRow := lp.A.Cols, lp.A.Transpose()
	widened := model.LP{
		Cost:     append(make([]float64, cols), 1),
		ColLower: append(lp.ColLower[:cols:cols], 0),
		ColUpper: append(lp.ColUpper[:cols:cols], math.Inf(1)),
	}
	// Each row bound becomes a row of its own, since t enters the two sides with opposite signs.
	rows := sparse.Matrix{Rows: cols + 1, Start: []int32{0}}
	bounds := allBounds(&model.LP{RowLower: lp.RowLower, RowUpper: lp.RowUpper})
	widened.RowLower, widened.RowUpper = repeat(rowLower.absent(), len(bounds)), repeat(rowUpper.absent(), len(bounds))
	for k, b := range bounds {
		index, value := byRow.Column(b.index)
		rows.Index = append(append(rows.Index, index...), int32(cols))
		rows.Value = append(append(rows.Value, value...), -b.side.outward())
		closeColumn(&rows)
		b.side.of(&widened)[k] = b.side.of(lp)[b.index]
	}
	widened.A = rows.Transpose()

	outcome, err := newSolver(&widened).Solve(ctx)
	if outcome.Verdict != Optimal {
		return nil, err
	}
	ray := make([]float64, lp.A.Rows)
	for k, b := range bounds {
		ray[b.index] += outcome.Duals[k]
	}
	return ray, nil
}
