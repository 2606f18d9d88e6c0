package core

import (
	"slices"
	"sync"

	"pariss/core/internal/model"
	"pariss/core/internal/monitor"
	"pariss/core/internal/simplex"
)

// warmState is what a solve leaves for the next one besides the basis. Changes
// of costs and bounds need no notice; every change of the matrix must be reported.
type warmState struct {
	// solver holds the scaled model with the factor and the edge weights of basis, or is nil.
	solver   *simplex.Solver
	basis    *model.Basis
	extended bool
	// unfinished tells that a limit stopped the last solve, and paused holds its presolved model, if any.
	unfinished bool
	paused     *reducedSolve
	// tooShort is a time limit that ended a solve before it had a basis, or 0.
	tooShort float64
}

// matrixExtended reports that rows or columns were appended.
func (w *warmState) matrixExtended() { w.extended, w.paused = true, nil }

// matrixChanged reports changed coefficients, or deleted rows or columns.
func (w *warmState) matrixChanged() { *w = warmState{} }

// spareSolvers recycles the storage of small solves, where allocation would outweigh the iterations.
var spareSolvers = sync.Pool{New: func() any { return new(simplex.Solver) }}

// solverFor returns a solver that holds the model and, unless it is nil, the basis.
func (r *run) solverFor(basis *model.Basis) *simplex.Solver {
	s, kept := r.warm.solver, r.warm.solver != nil && basis != nil
	switch {
	case kept:
	case isTiny(&r.lp):
		s = spareSolvers.Get().(*simplex.Solver)
	default:
		s = new(simplex.Solver)
	}
	if basis == nil {
		r.loadCold(s, &r.lp)
		return s
	}
	defer r.lane.Record(monitor.Scale, r.lane.Now())
	switch {
	case kept && r.warm.extended:
		s.Extend(&r.lp, basis)
	case kept && basis == r.warm.basis:
		s.Reload(&r.lp)
	default:
		s.Load(&r.lp, true, r.team)
		s.SetBasis(basis)
	}
	return s
}

// sameData reports whether two problems with one matrix have the same costs and bounds.
func sameData(a, b *model.LP) bool {
	return a.Offset == b.Offset && slices.Equal(a.Cost, b.Cost) &&
		slices.Equal(a.ColLower, b.ColLower) && slices.Equal(a.ColUpper, b.ColUpper) &&
		slices.Equal(a.RowLower, b.RowLower) && slices.Equal(a.RowUpper, b.RowUpper)
}

// withOwnData returns lp with copies of its costs and bounds.
func withOwnData(lp model.LP) model.LP {
	for _, v := range []*[]float64{&lp.Cost, &lp.ColLower, &lp.ColUpper, &lp.RowLower, &lp.RowUpper} {
		*v = slices.Clone(*v)
	}
	return lp
}
