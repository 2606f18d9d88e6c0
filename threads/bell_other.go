//go:build !linux

package threads

import "time"

// bell wakes one sleeping thread.
type bell struct{ rung chan struct{} }

func newBell() *bell { return &bell{make(chan struct{}, 1)} }

func (b *bell) ring() {
	select {
	case b.rung <- struct{}{}:
	default:
	}
}

// wait returns once the bell has rung since the last wait, or the time has passed.
func (b *bell) wait(limit time.Duration) {
	select {
	case <-b.rung:
	case <-time.After(limit):
	}
}
