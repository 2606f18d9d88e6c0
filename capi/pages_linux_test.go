package capi

import (
	"bytes"
	"testing"
	"unsafe"

	"golang.org/x/sys/unix"
)

// The pages that are prepared may be in use, and must be the Go heap's.
func TestPopulatingKeepsTheContents(t *testing.T) {
	if memoryIsRationed() {
		t.Skip("needs unlimited address space")
	}
	block := bytes.Repeat([]byte{7}, 4*hugePage)
	start := uintptr(unsafe.Pointer(&block[0]))
	if start < heapStart || start >= heapStart+hugeHeap {
		t.Fatalf("the heap fills at %#x, not from %#x", start, heapStart)
	}
	if !populate(start&^uintptr(unix.Getpagesize()-1), hugePage) {
		t.Skip("needs Linux 5.14")
	}
	if bytes.Count(block, []byte{7}) != len(block) {
		t.Error("the block changed")
	}
}
