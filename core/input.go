package core

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"pariss/internal/sparse"
)

// The checks of a caller's data. Their errors use the argument names of the Python package.

func isFinite(value float64) bool { return math.Abs(value) <= math.MaxFloat64 }

func checkCount(what string, count int) error {
	if count > math.MaxInt32 {
		return fmt.Errorf("a model holds at most %d %s, not %d", math.MaxInt32, what, count)
	}
	return nil
}

func checkLength(argument string, got, want int) error {
	if got != want {
		return fmt.Errorf("%s has length %d, expected %d", argument, got, want)
	}
	return nil
}

func checkFinite(argument string, values []float64, count int) error {
	for k, value := range values {
		if !isFinite(value) {
			return fmt.Errorf("%s[%d] is %v; it must be finite", argument, k, value)
		}
	}
	return checkLength(argument, len(values), count)
}

func checkBounds(argument string, bounds []float64, count int) error {
	if k := slices.IndexFunc(bounds, math.IsNaN); k >= 0 {
		return fmt.Errorf("%s[%d] is NaN; an absent bound is written as an infinity", argument, k)
	}
	return checkLength(argument, len(bounds), count)
}

func checkOptionalBounds(argument string, bounds []float64, count int) error {
	if bounds == nil {
		return nil
	}
	return checkBounds(argument, bounds, count)
}

func checkColumnData(count int, cost, lower, upper []float64) error {
	return cmp.Or(
		checkFinite("c", cost, count),
		checkOptionalBounds("col_lower", lower, count),
		checkOptionalBounds("col_upper", upper, count),
	)
}

// checkNames accepts nil, or count names that differ from each other and from those taken.
func checkNames(argument string, taken, names []string, count int) error {
	if names == nil {
		return nil
	}
	position := make(map[string]int, len(names))
	for k, name := range names {
		if first, repeated := position[name]; repeated {
			return fmt.Errorf("%s[%d] repeats the name %q of %s[%d]", argument, k, name, argument, first)
		}
		position[name] = k
	}
	for _, name := range taken {
		if k, repeated := position[name]; repeated {
			return fmt.Errorf("%s[%d] is %q, a name that the model already has", argument, k, name)
		}
	}
	return checkLength(argument, len(names), count)
}

func checkStates(kind string, states []uint8, count int) error {
	if len(states) != count {
		return fmt.Errorf("basis has %d %ss, but the model has %d", len(states), kind, count)
	}
	for k, state := range states {
		if state > AtZero {
			return fmt.Errorf("basis gives %s %d the unknown state %d", kind, k, state)
		}
	}
	return nil
}

// checkStructure verifies the index arrays of a compressed matrix.
func checkStructure(a *sparse.Matrix) error {
	if err := cmp.Or(
		checkLength("in A, the start array (indptr)", len(a.Start), a.Cols+1),
		checkLength("in A, the value array (data)", len(a.Value), len(a.Index)),
	); err != nil {
		return err
	}
	if a.Start[0] != 0 {
		return fmt.Errorf("in A, the start array (indptr) begins with %d, not 0", a.Start[0])
	}
	for j, end := range a.Start[1:] {
		if end < a.Start[j] || int(end) > len(a.Index) {
			return fmt.Errorf("in A, the start array (indptr) has %d at position %d, outside %d to %d",
				end, j+1, a.Start[j], len(a.Index))
		}
	}
	for k, i := range a.Index[:a.Nonzeros()] {
		if i < 0 || int(i) >= a.Rows {
			return fmt.Errorf("in A, the index array (indices) has %d at position %d, but the dimension is %d", i, k, a.Rows)
		}
	}
	return nil
}

// canonicalMatrix checks a and returns a copy with ascending indices, repeated
// entries summed, and zeros dropped. If a is the transpose of what the caller
// knows as A, positions in errors are swapped back.
func canonicalMatrix(a sparse.Matrix, transposed bool) (sparse.Matrix, error) {
	if a.Start == nil && len(a.Index) == 0 {
		a.Start = make([]int32, a.Cols+1)
	}
	if err := checkStructure(&a); err != nil {
		return sparse.Matrix{}, err
	}
	if isAscending(&a) {
		a = a.Clone()
	} else {
		// Transposing twice is a stable sort in linear time.
		byRows := a.Transpose()
		a = byRows.Transpose()
	}
	var kept, next int32
	for j := range a.Cols {
		for end := a.Start[j+1]; next < end; {
			i, sum := a.Index[next], 0.0
			for ; next < end && a.Index[next] == i; next++ {
				sum += a.Value[next]
			}
			if !isFinite(sum) {
				row, col := int(i), j
				if transposed {
					row, col = col, row
				}
				return sparse.Matrix{}, fmt.Errorf("the entry A[%d, %d] is %v; it must be finite", row, col, sum)
			}
			if sum != 0 {
				a.Index[kept], a.Value[kept] = i, sum
				kept++
			}
		}
		a.Start[j+1] = kept
	}
	a.Index, a.Value = a.Index[:kept], a.Value[:kept]
	return a, nil
}

func isAscending(a *sparse.Matrix) bool {
	for j := range a.Cols {
		if index, _ := a.Column(j); !slices.IsSorted(index) {
			return false
		}
	}
	return true
}
