package capi

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
)

const (
	// heapGrowth is the garbage, in percent of the live heap, that starts a collection. The heap
	// is mostly arrays without pointers, so collecting often costs little and lowers the peak.
	heapGrowth = 30
	// ballastSize keeps that from meaning a collection every few solves while the heap is small.
	ballastSize = 24 << 20
	// solveGarbage is what a solve on several threads may allocate before the first collection.
	solveGarbage = 128 << 20
	// hugeHeap is the part of the heap that gets huge pages. With small ones, page
	// faults take a tenth of a first solve, and mostly fall on its serial parts.
	hugeHeap = 256 << 20
)

// ballast is never touched, so it takes address space but no memory.
var ballast []byte //nolint:unused // only its size matters

// The Go runtime inside the extension or the C library serves the solver alone, so it is tuned here.
func init() {
	// Neither block is touched. The first is freed at once, and the heap then grows within its addresses.
	debug.SetGCPercent(-1)
	preferHugePages(make([]byte, hugeHeap))
	ballast = make([]byte, ballastSize)
	debug.SetGCPercent(heapGrowth)
	debug.FreeOSMemory()
}

// postponeCollection lets the heap grow by solveGarbage, once, until resume is called. A collection
// that must take its turn between spinning threads holds them up for several milliseconds.
func postponeCollection() (resume func()) {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetGCPercent(max(heapGrowth, int(100*solveGarbage/max(live[0].Value.Uint64(), ballastSize))))
	resume = sync.OnceFunc(func() { debug.SetGCPercent(heapGrowth) })
	runtime.AddCleanup(new(*byte), func(resume func()) { resume() }, resume)
	return resume
}
