package presolve

import "pariss/core/internal/model"

// eitherBound is the state of a column with equal bounds until its reduced cost picks a side.
const eitherBound = model.AtZero + 1

// fixedColumn records a column that was replaced by a constant.
type fixedColumn struct {
	// column is saved only if altered. Otherwise the original will do: the rows
	// that it had lost by then have zero duals when the record is undone.
	column      []entry
	value, cost float64
	col         int32
	state       model.State
	altered     bool
}

// fixColumn removes column j as nonbasic in the given state. If that bound is
// absent, the problem has no optimum.
func (p *problem) fixColumn(j int32, state model.State) {
	value := p.cols[j].at(state)
	if state == eitherBound {
		value = p.cols[j].lower
	}
	if !finite(value) {
		p.halted = true
		return
	}
	column := p.removeColumn(j)
	if value != 0 {
		p.offset += p.cost[j] * value
		for _, e := range column {
			shift := e.value * value
			p.rows[e.index] = p.rows[e.index].minus(interval{shift, shift})
		}
	}
	r := fixedColumn{value: value, cost: p.cost[j], col: j, state: state}
	if r.altered = p.colAltered[j]; r.altered {
		r.column = p.journal.save(column)
	}
	p.journal.add(p.journal.fixedColumns.keep(r))
}

func (r *fixedColumn) undo(s *solution) {
	reducedCost := r.cost - dot(r.column, s.duals)
	if !r.altered {
		index, value := s.original.Column(int(r.col))
		for k, i := range index {
			reducedCost -= value[k] * s.duals[i]
		}
	}
	s.x[r.col], s.reducedCosts[r.col], s.cols[r.col] = r.value, reducedCost, r.state
	if r.state == eitherBound {
		s.cols[r.col] = sideOf(reducedCost)
	}
}
