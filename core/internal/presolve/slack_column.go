package presolve

import (
	"math"

	"pariss/core/internal/model"
)

// slackColumn records a column singleton that was absorbed into the bounds of
// its row. The rest of the row is the pair's sum: activity − coefficient·column.
type slackColumn struct {
	others    []entry
	pair      pair
	dualShift float64 // the multiple of the row that was taken from the costs
	row, col  int32
}

// absorbSlackColumns removes the column singletons that act as slacks: those of
// equations, whose cost passes to the other columns, and those with no cost.
func (p *problem) absorbSlackColumns() {
	for j := range p.byCol.count() {
		if p.byCol.size(j) != 1 {
			continue
		}
		e := p.byCol.line(j)[0]
		if limits := p.rows[e.index]; limits.isFree() || p.cost[j] != 0 && !limits.isPoint() {
			continue
		}
		if !p.spend(p.byRow.size(e.index)) || !p.affordable() {
			return
		}
		r := slackColumn{pair: pair{p.rows[e.index], p.cols[j], -e.value}, dualShift: p.cost[j] / e.value, row: e.index, col: j}
		_, largest := sizeRange(p.byRow.line(r.row))
		if math.Abs(e.value) < max(tinyEntry, pivotFloor*largest) || !r.pair.bounds().moderate() {
			continue
		}
		if r.dualShift != 0 && p.spoilsStart(r.row, r.dualShift) {
			continue
		}
		p.removeColumn(j)
		r.others = p.journal.save(p.byRow.line(r.row))
		p.journal.add(p.journal.slackColumns.keep(r))
		if r.dualShift != 0 {
			p.offset += r.dualShift * p.rows[r.row].lower
			p.subtractFromCost(r.dualShift, p.byRow.line(r.row))
		}
		p.setRowBounds(r.row, r.pair.bounds())
	}
}

// spoilsStart reports whether taking factor times row i from the costs leaves more
// columns pulled towards an absent bound, which the dual simplex method must first repair.
func (p *problem) spoilsStart(i int32, factor float64) bool {
	spoiled := 0
	for _, e := range p.byRow.line(i) {
		limits := dualLimits(p.cols[e.index], p.cost[e.index])
		if limits.distance(0) > 0 {
			spoiled--
		}
		if limits.distance(factor*e.value) > slightViolation {
			spoiled++
		}
	}
	return spoiled > 0
}

func (r *slackColumn) undo(s *solution) {
	row, column := r.pair.split(dot(r.others, s.x), s.rows[r.row])
	s.x[r.col], s.cols[r.col] = column.value, column.state
	s.reducedCosts[r.col] = r.pair.factor * s.duals[r.row]
	s.duals[r.row] += r.dualShift
	s.rows[r.row] = row.state
	if row.state != model.Basic && r.pair.first.isPoint() {
		s.rows[r.row] = sideOf(s.duals[r.row])
	}
}
