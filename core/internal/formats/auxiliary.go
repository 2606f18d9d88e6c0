package formats

import (
	"math"
	"strings"

	"pariss/core/internal/model"
)

// Some things have no form that every solver reads: in LP a ranged row, a
// constant and a model without rows or columns, and in MPS a row whose bounds
// cross. Writers state them with last rows and columns under reserved names, so
// other solvers get an equivalent model, and readers fold these back.
const (
	reservedPrefix = "~pariss_"
	// A column with this prefix is the activity of one row: it has the row's
	// bounds and the entry −1, and the row is an equation with right-hand side 0.
	activityPrefix = reservedPrefix + "row"
	// constantColumn is fixed at 1, and its cost is the constant.
	constantColumn = reservedPrefix + "constant"
	// placeholderRow is empty, and met by every point.
	placeholderRow = reservedPrefix + "placeholder"
)

// foldAuxiliaries removes the reserved rows and columns that have the shape a writer gave them.
func foldAuxiliaries(p *model.Problem) {
	a := &p.A
	for a.Cols > 0 && foldColumn(p, a.Cols-1) {
		a.Cols--
	}
	n := a.Cols
	a.Start, p.Cost, p.ColLower, p.ColUpper, p.ColNames = a.Start[:n+1], p.Cost[:n], p.ColLower[:n], p.ColUpper[:n], p.ColNames[:n]
	a.Index, a.Value = a.Index[:a.Start[n]], a.Value[:a.Start[n]]
	if a.Rows == 1 && p.RowNames[0] == placeholderRow && a.Nonzeros() == 0 && p.RowLower[0] == 0 && math.IsInf(p.RowUpper[0], 1) {
		a.Rows, p.RowLower, p.RowUpper, p.RowNames = 0, p.RowLower[:0], p.RowUpper[:0], p.RowNames[:0]
	}
}

func foldColumn(p *model.Problem, j int) bool {
	rows, values := p.A.Column(j)
	if p.ColNames[j] == constantColumn && len(rows) == 0 && p.ColLower[j] == 1 && p.ColUpper[j] == 1 && p.Offset == 0 {
		p.Offset = p.Cost[j]
		return true
	}
	if !strings.HasPrefix(p.ColNames[j], activityPrefix) || len(rows) != 1 || values[0] != -1 || p.Cost[j] != 0 {
		return false
	}
	i := rows[0]
	if p.RowLower[i] != 0 || p.RowUpper[i] != 0 {
		return false
	}
	p.RowLower[i], p.RowUpper[i] = p.ColLower[j], p.ColUpper[j]
	return true
}
