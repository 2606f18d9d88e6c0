package core

import (
	"context"
	"fmt"
	"math"

	"pariss/core/internal/model"
	"pariss/core/internal/monitor"
	"pariss/threads"
)

// run is one call of Solve on its way through the pipeline:
// check, presolve, scale, simplex, unscale, postsolve, certify.
type run struct {
	model   *Model
	options Options
	lp      model.LP // the model's, as a minimisation
	warm    warmState
	monitor monitor.Monitor
	lane    *monitor.Lane
	team    *threads.Team
	result  *Result
}

// Solve optimises the model, starting from the last basis if there is one.
// Infeasibility, unboundedness and limits are results; the error reports bad
// options. Cancelling ctx stops the solve with status [Interrupted].
func (m *Model) Solve(ctx context.Context, options Options) (*Result, error) {
	if err := options.check(); err != nil {
		return nil, err
	}
	if options.Basis != nil {
		if err := m.SetBasis(options.Basis); err != nil {
			return nil, err
		}
	}
	nan := math.NaN()
	r := &run{model: m, options: options, result: &Result{Objective: nan, Residuals: Residuals{nan, nan, nan}}}
	r.start(ctx)
	defer func() { r.team.Close() }()
	if crossed := crossedBounds(&m.problem); crossed != "" {
		r.result.Status, r.result.Message = Infeasible, crossed
	} else {
		// The model gets its warm state back only from a solve that ends in order.
		r.warm, m.warm = m.warm, warmState{}
		if start, done := r.solveReduced(); !done {
			r.solveOriginal(start)
		}
	}
	r.collectStats()
	return r.result, nil
}

func (r *run) start(ctx context.Context) {
	problem := &r.model.problem
	r.monitor = monitor.Monitor{
		Cancelled: ctx.Done(), TimeLimit: r.options.TimeLimit, IterationLimit: r.options.IterationLimit, Sign: 1,
	}
	if callback := r.options.Callback; callback != nil {
		r.monitor.Callback = func(s monitor.Snapshot) bool { return callback(Progress(s)) }
	}
	r.monitor.Start(r.options.Trace)
	r.lane = r.monitor.Lanes(1)[0]
	r.lp = problem.LP
	if problem.Maximize {
		r.monitor.Sign, r.lp.Offset = -1, -problem.Offset
		r.lp.Cost = negated(append([]float64(nil), problem.Cost...))
	}
	r.result.Stats.Threads = 1
	r.result.Stats.Method = string(Dual)
	r.noteSize(&r.lp)
}

// negated negates v in place, without making a negative zero.
func negated(v []float64) []float64 {
	for k := range v {
		v[k] = 0 - v[k]
	}
	return v
}

// crossedBounds describes the first pair of bounds that no number satisfies, or returns "".
func crossedBounds(p *model.Problem) string {
	find := func(kind string, lower, upper []float64, names []string) string {
		for k, l := range lower {
			if u := upper[k]; l > u || l > math.MaxFloat64 || u < -math.MaxFloat64 {
				name := ""
				if names != nil {
					name = fmt.Sprintf(" (%s)", names[k])
				}
				return fmt.Sprintf("Infeasible: the bounds of %s %d%s are crossed, with lower bound %v and upper bound %v.", kind, k, name, l, u)
			}
		}
		return ""
	}
	if message := find("column", p.ColLower, p.ColUpper, p.ColNames); message != "" {
		return message
	}
	return find("row", p.RowLower, p.RowUpper, p.RowNames)
}

func (r *run) noteSize(lp *model.LP) {
	s := &r.result.Stats
	s.PresolvedRows, s.PresolvedCols, s.PresolvedNonzeros = lp.A.Rows, lp.A.Cols, lp.A.Nonzeros()
}

func (r *run) collectStats() {
	result := r.result
	result.Iterations = r.monitor.Iterations
	totals := r.monitor.Totals()
	result.Stats.Operations = make([]Operation, len(totals))
	for k, total := range totals {
		result.Stats.Operations[k] = Operation(total)
	}
	for _, snapshot := range r.monitor.History {
		result.History = append(result.History, Progress(snapshot))
	}
	for _, span := range r.monitor.Trace() {
		result.Trace = append(result.Trace, Span(span))
	}
	result.Stats.Seconds = r.monitor.Seconds()
}
