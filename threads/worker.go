package threads

import (
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

const (
	// spinsPerYield is a few tens of microseconds of spinning, after which another thread gets a turn.
	spinsPerYield = 1 << 11
	// spinTime is how long an idle worker spins before it parks. It bridges the serial
	// parts of presolve, after which a parked worker would be slow to wake.
	spinTime = 20 * time.Millisecond
	// A worker that got less than fairShare of its CPU during shareWindow competes
	// with another busy thread. Its leader would then wait for it more than it gains.
	shareWindow, fairShare = 8 * time.Millisecond, 0.7
	// Such a worker rests, for twice as long each time, while the leader runs the tasks.
	shortestRest, longestRest = 16 * time.Millisecond, 500 * time.Millisecond
)

// assignment is a worker's place in a team.
type assignment struct {
	team   *Team
	thread int
	cpus   []int
}

// worker is a goroutine locked to an OS thread for good.
type worker struct {
	jobs   chan assignment
	bell   chan struct{}
	parked atomic.Bool
	_      cacheLine
	rest   time.Duration
}

// pool holds the workers that belong to no team.
var pool struct {
	sync.Mutex
	idle []*worker
}

func hire(job assignment) *worker {
	pool.Lock()
	defer pool.Unlock()
	var w *worker
	if n := len(pool.idle); n > 0 {
		w, pool.idle = pool.idle[n-1], pool.idle[:n-1]
	} else {
		w = &worker{jobs: make(chan assignment, 1), bell: make(chan struct{}, 1)}
		go w.live()
	}
	w.jobs <- job
	return w
}

func (w *worker) live() {
	runtime.LockOSThread()
	for job := range w.jobs {
		confine(threadID(), job.cpus)
		w.serve(job.team, job.thread)
		pool.Lock()
		pool.idle = append(pool.idle, w)
		pool.Unlock()
	}
}

// serve claims the team's tasks until it closes.
func (w *worker) serve(t *Team, thread int) {
	var seen uint64
	idleSince, window := time.Now(), newShareMeter()
	for spins, worked := 1, false; !t.closed.Load(); spins++ {
		if offers := t.offers.Load(); seen < offers {
			seen = max(seen+queueLength, offers) - queueLength
			t.queue[seen%queueLength].Load().claim(thread)
			seen++
			worked = true
		} else {
			pause()
		}
		if spins%spinsPerYield != 0 {
			continue
		}
		now := time.Now()
		switch {
		case now.Sub(window.start) > shareWindow:
			w.restIfCrowded(t, window.crowded(now))
			window = newShareMeter()
		case worked:
			idleSince, worked = now, false
		case now.Sub(idleSince) > spinTime:
			w.park(t, seen)
			idleSince = time.Now()
			window.start = window.start.Add(idleSince.Sub(now))
		}
	}
}

func (w *worker) restIfCrowded(t *Team, crowded bool) {
	if !crowded {
		w.rest /= 2
		return
	}
	if w.rest < shortestRest/2 {
		w.rest = shortestRest / 2 // one crowded window may be chance
		return
	}
	w.rest = min(2*w.rest, longestRest)
	t.leader.roam(true)
	select {
	case <-w.bell:
	case <-time.After(w.rest):
	}
	t.leader.roam(false)
}

func (w *worker) park(t *Team, seen uint64) {
	w.parked.Store(true)
	if t.offers.Load() == seen && !t.closed.Load() {
		<-w.bell
	}
	w.parked.Store(false)
}

func (w *worker) wakeIfParked() {
	if w.parked.Load() && w.parked.CompareAndSwap(true, false) {
		w.wake()
	}
}

func (w *worker) wake() {
	select {
	case w.bell <- struct{}{}:
	default:
	}
}

// shareMeter measures the share of a CPU that the calling thread gets.
type shareMeter struct {
	start       time.Time
	used        time.Duration
	preemptions int64
}

func newShareMeter() shareMeter { return shareMeter{time.Now(), threadTime(), preemptions()} }

// crowded reports whether another thread has taken the CPU. Time lost to a hypervisor
// or to the garbage collector involves no preemption, and resting would not bring it back.
func (m shareMeter) crowded(now time.Time) bool {
	return float64(threadTime()-m.used) < fairShare*float64(now.Sub(m.start)) && preemptions() > m.preemptions
}
