package simplex

import (
	"math"
	"slices"

	"pariss/core/internal/model"
	"pariss/internal/sparse"
)

const (
	// A pivot is safe if it is at least safePivot, or safeShare of the largest within reach.
	safePivot, safeShare = 1.0, 0.1
)

// breakpoint is a dual step at which the reduced cost of a variable reaches zero.
type breakpoint struct {
	ratio    float64 // the step
	reach    float64 // the step at which the tolerance is used up too
	rate     float64 // the size of the entry in the pivotal row
	drop     float64 // how much flipping the variable lowers the primal infeasibility
	variable int32
}

// scanner collects the breakpoints of one slice.
type scanner struct {
	scan   sparse.Scan
	list   []int32
	points []breakpoint
	_      [128]byte
}

// dualRatioTest (CHUZC) chooses the entering variable by the bound-flipping
// ratio test with Harris's tolerances. The slope of the dual objective starts as
// the infeasibility of the leaving variable and falls at each breakpoint passed;
// the step ends where it would turn negative.
type dualRatioTest struct {
	basis    *basis
	costs    *reducedCosts
	scanners []scanner
	points   []breakpoint
}

func (t *dualRatioTest) reset(p *pricer, costs *reducedCosts) {
	t.basis, t.costs = p.basis, costs
	t.scanners = slices.Grow(t.scanners[:0], len(p.slices))[:len(p.slices)]
	for k := range t.scanners {
		t.scanners[k].list = sparse.Sized(t.scanners[k].list, p.slices[k].to-p.slices[k].from+sparse.Slack)
	}
}

// scan finds the breakpoints within reach in slice k of the row. Excess is how far
// the leaving variable is above its upper bound, or if negative below its lower one.
func (t *dualRatioTest) scan(k int, row *tableauRow, excess, leastPivot float64) {
	s := &t.scanners[k]
	s.scan = sparse.Scan{
		Row: row.of, Move: t.basis.move, Slack: t.costs.of, Range: t.basis.problem.width,
		Sign: math.Copysign(1, excess), LeastRate: leastPivot, Tolerance: t.costs.tolerance,
		Slope: math.Abs(excess), Bound: math.MaxFloat64,
	}
	if part := &row.parts[k]; part.dense {
		s.list = s.scan.Between(row.pricer.slices[k].from, row.pricer.slices[k].to, s.list)
	} else {
		s.list = s.scan.Listed(part.nonzeros, s.list)
	}
	// The first slice waits for the bounds of the others, which include that of the logicals.
	if k > 0 {
		s.addListed()
	}
}

func (s *scanner) addListed() {
	s.points = s.points[:0]
	for _, j := range s.list {
		s.add(j, s.scan.Move[j])
	}
}

// add makes a breakpoint of a variable that moves in the given direction, if it is within reach.
func (s *scanner) add(j int32, move float64) {
	rate, slack := math.Abs(s.scan.Row[j]), s.scan.Slack[j]*move
	if slack <= s.scan.Bound*rate {
		inverse := 1 / rate
		point := breakpoint{slack * inverse, s.scan.Room(slack) * inverse, rate, rate * s.scan.Range[j], j}
		s.points = append(sparse.Grown(s.points, 1), point)
	}
}

// choose returns the entering variable, and appends the variables to flip. If
// flipping them all leaves more than the tolerance of the excess, it returns -1.
func (t *dualRatioTest) choose(primalTolerance float64, flips []int32) (int32, []int32) {
	t.gather()
	points, scan := t.points, &t.scanners[0].scan
	turn, left := turningRatio(points, scan.Slope)
	if left > primalTolerance || len(points) == 0 {
		return -1, flips
	}
	reach := math.Inf(1)
	for k := range points {
		if p := &points[k]; p.ratio >= turn && p.reach < reach {
			reach = p.reach
		}
	}
	// The largest pivot among the breakpoints at the turn, and among all up to it.
	var best *breakpoint
	largest := 0.0
	for k := range points {
		p := &points[k]
		if p.ratio > reach {
			continue
		}
		if p.rate > largest {
			largest = p.rate
		}
		if p.reach >= turn && (best == nil || p.rate > best.rate || p.rate == best.rate && p.ratio < best.ratio) {
			best = p
		}
	}
	if best == nil {
		return -1, flips // only if the row holds a NaN
	}
	if safe := min(safePivot, safeShare*largest); best.rate < safe {
		best = lastSafe(points, reach, safe)
	}
	for k := range points {
		if p := &points[k]; p.reach < best.ratio && p.ratio < turn {
			flips = append(flips, p.variable)
		}
	}
	return best.variable, flips
}

// gather joins the breakpoints of the slices and adds those of the free variables, which move either way.
func (t *dualRatioTest) gather() {
	first, b := &t.scanners[0], t.basis
	for k := 1; k < len(t.scanners); k++ {
		first.scan.Bound = min(first.scan.Bound, t.scanners[k].scan.Bound)
	}
	first.addListed()
	if len(b.free) > 0 {
		b.free = slices.DeleteFunc(b.free, func(j int32) bool { return b.state[j] != model.AtZero })
	}
	for _, j := range b.free {
		if entry := first.scan.Row[j] * first.scan.Sign; math.Abs(entry) > first.scan.LeastRate {
			first.add(j, math.Copysign(1, entry))
		}
	}
	for k := 1; k < len(t.scanners); k++ {
		sparse.Adopt(t.scanners[k].points)
		for _, p := range t.scanners[k].points {
			if p.ratio <= first.scan.Bound {
				first.points = append(sparse.Grown(first.points, 1), p)
			}
		}
	}
	t.points = first.points
}

// lastSafe returns the furthest breakpoint within reach whose pivot is at least safe.
func lastSafe(points []breakpoint, reach, safe float64) (best *breakpoint) {
	for k := range points {
		if p := &points[k]; p.ratio <= reach && p.rate >= safe && (best == nil || p.ratio > best.ratio) {
			best = p
		}
	}
	return best
}

// turningRatio returns the ratio at which the drops, summed in order of ratio,
// reach the slope. If they never do, it returns the largest ratio and the slope that
// is left. It selects as quickselect does, in linear time, and reorders the points.
func turningRatio(points []breakpoint, slope float64) (ratio, left float64) {
	for len(points) > 0 {
		ratio = points[len(points)/2].ratio
		below, above := 0, len(points) // points[:below] < ratio < points[above:]
		var dropBelow, dropAt float64
		for k := 0; k < above; {
			switch p := &points[k]; {
			case p.ratio < ratio:
				dropBelow += p.drop
				points[below], *p = *p, points[below]
				below++
				k++
			case p.ratio > ratio:
				above--
				points[above], *p = *p, points[above]
			default:
				dropAt += p.drop
				k++
			}
		}
		switch {
		case dropBelow >= slope && below > 0:
			points = points[:below]
		case dropBelow+dropAt >= slope:
			return ratio, 0
		default:
			points, slope = points[above:], slope-dropBelow-dropAt
		}
	}
	return ratio, slope
}
