package core

import (
	"context"
	"errors"
)

// Solve optimises the model, starting from the last basis if there is one.
// Infeasibility, unboundedness and limits are results; the error reports bad
// options. Cancelling ctx stops the solve with status [Interrupted].
func (m *Model) Solve(_ context.Context, options Options) (*Result, error) {
	if err := options.check(); err != nil {
		return nil, err
	}
	return nil, errors.ErrUnsupported
}
