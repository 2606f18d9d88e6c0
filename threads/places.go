package threads

import (
	"cmp"
	"os"
	"runtime"
	"sync"
	"sync/atomic"
)

// maxPlaces bounds GOMAXPROCS under a flood of calls.
const maxPlaces = 1024

// places manages GOMAXPROCS, the number of goroutines that can run at once, in a process whose
// runtime serves the solver alone. Until AddSpare or MakeRoom is called, it is left alone.
var places = struct {
	sync.Mutex
	taken       int
	widestMask  int
	formerQuota atomic.Int64 // GOMAXPROCS before it was raised, or 0
}{widestMask: runtime.NumCPU()}

func quota() int { return cmp.Or(int(places.formerQuota.Load()), runtime.GOMAXPROCS(0)) }

// AddSpare lets the Go runtime run one goroutine more than a team has threads. A foreign thread
// that returns from a call of Go keeps its place for up to 20 ms, which a team would have to wait out.
func AddSpare() {
	places.Lock()
	defer places.Unlock()
	if followWiderMask(); quota() > 1 {
		raisePlaces(quota() + 1)
	}
}

// HasSpare reports whether there are more places than CPUs to run on.
func HasSpare() bool { return places.formerQuota.Load() != 0 }

// MakeRoom counts n more busy goroutines until release is called. Once they outnumber the CPUs, each gets a
// place, and the system shares the CPUs among them. Left to the Go runtime, a limit or Ctrl-C can be seconds late.
func MakeRoom(n int) (release func()) {
	places.Lock()
	defer places.Unlock()
	followWiderMask()
	if places.taken += n; places.taken > quota() {
		raisePlaces(min(places.taken+1, maxPlaces))
	}
	return func() {
		places.Lock()
		defer places.Unlock()
		places.taken -= n
	}
}

func raisePlaces(n int) {
	if present := runtime.GOMAXPROCS(0); n > present {
		places.formerQuota.CompareAndSwap(0, int64(present))
		runtime.GOMAXPROCS(n)
	}
}

// followWiderMask has the runtime count again if the calling thread has more CPUs than it started with.
func followWiderMask() {
	if n := len(allowedCPUs()); n > places.widestMask && os.Getenv("GOMAXPROCS") == "" {
		runtime.SetDefaultGOMAXPROCS()
		places.widestMask = n
		places.formerQuota.Store(0)
	}
}
