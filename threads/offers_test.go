package threads

import "testing"

func TestALateWorkerSeesEveryOfferInTheRing(t *testing.T) {
	var o offers
	task := new(Task)
	for made := range 3 * queueLength {
		seen := 0
		for c := o.oldest(); c.waiting(); c.next() {
			seen++
		}
		if want := min(made, queueLength); seen != want {
			t.Fatalf("after %d offers it sees %d, want %d", made, seen, want)
		}
		o.add(task)
	}
}
