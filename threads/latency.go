package threads

import "time"

const (
	// A few trips make one measurement, of which the shortest counts.
	trips = 4
	// longestTrip bounds the wait for a worker that is busy or asleep.
	longestTrip = 3 * time.Microsecond
)

// RoundTrip measures how long it takes to hand an idle worker a task and see it done. That
// differs severalfold with the distance between the cores, which a hypervisor may change at any time.
func (t *Team) RoundTrip() time.Duration {
	shortest := longestTrip
	for trip := 0; trip < trips && t != nil; trip++ {
		start, elapsed := time.Now(), time.Duration(0)
		for t.Offer(&t.probe); !t.Done(&t.probe) && elapsed < longestTrip; {
			elapsed = time.Since(start)
		}
		shortest = min(shortest, time.Since(start))
		t.Finish(&t.probe)
	}
	return shortest
}
