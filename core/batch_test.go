package core

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
)

// cheaperSupplier is: minimise x + 2y subject to x + y ≥ 1, with 0 ≤ x ≤ 10 and y ≥ 0.
func cheaperSupplier(t *testing.T) *Model {
	t.Helper()
	m, err := NewModel(Problem{
		Start: []int32{0, 1, 2}, Index: []int32{0, 0}, Value: []float64{1, 1},
		Cost: []float64{1, 2}, ColUpper: []float64{10, math.Inf(1)},
		RowLower: []float64{1}, RowUpper: []float64{math.Inf(1)},
	})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestSolveManyAnswersEachScenarioOnAnyThreadCount(t *testing.T) {
	m := cheaperSupplier(t)
	const chunkCount, chunkSize = 6, 4
	chunks := make([]Chunk, chunkCount)
	var want []float64
	for k := range chunkCount * chunkSize {
		chunk, demand := &chunks[k/chunkSize], float64(k)
		chunk.Model = m
		chunk.Scenarios = append(chunk.Scenarios, Scenario{RowLower: Override{Value: []float64{demand}}})
		want = append(want, demand+max(0, demand-10))
	}
	for _, threads := range []int{0, 1, 2, 50} {
		options := DefaultOptions()
		options.Threads = threads
		got := make([]float64, len(want))
		err := SolveMany(t.Context(), chunks, options, func(k, s int, result *Result, err error) {
			if err != nil {
				t.Error(err)
				return
			}
			got[k*chunkSize+s] = result.Objective
		})
		if err != nil || !slices.Equal(got, want) {
			t.Errorf("%d threads: got %v, %v; want %v", threads, got, err, want)
		}
	}
	if m.Basis() != nil || m.Problem().RowLower[0] != 1 {
		t.Error("the model was changed")
	}
}

func TestSolveManyGoesOnAfterMalformedScenarios(t *testing.T) {
	malformed := map[string]Scenario{
		"c has 1 entries":          {Cost: Override{Value: []float64{5}}},
		"c[1] is +Inf":             {Cost: Override{Value: []float64{5, math.Inf(1)}}},
		"row_upper[0] is NaN":      {RowUpper: Override{Value: []float64{math.NaN()}}},
		"col_lower has no entry 2": {ColLower: Override{[]int{0, 2}, []float64{5, 5}}},
		"2 indices and 1 values":   {ColUpper: Override{[]int{0, 1}, []float64{0}}},
	}
	for complaint, scenario := range malformed {
		var results [2]*Result
		var errs [2]error
		chunks := []Chunk{{cheaperSupplier(t), []Scenario{scenario, {}}}}
		if err := SolveMany(t.Context(), chunks, DefaultOptions(), func(_, s int, result *Result, err error) {
			results[s], errs[s] = result, err
		}); err != nil {
			t.Fatal(err)
		}
		if errs[0] == nil || !strings.Contains(errs[0].Error(), complaint) {
			t.Errorf("got error %v, want %q", errs[0], complaint)
		}
		if errs[1] != nil || results[1].Objective != 1 {
			t.Errorf("after %q: got %v, %v; want the model's own optimum", complaint, results[1], errs[1])
		}
	}
}

func TestSolveManyStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	solved := 0
	chunks := []Chunk{{cheaperSupplier(t), make([]Scenario, 5)}}
	err := SolveMany(ctx, chunks, DefaultOptions(), func(int, int, *Result, error) {
		solved++
		cancel()
	})
	if !errors.Is(err, context.Canceled) || solved != 1 {
		t.Errorf("solved %d scenarios and returned %v", solved, err)
	}
}
