package capi

import (
	"fmt"
	"math"
	"strings"
	"unsafe"
)

// view returns the caller's array as a slice, or nil for the address 0. The
// slice must not outlive the entry point, so a job needs a copy.
func view[T any](address uintptr, length int64) []T {
	if address == 0 {
		return nil
	}
	return unsafe.Slice((*T)(unsafe.Add(nil, address)), length)
}

// bytesOf returns the memory of values.
func bytesOf[T any](values []T) []byte {
	var element T
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), len(values)*int(unsafe.Sizeof(element)))
}

// checkArray verifies the length of an array that may be absent only if it is empty.
func checkArray(argument string, address uintptr, length int64) error {
	if length < 0 || length > math.MaxInt32 {
		return fmt.Errorf("%s has length %d; the limits are 0 and %d", argument, length, math.MaxInt32)
	}
	if address == 0 && length > 0 {
		return fmt.Errorf("%s is a null pointer", argument)
	}
	return nil
}

// readNames copies size bytes of names, each ended by NUL. The address 0 gives nil.
func readNames(address uintptr, size int64) []string {
	if address == 0 {
		return nil
	}
	names := strings.Split(string(view[byte](address, size)), "\x00")
	return names[:len(names)-1]
}

// joinNames is the inverse of readNames.
func joinNames(names []string) []byte {
	if names == nil {
		return nil
	}
	size := len(names)
	for _, name := range names {
		size += len(name)
	}
	joined := make([]byte, 0, size)
	for _, name := range names {
		joined = append(append(joined, withoutNUL(name)...), 0)
	}
	return joined
}

func withoutNUL(text string) string {
	if strings.IndexByte(text, 0) < 0 {
		return text
	}
	return strings.ReplaceAll(text, "\x00", "\uFFFD")
}
