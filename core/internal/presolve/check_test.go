package presolve_test

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"testing"

	"pariss/core"
	"pariss/core/internal/model"
	"pariss/core/internal/presolve"
)

// tolerance is the relative error allowed in a postsolved solution.
const tolerance = 1e-6

func never() bool { return false }

// simplex solves lp without presolve, from a basis if one is given.
func simplex(t testing.TB, lp *model.LP, basis *model.Basis, iterationLimit int) *core.Result {
	t.Helper()
	m, err := core.NewModel(core.Problem{
		Start: lp.A.Start, Index: lp.A.Index, Value: lp.A.Value, Cost: lp.Cost, Offset: lp.Offset,
		ColLower: lp.ColLower, ColUpper: lp.ColUpper, RowLower: lp.RowLower, RowUpper: lp.RowUpper,
	})
	if err != nil {
		t.Fatal(err)
	}
	options := core.DefaultOptions()
	options.Presolve, options.Threads, options.IterationLimit = false, 1, iterationLimit
	options.Basis = (*core.Basis)(basis)
	result, err := m.Solve(context.Background(), options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func postsolve(r *presolve.Reduction, result *core.Result) *model.Solution {
	return r.Postsolve(&model.Solution{
		X: result.X, Duals: result.Duals, ReducedCosts: result.ReducedCosts, Basis: model.Basis(*result.Basis),
	})
}

// checkInvariants checks what model.LP promises.
func checkInvariants(lp *model.LP) error {
	for j := range lp.A.Cols {
		index, value := lp.A.Column(j)
		for k, i := range index {
			if value[k] == 0 || int(i) >= lp.A.Rows || k > 0 && i <= index[k-1] {
				return fmt.Errorf("column %d has rows %v and values %v", j, index, value)
			}
		}
	}
	upper := slices.Concat(lp.ColUpper, lp.RowUpper)
	for k, lower := range slices.Concat(lp.ColLower, lp.RowLower) {
		if !(lower <= upper[k]) {
			return fmt.Errorf("variable %d has bounds %v and %v", k, lower, upper[k])
		}
	}
	return nil
}

// checkBasis checks the count of basic variables, and that the others are at bounds they have.
func checkBasis(lp *model.LP, basis model.Basis) error {
	lower, upper := slices.Concat(lp.ColLower, lp.RowLower), slices.Concat(lp.ColUpper, lp.RowUpper)
	basic := 0
	for k, state := range slices.Concat(basis.Cols, basis.Rows) {
		noLower, noUpper := math.IsInf(lower[k], 0), math.IsInf(upper[k], 0)
		switch {
		case state == model.Basic:
			basic++
		case state == model.AtLower && !noLower, state == model.AtUpper && !noUpper, state == model.AtZero && noLower && noUpper:
		default:
			return fmt.Errorf("variable %d has state %d with bounds %v and %v", k, state, lower[k], upper[k])
		}
	}
	if basic != lp.A.Rows {
		return fmt.Errorf("%d basic variables for %d rows", basic, lp.A.Rows)
	}
	return nil
}

// checkOptimal checks that s is an optimal basic solution of lp with the given objective.
func checkOptimal(lp *model.LP, s *model.Solution, objective float64) error {
	if err := checkBasis(lp, s.Basis); err != nil {
		return err
	}
	activity, rowSize := make([]float64, lp.A.Rows), make([]float64, lp.A.Rows)
	total := lp.Offset
	for j, x := range s.X {
		total += lp.Cost[j] * x
		reducedCost, size := lp.Cost[j], math.Abs(lp.Cost[j])
		index, value := lp.A.Column(j)
		for k, i := range index {
			activity[i] += value[k] * x
			rowSize[i] += math.Abs(value[k] * x)
			reducedCost -= value[k] * s.Duals[i]
			size += math.Abs(value[k] * s.Duals[i])
		}
		if !consistent(s.Basis.Cols[j], lp.ColLower[j], x, lp.ColUpper[j], math.Abs(x), reducedCost, size) {
			return fmt.Errorf("column %d in state %d: %v ≤ %v ≤ %v with reduced cost %v",
				j, s.Basis.Cols[j], lp.ColLower[j], x, lp.ColUpper[j], reducedCost)
		}
	}
	for i, r := range activity {
		if !consistent(s.Basis.Rows[i], lp.RowLower[i], r, lp.RowUpper[i], rowSize[i], s.Duals[i], 0) {
			return fmt.Errorf("row %d in state %d: %v ≤ %v ≤ %v with dual %v",
				i, s.Basis.Rows[i], lp.RowLower[i], r, lp.RowUpper[i], s.Duals[i])
		}
	}
	if !near(total, objective, math.Abs(objective)) {
		return fmt.Errorf("objective %v, want %v", total, objective)
	}
	return nil
}

func near(a, b, size float64) bool { return math.Abs(a-b) <= tolerance*(1+size) }

// consistent reports whether a value and its dual fit each other, the bounds and the state.
func consistent(state model.State, lower, value, upper, size, dual, dualSize float64) bool {
	zeroDual := near(dual, 0, dualSize)
	switch state {
	case model.AtLower:
		return near(value, lower, size) && (dual > 0 || zeroDual || lower == upper)
	case model.AtUpper:
		return near(value, upper, size) && (dual < 0 || zeroDual || lower == upper)
	case model.AtZero:
		return near(value, 0, size) && zeroDual
	}
	return near(value, min(max(value, lower), upper), size) && zeroDual
}

// checkNonsingular eliminates the basic columns of a small problem in its nonbasic rows.
func checkNonsingular(lp *model.LP, basis model.Basis) error {
	var columns [][]float64
	for j, state := range basis.Cols {
		if state != model.Basic {
			continue
		}
		column := make([]float64, lp.A.Rows)
		index, value := lp.A.Column(j)
		for k, i := range index {
			if basis.Rows[i] != model.Basic {
				column[i] = value[k]
			}
		}
		columns = append(columns, column)
	}
	for k, column := range columns {
		pivot := slices.MaxFunc(column, func(a, b float64) int { return cmp.Compare(math.Abs(a), math.Abs(b)) })
		if math.Abs(pivot) < 1e-11 {
			return fmt.Errorf("the basis %v is singular", basis)
		}
		row := slices.Index(column, pivot)
		for _, later := range columns[k+1:] {
			factor := later[row] / pivot
			for i := range later {
				later[i] -= factor * column[i]
			}
		}
	}
	return nil
}

// roundTrip solves the reduction of a small problem and checks what postsolve makes of it.
func roundTrip(t testing.TB, lp *model.LP, r *presolve.Reduction) error {
	t.Helper()
	if err := checkInvariants(r.LP); err != nil {
		return err
	}
	direct, reduced := simplex(t, lp, nil, math.MaxInt), simplex(t, r.LP, nil, math.MaxInt)
	if direct.Status == core.Optimal && reduced.Status != core.Optimal {
		return fmt.Errorf("the reduction of a solvable problem is %s", reduced.Status)
	}
	s := postsolve(r, reduced)
	if direct.Status == core.Optimal {
		if err := cmp.Or(checkOptimal(lp, s, direct.Objective), checkOptimal(lp, s, reduced.Objective)); err != nil {
			return err
		}
	}
	if err := checkBasis(lp, s.Basis); err != nil {
		return err
	}
	return checkNonsingular(lp, s.Basis)
}
