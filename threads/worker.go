package threads

import (
	"sync"
	"sync/atomic"
	"time"
)

const (
	// spinsPerYield is a few tens of microseconds of spinning, after which another thread gets a turn.
	spinsPerYield = 1 << 11
	// spinTime is how long an idle worker spins before it parks. It bridges the serial
	// parts of presolve, after which a parked worker would be slow to wake.
	spinTime = 50 * time.Millisecond
	// A worker that got less than fairShare of its CPU during shareWindow competes
	// with another busy thread. Its leader would then wait for it more than it gains.
	shareWindow, fairShare = seatTime, 0.7
	// Such a worker rests, for twice as long each time, while the leader runs the tasks.
	shortestRest, longestRest = 16 * time.Millisecond, 500 * time.Millisecond
	forever                   = 24 * time.Hour
)

// worker is a goroutine with an OS thread of its own.
type worker struct {
	seat   seat
	team   atomic.Pointer[Team] // that it is yet to join
	thread int                  // its number in the team
	bell   *bell
	parked atomic.Bool
	_      cacheLine
	rest   time.Duration
	sleepy bool // it is to park until the next offer
}

// pool holds the workers that belong to no team.
var pool struct {
	sync.Mutex
	idle []*worker
}

// hire takes a worker from the pool, or starts one.
func hire() *worker {
	pool.Lock()
	defer pool.Unlock()
	if n := len(pool.idle); n > 0 {
		w := pool.idle[n-1]
		pool.idle = pool.idle[:n-1]
		return w
	}
	w := &worker{bell: newBell()}
	go w.live()
	return w
}

// join wakes the worker on the given CPUs. They are set first, or it might wake behind its leader.
func (w *worker) join(t *Team, thread int, cpus []int) {
	w.seat.move(cpus)
	w.thread = thread
	w.team.Store(t)
	w.bell.ring()
}

func (w *worker) live() {
	w.seat.take()
	for {
		w.bell.wait(forever)
		if t := w.team.Swap(nil); t != nil {
			w.serve(t, w.thread)
			pool.Lock()
			pool.idle = append(pool.idle, w)
			pool.Unlock()
		}
	}
}

// serve claims the team's tasks until it closes.
func (w *worker) serve(t *Team, thread int) {
	cursor := &cursor{offers: &t.offers}
	idleSince, window := time.Now(), newShareMeter()
	for spins, worked := 1, false; !t.closed.Load(); spins++ {
		if cursor.waiting() {
			cursor.next().claim(thread)
			worked = true
		} else if w.sleepy {
			w.park(t, cursor, &window)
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
			w.seat.renew(now) // between windows, as they time one OS thread
			window = newShareMeter()
		case worked:
			idleSince, worked = now, false
		case now.Sub(idleSince) > spinTime:
			w.park(t, cursor, &window)
			idleSince = time.Now()
		default:
			doChore(cursor, now)
			yieldCPU()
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
	t.moveLeader(t.allowed)
	w.bell.wait(w.rest)
	t.moveLeader(t.unreserved)
}

// park sleeps until the next offer, and leaves that time out of the window.
func (w *worker) park(t *Team, cursor *cursor, window *shareMeter) {
	start := time.Now()
	w.parked.Store(true)
	if !cursor.waiting() && !t.closed.Load() {
		w.bell.wait(forever)
	}
	w.parked.Store(false)
	w.sleepy, window.start = false, window.start.Add(time.Since(start))
}

func (w *worker) wakeIfParked() {
	if w.parked.Load() && w.parked.CompareAndSwap(true, false) {
		w.bell.ring()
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
