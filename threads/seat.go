package threads

import (
	"runtime"
	"sync"
	"time"
	_ "unsafe" // for go:linkname
)

const (
	// seatTime is under the 10 ms after which the Go runtime preempts a goroutine.
	seatTime = 7 * time.Millisecond
	// A seat is kept at least this many times as long as it took to renew. That
	// is slow if other goroutines are waiting, or if the caller has locked the thread too.
	seatSpacing, longestSeat = 100, 500 * time.Millisecond
)

// seat locks a goroutine to its OS thread, and ties that thread to some CPUs.
type seat struct {
	mutex  sync.Mutex
	thread int
	own    []int // the mask that the thread came with, or nil while the seat is free
	cpus   []int // nil for that mask
	due    time.Time
}

// take seats the calling goroutine.
func (s *seat) take() {
	runtime.LockOSThread()
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.thread, s.own, s.due = threadID(), allowedCPUs(), time.Now().Add(seatTime)
	if s.cpus != nil {
		confine(s.thread, s.cpus)
	}
}

// leave gives the thread back to the Go runtime with its own mask. If it was lent
// a CPU outside that mask it keeps it, or it would have to move, perhaps onto a busy one.
func (s *seat) leave() {
	s.mutex.Lock()
	confine(s.thread, append(s.own, s.cpus...))
	s.own = nil
	s.mutex.Unlock()
	runtime.UnlockOSThread()
}

// move sets the CPUs. Any thread may call it.
func (s *seat) move(cpus []int) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.cpus = cpus; s.own != nil {
		confine(s.thread, cpus)
	}
}

// renew passes through the Go scheduler if it is time to, and says so. It may come back on another OS thread.
// That takes microseconds. A locked goroutine that waits to be preempted is handed
// back by way of another thread, which must first find a CPU among the spinning ones.
func (s *seat) renew(now time.Time) bool {
	if now.Before(s.due) {
		return false
	}
	s.leave()
	if HasSpare() {
		goyield()
	} else {
		runtime.Gosched()
	}
	s.take()
	if spacing := seatSpacing * time.Since(now); spacing > seatTime {
		s.due = now.Add(min(spacing, longestSeat))
	}
	return true
}

// goyield is Gosched without a call to idle threads, one of which would take the goroutine away. It
// leaves other goroutines to the spare. The runtime keeps it for such use: see go.dev/issue/67401.
//
//go:linkname goyield runtime.goyield
func goyield()
