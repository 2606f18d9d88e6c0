package simplex

import (
	"math"
	"testing"
)

func TestAFullFactorGivesWayToItsRenewal(t *testing.T) {
	s := startIterating(randomLP(3, 500, 900, 4), variants["dual"])
	s.invert()
	s.inverse.updateWork = math.MinInt / 2 // so that only lack of room ends the iterations
	if outcome := s.dual.iterate(); outcome != due || s.inverse.Room() > 0 {
		t.Fatalf("outcome %d with room for %d updates", outcome, s.inverse.Room())
	}
	s.refreshedAt = s.work
	if s.dual.renewal.start(); !s.dual.renewal.advance() || s.inverse.Updates() > 0 {
		t.Errorf("the factor stays, with %d updates", s.inverse.Updates())
	}
}
