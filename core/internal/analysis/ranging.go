package analysis

import (
	"context"
	"math"
	"slices"

	"pariss/core/internal/model"
)

// zeroEntry is the size under which an entry of the scaled tableau is a rounding error.
const zeroEntry = 1e-11

// Ranges gives, for each cost and each right-hand side, the interval over which a
// basis stays optimal while all other data are held.
type Ranges struct {
	CostLower, CostUpper []float64
	// RHS is the bound of each row that RHSLower and RHSUpper refer to: the
	// active one, or else the nearer one. Both bounds of an equation move
	// together. A row without bounds has NaN.
	RHS, RHSLower, RHSUpper []float64
}

// interval holds the steps that are allowed from a present value, and so always 0.
type interval struct{ down, up float64 }

var anyStep = interval{math.Inf(-1), math.Inf(1)}

// keep narrows the interval to the steps t for which rate·t lies in room.
func (steps *interval) keep(rate float64, room interval) {
	down, up := room.down/rate, room.up/rate
	if rate < 0 {
		down, up = up, down
	}
	steps.down, steps.up = max(steps.down, down), min(steps.up, up)
}

// roomWithin returns how far value may move between two limits. A value outside
// them, as the tolerances allow, counts as lying on the limit.
func roomWithin(value, lower, upper float64) interval {
	return interval{min(lower-value, 0), max(upper-value, 0)}
}

// Ranges computes the ranges of t's basis, which must be optimal. One BTRAN for
// each basic variable serves both kinds: its row of B⁻¹A limits the variable's
// own cost, and its row of B⁻¹ limits every right-hand side.
func (t *Tableau) Ranges(ctx context.Context) (*Ranges, error) {
	rows, cols := t.lp.A.Rows, t.lp.A.Cols
	dualRoom := make([]interval, cols+rows)
	for v := range dualRoom {
		dualRoom[v] = t.dualRoom(v)
	}
	costSteps := slices.Clone(dualRoom[:cols])
	rhsSteps := repeat(anyStep, rows)
	for position, v := range t.Basic {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		primalRoom := roomWithin(t.Values[position], t.lower[v], t.upper[v])
		ownCost := anyStep
		t.visitRow(position, v < cols, zeroEntry, func(other int, entry float64) {
			ownCost.keep(-entry, dualRoom[other])
			if other >= cols {
				rhsSteps[other-cols].keep(entry, primalRoom)
			}
		})
		if v < cols {
			costSteps[v] = ownCost
		}
	}

	r := &Ranges{}
	for j, steps := range costSteps {
		r.CostLower = append(r.CostLower, t.lp.Cost[j]+steps.down)
		r.CostUpper = append(r.CostUpper, t.lp.Cost[j]+steps.up)
	}
	for i, steps := range rhsSteps {
		rhs, from, to := t.rhsRange(i, steps)
		r.RHS, r.RHSLower, r.RHSUpper = append(r.RHS, rhs), append(r.RHSLower, from), append(r.RHSUpper, to)
	}
	return r, nil
}

// dualRoom returns how far the reduced cost of variable v may move before v would enter the basis.
func (t *Tableau) dualRoom(v int) interval {
	switch {
	case t.state[v] == model.Basic || t.lower[v] == t.upper[v]:
		return anyStep
	case t.state[v] == model.AtZero:
		return interval{}
	case (t.state[v] == model.AtLower) == t.lp.Maximize:
		return roomWithin(t.ReducedCosts[v], math.Inf(-1), 0)
	}
	return roomWithin(t.ReducedCosts[v], 0, math.Inf(1))
}

// rhsRange picks the bound of row i that is ranged. If it is active, steps are
// those that keep the basic variables within their bounds.
func (t *Tableau) rhsRange(i int, steps interval) (rhs, from, to float64) {
	lower, upper := t.lp.RowLower[i], t.lp.RowUpper[i]
	slack := t.lp.A.Cols + i
	basic := t.state[slack] == model.Basic
	activity := t.rhs[i] - t.point[slack]
	switch {
	case math.IsInf(lower, -1) && math.IsInf(upper, 1):
		return math.NaN(), lower, upper
	case lower == upper && basic:
		return upper, upper, upper
	case lower == upper:
		return upper, upper + steps.down, upper + steps.up
	case basic && activity-lower < upper-activity:
		return lower, math.Inf(-1), max(activity, lower)
	case basic:
		return upper, min(activity, upper), math.Inf(1)
	case t.state[slack] == model.AtUpper: // the slack is largest where the activity is least
		return lower, lower + steps.down, min(lower+steps.up, upper)
	}
	return upper, max(upper+steps.down, lower), upper + steps.up
}
