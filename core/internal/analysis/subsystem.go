package analysis

import (
	"math"
	"slices"

	"pariss/core/internal/model"
	"pariss/internal/sparse"
)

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

// subsystem is the feasibility problem of some bounds of an LP. It holds only
// the rows that those bounds name and the columns that they name or touch.
type subsystem struct {
	original *model.LP
	lp       model.LP
	// rows and cols give the original index of each row and column of lp, and
	// rowPlace and colPlace the reverse, with -1 for what was left out.
	rows, cols         []int
	rowPlace, colPlace []int
}

func newSubsystem(original *model.LP, members []bound) *subsystem {
	a := &original.A
	rowNamed, colNamed := make([]bool, a.Rows), make([]bool, a.Cols)
	for _, member := range members {
		if member.side.isRow() {
			rowNamed[member.index] = true
		} else {
			colNamed[member.index] = true
		}
	}
	s := &subsystem{original: original, rowPlace: repeat(-1, a.Rows), colPlace: repeat(-1, a.Cols)}
	for i, named := range rowNamed {
		if named {
			s.rowPlace[i] = len(s.rows)
			s.rows = append(s.rows, i)
		}
	}
	part := sparse.Matrix{Rows: len(s.rows), Start: []int32{0}}
	for j := range a.Cols {
		index, value := a.Column(j)
		for k, i := range index {
			if rowNamed[i] {
				part.Index = append(part.Index, int32(s.rowPlace[i]))
				part.Value = append(part.Value, value[k])
			}
		}
		if colNamed[j] || len(part.Index) > part.Nonzeros() {
			s.colPlace[j] = part.Cols
			s.cols = append(s.cols, j)
			closeColumn(&part)
		}
	}
	s.lp = model.LP{
		A:        part,
		Cost:     make([]float64, part.Cols),
		RowLower: repeat(rowLower.absent(), part.Rows),
		RowUpper: repeat(rowUpper.absent(), part.Rows),
		ColLower: repeat(colLower.absent(), part.Cols),
		ColUpper: repeat(colUpper.absent(), part.Cols),
	}
	for _, member := range members {
		s.impose(member)
	}
	return s
}

// place returns the row or column of s.lp to which b belongs.
func (s *subsystem) place(b bound) int {
	if b.side.isRow() {
		return s.rowPlace[b.index]
	}
	return s.colPlace[b.index]
}

func (s *subsystem) impose(b bound) { b.side.of(&s.lp)[s.place(b)] = b.side.of(s.original)[b.index] }
func (s *subsystem) lift(b bound)   { b.side.of(&s.lp)[s.place(b)] = b.side.absent() }

// support returns the members on which a Farkas ray of s.lp rests. It leaves out
// those whose multiplier is at most noise times the terms that it was summed from.
func (s *subsystem) support(members []bound, ray []float64, noise float64) []bound {
	return slices.DeleteFunc(slices.Clone(members), func(member bound) bool {
		multiplier, size := s.multiplier(member, ray)
		return -member.side.outward()*multiplier <= noise*size
	})
}

// multiplier returns the weight of b's row or column in a Farkas ray, positive
// where the proof uses the lower bound, and the sum of the sizes of its terms.
func (s *subsystem) multiplier(b bound, ray []float64) (multiplier, size float64) {
	if b.side.isRow() {
		return ray[s.place(b)], 0
	}
	index, value := s.lp.A.Column(s.place(b))
	for k, i := range index {
		term := value[k] * ray[i]
		multiplier -= term
		size += math.Abs(term)
	}
	return multiplier, size
}

// closeColumn makes the entries appended since the last column a new column of a.
func closeColumn(a *sparse.Matrix) {
	a.Start = append(a.Start, int32(len(a.Index)))
	a.Cols++
}

func repeat[T any](value T, count int) []T { return slices.Repeat([]T{value}, count) }
