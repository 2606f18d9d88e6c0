package simplex

import (
	"math"

	"pariss/internal/sparse"
	"pariss/ludecomp"
)

const (
	// The pivot is computed from the row, from the column and in the update.
	// A relative difference above pivotAgreement shows that the factor has decayed.
	pivotAgreement = 1e-7
	// On a fresh factor nothing better is to be had, and a pivot is refused only above this.
	freshPivotAgreement = 1e-3
	// strictThreshold is the pivoting threshold once a factor has proved inaccurate.
	strictThreshold = 0.5
	// A factor that decays within this many updates was inaccurate from the start.
	earlyDecay = 10
)

// inverse owns the factor of the basis matrix, and decides when it is due for renewal.
type inverse struct {
	_ sparse.Apart
	*ludecomp.Factor
	_          sparse.Apart
	valid      bool
	updateWork int // the counted work that its updates have added to the solves
	decayed    bool
}

// count notes the work of some solves, as TakeWork gives it, and returns the total.
func (f *inverse) count(total, onUpdates int) int {
	f.updateWork += onUpdates
	return total
}

// due reports whether to factorize again before up to the given number of updates.
// As the work that updates add to a solve grows steadily, the mean cost of an
// iteration is least if that happens when its sum reaches the cost of factorizing.
func (f *inverse) due(updates int) bool {
	return f.decayed || f.Room() < updates || f.Updates() > fewPivots && f.updateWork > f.Work()
}

// renewed notes that the factor is a new one.
func (f *inverse) renewed() {
	f.valid, f.decayed, f.updateWork = true, false, 0
}

// distrust calls for a new factor, with stricter pivoting if this one was young.
func (f *inverse) distrust() {
	f.decayed = true
	if f.Updates() < earlyDecay {
		f.Threshold = max(f.Threshold, strictThreshold)
	}
}

// accepts compares two values of a pivot, and reports whether it is safe to use.
// Fresh tells that no other pivot has been made since the last INVERT.
func (f *inverse) accepts(fromRow, fromColumn float64, fresh bool) bool {
	difference := math.Abs(fromRow-fromColumn) / min(math.Abs(fromRow), math.Abs(fromColumn))
	if difference <= pivotAgreement {
		return true
	}
	f.distrust()
	return fresh && difference <= freshPivotAgreement
}

// update replaces a column of the basis, and checks the result against the pivot.
func (f *inverse) update(position int32, column, row *ludecomp.Vector, pivot float64) {
	if !(math.Abs(f.Update(position, column, row)-pivot) <= pivotAgreement*math.Abs(pivot)) {
		f.decayed = true
	}
}

// leastPivot returns the size under which an entry of the tableau is not trusted.
// It rises with the rounding error that updates gather.
func (f *inverse) leastPivot(fresh float64) float64 {
	const young, old = 10, 20
	switch updates := f.Updates(); {
	case updates < young:
		return fresh
	case updates < old:
		return max(fresh, 30*DefaultLeastPivot)
	}
	return max(fresh, 1000*DefaultLeastPivot)
}
