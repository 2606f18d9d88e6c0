package core

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"pariss/core/internal/analysis"
	"pariss/core/internal/model"
)

// None of the analyses changes the model or the basis from which its next solve starts.

// Ranging gives, for each cost and each right-hand side, the interval over which
// the optimal basis stays optimal while all other data are held.
type Ranging struct {
	CostLower, CostUpper []float64
	// RHS is the bound of each row that RHSLower and RHSUpper refer to: the
	// active one, or else the nearer one. Both bounds of an equation move
	// together. A row without bounds has NaN.
	RHS, RHSLower, RHSUpper []float64
}

// Ranging ranges the optimal basis. If the model has not been solved since its
// last edit, a copy is solved first. It is an error if there is no optimum.
func (m *Model) Ranging(ctx context.Context) (*Ranging, error) {
	t, err := m.Tableau(ctx, nil)
	if err != nil {
		return nil, err
	}
	ranges, err := t.tableau.Ranges(ctx)
	return (*Ranging)(ranges), err
}

// Conflict lists bounds that no point satisfies together, by ascending row or column.
type Conflict struct {
	RowLower, RowUpper, ColLower, ColUpper []int
	// Irreducible tells that the bounds were proved infeasible, and feasible
	// without any one of them. If not, Message says what is missing and why.
	Irreducible bool
	Message     string
}

// IIS finds an irreducible infeasible subsystem. It is an error if the model is
// feasible. When the deadline of ctx passes, the result is the smallest
// subsystem found so far; any other cancellation is an error.
func (m *Model) IIS(ctx context.Context) (*Conflict, error) {
	result, err := m.clone().Solve(ctx, DefaultOptions())
	if err != nil {
		return nil, err
	}
	var ray []float64
	switch result.Status {
	case Optimal, Unbounded:
		return nil, errors.New("the model is feasible, so it has no infeasible subsystem")
	case Infeasible:
		ray = result.Ray
	}
	found, err := analysis.FindConflict(ctx, &m.problem.LP, ray, newAnalysisSolver)
	if err != nil {
		return nil, err
	}
	if errors.Is(ctx.Err(), context.Canceled) {
		return nil, ctx.Err()
	}
	return &Conflict{
		RowLower: found.RowLower, RowUpper: found.RowUpper, ColLower: found.ColLower, ColUpper: found.ColUpper,
		Irreducible: found.Infeasible && found.Unconfirmed == 0,
		Message:     conflictMessage(found, ctx.Err() != nil),
	}, nil
}

func conflictMessage(found analysis.Conflict, outOfTime bool) string {
	cause := "Rounding errors"
	if outOfTime {
		cause = "The time limit"
	}
	switch {
	case !found.Infeasible:
		return cause + " cut the search short before the model was proved infeasible, so every bound is listed."
	case found.Unconfirmed > 0:
		return fmt.Sprintf("%s cut the search short: these bounds are infeasible together, but %d of them may not be needed.",
			cause, found.Unconfirmed)
	}
	return "These bounds are infeasible together, and feasible without any one of them."
}

// Relaxation is a set of bounds that admits the point X.
type Relaxation struct {
	// Violation is the weighted sum of the distances by which the bounds moved.
	Violation                              float64
	X                                      []float64
	RowLower, RowUpper, ColLower, ColUpper []float64
}

// Relax finds the least weighted violation of bounds that makes the model
// feasible. Each row and each column has a weight of 0 or more, the price of one
// unit of violation. A weight of +Inf forbids violation, and a nil slice means all ones.
func (m *Model) Relax(ctx context.Context, rowWeights, colWeights []float64) (*Relaxation, error) {
	lp := &m.problem.LP
	if rowWeights == nil {
		rowWeights = slices.Repeat([]float64{1}, lp.A.Rows)
	}
	if colWeights == nil {
		colWeights = slices.Repeat([]float64{1}, lp.A.Cols)
	}
	relaxation, err := analysis.Relax(ctx, lp, rowWeights, colWeights, newAnalysisSolver)
	return (*Relaxation)(relaxation), err
}

// analysisSolver lends the solver to package analysis, which lies below it.
type analysisSolver struct{ model Model }

// newAnalysisSolver shares lp's bounds, so that each solve sees the caller's changes.
func newAnalysisSolver(lp *model.LP) analysis.Solver {
	return &analysisSolver{Model{problem: model.Problem{LP: *lp}}}
}

func (s *analysisSolver) Solve(ctx context.Context) (analysis.Outcome, error) {
	options := DefaultOptions()
	options.Threads = 1 // most solves take a few iterations, and the answer should not depend on the machine
	result, err := s.model.Solve(ctx, options)
	if err != nil {
		return analysis.Outcome{}, err
	}
	outcome := analysis.Outcome{X: result.X, Duals: result.Duals, Ray: result.Ray}
	switch result.Status {
	case Optimal:
		outcome.Verdict = analysis.Optimal
	case Infeasible:
		outcome.Verdict = analysis.Infeasible
	}
	return outcome, nil
}
