package core

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"sync"
	"sync/atomic"

	"pariss/core/internal/model"

	"pariss/threads"
)

// Override replaces entries of a vector: entry Index[k] becomes Value[k]. With
// no Index, Value replaces the whole vector. The zero Override changes nothing.
type Override struct {
	Index []int
	Value []float64
}

// Scenario is a variant of a model with other costs or bounds.
type Scenario struct {
	Cost, ColLower, ColUpper, RowLower, RowUpper Override
}

// Chunk is a run of scenarios that one thread solves in order. The first starts
// from the basis of Model, so solve that beforehand, and each later one from the
// basis of the one before. Every scenario is relative to Model's own data.
type Chunk struct {
	Model     *Model
	Scenarios []Scenario
}

// SolveMany solves the chunks on options.Threads threads, or on all cores if
// that is zero. Each solve has one thread and the limits in options to itself.
// The answers depend on how scenarios are grouped into chunks, but not on the
// number of threads or on timing. The models are only read.
//
// Each answer, or the error of a malformed scenario, is passed to done with the
// scenario's position. Calls of done and of options.Callback for different
// chunks may be concurrent. If ctx is cancelled, SolveMany starts no further
// scenario and returns the context's error.
func SolveMany(ctx context.Context, chunks []Chunk, options Options, done func(chunk, scenario int, result *Result, err error)) error {
	if err := options.check(); err != nil {
		return err
	}
	for k, chunk := range chunks {
		if chunk.Model == nil {
			return fmt.Errorf("chunk %d has no model", k)
		}
	}
	workers := min(cmp.Or(options.Threads, threads.Available()), len(chunks))
	options.Threads = 1

	mask := threads.CurrentMask()
	var claimed atomic.Int64
	var group sync.WaitGroup
	for range workers {
		group.Go(func() {
			defer mask.Adopt()()
			for k := int(claimed.Add(1)) - 1; k < len(chunks); k = int(claimed.Add(1)) - 1 {
				run := chunkRun{base: chunks[k].Model, options: options}
				for s := 0; s < len(chunks[k].Scenarios) && ctx.Err() == nil; s++ {
					result, err := run.solve(ctx, &chunks[k].Scenarios[s])
					done(k, s, result, err)
				}
			}
		})
	}
	group.Wait()
	return ctx.Err()
}

// chunkRun solves the scenarios of one chunk on a private copy of its model.
type chunkRun struct {
	base, work *Model
	options    Options
}

func (c *chunkRun) solve(ctx context.Context, s *Scenario) (result *Result, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			c.work = nil
			result, err = nil, fmt.Errorf("internal error: %v", cause)
		}
	}()
	if c.work == nil {
		c.work = c.base.clone()
	}
	to, from := &c.work.problem, &c.base.problem
	if err := errors.Join(
		s.Cost.apply("c", to.Cost, from.Cost, false),
		s.ColLower.apply("col_lower", to.ColLower, from.ColLower, true),
		s.ColUpper.apply("col_upper", to.ColUpper, from.ColUpper, true),
		s.RowLower.apply("row_lower", to.RowLower, from.RowLower, true),
		s.RowUpper.apply("row_upper", to.RowUpper, from.RowUpper, true),
	); err != nil {
		return nil, err
	}
	result, err = c.work.Solve(ctx, c.options)
	if err == nil {
		c.options.Basis = nil // it starts the chunk, not each scenario
	}
	return result, err
}

// apply sets vector to base with the override's entries, which are bounds or costs.
func (o Override) apply(name string, vector, base []float64, bounds bool) error {
	dense := len(o.Index) == 0
	if dense && len(o.Value) != 0 && len(o.Value) != len(vector) {
		return fmt.Errorf("%s has %d entries, expected %d", name, len(o.Value), len(vector))
	}
	if !dense && len(o.Index) != len(o.Value) {
		return fmt.Errorf("%s has %d indices and %d values", name, len(o.Index), len(o.Value))
	}
	copy(vector, base)
	for k, value := range o.Value {
		at := k
		if !dense {
			at = o.Index[k]
		}
		switch {
		case at < 0 || at >= len(vector):
			return fmt.Errorf("%s has no entry %d; its length is %d", name, at, len(vector))
		case math.IsNaN(value) || !bounds && !isFinite(value):
			return fmt.Errorf("%s[%d] is %v", name, at, value)
		case bounds:
			value = model.NormalBound(value)
		}
		vector[at] = value
	}
	return nil
}
