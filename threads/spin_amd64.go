//go:build !race

package threads

import "sync/atomic"

// pause tells the processor that the thread is spinning.
func pause()

// publish stores a word after all earlier writes. Unlike Store, it does not wait
// for the cache line, and so is not ordered before later reads.
//
//go:noescape
func publish(word *atomic.Uint64, value uint64)
