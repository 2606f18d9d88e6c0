package simplex

import (
	"math"
	"slices"
	"sync"

	"pariss/internal/sparse"
	"pariss/threads"
)

const (
	// listedShare is the number of products, relative to the width of a slice,
	// up to which listing the nonzeros of a row is cheaper than passing over all of it.
	listedShare = 0.12
	// bundledCost is the work of an entry in a product by columns, relative to one by rows.
	bundledCost = 0.6
	// A matrix of up to bundledSize entries is solved before a copy for such products pays.
	bundledSize = 1000
	// The leader's slice is larger by this share, as a worker starts later and has the longest FTRAN to do.
	leaderExtra = 0.4
)

// slice is a range of variables with a copy by rows of their columns. One thread
// works on a slice at a time, mostly the same one, so its data stays in that core's cache.
type slice struct {
	from, to int
	matrix   sparse.RowWise
	// columns is made when a dense row first needs it.
	columns    sparse.ColumnWise
	hasColumns *sync.Once
	_          [128]byte
}

// pricer owns the copy by rows of the columns that can enter, from which rows of the tableau are formed.
type pricer struct {
	basis  *basis
	slices []slice
	active []bool
	splits int // counts the calls of split
}

// split divides the variables into n slices by their work.
func (p *pricer) split(n int, team *threads.Team) {
	a := &p.basis.problem.matrix
	p.splits++
	p.active = sparse.Sized(p.active, a.Cols)
	for j := range p.active {
		p.active[j] = p.basis.canEnter(int32(j))
	}
	p.slices = slices.Grow(p.slices[:0], n)[:n]
	to := 0
	for k := range p.slices {
		p.slices[k].from = to
		end := (float64(k+1) + leaderExtra) / (float64(n) + leaderExtra) * float64(a.Nonzeros()+a.Cols)
		for to < a.Cols && float64(int(a.Start[to])+to) < end {
			to++
		}
		p.slices[k].to = to
	}
	team.Share(n, func(k, _ int) {
		s := &p.slices[k]
		s.hasColumns = new(sync.Once)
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
	dense      bool    // the nonzeros are not listed
	nonzeros   []int32 // otherwise
	work       int
	inverseRow []float64 // spread out for a product by columns, else zero
	_          [128]byte
}

// tableauRow is a row of B⁻¹[A I], over the variables that can enter.
type tableauRow struct {
	pricer *pricer
	splits int       // of the pricer, when the row was sized
	of     []float64 // zero when the row is not in use
	parts  []rowPart
}

func (r *tableauRow) reset(p *pricer) {
	r.pricer, r.splits = p, p.splits
	r.of = sparse.Zeroed(r.of, p.basis.problem.variables)
	r.parts = slices.Grow(r.parts[:0], len(p.slices))[:len(p.slices)]
	for k := range r.parts {
		s := &p.slices[k]
		r.parts[k] = rowPart{nonzeros: sparse.Sized(r.parts[k].nonzeros, s.to-s.from+sparse.Slack)[:0], inverseRow: sparse.Zeroed(r.parts[k].inverseRow, p.basis.problem.rows)}
	}
}

// price (PRICE) forms part k of the row from a row of B⁻¹.
func (r *tableauRow) price(k int, inverseRow *sparse.Packed) {
	// Counted work of starting on a row, of a listed product with the passes that follow it, and of a dense pass.
	const rowCost, listedCost, passCost = 10, 8, 1
	s, part, a := &r.pricer.slices[k], &r.parts[k], &r.pricer.basis.problem.matrix
	width, starts := s.to-s.from, rowCost*len(inverseRow.Index)
	byColumns := int(bundledCost * float64(int(a.Start[s.to]-a.Start[s.from])+width))
	mostListed, mostByRows := int(listedShare*float64(width)), math.MaxInt
	if a.Nonzeros() > bundledSize {
		mostByRows = max(mostListed, byColumns-starts)
	}
	products := s.matrix.Entries(inverseRow, mostByRows)
	byRows := products + starts
	switch part.dense = products > mostListed; {
	case products > mostByRows:
		s.hasColumns.Do(func() { s.columns.Reset(a, s.from, s.to) })
		inverseRow.Spread(part.inverseRow)
		s.columns.Product(part.inverseRow, r.of)
		inverseRow.Erase(part.inverseRow)
		part.work = byColumns + passCost*width
	case part.dense:
		s.matrix.AddProduct(inverseRow, r.of)
		part.work = byRows + passCost*width
	default:
		part.nonzeros = s.matrix.ListProduct(inverseRow, r.of, part.nonzeros)
		part.work = byRows + listedCost*products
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
