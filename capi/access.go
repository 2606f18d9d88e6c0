package capi

import (
	"fmt"

	"pariss/core"
)

// These functions copy single parts of a model or result into the caller's
// memory, for callers that do not unpack records.

// ModelSize writes three int64: the numbers of rows, columns and nonzeros.
func ModelSize(model int64, counts uintptr) int64 {
	return withModel(model, func(m *core.Model) (int64, error) {
		rows, cols, nonzeros := m.Size()
		return 0, fill("counts", counts, 3, []int{rows, cols, nonzeros})
	})
}

// ResultText copies as much of the "status" or the "message" as fits in size
// bytes, and returns the number of bytes copied.
func ResultText(result int64, name string, buffer uintptr, size int64) int64 {
	return with(result, func(r *core.Result) (int64, error) {
		text, known := map[string]string{"status": string(r.Status), "message": r.Message}[name]
		if !known {
			return 0, fmt.Errorf("a result has no text %q", name)
		}
		return int64(copy(view[byte](buffer, size), text)), nil
	})
}

// ResultNumber writes the float64 of that name.
func ResultNumber(result int64, name string, value uintptr) int64 {
	return with(result, func(r *core.Result) (int64, error) {
		number, known := map[string]float64{
			"fun": r.Objective, "iterations": float64(r.Iterations), "seconds": r.Stats.Seconds,
			"primal_residual": r.Residuals.Primal, "dual_residual": r.Residuals.Dual, "gap": r.Residuals.Gap,
		}[name]
		if !known {
			return 0, fmt.Errorf("a result has no number %q", name)
		}
		return 0, fill("value", value, 1, []float64{number})
	})
}

// ResultVector fills an array of count float64 with the vector of that name. It
// returns 1, or 0 if this result does not have the vector.
func ResultVector(result int64, name string, values uintptr, count int64) int64 {
	return with(result, func(r *core.Result) (int64, error) {
		vector, known := resultVectors(r)[name]
		if !known {
			return 0, fmt.Errorf("a result has no vector %q", name)
		}
		if *vector == nil {
			return 0, nil
		}
		return 1, fill(name, values, count, *vector)
	})
}

// ResultBasis is [ResultVector] for the uint8 states of the columns and rows.
func ResultBasis(result int64, colStates uintptr, cols int64, rowStates uintptr, rows int64) int64 {
	return with(result, func(r *core.Result) (int64, error) {
		if r.Basis == nil {
			return 0, nil
		}
		if err := fill("col_states", colStates, cols, r.Basis.Cols); err != nil {
			return 0, err
		}
		return 1, fill("row_states", rowStates, rows, r.Basis.Rows)
	})
}

// resultVectors gives the vectors of a result by their names in the Python package.
func resultVectors(r *core.Result) map[string]*[]float64 {
	return map[string]*[]float64{
		"x": &r.X, "row_activity": &r.RowActivity, "duals": &r.Duals, "reduced_costs": &r.ReducedCosts, "ray": &r.Ray,
	}
}

// fill copies values into the caller's array, which must have their length.
func fill[T any](argument string, address uintptr, count int64, values []T) error {
	if count != int64(len(values)) {
		return fmt.Errorf("%s has %d entries, but there is room for %d", argument, len(values), count)
	}
	if err := checkArray(argument, address, count); err != nil {
		return err
	}
	copy(view[T](address, count), values)
	return nil
}
