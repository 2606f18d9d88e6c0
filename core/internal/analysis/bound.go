package analysis

import (
	"math"
	"slices"

	"pariss/core/internal/model"
)

// cancellationNoise is the share of its terms under which a sum is taken for a rounded zero.
const cancellationNoise = 1e-11

// side tells the four kinds of bound apart.
type side int

const (
	rowLower side = iota
	rowUpper
	colLower
	colUpper
)

func (s side) isRow() bool   { return s == rowLower || s == rowUpper }
func (s side) isLower() bool { return s == rowLower || s == colLower }

// outward is the direction in which a bound of this side is violated.
func (s side) outward() float64 {
	if s.isLower() {
		return -1
	}
	return 1
}

// absent is the value of a bound of this side that restricts nothing.
func (s side) absent() float64 { return s.outward() * math.Inf(1) }

// of returns the bounds of this side, sharing lp's storage.
func (s side) of(lp *model.LP) []float64 {
	return [...][]float64{lp.RowLower, lp.RowUpper, lp.ColLower, lp.ColUpper}[s]
}

// bound names one bound of the original LP.
type bound struct {
	side  side
	index int
}

// allBounds lists the bounds that lp has, those of the rows first.
func allBounds(lp *model.LP) []bound {
	var bounds []bound
	for s := rowLower; s <= colUpper; s++ {
		for index, value := range s.of(lp) {
			if value != s.absent() {
				bounds = append(bounds, bound{s, index})
			}
		}
	}
	return bounds
}

// support returns those of the bounds on which a Farkas ray of lp rests.
func support(lp *model.LP, bounds []bound, ray []float64) []bound {
	return slices.DeleteFunc(slices.Clone(bounds), func(b bound) bool {
		return b.side.outward()*b.multiplier(lp, ray) >= 0
	})
}

// multiplier returns the weight of b's row or column in a Farkas ray, which is
// positive where the proof uses the lower bound.
func (b bound) multiplier(lp *model.LP, ray []float64) float64 {
	if b.side.isRow() {
		return ray[b.index]
	}
	var sum, size float64
	index, value := lp.A.Column(b.index)
	for k, i := range index {
		term := value[k] * ray[i]
		sum -= term
		size += math.Abs(term)
	}
	if math.Abs(sum) <= cancellationNoise*size {
		return 0
	}
	return sum
}
