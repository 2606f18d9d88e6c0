package presolve

import (
	"math"
	"slices"

	"pariss/core/internal/model"
	"pariss/threads"
)

// workPerEntry caps the work, per entry of the original, after which the rules
// that could take more than linear time no longer fire.
const workPerEntry = 400

// lineWeight is the number of nonzeros that cost the simplex method as much as a row or column.
const lineWeight = 5

// problem is the LP as the rules have left it, under its original indices. Its
// methods keep the activities in step and queue what they touch.
type problem struct {
	matrix
	meter
	workLimit int

	rows, cols       []interval
	cost             []float64
	offset           float64
	activities       []activity
	rowGone, colGone []bool
	colAltered       []bool // some entry differs from the original
	linesLeft        int

	rowQueue, colQueue, doubletonQueue queue
	journal                            *journal

	// Scratch space that the rules keep from one call to the next.
	pivotRow, pivotColumn []entry
	duals                 dualBounds
	classes               classifier
}

func newProblem(lp *model.LP, stop func() bool, team *threads.Team) *problem {
	m, n := lp.A.Rows, lp.A.Cols
	p := &problem{
		meter:      meter{stop: stop, team: team},
		workLimit:  workPerEntry * (lp.A.Nonzeros() + m + n),
		cost:       slices.Clone(lp.Cost),
		offset:     lp.Offset,
		activities: make([]activity, m),
		rowGone:    make([]bool, m),
		colGone:    make([]bool, n),
		colAltered: make([]bool, n),
		linesLeft:  m + n,
		journal:    new(journal),

		rowQueue: newQueue(m), colQueue: newQueue(n), doubletonQueue: newQueue(m),
	}
	var rowsCrossed, colsCrossed bool
	team.Both(func() { p.matrix = newMatrix(&lp.A, &p.meter) }, func() {
		p.rows, rowsCrossed = loadBounds(lp.RowLower, lp.RowUpper, &p.rowQueue)
		p.cols, colsCrossed = loadBounds(lp.ColLower, lp.ColUpper, &p.colQueue)
	})
	p.halted = p.halted || rowsCrossed || colsCrossed
	p.changed = p.entryChanged
	p.pieces(m, func(from, to int32, work *meter) {
		for i := from; i < to && work.spend(p.byRow.size(i)); i++ {
			p.activities[i].measure(p.byRow.line(i), p.cols)
		}
	})
	return p
}

func loadBounds(lower, upper []float64, pending *queue) (bounds []interval, crossed bool) {
	bounds = make([]interval, len(lower))
	for k := range bounds {
		bounds[k] = interval{lower[k], upper[k]}
		if lower[k] > upper[k] || lower[k] == infinity || upper[k] == -infinity {
			crossed = true
		}
		pending.push(int32(k))
	}
	return bounds, crossed
}

// size measures what is left, for judging progress.
func (p *problem) size() int { return lineWeight*p.linesLeft + p.nonzeros }

// affordable reports whether the costly rules may still fire.
func (p *problem) affordable() bool {
	return p.work < p.workLimit && max(len(p.byRow.entries), len(p.byCol.entries)) < 2*maxEntries
}

// removeRow takes row i out and returns its entries.
func (p *problem) removeRow(i int32) []entry {
	row := p.clear(&p.byRow, &p.byCol, i)
	for _, e := range row {
		p.colQueue.push(e.index)
	}
	p.rowGone[i] = true
	p.linesLeft--
	p.spend(len(row))
	return row
}

// removeColumn takes column j out and returns its entries. Row bounds stay as they are.
func (p *problem) removeColumn(j int32) []entry {
	column := p.clear(&p.byCol, &p.byRow, j)
	for _, e := range column {
		p.activities[e.index].include(p.cols[j].times(e.value), -1)
		p.rowQueue.push(e.index)
	}
	p.colGone[j] = true
	p.linesLeft--
	p.spend(len(column))
	return column
}

func (p *problem) setColumnBounds(j int32, bounds interval) {
	old := p.cols[j]
	if bounds == old {
		return
	}
	p.cols[j] = bounds
	for _, e := range p.byCol.line(j) {
		a := &p.activities[e.index]
		a.include(old.times(e.value), -1)
		a.include(bounds.times(e.value), 1)
		p.rowQueue.push(e.index)
	}
	p.colQueue.push(j)
	p.spend(p.byCol.size(j))
}

func (p *problem) setRowBounds(i int32, bounds interval) {
	old := p.rows[i]
	p.rows[i] = bounds
	p.rowQueue.push(i)
	if finite(old.lower) && !finite(bounds.lower) || finite(old.upper) && !finite(bounds.upper) {
		for _, e := range p.byRow.line(i) {
			p.colQueue.push(e.index)
		}
		p.spend(p.byRow.size(i))
	}
}

// subtractFromCost subtracts factor times a row from the costs.
func (p *problem) subtractFromCost(factor float64, row []entry) {
	if factor == 0 {
		return
	}
	for _, e := range row {
		p.cost[e.index] = difference(p.cost[e.index], factor*e.value)
		p.colQueue.push(e.index)
	}
}

func (p *problem) entryChanged(i, j int32, old, value float64) {
	if old != 0 {
		p.activities[i].include(p.cols[j].times(old), -1)
	}
	if value != 0 {
		p.activities[i].include(p.cols[j].times(value), 1)
	}
	p.colAltered[j] = true
	p.rowQueue.push(i)
}

// reduction gathers what is left of the original, or returns nil if that is of no use.
func (p *problem) reduction(original *model.LP) *Reduction {
	if p.halted || p.linesLeft == len(p.rows)+len(p.cols) {
		return nil
	}
	r := &Reduction{original: original, rows: remaining(p.rowGone), cols: remaining(p.colGone), journal: p.journal}
	r.LP = &model.LP{Offset: p.offset}
	p.team.Both(func() { r.LP.A = p.submatrix(r.rows, r.cols, &p.meter) }, func() {
		r.LP.Cost = make([]float64, len(r.cols))
		for k, j := range r.cols {
			r.LP.Cost[k] = p.cost[j]
		}
		r.LP.RowLower, r.LP.RowUpper = gatherBounds(p.rows, r.rows)
		r.LP.ColLower, r.LP.ColUpper = gatherBounds(p.cols, r.cols)
	})
	if p.halted || overflowed(r.LP) {
		return nil
	}
	return r
}

func remaining(gone []bool) []int32 {
	kept := make([]int32, 0, len(gone))
	for k, isGone := range gone {
		if !isGone {
			kept = append(kept, int32(k))
		}
	}
	return kept
}

func gatherBounds(bounds []interval, kept []int32) (lower, upper []float64) {
	lower, upper = make([]float64, len(kept)), make([]float64, len(kept))
	for k, from := range kept {
		lower[k], upper[k] = bounds[from].lower, bounds[from].upper
	}
	return lower, upper
}

// overflowed reports whether extreme data left a number that an LP must not hold.
func overflowed(lp *model.LP) bool {
	badNumber := func(v float64) bool { return !finite(v) }
	badLower := func(v float64) bool { return !(math.Abs(v) < model.InfiniteBound || v == -infinity) }
	badUpper := func(v float64) bool { return badLower(-v) }
	return badNumber(lp.Offset) ||
		slices.ContainsFunc(lp.A.Value, badNumber) || slices.ContainsFunc(lp.Cost, badNumber) ||
		slices.ContainsFunc(lp.RowLower, badLower) || slices.ContainsFunc(lp.RowUpper, badUpper) ||
		slices.ContainsFunc(lp.ColLower, badLower) || slices.ContainsFunc(lp.ColUpper, badUpper)
}
