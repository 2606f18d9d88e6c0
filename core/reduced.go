package core

import (
	"pariss/core/internal/certify"
	"pariss/core/internal/model"
	"pariss/core/internal/monitor"
	"pariss/core/internal/presolve"
	"pariss/core/internal/simplex"
)

// reducedSolve is a solve of the presolved model.
type reducedSolve struct {
	reduction *presolve.Reduction
	solver    simplex.Solver
	// If a limit has paused it: the model that was presolved, and the basis that the model was left with.
	original model.LP
	basis    *model.Basis
}

// solveReduced presolves the model, solves what is left and postsolves. If that
// does not settle the result, it returns the basis to go on from, or nil.
func (r *run) solveReduced() (start *model.Basis, done bool) {
	s := r.warm.paused
	if s == nil || s.basis != r.model.basis || !r.options.Presolve || !sameData(&s.original, &r.lp) {
		if s = r.presolve(); s == nil {
			return r.model.basis, r.haltedEarly() || r.wantsPresolve() && r.plainlyInfeasible()
		}
	}
	lp := s.reduction.LP
	r.noteSize(lp)
	outcome := s.solver.Solve(r.settings(lp, true), &r.monitor)
	r.noteMethod(s.solver.Started())
	if outcome == simplex.Failed {
		return nil, false
	}
	r.monitor.Enter("postsolve")
	began := r.lane.Now()
	solution := s.reduction.Postsolve(s.solver.Solution())
	r.lane.Record(monitor.Postsolve, began)
	switch outcome {
	case simplex.Halted:
		r.concludeHalted(solution)
		s.original, s.basis = withOwnData(r.lp), r.model.basis
		r.model.warm = warmState{unfinished: true, paused: s}
		return nil, true
	case simplex.Optimal:
		if report := r.measure(solution); report.Sharp {
			r.conclude(Optimal, solution, &report)
			return nil, true
		}
	}
	// Rays are found on the original model, a few iterations from the postsolved basis.
	return &solution.Basis, false
}

// presolve returns the presolved model ready to solve, or nil if there is none.
func (r *run) presolve() *reducedSolve {
	if !r.wantsPresolve() {
		return nil
	}
	if r.monitor.Enter("presolve"); r.monitor.Poll() {
		return nil
	}
	began := r.lane.Now()
	r.hireTeam(&r.lp)
	reduction := presolve.Run(&r.lp, func() bool { return r.monitor.Expired() != monitor.None }, r.team)
	r.lane.Record(monitor.Presolve, began)
	if reduction == nil {
		return nil
	}
	s := &reducedSolve{reduction: reduction}
	r.loadCold(&s.solver, reduction.LP)
	return s
}

// haltedEarly ends a solve that was stopped before it had a basis, and reports whether it did.
func (r *run) haltedEarly() bool {
	if r.model.basis != nil || !r.monitor.Poll() {
		return false
	}
	if r.concludeHalted(nil); r.result.Status == TimeLimit {
		r.model.warm.tooShort = max(r.warm.tooShort, r.options.TimeLimit)
	}
	return true
}

// plainlyInfeasible ends the solve, without iterations, if one row contradicts the bounds, and reports whether it did.
func (r *run) plainlyInfeasible() bool {
	defer r.lane.Record(monitor.Certify, r.lane.Now())
	ray := certify.PlainRay(&r.lp, r.options.PrimalTolerance)
	if ray == nil || !certify.Infeasible(&r.lp, ray) {
		return false
	}
	r.result.Ray = ray
	r.conclude(Infeasible, nil, nil)
	return true
}
