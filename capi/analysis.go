package capi

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"pariss/core"
)

// analyse runs a long call that reads a model.
func analyse(jobHandle, model int64, body func(context.Context, *core.Model) (any, error)) int64 {
	return guard(func() (int64, error) {
		return launchOnModel(jobHandle, model, func(j *job, m *core.Model) (any, error) { return body(j.ctx, m) })
	})
}

// ModelRanging returns a record with the fields of a [core.Ranging].
func ModelRanging(jobHandle, model int64) int64 {
	return analyse(jobHandle, model, func(ctx context.Context, m *core.Model) (any, error) {
		r, err := m.Ranging(ctx)
		if err != nil {
			return nil, err
		}
		return record{present(r.CostLower), present(r.CostUpper), present(r.RHS), present(r.RHSLower), present(r.RHSUpper)}, nil
	})
}

// ModelIIS returns a record with the four index arrays of a [core.Conflict], one
// byte that is 1 if it is irreducible, and its message. The time limit is in seconds.
func ModelIIS(jobHandle, model int64, timeLimit float64) int64 {
	return analyse(jobHandle, model, func(ctx context.Context, m *core.Model) (any, error) {
		if !(timeLimit >= 0) {
			return nil, fmt.Errorf("time_limit must be 0 or more seconds, got %v", timeLimit)
		}
		if nanoseconds := timeLimit * float64(time.Second); nanoseconds < math.MaxInt64 {
			var cancel context.CancelFunc
			ctx, cancel = context.WithTimeout(ctx, time.Duration(nanoseconds))
			defer cancel()
		}
		c, err := m.IIS(ctx)
		if err != nil {
			return nil, err
		}
		irreducible := []uint8{0}
		if c.Irreducible {
			irreducible[0] = 1
		}
		return record{present(c.RowLower), present(c.RowUpper), present(c.ColLower), present(c.ColUpper), irreducible, c.Message}, nil
	})
}

// ModelRelax returns a record with the fields of a [core.Relaxation]. Null weights are all ones.
func ModelRelax(jobHandle, model int64, rowWeights uintptr, rows int64, colWeights uintptr, cols int64) int64 {
	return guard(func() (int64, error) {
		ofRows, ofCols := slices.Clone(view[float64](rowWeights, rows)), slices.Clone(view[float64](colWeights, cols))
		return launchOnModel(jobHandle, model, func(j *job, m *core.Model) (any, error) {
			r, err := m.Relax(j.ctx, ofRows, ofCols)
			if err != nil {
				return nil, err
			}
			return record{
				[]float64{r.Violation}, present(r.X),
				present(r.RowLower), present(r.RowUpper), present(r.ColLower), present(r.ColUpper),
			}, nil
		})
	})
}

// ModelTableau returns a tableau, which admits one call at a time. Its basis is
// that of the options, or the optimal one if they have none.
func ModelTableau(jobHandle, model, options int64) int64 {
	return with(options, func(o *core.Options) (int64, error) {
		basis := o.Basis
		return launchOnModel(jobHandle, model, func(j *job, m *core.Model) (any, error) { return m.Tableau(j.ctx, basis) })
	})
}

// TableauHeader returns a record with the states of the columns and of the rows,
// the basic variables, their values, and the reduced costs of all variables.
func TableauHeader(tableau int64) int64 {
	return with(tableau, func(t *core.Tableau) (int64, error) {
		cols, rows := basisFields(t.Basis())
		return keepRecord(cols, rows, present(t.Basic()), present(t.Values()), present(t.ReducedCosts())), nil
	})
}

// TableauRow returns a record with one row of B⁻¹[A I].
func TableauRow(tableau, position int64) int64 {
	return tableauLine(tableau, position, (*core.Tableau).Row)
}

// TableauColumn returns a record with one column of B⁻¹[A I].
func TableauColumn(tableau, variable int64) int64 {
	return tableauLine(tableau, variable, (*core.Tableau).Column)
}

func tableauLine(tableau, index int64, compute func(*core.Tableau, int) ([]float64, error)) int64 {
	return with(tableau, func(t *core.Tableau) (int64, error) {
		line, err := compute(t, int(index))
		return keepOutcome(record{line}, err)
	})
}
