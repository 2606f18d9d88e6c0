package simplex

import (
	"pariss/internal/sparse"
	"pariss/ludecomp"
)

// leastWeight keeps an updated steepest edge weight positive when rounding would not.
const leastWeight = 1e-4

// basicValues owns the values of the basic variables, the dual steepest edge
// weights of their rows, and the ranking of their infeasibilities.
type basicValues struct {
	basis     *basis
	inverse   *inverse
	tolerance float64

	rows    []sparse.Bounded
	ranking sparse.Ranking

	change  sparse.Step
	vector  ludecomp.Vector
	scratch []float64 // by row or position, zero between calls
	tau     []float64 // at the indices of the pivotal column
}

// reset gives every row the weight 1, which is exact for a basis of logicals.
func (v *basicValues) reset() {
	rows := v.basis.problem.rows
	v.rows = sparse.Filled(v.rows, rows, sparse.Bounded{Weight: 1})
	v.ranking.Reset(rows)
	v.vector.Reset(rows)
	v.scratch = sparse.Zeroed(v.scratch, rows)
	v.tau = sparse.Sized(v.tau, rows)
}

// recompute solves B x = −N z afresh.
func (v *basicValues) recompute() {
	for i := range v.rows {
		v.rows[i].Value = 0
	}
	v.correct(false)
}

// correct adds B⁻¹ times the residual of [A I] z = 0 to the values: from zero
// that computes them, and from computed values it is a step of iterative refinement.
func (v *basicValues) correct(refining bool) {
	b, p := v.basis, v.basis.problem
	for j := range int32(p.variables) {
		if z := b.value(j); z != 0 {
			index, value := p.matrix.Column(int(j))
			sparse.AddScaled(v.scratch, -z, index, value)
		}
	}
	magnify := 1.0
	if refining {
		for i, j := range b.head {
			index, value := p.matrix.Column(int(j))
			sparse.AddScaled(v.scratch, -v.rows[i].Value, index, value)
		}
		magnify = magnified(v.scratch)
	}
	v.vector.Collect(v.scratch)
	clear(v.scratch)
	v.inverse.Solve(&v.vector)
	v.vector.TakeWork()
	for k, i := range v.vector.Index {
		v.rows[i].Value += v.vector.Value[k] / magnify
	}
	for i, j := range b.head {
		row := &v.rows[i]
		row.Lower, row.Upper = p.lower[j], p.upper[j]
		v.ranking.Merit[i] = row.Merit(v.tolerance)
	}
	v.ranking.ChangedAll()
}

// magnified scales a residual up to size 1, so that a solve does not drop it as tiny, and returns the factor.
func magnified(residual []float64) float64 {
	_, largest := sparse.SizeRange(residual)
	if !(largest > sparse.Touched) {
		return 1
	}
	for i := range residual {
		residual[i] /= largest
	}
	return 1 / largest
}

// step subtracts length times the direction from the values.
func (v *basicValues) step(length float64, direction *sparse.Packed) {
	v.change = sparse.Step{Length: length, LeastWeight: leastWeight, Tolerance: v.tolerance}
	v.change.Apply(v.rows, direction, direction.Value, v.ranking.Merit)
	v.ranking.Changed(direction.Index)
}

// stepWithWeights is step along the pivotal column, with Forrest and Goldfarb's update
//
//	w[i] += (column[i]/pivot)² · weight − 2 (column[i]/pivot) · τ[i]
//
// where weight is the squared norm of the pivotal row π of B⁻¹, and τ = B⁻¹π.
func (v *basicValues) stepWithWeights(length float64, column *sparse.Packed, tau *ludecomp.Lookup, pivot, weight float64) {
	v.inverse.Look(tau, column.Index, v.tau)
	v.change = sparse.Step{
		Length: length, Square: weight / (pivot * pivot), Cross: -2 / pivot,
		LeastWeight: leastWeight, Tolerance: v.tolerance,
	}
	v.change.Apply(v.rows, column, v.tau, v.ranking.Merit)
	v.ranking.Changed(column.Index)
}

// set gives a position the value and weight of the variable that now holds it.
func (v *basicValues) set(position int32, value, weight float64) {
	p, j := v.basis.problem, v.basis.head[position]
	v.rows[position] = sparse.Bounded{Value: value, Lower: p.lower[j], Upper: p.upper[j], Weight: max(weight, leastWeight)}
	v.rank(position)
}

func (v *basicValues) rank(position int32) {
	v.ranking.Set(position, v.rows[position].Merit(v.tolerance))
}

// infeasibility returns the sum of the violations beyond the tolerance, or NaN if a value is.
func (v *basicValues) infeasibility() (sum float64) {
	for i := range v.rows {
		if row := &v.rows[i]; !finite(row.Value) {
			return nan
		} else if violation := row.Violation(); violation > v.tolerance {
			sum += violation
		}
	}
	return sum
}

// objective returns cost·z.
func (v *basicValues) objective(cost []float64) (sum float64) {
	for j, c := range cost {
		if c != 0 {
			sum += c * v.basis.value(int32(j))
		}
	}
	for i, j := range v.basis.head {
		sum += cost[j] * v.rows[i].Value
	}
	return sum
}
