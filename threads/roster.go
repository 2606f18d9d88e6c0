package threads

import (
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

// lastRest is that of the last team to close. The next one takes it up, or a
// run of short solves would spend its time finding the machine crowded.
var lastRest atomic.Pointer[rest]

// roster says which workers of a team serve, and where. The others are asleep. Any thread may use it.
type roster struct {
	sync.Mutex
	team      *Team
	placement placement
	rest      rest
	timer     *time.Timer  // for the next look
	leaderCPU atomic.Int64 // where the leader last said it was
	onDuty    atomic.Int32 // the number of workers that serve
}

func (r *roster) open(t *Team, allowed []int) {
	r.team, r.placement = t, newPlacement(allowed, t.Size())
	r.leaderCPU.Store(int64(r.placement.cpus[0]))
	if last := lastRest.Load(); last != nil {
		r.rest = *last
	}
	r.recall(r.rest.spared)
}

// recall wakes the sleeping workers: during a rest those for which a CPU is idle or known to be free, and otherwise all.
func (r *roster) recall(free []int) {
	r.Lock()
	defer r.Unlock()
	if r.team.closed.Load() {
		return
	}
	now := time.Now()
	resting := r.rest.lasts(now)
	if !resting {
		r.placement.relocate(0, []int{int(r.leaderCPU.Load())}) // or a worker might drive it from there
	} else if !now.Before(r.rest.nextLook) {
		free = slices.Concat(free, r.rest.look(now, idleTimes()))
	}
	for thread := 1; thread < r.team.Size(); thread++ {
		if !r.placement.occupied[thread] && (!resting || r.placement.relocate(thread, free)) {
			r.setOccupied(thread, true)
			r.team.workers[thread-1].join(r.team, thread, r.maskOf(thread))
		}
	}
	if slices.Contains(r.placement.occupied[1:], false) {
		r.awaitLook()
	} else if resting {
		r.rest = rest{}
	}
}

// excuse takes a worker that finds the machine crowded off duty, and reports whether the team keeps it.
func (r *roster) excuse(thread int) (kept bool) {
	r.Lock()
	defer r.Unlock()
	if r.team.closed.Load() {
		return false
	}
	r.setOccupied(thread, false)
	if now := time.Now(); !r.rest.lasts(now) {
		r.rest.begin(now, idleTimes())
	}
	r.awaitLook()
	return true
}

// awaitLook uses a timer of the Go runtime. After each timed wait in the kernel, the
// runtime's monitor would wake some fifty times, at a cost of several percent to the busy threads.
func (r *roster) awaitLook() {
	if wait := time.Until(r.rest.nextLook); r.timer == nil {
		r.timer = time.AfterFunc(wait, func() { r.recall(nil) })
	} else {
		r.timer.Reset(wait)
	}
}

// setOccupied also keeps a pinned leader off the occupied CPUs. Left alone, it is often
// woken on a worker's, and the two then take turns while another stands idle.
func (r *roster) setOccupied(thread int, occupied bool) {
	if occupied {
		r.onDuty.Add(1)
	} else {
		r.onDuty.Add(-1)
	}
	if r.placement.occupied[thread] = occupied; r.team.leader != nil {
		r.team.leader.move(r.placement.open())
	}
}

func (r *roster) maskOf(thread int) []int {
	if r.team.leader == nil {
		return r.placement.allowed
	}
	return []int{r.placement.cpus[thread]}
}

// close ends the service. Workers on duty return to the pool by themselves.
func (r *roster) close() {
	r.Lock()
	defer r.Unlock()
	r.team.closed.Store(true)
	last := r.rest
	last.spared = nil
	for k, w := range r.team.workers {
		if r.placement.occupied[k+1] {
			w.bell.ring()
			last.spared = append(last.spared, r.placement.cpus[k+1])
		} else {
			w.dismiss()
		}
	}
	if r.timer != nil {
		r.timer.Stop()
	}
	lastRest.Store(&last)
	releaseCPUs(r.placement.cpus)
}
