package threads

import (
	"sync/atomic"
	"time"
)

const (
	// A CPU that stays idle for lookInterval gains two steps of idle time. One step could be a moment's worth.
	lookInterval = 2*idleStep + time.Millisecond
	// A look takes longer on a large machine, so looks lie at least this far apart for each CPU.
	intervalPerCPU = 500 * time.Microsecond
	// A rest also runs out, as the system may not tell of idle CPUs, or fill them with work
	// of low priority. Finding the CPU crowded again takes some 20 ms, and the next rest may then last twice as long.
	shortestRest, longestRest = time.Second, 4 * time.Second
)

// rest is a time in which a worker wakes only for an idle CPU. Trying
// for a busy one would hold up both its leader and the thread that has it.
type rest struct {
	length                    time.Duration
	until, lookedAt, nextLook time.Time
	idleTimes                 map[int]time.Duration // by CPU, at the last look
	spared                    []int                 // the CPUs on which the last team kept its workers
}

func (r *rest) begin(now time.Time, times map[int]time.Duration) {
	if now.Sub(r.until) < shortestRest {
		r.length = min(2*r.length, longestRest)
	} else {
		r.length = shortestRest
	}
	r.until, r.idleTimes = now.Add(r.length), nil
	r.look(now, times)
}

func (r *rest) lasts(now time.Time) bool { return now.Before(r.until) }

// look returns the CPUs that were idle for most of the time since the last look.
func (r *rest) look(now time.Time, times map[int]time.Duration) (idle []int) {
	for cpu, before := range r.idleTimes {
		if gain := times[cpu] - before; gain > idleStep && 2*gain > now.Sub(r.lookedAt) {
			idle = append(idle, cpu)
		}
	}
	r.idleTimes, r.lookedAt = times, now
	r.nextLook = now.Add(max(lookInterval, time.Duration(len(times))*intervalPerCPU))
	return idle
}

var whenAlone atomic.Pointer[func()]

// WhenAlone has the first leader whose workers all rest call f, unless cancel is called or another f is set before.
func WhenAlone(f func()) (cancel func()) {
	whenAlone.Store(&f)
	return func() { whenAlone.CompareAndSwap(&f, nil) }
}

func noteAlone() {
	if f := whenAlone.Swap(nil); f != nil {
		(*f)()
	}
}
