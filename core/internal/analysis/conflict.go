package analysis

import (
	"context"
	"errors"
	"math"
	"slices"

	"pariss/core/internal/model"
)

const (
	// cancellationNoise is the share of its terms under which a sum is taken for a rounded zero.
	cancellationNoise = 1e-11
	// readableSize is a number of bounds that one takes in at a glance, so that fewer are not worth a second full solve.
	readableSize = 10
)

// ErrFeasible reports that there is no conflict to find.
var ErrFeasible = errors.New("the model is feasible, so it has no infeasible subsystem")

// Conflict lists bounds of an LP by ascending row or column.
type Conflict struct {
	RowLower, RowUpper, ColLower, ColUpper []int
	// Infeasible tells that the bounds were proved to admit no point. If not,
	// the conflict lists every bound of the LP.
	Infeasible bool
	// Unconfirmed counts the bounds that were not proved to be needed.
	Unconfirmed int
	// Stopped tells that the context ended the search.
	Stopped bool
}

// FindConflict searches lp for an irreducible infeasible subsystem. It takes the
// bounds on which a Farkas ray rests and applies Chinneck's deletion filter: each
// is lifted in turn, and stays out if the rest are still infeasible. The ray of
// every such solve narrows the candidates again. When ctx ends, the result is the
// smallest set that has been proved infeasible.
func FindConflict(ctx context.Context, lp *model.LP, newSolver NewSolver) (Conflict, error) {
	if members := impossibleBounds(lp); members != nil {
		return newConflict(members, true, 0), nil
	}
	f := filter{lp: lp, newSolver: newSolver, needed: map[bound]bool{}}
	conflict, err := f.run(ctx)
	conflict.Stopped = ctx.Err() != nil && (conflict.Unconfirmed > 0 || !conflict.Infeasible)
	return conflict, err
}

// impossibleBounds returns the bounds of the first row or column that admits no
// value whatever the others do, or nil. No Farkas ray exists for these.
func impossibleBounds(lp *model.LP) []bound {
	for _, sides := range [][2]side{{rowLower, rowUpper}, {colLower, colUpper}} {
		for index, lower := range sides[0].of(lp) {
			upper := sides[1].of(lp)[index]
			if lower <= upper && !math.IsInf(lower, 1) && !math.IsInf(upper, -1) {
				continue
			}
			// The activity of an empty row is 0, so one of its bounds is a conflict alone.
			empty := sides[0].isRow() && !slices.Contains(lp.A.Index[:lp.A.Nonzeros()], int32(index))
			switch {
			case math.IsInf(lower, 1) || empty && lower > 0:
				return []bound{{sides[0], index}}
			case math.IsInf(upper, -1) || empty:
				return []bound{{sides[1], index}}
			}
			return []bound{{sides[0], index}, {sides[1], index}}
		}
	}
	return nil
}

func newConflict(members []bound, infeasible bool, unconfirmed int) Conflict {
	var lists [4][]int
	for _, member := range members {
		lists[member.side] = append(lists[member.side], member.index)
	}
	return Conflict{
		RowLower: lists[rowLower], RowUpper: lists[rowUpper],
		ColLower: lists[colLower], ColUpper: lists[colUpper],
		Infeasible: infeasible, Unconfirmed: unconfirmed,
	}
}

// filter is the state of the search. Once it has members, a solve has proved
// that exactly these are infeasible; system imposes them and solver solves it.
type filter struct {
	lp        *model.LP
	newSolver NewSolver

	members []bound
	system  *subsystem
	solver  Solver
	// needed holds the members without which the rest were found feasible. That
	// stays true as other members leave.
	needed map[bound]bool
}

func (f *filter) run(ctx context.Context) (Conflict, error) {
	everything := allBounds(f.lp)
	outcome, err := f.adopt(ctx, everything)
	switch {
	case err != nil:
		return Conflict{}, err
	case outcome.Verdict == Optimal:
		return Conflict{}, ErrFeasible
	case outcome.Verdict == Undecided:
		return newConflict(everything, false, len(everything)), nil
	}
	if err := f.start(ctx, outcome.Ray); err != nil {
		return Conflict{}, err
	}
	for _, candidate := range slices.Clone(f.members) {
		if ctx.Err() != nil {
			break
		}
		if err := f.tryWithout(ctx, candidate); err != nil {
			return Conflict{}, err
		}
	}
	unconfirmed := 0
	for _, member := range f.members {
		if !f.needed[member] {
			unconfirmed++
		}
	}
	return newConflict(f.members, true, unconfirmed), nil
}

// start narrows the whole LP to the support of ray. The ray at which the simplex
// method happens to stop can rest on many bounds, with multipliers so far apart
// that the verdicts of the filter drown in rounding errors. Then the widest ray takes its place.
func (f *filter) start(ctx context.Context, ray []float64) error {
	whole, everything := f.system, f.members
	if err := f.narrow(ctx, ray); err != nil || len(f.members) <= readableSize {
		return err
	}
	widest, err := widestRay(ctx, &whole.lp, f.newSolver)
	if widest == nil {
		return err
	}
	_, err = f.adopt(ctx, whole.support(everything, widest, cancellationNoise))
	return err
}

// adopt solves the subsystem of members afresh, and continues with it if it is infeasible.
func (f *filter) adopt(ctx context.Context, members []bound) (Outcome, error) {
	system := newSubsystem(f.lp, members)
	solver := f.newSolver(&system.lp)
	outcome, err := solver.Solve(ctx)
	if outcome.Verdict == Infeasible {
		f.members, f.system, f.solver = members, system, solver
	}
	return outcome, err
}

// narrow keeps only the members on which ray rests, if a solve confirms that they suffice.
func (f *filter) narrow(ctx context.Context, ray []float64) error {
	support := f.system.support(f.members, ray, cancellationNoise)
	if len(support) == len(f.members) {
		return nil
	}
	_, err := f.adopt(ctx, support)
	return err
}

// tryWithout removes candidate from the members if the rest are infeasible.
func (f *filter) tryWithout(ctx context.Context, candidate bound) error {
	position := slices.Index(f.members, candidate)
	if position < 0 {
		return nil
	}
	f.system.lift(candidate)
	outcome, err := f.solver.Solve(ctx)
	if err != nil {
		return err
	}
	if outcome.Verdict == Infeasible {
		f.members = slices.Delete(f.members, position, position+1)
		return f.narrow(ctx, outcome.Ray)
	}
	f.system.impose(candidate)
	f.needed[candidate] = outcome.Verdict == Optimal
	return nil
}
