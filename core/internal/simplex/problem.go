package simplex

import (
	"math"

	"pariss/core/internal/model"
	"pariss/core/internal/scale"
	"pariss/internal/sparse"
	"pariss/threads"
)

// data is the costs and bounds of all variables.
type data struct {
	cost, lower, upper []float64
}

func (d *data) resize(n int) {
	d.cost, d.lower, d.upper = sparse.Sized(d.cost, n), sparse.Sized(d.lower, n), sparse.Sized(d.upper, n)
}

// problem is the scaled LP in computational form: minimise cost·z subject to
// [A I] z = 0 and lower ≤ z ≤ upper. The structural variables come first, then
// one logical a row, which is minus the row's activity.
type problem struct {
	rows, structurals, variables int
	matrix                       sparse.Matrix
	scale                        scale.Factors
	offset                       float64

	// The iterations work on a copy of the given data, which they perturb, shift or replace.
	given data
	data
	width                       []float64 // upper − lower
	costsAltered, boundsAltered bool
}

// loadMatrix copies the matrix of lp under the present scale.
func (p *problem) loadMatrix(lp *model.LP, team *threads.Team) {
	a := &lp.A
	entries := a.Nonzeros()
	m := &p.matrix
	m.Rows, m.Cols = p.rows, p.variables
	m.Start = sparse.Sized(m.Start, p.variables+1)
	m.Index, m.Value = sparse.Sized(m.Index, entries+p.rows), sparse.Sized(m.Value, entries+p.rows)
	copy(m.Start, a.Start[:a.Cols+1])
	team.Pieces(a.Cols, func(from, to int) {
		copy(m.Index[a.Start[from]:], a.Index[a.Start[from]:a.Start[to]])
		rowScale := p.scale.Row
		for j := from; j < to; j++ {
			index, value := a.Column(j)
			scaled, factor := m.Value[a.Start[j]:][:len(index)], p.scale.Col[j]
			for k, i := range index {
				scaled[k] = value[k] * rowScale[i] * factor
			}
		}
	})
	for i := range p.rows {
		m.Index[entries+i], m.Value[entries+i] = int32(i), 1
		m.Start[a.Cols+i+1] = int32(entries + i + 1)
	}
}

// loadData copies the costs and bounds of lp under the present scale.
func (p *problem) loadData(lp *model.LP) {
	p.given.resize(p.variables)
	p.resize(p.variables)
	p.width = sparse.Sized(p.width, p.variables)
	p.offset = lp.Offset
	g := &p.given
	for j, factor := range p.scale.Col {
		inverse := 1 / factor
		g.cost[j], g.lower[j], g.upper[j] = lp.Cost[j]*factor*p.scale.Cost, lp.ColLower[j]*inverse, lp.ColUpper[j]*inverse
	}
	for i, factor := range p.scale.Row {
		j := p.structurals + i
		g.cost[j], g.lower[j], g.upper[j] = 0, -lp.RowUpper[i]*factor, -lp.RowLower[i]*factor
	}
	p.restoreCosts()
	p.restoreBounds()
}

func (p *problem) restoreCosts() {
	copy(p.cost, p.given.cost)
	p.costsAltered = false
}

func (p *problem) restoreBounds() {
	copy(p.lower, p.given.lower)
	copy(p.upper, p.given.upper)
	for j := range p.width {
		p.width[j] = p.upper[j] - p.lower[j]
	}
	p.boundsAltered = false
}

func (p *problem) setBounds(j int32, lower, upper float64) {
	p.lower[j], p.upper[j], p.width[j] = lower, upper, upper-lower
	p.boundsAltered = true
}

func (p *problem) shiftCost(j int32, by float64) {
	p.cost[j] += by
	p.costsAltered = true
}

func finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

// noise returns a number in [0, 1) that depends only on the variable and the seed.
func noise(j int32, seed uint64) float64 {
	h := (uint64(j) + 1 + seed<<32) * 0x9e3779b97f4a7c15
	h = (h ^ h>>32) * 0xd6e8feb86659fd93
	return float64((h^h>>32)&(1<<30-1)) / (1 << 30)
}
