package capi

import (
	"cmp"
	"fmt"
	"sync"
	"sync/atomic"

	"pariss/core"
)

// sharedModel is what the handle of a model refers to. It admits one call at a time.
type sharedModel struct {
	model  *core.Model
	turn   sync.Mutex
	holder atomic.Pointer[job] // the job that has the turn, if a job has it
}

// share wraps a model for keep, or as the outcome of a job.
func share(model *core.Model) *sharedModel { return &sharedModel{model: model} }

// acquire takes the turn. It waits only for a cancelled job, which is about to end.
func (s *sharedModel) acquire(holder *job) error {
	// The holder is read first because it stays set until the next call has the turn.
	if last := s.holder.Load(); last != nil && last.ctx.Err() != nil {
		s.turn.Lock()
	} else if !s.turn.TryLock() {
		return errBusy
	}
	s.holder.Store(holder)
	return nil
}

// withModel runs a short call, under guard, with the sole use of a model.
func withModel(handle int64, body func(*core.Model) (int64, error)) int64 {
	return with(handle, func(s *sharedModel) (int64, error) {
		if err := s.acquire(nil); err != nil {
			return 0, err
		}
		defer s.turn.Unlock()
		return body(s.model)
	})
}

// launchOnModel is launch for work that needs the sole use of a model.
func launchOnModel(jobHandle, modelHandle int64, body func(*job, *core.Model) (any, error)) (int64, error) {
	s, err := lookup[*sharedModel](modelHandle)
	if err != nil {
		return 0, err
	}
	j, err := lookupJob(jobHandle)
	if err != nil {
		return 0, err
	}
	if err := s.acquire(j); err != nil {
		return 0, err
	}
	return j.launch(func(j *job) (any, error) {
		defer s.turn.Unlock()
		return body(j, s.model)
	})
}

// ModelNew returns a model that holds a copy of the arrays; see [core.Problem]
// and [LayoutColumns]. The column bounds and the names may be null. Names are
// passed as a block of bytes in which each ends with NUL.
func ModelNew(
	rows, cols, layout, entries int64, start, index, value uintptr,
	cost, colLower, colUpper, rowLower, rowUpper uintptr,
	maximize bool, offset float64, name string,
	rowNames uintptr, rowNamesSize int64, colNames uintptr, colNamesSize int64,
) int64 {
	return guard(func() (int64, error) {
		if err := cmp.Or(checkArray("c", cost, cols), checkArray("row_lower", rowLower, rows)); err != nil {
			return 0, err
		}
		a, err := readMatrix(rows, cols, layout, entries, start, index, value)
		if err != nil {
			return 0, err
		}
		model, err := core.NewModel(core.Problem{
			Start: a.start, Index: a.index, Value: a.value, ByRows: a.byRows,
			Cost:     view[float64](cost, cols),
			ColLower: view[float64](colLower, cols), ColUpper: view[float64](colUpper, cols),
			RowLower: view[float64](rowLower, rows), RowUpper: view[float64](rowUpper, rows),
			Maximize: maximize, Offset: offset, Name: name,
			RowNames: readNames(rowNames, rowNamesSize), ColNames: readNames(colNames, colNamesSize),
		})
		return keepOutcome(share(model), err)
	})
}

// The parts of a model's data, with the fields of their records.
const (
	PartHeader   = 0 // rows, columns, nonzeros and 1 if maximising; the offset; the name
	PartMatrix   = 1 // start, index and value, by columns
	PartVectors  = 2 // cost, column lower and upper bounds, row lower and upper bounds
	PartRowNames = 3 // bytes in which each name ends with NUL, or absent
	PartColNames = 4
)

// ModelPart returns a record with one part of a model's data. It may run
// beside a solve, but no edit may run until the record has been taken.
func ModelPart(model, part int64) int64 {
	return with(model, func(s *sharedModel) (int64, error) {
		p := s.model.Problem()
		switch part {
		case PartHeader:
			rows, cols, nonzeros := s.model.Size()
			counts := []int{rows, cols, nonzeros, 0}
			if p.Maximize {
				counts[3] = 1
			}
			return keepRecord(counts, []float64{p.Offset}, p.Name), nil
		case PartMatrix:
			return keepRecord(p.Start, present(p.Index), present(p.Value)), nil
		case PartVectors:
			return keepRecord(present(p.Cost), present(p.ColLower), present(p.ColUpper), present(p.RowLower), present(p.RowUpper)), nil
		case PartRowNames:
			return keepRecord(joinNames(p.RowNames)), nil
		case PartColNames:
			return keepRecord(joinNames(p.ColNames)), nil
		}
		return 0, fmt.Errorf("a model has no part %d", part)
	})
}

// present makes a nil slice arrive in a record as empty and not as absent.
func present[T any](values []T) []T {
	if values == nil {
		return []T{}
	}
	return values
}

// ModelBasis returns a record with the states of the columns and of the rows
// from which the next solve starts. Both are absent if there is no basis.
func ModelBasis(model int64) int64 {
	return withModel(model, func(m *core.Model) (int64, error) { return keepRecord(basisFields(m.Basis())), nil })
}

// ModelSetBasis makes the next solve start from the given uint8 states.
func ModelSetBasis(model int64, colStates uintptr, cols int64, rowStates uintptr, rows int64) int64 {
	return withModel(model, func(m *core.Model) (int64, error) {
		return 0, m.SetBasis(&core.Basis{Cols: view[uint8](colStates, cols), Rows: view[uint8](rowStates, rows)})
	})
}

func basisFields(basis *core.Basis) (cols, rows any) {
	if basis == nil {
		return nil, nil
	}
	return present(basis.Cols), present(basis.Rows)
}
