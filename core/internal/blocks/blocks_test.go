package blocks

import (
	"reflect"
	"testing"

	"pariss/core/internal/model"
	"pariss/internal/sparse"
)

func withColumns(rows int, columns ...[]int32) *model.LP {
	lp := &model.LP{A: sparse.Matrix{Rows: rows, Cols: len(columns), Start: []int32{0}}}
	for _, column := range columns {
		lp.A.Index, lp.A.Value = append(lp.A.Index, column...), append(lp.A.Value, sparse.Filled(nil, len(column), 1.0)...)
		lp.A.Start = append(lp.A.Start, int32(len(lp.A.Index)))
	}
	return lp
}

func TestFind(t *testing.T) {
	// Row 5 and column 4 are empty.
	got := Find(withColumns(6, []int32{3, 4}, []int32{0, 2}, []int32{1, 4}, []int32{2}, nil))
	want := []Part{{Rows: []int32{1, 3, 4, 5}, Cols: []int32{0, 2}}, {Rows: []int32{0, 2}, Cols: []int32{1, 3, 4}}}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("parts %v, want %v", got, want)
	}
	if parts := Find(withColumns(4, []int32{2, 3}, []int32{0, 1}, []int32{1, 2})); parts != nil {
		t.Errorf("a connected matrix has the parts %v", parts)
	}
}
