package threads

import (
	"runtime"
	"slices"
	"testing"
)

func TestEveryBusyGoroutineGetsAPlaceAndTheQuotaStays(t *testing.T) {
	before, available := runtime.GOMAXPROCS(0), Available()
	defer func() {
		runtime.GOMAXPROCS(before)
		places.formerQuota.Store(0)
	}()
	for range 2 {
		first, second := MakeRoom(before), MakeRoom(3)
		if got := runtime.GOMAXPROCS(0); got != before+4 || Available() != available {
			t.Errorf("%d places and %d CPUs, from %d and %d", got, Available(), before, available)
		}
		first()
		second()
	}
}

func TestATeamGivesBackTheMaskThatItsLeaderAdopted(t *testing.T) {
	all := CurrentMask()
	if runtime.GOOS != "linux" || Available() < 2 {
		t.Skip("needs CPU affinity and two CPUs")
	}
	narrow := &seat{cpus: all[:1]}
	narrow.take()
	defer narrow.leave()
	release := all.Adopt()
	team := NewTeam(2, true)
	if team.Close(); team.Size() != 2 || !slices.Equal(CurrentMask(), all) {
		t.Errorf("%d threads, and then the mask %v", team.Size(), CurrentMask())
	}
	_, before := adopted.Load(threadID())
	release()
	if _, after := adopted.Load(threadID()); !before || after {
		t.Errorf("adopted before the release: %v, and after: %v", before, after)
	}
}
