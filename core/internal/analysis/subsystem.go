package analysis

import (
	"slices"

	"pariss/core/internal/model"
	"pariss/internal/sparse"
)

// subsystem is the feasibility problem of some bounds of an LP. It holds only
// the rows that those bounds name and the columns that they name or touch.
type subsystem struct {
	original *model.LP
	lp       model.LP
	// rows gives the original index of each row of lp. rowPlace and colPlace give
	// the index in lp of each original row and column, or -1 if it was left out.
	rows               []int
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

// restrict returns the entries of a vector over the original rows that belong to the rows of s.lp.
func (s *subsystem) restrict(vector []float64) []float64 {
	part := make([]float64, len(s.rows))
	for k, i := range s.rows {
		part[k] = vector[i]
	}
	return part
}

// extend is the reverse of restrict, with zeros for the rows left out.
func (s *subsystem) extend(part []float64) []float64 {
	vector := make([]float64, s.original.A.Rows)
	for k, i := range s.rows {
		vector[i] = part[k]
	}
	return vector
}

// closeColumn makes the entries appended since the last column a new column of a.
func closeColumn(a *sparse.Matrix) {
	a.Start = append(a.Start, int32(len(a.Index)))
	a.Cols++
}

func repeat[T any](value T, count int) []T { return slices.Repeat([]T{value}, count) }
