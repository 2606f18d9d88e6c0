package formats

import (
	"context"
	"slices"

	"pariss/internal/sparse"
)

// entry is a coefficient of the matrix.
type entry struct {
	row, col int32
	value    float64
}

// entryBlock is the number of entries stored together and handled between
// checks for cancellation: a megabyte, and a few milliseconds at most.
const entryBlock = 1 << 16

// entryList collects coefficients in any order. It grows by blocks, so it never
// copies what it holds.
type entryList struct {
	blocks [][]entry
	count  int
}

func (l *entryList) add(row, col int, value float64) {
	if l.count == 0 {
		l.blocks = append(l.blocks, nil)
	} else if l.count%entryBlock == 0 {
		l.blocks = append(l.blocks, make([]entry, 0, entryBlock))
	}
	last := &l.blocks[len(l.blocks)-1]
	*last = push(*last, entry{int32(row), int32(col), value})
	l.count++
}

// matrix empties the list into a matrix whose columns ascend. Entries in one
// place are added up in the order of their arrival, and zeros are dropped.
func (l *entryList) matrix(ctx context.Context, rows, cols int) (sparse.Matrix, error) {
	a := sparse.Matrix{Rows: rows, Cols: cols, Index: make([]int32, l.count), Value: make([]float64, l.count)}
	// next[j+1] runs from the start of column j to its end, which leaves the starts in next.
	next := make([]int32, cols+2)
	for _, block := range l.blocks {
		for _, e := range block {
			next[int(e.col)+2]++
		}
	}
	for j := 2; j < len(next); j++ {
		next[j] += next[j-1]
	}
	for _, block := range l.blocks {
		if err := ctx.Err(); err != nil {
			return a, err
		}
		for _, e := range block {
			at := next[e.col+1]
			next[e.col+1]++
			a.Index[at], a.Value[at] = e.row, e.value
		}
	}
	*l = entryList{}
	a.Start = next[:cols+1]
	return a, tidyColumns(ctx, &a)
}

// tidyColumns sorts each column, adds up its repeated entries and drops its zeros.
func tidyColumns(ctx context.Context, a *sparse.Matrix) error {
	var sorter columnSorter
	var from, kept int32
	for j := range a.Cols {
		to := a.Start[j+1]
		if from/entryBlock != to/entryBlock && ctx.Err() != nil {
			return ctx.Err()
		}
		sorter.sort(a.Index[from:to], a.Value[from:to])
		for from < to {
			row, sum := a.Index[from], a.Value[from]
			for from++; from < to && a.Index[from] == row; from++ {
				sum += a.Value[from]
			}
			if sum != 0 {
				a.Index[kept], a.Value[kept] = row, sum
				kept++
			}
		}
		a.Start[j+1] = kept
	}
	a.Index, a.Value = a.Index[:kept:kept], a.Value[:kept:kept]
	return nil
}

// columnSorter holds the scratch space for sorting columns.
type columnSorter struct {
	keys   []uint64
	values []float64
}

// sort orders a column by row, and keeps the order of entries in the same row.
func (s *columnSorter) sort(rows []int32, values []float64) {
	if slices.IsSorted(rows) {
		return
	}
	s.keys, s.values = s.keys[:0], append(s.values[:0], values...)
	for k, row := range rows {
		s.keys = append(s.keys, uint64(row)<<32|uint64(k))
	}
	slices.Sort(s.keys)
	for k, key := range s.keys {
		rows[k], values[k] = int32(key>>32), s.values[uint32(key)]
	}
}
