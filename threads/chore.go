package threads

import (
	"sync/atomic"
	"time"
)

// choreTime bounds a turn at the chore, so that a worker keeps its seat.
const choreTime = time.Millisecond

var chore atomic.Pointer[func() bool]

// SetChore gives the idle workers of all teams something to do, in place of the last chore. Any of them
// may call step, which should be brief, until it returns false or cancel is called. Nothing waits for it.
func SetChore(step func() (more bool)) (cancel func()) {
	chore.Store(&step)
	return func() { chore.CompareAndSwap(&step, nil) }
}

// doChore works on the chore until there is an offer.
func doChore(cursor *cursor, start time.Time) {
	for step := chore.Load(); step != nil && !cursor.waiting() && time.Since(start) < choreTime; step = chore.Load() {
		if !(*step)() {
			chore.CompareAndSwap(step, nil)
		}
	}
}
