package capi

import (
	"cmp"
	"fmt"
	"math"
)

// The layouts in which a matrix is passed, as the arguments layout, entries,
// start, index and value. The first two arrays are int32 and the last float64.
const (
	LayoutColumns  = 0 // compressed columns: start has cols+1 elements, index and value have entries
	LayoutRows     = 1 // compressed rows: start has rows+1 elements
	LayoutTriplets = 2 // start holds the column of each entry and index its row
	LayoutDense    = 3 // value holds rows·cols elements, row by row; the rest is ignored
)

// compressed is a matrix in the form that package core takes.
type compressed struct {
	start, index []int32
	value        []float64
	byRows       bool
}

func readMatrix(rows, cols, layout, entries int64, start, index, value uintptr) (compressed, error) {
	if layout == LayoutDense {
		if value == 0 && rows*cols > 0 {
			return compressed{}, checkArray("A", value, 1)
		}
		return compressDense(int(rows), int(cols), view[float64](value, rows*cols))
	}
	if err := cmp.Or(checkArray("in A, the index array", index, entries), checkArray("in A, the value array", value, entries)); err != nil {
		return compressed{}, err
	}
	indices, values := view[int32](index, entries), view[float64](value, entries)
	switch layout {
	case LayoutColumns:
		return compressed{view[int32](start, cols+1), indices, values, false}, nil
	case LayoutRows:
		return compressed{view[int32](start, rows+1), indices, values, true}, nil
	case LayoutTriplets:
		if err := checkArray("in A, the column array", start, entries); err != nil {
			return compressed{}, err
		}
		return compressTriplets(int(rows), int(cols), indices, view[int32](start, entries), values)
	}
	return compressed{}, fmt.Errorf("matrix A has the unknown layout %d", layout)
}

func compressDense(rows, cols int, dense []float64) (compressed, error) {
	count := 0
	for _, value := range dense {
		if value != 0 {
			count++
		}
	}
	if count > math.MaxInt32 {
		return compressed{}, fmt.Errorf("matrix A has %d nonzeros; the limit is %d", count, math.MaxInt32)
	}
	a := compressed{make([]int32, rows+1), make([]int32, 0, count), make([]float64, 0, count), true}
	for i := range rows {
		for j, value := range dense[i*cols : (i+1)*cols] {
			if value != 0 {
				a.index, a.value = append(a.index, int32(j)), append(a.value, value)
			}
		}
		a.start[i+1] = int32(len(a.index))
	}
	return a, nil
}

func compressTriplets(rows, cols int, row, col []int32, value []float64) (compressed, error) {
	// next[j+1] runs from the start of column j to its end, which leaves the starts in next.
	next := make([]int32, cols+2)
	for k, j := range col {
		if i := row[k]; i < 0 || int(i) >= rows || j < 0 || int(j) >= cols {
			return compressed{}, fmt.Errorf("the entry of A at position %d has the indices (%d, %d), outside the shape (%d, %d)",
				k, i, j, rows, cols)
		}
		next[j+2]++
	}
	for j := 2; j < len(next); j++ {
		next[j] += next[j-1]
	}
	a := compressed{next[:cols+1], make([]int32, len(row)), make([]float64, len(row)), false}
	for k, j := range col {
		a.index[next[j+1]], a.value[next[j+1]] = row[k], value[k]
		next[j+1]++
	}
	return a, nil
}
