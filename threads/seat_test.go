package threads

import (
	"runtime"
	"slices"
	"testing"
	"time"
)

func TestASeatKeepsItsCPUsWhenRenewedAndGivesThemBack(t *testing.T) {
	before := allowedCPUs()
	if runtime.GOOS != "linux" || len(before) < 2 {
		t.Skip("needs CPU affinity and two CPUs")
	}
	s := &seat{cpus: before[:1]}
	s.take()
	for round := range 50 {
		want := before[round%2:][:1]
		s.move(want)
		go func() {}() // gives the scheduler a reason to move the goroutine
		s.renew(time.Now().Add(time.Hour))
		if got := allowedCPUs(); !slices.Equal(got, want) {
			t.Errorf("round %d: on %v, want %v", round, got, want)
		}
	}
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	s.leave()
	if s.move(before[:1]); !slices.Equal(allowedCPUs(), before) {
		t.Errorf("left with %v, want %v", allowedCPUs(), before)
	}
}
