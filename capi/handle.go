package capi

import (
	"fmt"
	"sync"
)

// handles holds every value that a caller refers to by number. Numbers are
// never reused, so a stale handle is an error and not another object.
var handles = struct {
	sync.Mutex
	last   int64
	values map[int64]any
}{values: map[int64]any{}}

// keep stores value and returns its new handle.
func keep(value any) int64 {
	handles.Lock()
	defer handles.Unlock()
	handles.last++
	handles.values[handles.last] = value
	return handles.last
}

// lookup returns the value of a handle, which must be a T.
func lookup[T any](handle int64) (T, error) {
	handles.Lock()
	defer handles.Unlock()
	value, ok := handles.values[handle].(T)
	if !ok {
		return value, fmt.Errorf("%w: %d is freed or of another kind", errHandle, handle)
	}
	return value, nil
}

// with runs body, under guard, on the value of a handle.
func with[T any](handle int64, body func(T) (int64, error)) int64 {
	return guard(func() (int64, error) {
		value, err := lookup[T](handle)
		if err != nil {
			return 0, err
		}
		return body(value)
	})
}

// Free releases a handle of any kind, and cancels a job. It ignores a number
// that is not a handle, and returns 0.
func Free(handle int64) int64 {
	handles.Lock()
	value := handles.values[handle]
	delete(handles.values, handle)
	handles.Unlock()
	if j, ok := value.(*job); ok {
		j.cancel()
	}
	return 0
}

// HandleCount returns the number of handles that have not been freed.
func HandleCount() int64 {
	handles.Lock()
	defer handles.Unlock()
	return int64(len(handles.values))
}
