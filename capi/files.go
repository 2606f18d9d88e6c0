package capi

import (
	"io"

	"pariss/core"
	"pariss/internal/replace"
)

// A path is passed as the address and size of its bytes, since it need not be UTF-8.
// With a job, warnings arrive as one report that holds a []string.

func readPath(address uintptr, size int64) string { return string(view[byte](address, size)) }

// warn reports warnings, if there are any.
func (j *job) warn(warnings []string) {
	if len(warnings) > 0 {
		j.report(warnings)
	}
}

// ModelRead returns the model in an MPS or LP file. A maxBytes of 0 asks for the default.
func ModelRead(jobHandle int64, path uintptr, pathSize int64, relaxIntegers bool, maxBytes int64) int64 {
	return guard(func() (int64, error) {
		name := readPath(path, pathSize)
		return launch(jobHandle, func(j *job) (any, error) {
			m, warnings, err := core.ReadFile(j.ctx, name, core.ReadOptions{RelaxIntegers: relaxIntegers, MaxBytes: maxBytes})
			j.warn(warnings)
			return share(m), err
		})
	})
}

// onFile runs work on a model and a file. Its outcome is an empty record.
func onFile(jobHandle, model int64, path uintptr, pathSize int64, body func(*job, *core.Model, string) ([]string, error)) int64 {
	return guard(func() (int64, error) {
		name := readPath(path, pathSize)
		return launchOnModel(jobHandle, model, func(j *job, m *core.Model) (any, error) {
			warnings, err := body(j, m, name)
			j.warn(warnings)
			return record{}, err
		})
	})
}

// ModelWrite writes a model and returns an empty record; see [core.Model.WriteFile].
func ModelWrite(jobHandle, model int64, path uintptr, pathSize int64, format string) int64 {
	return onFile(jobHandle, model, path, pathSize, func(j *job, m *core.Model, name string) ([]string, error) {
		return m.WriteFile(j.ctx, name, format)
	})
}

// ModelReadBasis gives a model the basis in a file, and returns an empty record.
func ModelReadBasis(jobHandle, model int64, path uintptr, pathSize int64) int64 {
	return onFile(jobHandle, model, path, pathSize, func(j *job, m *core.Model, name string) ([]string, error) {
		return nil, m.ReadBasisFile(j.ctx, name)
	})
}

// ModelWriteBasis writes a model's basis and returns an empty record.
func ModelWriteBasis(jobHandle, model int64, path uintptr, pathSize int64) int64 {
	return onFile(jobHandle, model, path, pathSize, func(j *job, m *core.Model, name string) ([]string, error) {
		return m.WriteBasisFile(j.ctx, name)
	})
}

// FileReplace gives a file the given bytes, or leaves it as it was.
func FileReplace(path uintptr, pathSize int64, content uintptr, size int64) int64 {
	return guard(func() (int64, error) {
		return 0, replace.File(readPath(path, pathSize), func(file io.Writer) error {
			_, err := file.Write(view[byte](content, size))
			return err
		})
	})
}
