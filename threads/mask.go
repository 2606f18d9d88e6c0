package threads

import (
	"slices"
	"sync"
)

// Mask is an affinity mask. The threads of the Go runtime keep the one that it
// started with, so work that is done for another thread must adopt that thread's.
type Mask []int

// CurrentMask returns the mask of the calling thread.
func CurrentMask() Mask { return allowedCPUs() }

// adopted holds the seat of each thread that has adopted a mask, by its ID.
var adopted sync.Map

// Adopt keeps the calling goroutine, and the teams that it forms, to the mask until release is called.
func (m Mask) Adopt() (release func()) {
	if slices.Equal(m, allowedCPUs()) {
		return func() {}
	}
	s := &seat{cpus: m}
	s.takeAsAdopted()
	return func() { leaveAdopted() }
}

func (s *seat) takeAsAdopted() {
	s.take()
	adopted.Store(s.thread, s)
}

// leaveAdopted frees the calling goroutine from the mask that it has adopted, if any, and returns its seat.
func leaveAdopted() *seat {
	s, found := adopted.LoadAndDelete(threadID())
	if !found {
		return nil
	}
	s.(*seat).leave()
	return s.(*seat)
}
