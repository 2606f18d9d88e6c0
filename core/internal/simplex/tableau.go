package simplex

import (
	"slices"

	"pariss/internal/sparse"
)

// listedShare is the number of products, relative to the width of a slice,
// up to which listing the nonzeros of a row is cheaper than passing over all of it.
const listedShare = 0.12

// slice is a range of variables with a copy by rows of their columns. One thread
// works on a slice at a time, mostly the same one, so its data stays in that core's cache.
type slice struct {
	from, to int
	matrix   sparse.RowWise
	_        [128]byte
}

// pricer owns the copy by rows of the columns that can enter, from which rows of the tableau are formed.
type pricer struct {
	basis  *basis
	slices []slice
	active []bool
}

// split divides the variables into n slices of about equal work.
func (p *pricer) split(n int, each func(int, func(int))) {
	a := &p.basis.problem.matrix
	p.active = sparse.Sized(p.active, a.Cols)
	for j := range p.active {
		p.active[j] = p.basis.canEnter(int32(j))
	}
	p.slices = slices.Grow(p.slices[:0], n)[:n]
	to := 0
	for k := range p.slices {
		p.slices[k].from = to
		for to < a.Cols && (int(a.Start[to])+to)*n < (k+1)*(a.Nonzeros()+a.Cols) {
			to++
		}
		p.slices[k].to = to
	}
	each(n, func(k int) {
		s := &p.slices[k]
		s.matrix.Reset(a, s.from, s.to, p.active)
	})
}

// follow catches up with any changes of the basis and the bounds.
func (p *pricer) follow() {
	for k := range p.slices {
		s := &p.slices[k]
		for j := int32(s.from); j < int32(s.to); j++ {
			if p.active[j] != p.basis.canEnter(j) {
				p.setActive(k, j, !p.active[j])
			}
		}
	}
}

func (p *pricer) holds(k int, j int32) bool {
	return p.slices[k].from <= int(j) && int(j) < p.slices[k].to
}

// setActive says whether j can enter. It does nothing unless slice k holds j.
func (p *pricer) setActive(k int, j int32, active bool) {
	if !p.holds(k, j) || p.active[j] == active {
		return
	}
	if p.active[j] = active; active {
		p.slices[k].matrix.Activate(j)
	} else {
		p.slices[k].matrix.Deactivate(j)
	}
}

// rowPart is what a row of the tableau has in one slice.
type rowPart struct {
	dense    bool    // the nonzeros are not listed
	nonzeros []int32 // otherwise
	work     int
	_        [128]byte
}

// tableauRow is a row of B⁻¹[A I], over the variables that can enter.
type tableauRow struct {
	pricer *pricer
	of     []float64 // zero when the row is not in use
	parts  []rowPart
}

func (r *tableauRow) reset(p *pricer) {
	r.pricer = p
	r.of = sparse.Zeroed(r.of, p.basis.problem.variables)
	r.parts = slices.Grow(r.parts[:0], len(p.slices))[:len(p.slices)]
	for k := range r.parts {
		s := &p.slices[k]
		r.parts[k] = rowPart{nonzeros: sparse.Sized(r.parts[k].nonzeros, s.to-s.from+sparse.Slack)[:0]}
	}
}

// price (PRICE) forms part k of the row from a row of B⁻¹.
func (r *tableauRow) price(k int, inverseRow *sparse.Packed) {
	// Counted work of starting on a row, of a listed product with the passes that follow it, and of a dense pass.
	const rowCost, listedCost, passCost = 8, 8, 1
	s, part := &r.pricer.slices[k], &r.parts[k]
	products := s.matrix.Entries(inverseRow)
	part.work = rowCost * len(inverseRow.Index)
	if part.dense = float64(products) > listedShare*float64(s.to-s.from); part.dense {
		s.matrix.AddProduct(inverseRow, r.of)
		part.work += products + passCost*(s.to-s.from)
	} else {
		part.nonzeros = s.matrix.ListProduct(inverseRow, r.of, part.nonzeros)
		part.work += listedCost * products
	}
}

// work returns the counted work of forming and using the row.
func (r *tableauRow) work() (sum int) {
	for k := range r.parts {
		sum += r.parts[k].work
	}
	return sum
}

// set sets entry j, which is in slice k.
func (r *tableauRow) set(k int, j int32, value float64) {
	if part := &r.parts[k]; !part.dense && r.of[j] == 0 {
		part.nonzeros = append(part.nonzeros, j)
	}
	r.of[j] = value + sparse.Touched
}

// add adds a times part k of another row.
func (r *tableauRow) add(k int, a float64, other *tableauRow) {
	if s := &r.pricer.slices[k]; other.parts[k].dense {
		r.parts[k].dense = true
		sparse.Axpy(r.of[s.from:], a, other.of[s.from:s.to])
		return
	}
	for _, j := range other.parts[k].nonzeros {
		r.set(k, j, r.of[j]+a*other.of[j])
	}
}

// drain adds a times part k to y, and zeroes the part.
func (r *tableauRow) drain(k int, y []float64, a float64) {
	s, part := &r.pricer.slices[k], &r.parts[k]
	if part.dense {
		sparse.Drain(y[s.from:], a, r.of[s.from:s.to])
	} else {
		sparse.DrainListed(y, a, r.of, part.nonzeros)
	}
	part.dense, part.nonzeros = false, part.nonzeros[:0]
}

// discard zeroes the row.
func (r *tableauRow) discard() {
	for k := range r.parts {
		r.drain(k, r.of, 0)
	}
}
