package simplex

import (
	"pariss/core/internal/monitor"
	"pariss/internal/sparse"
	"pariss/ludecomp"
	"pariss/threads"
)

// sharedWork is the counted work of an iteration, about 10 µs, from which
// its tasks are worth the hand-overs and the traffic between caches.
const sharedWork = 8000

// schedule spreads the steps of a major iteration over the threads. Where a task
// runs never affects its result.
//
// With several candidates, each is a task, as in Figure 3 of the paper. With one,
// its steps overlap instead: the FTRAN for the weights runs beside PRICE and CHUZC,
// which are split by slices, and the FTRAN for the flips beside that of the column.
type schedule struct {
	crew                    *threads.Team // the team, or nil while iterations are too short to share
	priceTasks, updateTasks []*threads.Task
	flipTask                threads.Task
	batch                   []*threads.Task
	overlapping             bool // this iteration has one candidate
	updatePending           bool // the last UPDATE_MI is left to run beside the FTRANs
}

// prepare sizes the dual's vectors and tasks for the solver's problem and settings.
func (d *dualSimplex) prepare(s *Solver) {
	if d.Solver == s && s.dualReady && len(d.candidates) == s.settings.Candidates {
		return
	}
	d.Solver, s.dualReady = s, true
	rows := s.problem.rows
	for len(d.candidates) < s.settings.Candidates {
		d.candidates = append(d.candidates, d.newCandidate())
	}
	d.candidates = d.candidates[:s.settings.Candidates]
	for _, c := range d.candidates {
		c.inverseRow.Reset(rows)
		c.column.Reset(rows)
		c.tau.Reset(rows)
		c.denseTau = sparse.Zeroed(c.denseTau, rows)
	}
	d.renewal.reset(s)
	d.flipColumn.Reset(rows)
	d.flipSum, d.scratch = sparse.Zeroed(d.flipSum, rows), sparse.Zeroed(d.scratch, rows)
	if d.flipTask.Run == nil {
		d.flipTask.Run = func(thread int) { d.solve(&d.flipColumn, monitor.FtranFlips, thread) }
	}
}

// fitSlices sizes the rows and their tasks for the pricer.
func (d *dualSimplex) fitSlices() {
	for _, c := range d.candidates {
		if d.fitRow(&c.row) {
			d.ratio.reset(&d.pricer, &d.costs)
		}
	}
	n := len(d.pricer.slices)
	for k := len(d.priceTasks); k < n; k++ {
		d.priceTasks = append(d.priceTasks, &threads.Task{Run: func(thread int) { d.priceSlice(k, thread) }})
		d.updateTasks = append(d.updateTasks, &threads.Task{Run: func(thread int) { d.updateSlice(k, thread) }})
	}
	d.priceTasks, d.updateTasks = d.priceTasks[:n], d.updateTasks[:n]
}

func (d *dualSimplex) newCandidate() *candidate {
	c := new(candidate)
	c.rowTask.Run = func(thread int) {
		if d.formInverseRow(c, thread); c.open {
			start := d.lanes[thread].Now()
			for k := range c.row.parts {
				c.row.price(k, &c.inverseRow.Packed)
			}
			d.lanes[thread].Record(monitor.Price, start)
		}
	}
	c.columnTask.Run = func(thread int) {
		c.column.Set(d.problem.matrix.Column(int(c.entering)))
		d.solve(&c.column, monitor.Ftran, thread)
	}
	c.tauTask.Run = func(thread int) {
		start := d.lanes[thread].Now()
		c.tau.Erase(c.denseTau)
		c.tau.Set(c.inverseRow.Index, c.inverseRow.Value)
		d.inverse.Solve(&c.tau)
		c.tau.Spread(c.denseTau)
		d.lanes[thread].Record(monitor.FtranWeights, start)
	}
	return c
}

func (d *dualSimplex) solve(v *ludecomp.Vector, operation monitor.Operation, thread int) {
	start := d.lanes[thread].Now()
	d.inverse.Solve(v)
	d.lanes[thread].Record(operation, start)
}

// planIteration decides from the work of recent iterations whether to share this one.
func (d *dualSimplex) planIteration() {
	d.crew = nil
	if d.meanWork >= sharedWork {
		d.crew = d.settings.Team
	}
	d.sampleClock()
}

// formRows forms the rows of B⁻¹ and of the tableau for the candidates.
func (d *dualSimplex) formRows() {
	first := d.chosen[0]
	if d.overlapping = len(d.chosen) == 1; d.overlapping {
		d.formInverseRow(first, 0)
		d.overlapping = first.open
	} else {
		d.batch = d.batch[:0]
		for _, c := range d.chosen {
			d.batch = append(d.batch, &c.rowTask)
		}
		d.crew.RunAll(d.batch...)
	}
	for _, c := range d.chosen {
		d.values.set(c.position, c.bounded.Value, c.bounded.Weight)
	}
	if d.overlapping {
		for _, task := range d.priceTasks[1:] {
			d.crew.Offer(task)
		}
		d.crew.Offer(&first.tauTask)
	}
}

// priceSlice scans slice k of the current row for the ratio test, and forms it first if that is still to do.
func (d *dualSimplex) priceSlice(k, thread int) {
	c, lane := d.chosen[0], d.lanes[thread]
	start := lane.Now()
	if d.overlapping {
		c.row.price(k, &c.inverseRow.Packed)
		start = lane.Record(monitor.Price, start)
	} else {
		c = d.current
	}
	d.ratio.scan(k, &c.row, c.excess, d.inverse.leastPivot(d.settings.LeastPivot))
	lane.Extend(monitor.ChooseColumn, start)
}

// scanRow finds the breakpoints of the current row in all slices.
func (d *dualSimplex) scanRow() {
	for _, task := range d.priceTasks {
		d.crew.Finish(task)
	}
}

// updateSlices runs UPDATE_MI, at once if another minor iteration needs its result.
func (d *dualSimplex) updateSlices(now bool) {
	if d.updatePending = !now; now {
		d.crew.RunAll(d.updateTasks...)
	}
}

// solveColumns runs the FTRANs of all pivots, on the factor from before them, and applies the flips to the values.
func (d *dualSimplex) solveColumns() {
	d.flipColumn.Take(d.flipSum)
	flipped := len(d.flipColumn.Index) > 0
	if !d.overlapping {
		d.batch = d.batch[:0]
		for _, c := range d.pivotal {
			d.batch = append(d.batch, &c.columnTask, &c.tauTask)
		}
		if flipped {
			d.batch = append(d.batch, &d.flipTask)
		}
		if d.updatePending {
			d.batch, d.updatePending = append(d.batch, d.updateTasks...), false
		}
		d.crew.RunAll(d.batch...)
		d.applyFlips()
		return
	}
	if flipped {
		d.crew.Offer(&d.flipTask)
	}
	// Each slice stays with the thread that priced it. The workers update theirs beside UPDATE, when they are idle.
	c := d.chosen[0]
	if d.updatePending {
		d.crew.Finish(&c.columnTask)
		d.crew.Finish(d.updateTasks[0])
		for _, task := range d.updateTasks[1:] {
			d.crew.Offer(task)
		}
	}
	if flipped {
		d.crew.Finish(&d.flipTask)
		d.applyFlips()
	}
	d.crew.Finish(&c.tauTask)
}

func (d *dualSimplex) applyFlips() {
	start := d.lanes[0].Now()
	d.values.step(1, &d.flipColumn.Packed)
	d.flipColumn.SetLen(0)
	d.lanes[0].Extend(monitor.Update, start)
}

// finishUpdate waits for the rest of UPDATE_MI.
func (d *dualSimplex) finishUpdate() {
	if d.updatePending {
		for _, task := range d.updateTasks[1:] {
			d.crew.Finish(task)
		}
		d.updatePending = false
	}
}
