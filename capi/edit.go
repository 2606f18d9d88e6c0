package capi

import (
	"pariss/core"
)

// The edits mirror the methods of [core.Model]. Indices are int64, and the
// arrays of one call all have count elements.

// editAt runs an edit of the rows or columns listed at an address.
func editAt(model, count int64, indices uintptr, edit func(*core.Model, []int) error) int64 {
	return withModel(model, func(m *core.Model) (int64, error) {
		if err := checkArray("the index array", indices, count); err != nil {
			return 0, err
		}
		return 0, edit(m, view[int](indices, count))
	})
}

// ModelSetCosts changes the costs of columns.
func ModelSetCosts(model, count int64, cols, values uintptr) int64 {
	return editAt(model, count, cols, func(m *core.Model, at []int) error {
		return m.SetCosts(at, view[float64](values, count))
	})
}

// ModelSetColBounds changes the bounds of columns. A null side stays as it is.
func ModelSetColBounds(model, count int64, cols, lower, upper uintptr) int64 {
	return editAt(model, count, cols, func(m *core.Model, at []int) error {
		return m.SetColBounds(at, view[float64](lower, count), view[float64](upper, count))
	})
}

// ModelSetRowBounds changes the bounds of rows. A null side stays as it is.
func ModelSetRowBounds(model, count int64, rows, lower, upper uintptr) int64 {
	return editAt(model, count, rows, func(m *core.Model, at []int) error {
		return m.SetRowBounds(at, view[float64](lower, count), view[float64](upper, count))
	})
}

// ModelSetCoefficients changes, inserts or, with a zero, removes entries of the matrix.
func ModelSetCoefficients(model, count int64, rows, cols, values uintptr) int64 {
	return editAt(model, count, rows, func(m *core.Model, at []int) error {
		return m.SetCoefficients(at, view[int](cols, count), view[float64](values, count))
	})
}

// ModelDeleteRows removes rows.
func ModelDeleteRows(model, count int64, rows uintptr) int64 {
	return editAt(model, count, rows, (*core.Model).DeleteRows)
}

// ModelDeleteCols removes columns.
func ModelDeleteCols(model, count int64, cols uintptr) int64 {
	return editAt(model, count, cols, (*core.Model).DeleteCols)
}

// ModelAddRows appends count rows. The matrix and names are passed as for [ModelNew].
func ModelAddRows(model, count, layout, entries int64, start, index, value, lower, upper, names uintptr, namesSize int64) int64 {
	return withModel(model, func(m *core.Model) (int64, error) {
		if err := checkArray("row_lower", lower, count); err != nil {
			return 0, err
		}
		_, cols, _ := m.Size()
		a, err := readMatrix(count, int64(cols), layout, entries, start, index, value)
		if err != nil {
			return 0, err
		}
		return 0, m.AddRows(core.Problem{
			Start: a.start, Index: a.index, Value: a.value, ByRows: a.byRows,
			RowLower: view[float64](lower, count), RowUpper: view[float64](upper, count),
			RowNames: readNames(names, namesSize),
		})
	})
}

// ModelAddCols appends count columns. The matrix, bounds and names are passed as for [ModelNew].
func ModelAddCols(model, count, layout, entries int64, start, index, value, cost, lower, upper, names uintptr, namesSize int64) int64 {
	return withModel(model, func(m *core.Model) (int64, error) {
		if err := checkArray("c", cost, count); err != nil {
			return 0, err
		}
		rows, _, _ := m.Size()
		a, err := readMatrix(int64(rows), count, layout, entries, start, index, value)
		if err != nil {
			return 0, err
		}
		return 0, m.AddCols(core.Problem{
			Start: a.start, Index: a.index, Value: a.value, ByRows: a.byRows,
			Cost: view[float64](cost, count), ColLower: view[float64](lower, count), ColUpper: view[float64](upper, count),
			ColNames: readNames(names, namesSize),
		})
	})
}
