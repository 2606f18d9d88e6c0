package core

// warmState is what a solve leaves for the next one besides the basis. Changes
// of costs and bounds need no notice; every change of the matrix must be reported.
type warmState struct {
	stale bool
}

// matrixExtended reports that rows or columns were appended.
func (w *warmState) matrixExtended() { w.stale = true }

// matrixChanged reports changed coefficients, or deleted rows or columns.
func (w *warmState) matrixChanged() { w.stale = true }
