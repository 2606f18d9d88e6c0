package formats

import (
	"fmt"
	"testing"
)

// Names with one stem crowd the same slots, and many of them share a hash.
func TestNamesThatDifferOnlyAtTheEndStayApart(t *testing.T) {
	names := []string{"", "a", "b", "ab"}
	for k := range 5000 {
		names = append(names, fmt.Sprint("x", k), string([]byte{'y', byte(k / 64), byte(k % 64)}))
	}
	var table nameTable
	for k, name := range names {
		if number, isNew := table.add([]byte(name)); number != k || !isNew {
			t.Fatalf("adding %q gave %d and %v, want %d and true", name, number, isNew, k)
		}
	}
	for k, name := range names {
		if number := table.find([]byte(name)); number != k {
			t.Fatalf("%q is found as %d, want %d", name, number, k)
		}
	}
	if number := table.find([]byte("x0:")); number != -1 {
		t.Errorf("a name that only shares the hash of x10 is found as %d", number)
	}
}
