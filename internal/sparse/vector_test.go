package sparse

import "testing"

func TestANeedThatCreepsUpLeavesLittleGarbage(t *testing.T) {
	const need = 10_000
	for name, makeRoom := range map[string]func(s []int, n int) []int{
		"Emptied": Emptied[int],
		"Grown":   func(s []int, _ int) []int { return Grown(s, 1)[:0] },
	} {
		var s []int
		allocated := 0
		for n := 1; n <= need; n++ {
			before := cap(s)
			if s = makeRoom(s, n); len(s) != 0 || cap(s) < n {
				t.Fatalf("%s: length %d and room for %d of %d", name, len(s), cap(s), n)
			}
			if s = s[:n]; cap(s) != before {
				allocated += cap(s)
			}
		}
		if allocated > 4*need {
			t.Errorf("%s allocated %d values for %d", name, allocated, need)
		}
	}
}
