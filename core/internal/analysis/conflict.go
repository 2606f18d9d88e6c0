package analysis

import (
	"context"
	"math"
	"slices"

	"pariss/core/internal/model"
)

// Conflict lists bounds of an LP by ascending row or column.
type Conflict struct {
	RowLower, RowUpper, ColLower, ColUpper []int
	// Infeasible tells that the bounds were proved to admit no point. If not,
	// the conflict lists every bound of the LP.
	Infeasible bool
	// Unconfirmed counts the bounds that were not proved to be needed.
	Unconfirmed int
}

// FindConflict searches lp for an irreducible infeasible subsystem, starting from
// a Farkas ray, or from nil if the solve of lp gave none. When ctx ends, the
// result is the smallest set that has been proved infeasible.
func FindConflict(ctx context.Context, lp *model.LP, ray []float64, newSolver NewSolver) (Conflict, error) {
	if members := impossibleBounds(lp); members != nil {
		return newConflict(members, true, 0), nil
	}
	f := filter{lp: lp, newSolver: newSolver, members: allBounds(lp), needed: map[bound]bool{}}
	if ray != nil {
		if err := f.run(ctx, ray); err != nil {
			return Conflict{}, err
		}
	}
	unconfirmed := 0
	for _, member := range f.members {
		if !f.needed[member] {
			unconfirmed++
		}
	}
	return newConflict(f.members, ray != nil, unconfirmed), nil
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
