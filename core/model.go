// Package core solves linear programs by the simplex method and proves each
// answer on the model as it was given.
package core

import (
	"slices"

	"pariss/core/internal/model"
)

// Model is a linear program together with what its last solve left behind, so
// that the next one starts warm. It is not safe for concurrent use.
type Model struct {
	// problem.A may be shared with clones, so an edit replaces its slices and
	// never writes into them. Costs and bounds belong to this model alone.
	problem model.Problem
	// basis is the last basis, or nil. An edit keeps its lengths in step with
	// the problem; a solve repairs a wrong count of basic variables.
	basis *model.Basis
	warm  warmState
}

// clone returns an independent model with the same problem and basis.
func (m *Model) clone() *Model {
	c := &Model{problem: m.problem}
	c.problem.LP = withOwnData(m.problem.LP)
	if m.basis != nil {
		c.basis = &model.Basis{Cols: slices.Clone(m.basis.Cols), Rows: slices.Clone(m.basis.Rows)}
	}
	return c
}
