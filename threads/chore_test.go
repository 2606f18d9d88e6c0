package threads

import (
	"testing"
	"time"
)

func TestAnIdleWorkerDoesTheChoreToItsEnd(t *testing.T) {
	steps, ended := 0, make(chan struct{})
	defer SetChore(func() bool {
		if steps++; steps == 3 {
			close(ended)
		}
		return steps < 3
	})()
	team := NewTeam(2, false)
	if team == nil {
		t.Skip("needs two CPUs")
	}
	select {
	case <-ended:
	case <-time.After(time.Minute):
		t.Error("the chore was not done")
	}
	team.Close()
	if onWorker(t, false, func() {}); steps != 3 {
		t.Errorf("%d steps", steps)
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
