package simplex

import (
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"pariss/core/internal/certify"
	"pariss/core/internal/model"
	"pariss/core/internal/monitor"
	"pariss/internal/sparse"
	"pariss/ludecomp"
	"pariss/threads"
)

// randomLP returns a degenerate LP with every kind of bound, built around an optimal pair of solutions.
func randomLP(seed uint64, rows, cols, length int) *model.LP {
	random, inf := rand.New(rand.NewPCG(seed, 1)), math.Inf(1)
	// bounds returns bounds around a value, and a multiplier that suits them.
	bounds := func(value float64) (lower, upper, multiplier float64) {
		size := float64(random.IntN(4))
		switch random.IntN(8) {
		case 0:
			return value, value, size - 2
		case 1:
			return -inf, value, -size
		case 2:
			return value - 2, value + 3, 0
		case 3:
			return value, value + 2, size
		case 4:
			return []float64{-inf, value - 1}[random.IntN(2)], inf, 0
		}
		return value, inf, size
	}
	lp := &model.LP{A: sparse.Matrix{Rows: rows, Cols: cols, Start: []int32{0}}}
	activity := make([]float64, rows)
	for range cols {
		x := float64(random.IntN(3))
		for i := random.IntN(rows/length + 1); i < rows; i += 1 + random.IntN(2*rows/length+1) {
			v := float64(1+random.IntN(9)) * float64(1-2*random.IntN(2))
			lp.A.Index, lp.A.Value = append(lp.A.Index, int32(i)), append(lp.A.Value, v)
			activity[i] += v * x
		}
		lower, upper, reduced := bounds(x)
		lp.A.Start = append(lp.A.Start, int32(len(lp.A.Index)))
		lp.ColLower, lp.ColUpper, lp.Cost = append(lp.ColLower, lower), append(lp.ColUpper, upper), append(lp.Cost, reduced)
	}
	y := make([]float64, rows)
	for i := range rows {
		var lower, upper float64
		lower, upper, y[i] = bounds(activity[i])
		lp.RowLower, lp.RowUpper = append(lp.RowLower, lower), append(lp.RowUpper, upper)
	}
	for j := range cols {
		index, value := lp.A.Column(j)
		lp.Cost[j] += sparse.Dot(index, value, y)
	}
	return lp
}

var variants = map[string]Settings{
	"dual":            {Method: Dual, Candidates: 1, Slices: 1, Perturb: true},
	"unperturbed":     {Method: Dual, Candidates: 1, Slices: 1},
	"overlap":         {Method: Dual, Candidates: 1, Slices: 2, Overlap: true, Perturb: true},
	"suboptimization": {Method: Dual, Candidates: 5, Slices: 3, Perturb: true},
	"primal":          {Method: Primal, Candidates: 1, Slices: 1, Perturb: true},
}

func solve(s *Solver, settings Settings, limit int) (Outcome, *monitor.Monitor) {
	m := &monitor.Monitor{TimeLimit: math.Inf(1), IterationLimit: limit, Sign: 1}
	m.Start(false)
	settings.PrimalTolerance, settings.DualTolerance, settings.LeastPivot = 1e-7, 1e-7, DefaultLeastPivot
	return s.Solve(settings, m), m
}

func loaded(lp *model.LP) *Solver {
	s := new(Solver)
	s.Load(lp, true, nil)
	return s
}

func requireOptimum(t *testing.T, lp *model.LP, s *Solver, outcome Outcome) {
	t.Helper()
	solution := s.Solution()
	report := certify.Solution(lp, solution.X, solution.Duals, certify.Tolerances{Primal: 1e-6, Dual: 1e-6}, nil)
	if outcome != Optimal || !report.Optimal {
		t.Fatalf("outcome %d with residuals %g, %g and %g", outcome, report.Primal, report.Dual, report.Gap)
	}
}

// The solver's own claims must hold here, where no remedy of the pipeline can hide a fault.
func TestFirstClaimsPassTheirChecks(t *testing.T) {
	for name, settings := range variants {
		t.Run(name, func(t *testing.T) {
			for seed := range uint64(24) {
				rows, cols := 5+int(seed*5), 10+int(seed*seed%200)
				if seed%8 == 7 {
					rows, cols = 12, 6000 // few long rows
				}
				lp := randomLP(seed, rows, cols, 4)
				s := loaded(lp)
				outcome, _ := solve(s, settings, math.MaxInt)
				requireOptimum(t, lp, s, outcome)

				s = loaded(withContradiction(lp))
				if outcome, _ = solve(s, settings, math.MaxInt); outcome != Infeasible || !certify.Infeasible(withContradiction(lp), s.Ray(outcome, 1e-12)) {
					t.Fatalf("seed %d: outcome %d, or a bad ray, on an infeasible problem", seed, outcome)
				}
				s = loaded(withEscape(lp))
				if outcome, _ = solve(s, settings, math.MaxInt); outcome != Unbounded || !certify.Improving(withEscape(lp), s.Ray(outcome, 1e-12)) {
					t.Fatalf("seed %d: outcome %d, or a bad ray, on an unbounded problem", seed, outcome)
				}
			}
		})
	}
}

// withContradiction adds two rows that ask the sum of the variables to be at least 1 and at most 0.
func withContradiction(lp *model.LP) *model.LP {
	out := *lp
	out.A = sparse.Matrix{Rows: lp.A.Rows + 2, Cols: lp.A.Cols, Start: []int32{0}}
	for j := range lp.A.Cols {
		index, value := lp.A.Column(j)
		out.A.Index = append(append(out.A.Index, index...), int32(lp.A.Rows), int32(lp.A.Rows+1))
		out.A.Value = append(append(out.A.Value, value...), 1, 1)
		out.A.Start = append(out.A.Start, int32(len(out.A.Index)))
	}
	out.RowLower, out.RowUpper = append(lp.RowLower, 1, math.Inf(-1)), append(lp.RowUpper, math.Inf(1), 0)
	return &out
}

// withEscape adds two columns that cancel each other and together lower the cost.
func withEscape(lp *model.LP) *model.LP {
	out := *lp
	out.A = lp.A.Clone()
	n := int32(lp.A.Nonzeros())
	out.A.Cols += 2
	out.A.Index, out.A.Value, out.A.Start = append(out.A.Index, 0, 0), append(out.A.Value, 1, -1), append(out.A.Start, n+1, n+2)
	out.Cost, out.ColLower = append(lp.Cost, 1, -2), append(lp.ColLower, 0, 0)
	out.ColUpper = append(lp.ColUpper, math.Inf(1), math.Inf(1))
	return &out
}

func TestUpdatedWeightsMatchRecomputedOnes(t *testing.T) {
	lp := randomLP(1, 120, 200, 4)
	for _, name := range []string{"dual", "suboptimization"} {
		s := loaded(lp)
		if outcome, _ := solve(s, variants[name], 60); outcome != Halted {
			t.Fatalf("%s: outcome %d before the limit", name, outcome)
		}
		var row ludecomp.Vector
		row.Reset(lp.A.Rows)
		for i, b := range s.values.rows {
			row.SetUnit(int32(i))
			s.inverse.SolveTransposed(&row)
			if want := row.SquaredNorm(); math.Abs(b.Weight-want) > 1e-7*want {
				t.Errorf("%s: row %d has weight %g, want %g", name, i, b.Weight, want)
			}
		}
	}
}

// startIterating puts a solver where solveDual does just before the iterations.
func startIterating(lp *model.LP, settings Settings) *Solver {
	s := loaded(lp)
	solve(s, settings, 200)
	s.begin(s.settings, &monitor.Monitor{TimeLimit: math.Inf(1), IterationLimit: math.MaxInt})
	s.monitor.Start(false)
	s.restore()
	s.dual.restart()
	return s
}

func TestUpdatedValuesAndCostsMatchRecomputedOnes(t *testing.T) {
	for _, name := range []string{"dual", "suboptimization"} {
		s := startIterating(randomLP(2, 300, 500, 4), variants[name])
		s.invert()
		if s.dual.iterate(); s.pivots < 5 {
			t.Fatalf("%s: only %d pivots", name, s.pivots)
		}
		values, costs := append([]sparse.Bounded(nil), s.values.rows...), append([]float64(nil), s.costs.of...)
		s.values.recompute()
		s.costs.recompute()
		for i, want := range s.values.rows {
			if math.Abs(values[i].Value-want.Value) > 1e-7*(1+math.Abs(want.Value)) {
				t.Errorf("%s: value %d is %g, want %g", name, i, values[i].Value, want.Value)
			}
		}
		for j, want := range s.costs.of {
			if s.basis.canEnter(int32(j)) && math.Abs(costs[j]-want) > 1e-8*(1+math.Abs(want)) {
				t.Errorf("%s: reduced cost %d is %g, want %g", name, j, costs[j], want)
			}
		}
	}
}

// Storage grows to fit during a first solve. In a second one, only reports and set-up may allocate.
func TestIterationsDoNotAllocate(t *testing.T) {
	lp := randomLP(3, 500, 900, 4)
	for name, settings := range variants {
		s, iterations := new(Solver), 0
		allocations := testing.AllocsPerRun(1, func() {
			s.Load(lp, true, nil)
			_, m := solve(s, settings, math.MaxInt)
			iterations = m.Iterations
		})
		if iterations < 500 || allocations > 60 {
			t.Errorf("%s: %v allocations in %d iterations", name, allocations, iterations)
		}
	}
}

func TestResultsDoNotDependOnWhoRunsTheTasks(t *testing.T) {
	lp := randomLP(4, 300, 700, 6)
	for _, name := range []string{"overlap", "suboptimization"} {
		var solutions []*model.Solution
		for _, size := range []int{1, 2, 4} {
			s, settings := loaded(lp), variants[name]
			settings.Team = threads.NewTeam(size, false)
			outcome, _ := solve(s, settings, math.MaxInt)
			settings.Team.Close()
			requireOptimum(t, lp, s, outcome)
			if name == "overlap" && len(s.dual.renewal.head) == 0 {
				t.Error("no INVERT ran beside the iterations")
			}
			if solutions = append(solutions, s.Solution()); !reflect.DeepEqual(solutions[0], s.Solution()) {
				t.Errorf("%s: %d threads give another solution", name, size)
			}
		}
	}
}

func TestAnyBasisIsRepaired(t *testing.T) {
	lp := randomLP(5, 40, 70, 3)
	for _, state := range []model.State{model.Basic, model.AtUpper, model.AtZero} {
		s := loaded(lp)
		s.SetBasis(&model.Basis{Cols: sparse.Filled(nil, 70, state), Rows: sparse.Filled(nil, 40, model.AtLower)})
		outcome, _ := solve(s, Settings{Method: ByFeasibility, Candidates: 1, Slices: 1}, math.MaxInt)
		requireOptimum(t, lp, s, outcome)
	}
}

func TestTurningRatio(t *testing.T) {
	for _, c := range []struct{ slope, ratio, left float64 }{{0.5, 1, 0}, {1, 1, 0}, {2.5, 2, 0}, {3.5, 3, 0}, {6, 3, 2}} {
		points := []breakpoint{{ratio: 2, drop: 1}, {ratio: 3, drop: 1}, {ratio: 1, drop: 1}, {ratio: 2, drop: 1}}
		if ratio, left := turningRatio(points, c.slope); ratio != c.ratio || left != c.left {
			t.Errorf("slope %g: ratio %g with %g left, want %+v", c.slope, ratio, left, c)
		}
	}
}
