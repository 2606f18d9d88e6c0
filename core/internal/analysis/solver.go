// Package analysis explains an answer on the model as the user gave it: the
// simplex tableau of a basis, the ranges over which an optimal basis holds, an
// irreducible infeasible subsystem, and the least relaxation of an infeasible model.
package analysis

import (
	"context"

	"pariss/core/internal/model"
)

// Verdict is what a solve proved.
type Verdict int

// The verdicts. The LPs that this package solves are never unbounded.
const (
	Undecided Verdict = iota // stopped, or lost to rounding errors
	Optimal
	Infeasible
)

// Outcome is the part of a solve's result that the analyses need.
type Outcome struct {
	Verdict  Verdict
	X, Duals []float64 // the optimum
	// Ray proves infeasibility: the least Ray·r over the row bounds exceeds the
	// greatest (AᵀRay)·x over the column bounds.
	Ray []float64
}

// Solver solves one LP repeatedly. Each call reads the LP's bounds anew and
// starts from the basis of the call before.
type Solver interface {
	Solve(ctx context.Context) (Outcome, error)
}

// NewSolver returns a Solver for lp.
type NewSolver func(lp *model.LP) Solver
