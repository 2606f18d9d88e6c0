package threads

import (
	"runtime"
	"slices"
	"sync"
)

// leader keeps the leading thread off its workers' CPUs. Left alone, it is often woken
// on one of them, and the two then take turns while another CPU stands idle.
type leader struct {
	mutex         sync.Mutex
	thread        int
	allowed, ours []int // its own mask, and that mask without the workers' CPUs
}

// hold confines the calling thread.
func (l *leader) hold(allowed, workers []int) {
	runtime.LockOSThread()
	l.thread, l.allowed = threadID(), allowed
	l.ours = slices.DeleteFunc(slices.Clone(allowed), func(cpu int) bool { return slices.Contains(workers, cpu) })
	confine(l.thread, l.ours)
}

// roam says whether the leader may use every CPU, as it must while a worker rests on a busy machine.
func (l *leader) roam(free bool) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	switch {
	case l.allowed == nil:
	case free:
		confine(l.thread, l.allowed)
	default:
		confine(l.thread, l.ours)
	}
}

// release gives the calling thread its own mask back.
func (l *leader) release() {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if l.allowed != nil {
		confine(l.thread, l.allowed)
		l.allowed = nil
		runtime.UnlockOSThread()
	}
}
