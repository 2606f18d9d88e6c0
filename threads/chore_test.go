package threads

import (
	"sync/atomic"
	"testing"
	"time"
)

func TestAnIdleWorkerDoesTheChoreToItsEnd(t *testing.T) {
	var steps atomic.Int64
	defer SetChore(func() bool { return steps.Add(1) < 3 })()
	team := NewTeam(2, false)
	if team == nil {
		t.Skip("needs two CPUs")
	}
	for start := time.Now(); chore.Load() != nil; time.Sleep(time.Millisecond) {
		if time.Since(start) > time.Minute {
			t.Error("the chore was not done")
			break
		}
	}
	team.Close()
	if onWorker(t, false, func() {}); steps.Load() != 3 {
		t.Errorf("%d steps", steps.Load())
	}
}

func TestAnEndlessChoreGivesWayToOffers(t *testing.T) {
	cancel := SetChore(func() bool { return true })
	onWorker(t, false, func() {})
	later := SetChore(func() bool { return true })
	if cancel(); chore.Load() == nil {
		t.Error("cancelling a chore ended a later one")
	}
	if later(); chore.Load() != nil {
		t.Error("a cancelled chore stays")
	}
}
