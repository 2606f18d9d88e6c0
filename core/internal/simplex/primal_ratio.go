package simplex

import (
	"cmp"
	"math"
	"slices"

	"pariss/internal/sparse"
)

// primalStep is a move of the entering variable.
type primalStep struct {
	direction float64 // +1 or -1
	slope     float64 // how fast the objective falls at first
	length    float64 // infinite if nothing stops the move
	// The basic variable that stops it, or -1 for its own other bound.
	position int32
	pivot    float64
	toUpper  bool
}

// obstacle is a bound that a basic variable meets.
type obstacle struct {
	ratio, entry float64
	position     int32
	upper        bool
}

// primalRatioTest (CHUZR of the primal method) chooses the leaving variable by Harris's two
// passes. In phase 1 it passes the bounds at which variables become feasible, as long as
// the sum of the infeasibilities goes on falling.
type primalRatioTest struct {
	walls, gates []obstacle // bounds that cannot be passed, and bounds that can
}

// choose completes a step whose length is, so far, the width of the entering variable.
func (t *primalRatioTest) choose(v *basicValues, column *sparse.Packed, step primalStep, phase1 bool, leastPivot float64) primalStep {
	step.position = -1
	reach := t.findObstacles(v, column, step, phase1, leastPivot)
	var best obstacle
	for _, o := range t.walls {
		if o.ratio <= reach && math.Abs(o.entry) > math.Abs(best.entry) {
			best = o
		}
	}
	blocked := best.entry != 0 && step.length > reach
	if gate, ends := t.lastGate(reach, step.slope); gate.entry != 0 &&
		(ends || !finite(reach) || blocked && math.Abs(best.entry) < safeShare*min(safePivot, math.Abs(gate.entry))) {
		best, blocked = gate, true
	}
	if blocked {
		step.length, step.position, step.pivot, step.toUpper = max(best.ratio, 0), best.position, best.entry, best.upper
	}
	return step
}

// findObstacles returns the longest step that violates no wall by more than the tolerance.
func (t *primalRatioTest) findObstacles(v *basicValues, column *sparse.Packed, step primalStep, phase1 bool, leastPivot float64) float64 {
	t.walls, t.gates = t.walls[:0], t.gates[:0]
	// Half of the tolerance is kept for the rounding error of the updates.
	reach, tolerance := step.length, v.tolerance/2
	for k, i := range column.Index {
		entry, row := column.Value[k], &v.rows[i]
		rate := math.Abs(entry)
		if rate <= leastPivot {
			continue
		}
		rising := entry*step.direction < 0
		ahead, behind := row.Value-row.Lower, row.Upper-row.Value
		if rising {
			ahead, behind = behind, ahead
		}
		if phase1 && ahead < -v.tolerance {
			continue
		}
		if phase1 && behind < -v.tolerance && -behind <= reach*rate {
			t.gates = append(t.gates, obstacle{-behind / rate, entry, i, !rising})
		}
		if ahead <= reach*rate && ahead <= math.MaxFloat64 {
			t.walls = append(t.walls, obstacle{ahead / rate, entry, i, rising})
			reach = min(reach, max(ahead+tolerance, 0)/rate)
		}
	}
	return reach
}

// lastGate returns the furthest gate with a safe pivot that is worth reaching, and whether the slope ends by then.
func (t *primalRatioTest) lastGate(reach, slope float64) (last obstacle, ends bool) {
	gates := slices.DeleteFunc(t.gates, func(o obstacle) bool { return o.ratio > reach })
	slices.SortFunc(gates, func(a, b obstacle) int { return cmp.Compare(a.ratio, b.ratio) })
	largest := 0.0
	for _, o := range gates {
		rate := math.Abs(o.entry)
		if largest = max(largest, rate); rate >= min(safePivot, safeShare*largest) {
			last = o
		}
		if slope -= rate; slope <= 0 {
			return last, true
		}
	}
	return last, false
}
