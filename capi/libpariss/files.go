package main

// #include <string.h>
// #include "bridge.h"
import "C"

import "pariss/capi"

// pathLength treats a null path as an empty one, which no file has.
func pathLength(path *C.const_char) int64 {
	if path == nil {
		return 0
	}
	return int64(C.strlen(path))
}

//export pariss_model_read
func pariss_model_read(path *C.const_char, relaxIntegers C.int, model *C.pariss_model) C.pariss_error {
	return create(model, func() int64 { return capi.ModelRead(0, address(path), pathLength(path), relaxIntegers != 0, 0) })
}

//export pariss_model_write
func pariss_model_write(model C.pariss_model, path *C.const_char) C.pariss_error {
	outcome := capi.ModelWrite(0, int64(model), address(path), pathLength(path), "")
	defer capi.Free(outcome)
	return check(outcome)
}
