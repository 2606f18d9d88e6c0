package capi

import "runtime/debug"

const (
	// heapGrowth is the garbage, in percent of the live heap, that starts a collection. The heap
	// is mostly arrays without pointers, so collecting often costs little and lowers the peak.
	heapGrowth = 30
	// ballastSize keeps that from meaning a collection every few solves while the heap is small.
	ballastSize = 24 << 20
)

// ballast is never touched, so it takes address space but no memory.
var ballast []byte //nolint:unused // only its size matters

// The Go runtime inside the extension or the C library serves the solver alone, so it is tuned here.
func init() {
	ballast = make([]byte, ballastSize)
	debug.SetGCPercent(heapGrowth)
}
