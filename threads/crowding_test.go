package threads

import (
	"testing"
	"time"
)

func TestOnlyALastingLossToOtherThreadsIsCrowding(t *testing.T) {
	// Each window has its milliseconds, those on the CPU, its preemptions and waits, and its OS thread.
	type window struct{ length, used, preemptions, waits, thread int }
	shared, whole := window{8, 4, 1, 0, 0}, window{8, 8, 0, 0, 0}
	for name, c := range map[string]struct {
		windows []window
		want    bool
	}{
		"half a CPU":                {[]window{shared, shared}, true},
		"with short turns between":  {[]window{{6, 2, 1, 0, 0}, {2, 2, 0, 0, 0}, {6, 2, 1, 0, 0}}, true},
		"one lost turn":             {[]window{whole, shared, whole}, false},
		"lost turns far apart":      {[]window{shared, whole, shared, whole, shared}, false},
		"many short interruptions":  {[]window{{100, 80, 50, 0, 0}}, false},
		"time withheld by the host": {[]window{{50, 5, 0, 0, 0}, {50, 5, 0, 0, 0}}, false},
		"a slow callback":           {[]window{{50, 5, 1, 1, 0}}, false},
		"a move to another thread":  {[]window{{50, 5, 1, 0, 7}, {8, 8, 0, 0, 7}}, false},
	} {
		var meter shareMeter
		crowded := false
		for _, w := range c.windows {
			u := meter.last
			u.at, u.used = u.at.Add(time.Duration(w.length)*time.Millisecond), u.used+time.Duration(w.used)*time.Millisecond
			u.preemptions, u.waits, u.thread = u.preemptions+int64(w.preemptions), u.waits+int64(w.waits), w.thread
			crowded = meter.note(u) || crowded
		}
		if crowded != c.want {
			t.Errorf("%s: crowded is %v", name, crowded)
		}
	}
}
