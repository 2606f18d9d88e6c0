package main

// #include "bridge.h"
import "C"

import (
	"runtime"
	"unsafe"

	"pariss/capi"
)

// entries returns the number of entries in a compressed matrix of that many lines.
func entries(start *C.const_int32, lines C.int32_t) int64 {
	if start == nil || lines < 0 {
		return 0
	}
	return int64(unsafe.Slice(start, int(lines)+1)[lines])
}

//export pariss_model_new
func pariss_model_new(
	rows, cols C.int32_t, start, index *C.const_int32, value, cost, colLower, colUpper, rowLower, rowUpper *C.const_double,
	maximize C.int, offset C.double, model *C.pariss_model,
) C.pariss_error {
	return create(model, func() int64 {
		return capi.ModelNew(int64(rows), int64(cols),
			capi.LayoutColumns, entries(start, cols), address(start), address(index), address(value),
			address(cost), address(colLower), address(colUpper), address(rowLower), address(rowUpper),
			maximize != 0, float64(offset), "", 0, 0, 0, 0)
	})
}

//export pariss_model_size
func pariss_model_size(model C.pariss_model, rows, cols, nonzeros *C.int32_t) C.pariss_error {
	var pins runtime.Pinner
	defer pins.Unpin()
	counts := make([]int64, 3)
	returned := capi.ModelSize(int64(model), pinned(&pins, counts))
	for k, place := range []*C.int32_t{rows, cols, nonzeros} {
		if place != nil {
			*place = C.int32_t(counts[k])
		}
	}
	return check(returned)
}

// indices holds copies of the caller's indices at the width that capi takes.
type indices struct{ runtime.Pinner }

func (x *indices) widen(narrow *C.const_int32, count C.int32_t) uintptr {
	if narrow == nil || count < 0 {
		return 0
	}
	wide := make([]int64, count)
	for k, index := range unsafe.Slice(narrow, count) {
		wide[k] = int64(index)
	}
	return pinned(&x.Pinner, wide)
}

//export pariss_set_costs
func pariss_set_costs(model C.pariss_model, count C.int32_t, cols *C.const_int32, cost *C.const_double) C.pariss_error {
	var x indices
	defer x.Unpin()
	return check(capi.ModelSetCosts(int64(model), int64(count), x.widen(cols, count), address(cost)))
}

//export pariss_set_col_bounds
func pariss_set_col_bounds(model C.pariss_model, count C.int32_t, cols *C.const_int32, lower, upper *C.const_double) C.pariss_error {
	var x indices
	defer x.Unpin()
	return check(capi.ModelSetColBounds(int64(model), int64(count), x.widen(cols, count), address(lower), address(upper)))
}

//export pariss_set_row_bounds
func pariss_set_row_bounds(model C.pariss_model, count C.int32_t, rows *C.const_int32, lower, upper *C.const_double) C.pariss_error {
	var x indices
	defer x.Unpin()
	return check(capi.ModelSetRowBounds(int64(model), int64(count), x.widen(rows, count), address(lower), address(upper)))
}

//export pariss_set_coefficients
func pariss_set_coefficients(model C.pariss_model, count C.int32_t, rows, cols *C.const_int32, value *C.const_double) C.pariss_error {
	var x indices
	defer x.Unpin()
	return check(capi.ModelSetCoefficients(int64(model), int64(count), x.widen(rows, count), x.widen(cols, count), address(value)))
}

//export pariss_delete_rows
func pariss_delete_rows(model C.pariss_model, count C.int32_t, rows *C.const_int32) C.pariss_error {
	var x indices
	defer x.Unpin()
	return check(capi.ModelDeleteRows(int64(model), int64(count), x.widen(rows, count)))
}

//export pariss_delete_cols
func pariss_delete_cols(model C.pariss_model, count C.int32_t, cols *C.const_int32) C.pariss_error {
	var x indices
	defer x.Unpin()
	return check(capi.ModelDeleteCols(int64(model), int64(count), x.widen(cols, count)))
}

//export pariss_add_rows
func pariss_add_rows(model C.pariss_model, count C.int32_t, start, index *C.const_int32, value, lower, upper *C.const_double) C.pariss_error {
	return check(capi.ModelAddRows(int64(model), int64(count),
		capi.LayoutRows, entries(start, count), address(start), address(index), address(value),
		address(lower), address(upper), 0, 0))
}

//export pariss_add_cols
func pariss_add_cols(model C.pariss_model, count C.int32_t, start, index *C.const_int32, value, cost, lower, upper *C.const_double) C.pariss_error {
	return check(capi.ModelAddCols(int64(model), int64(count),
		capi.LayoutColumns, entries(start, count), address(start), address(index), address(value),
		address(cost), address(lower), address(upper), 0, 0))
}
