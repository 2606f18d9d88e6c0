package simplex

import (
	"math"

	"pariss/core/internal/model"
	"pariss/internal/sparse"
	"pariss/ludecomp"
	"pariss/threads"
)

// reducedCosts owns the duals y = B⁻ᵀc and the reduced costs c − [A I]ᵀy.
// Iterations update only the reduced costs of the variables that can enter.
type reducedCosts struct {
	basis     *basis
	inverse   *inverse
	team      *threads.Team
	tolerance float64

	of    []float64
	duals []float64

	vector  ludecomp.Vector
	scratch []float64
}

func (r *reducedCosts) reset() {
	p := r.basis.problem
	r.of = sparse.Zeroed(r.of, p.variables)
	r.duals = sparse.Zeroed(r.duals, p.rows)
	r.scratch = sparse.Zeroed(r.scratch, p.rows)
	r.vector.Reset(p.rows)
}

// recompute computes the duals and all reduced costs afresh.
func (r *reducedCosts) recompute() {
	clear(r.duals)
	r.correct(false)
}

// correct adds B⁻ᵀ times the residual of Bᵀy = c to the duals: from zero that
// computes them, and from computed duals it is a step of iterative refinement.
func (r *reducedCosts) correct(refining bool) {
	b, p := r.basis, r.basis.problem
	for i, j := range b.head {
		r.scratch[i] = p.cost[j]
	}
	magnify := 1.0
	if refining {
		for i, j := range b.head {
			index, value := p.matrix.Column(int(j))
			r.scratch[i] -= sparse.Dot(index, value, r.duals)
		}
		magnify = magnified(r.scratch)
	}
	r.vector.Collect(r.scratch)
	r.inverse.SolveTransposed(&r.vector)
	r.vector.TakeWork()
	sparse.AddScaled(r.duals, 1/magnify, r.vector.Index, r.vector.Value)
	r.team.Pieces(p.variables, func(from, to int) {
		for j := from; j < to; j++ {
			r.of[j] = 0
			if b.state[j] != model.Basic {
				index, value := p.matrix.Column(j)
				r.of[j] = p.cost[j] - sparse.Dot(index, value, r.duals)
			}
		}
	})
}

// gain returns how fast the objective falls as j leaves its bound. Above the tolerance it is a dual infeasibility.
func (r *reducedCosts) gain(j int32) float64 {
	if r.basis.state[j] == model.AtZero {
		return math.Abs(r.of[j])
	}
	return -r.of[j] * r.basis.move[j]
}

// infeasibility returns the sum of the dual infeasibilities, and the largest that no bound flip can remove.
func (r *reducedCosts) infeasibility() (sum, largestUnboxed float64) {
	for j := range int32(len(r.of)) {
		if gain := r.gain(j); !(gain <= r.tolerance) {
			sum += gain
			if !finite(r.basis.problem.width[j]) {
				largestUnboxed = max(largestUnboxed, gain)
			}
		}
	}
	return sum, largestUnboxed
}

// makeFeasible flips each boxed variable that is dual infeasible, and shifts the cost of each
// other one. It reports whether it flipped any.
func (r *reducedCosts) makeFeasible() (flipped bool) {
	b, p := r.basis, r.basis.problem
	for j := range int32(len(r.of)) {
		switch {
		case r.gain(j) <= r.tolerance:
		case finite(p.width[j]):
			b.flip(j)
			flipped = true
		default:
			feasible := b.move[j] * (1 + noise(j, 0)) * r.tolerance
			p.shiftCost(j, feasible-r.of[j])
			r.of[j] = feasible
		}
	}
	return flipped
}
