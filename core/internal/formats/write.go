package formats

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"pariss/core/internal/model"
	"pariss/internal/replace"
)

// Write writes p to path and returns warnings about names that had to change.
// An empty format is taken from the extension, and is MPS if there is none. The
// extensions .gz, .bz2 and .xz pack the file. On an error the old file stays whole.
func Write(ctx context.Context, path string, format Format, p *model.Problem) ([]string, error) {
	named, _ := splitExtensions(path)
	switch format = cmp.Or(format, named, MPS); format {
	case MPS:
		return writeFile(ctx, path, p, &mpsSpelling, writeMPS)
	case LP:
		return writeFile(ctx, path, p, &lpSpelling, writeLP)
	}
	return nil, &ContentError{Path: path, Cause: fmt.Sprintf("unknown format %q; end the name in .mps or .lp, or give the format as mps or lp", format)}
}

// output collects the text of a file about a problem. After a fault it takes
// text without passing it on, so a writer need only look at err to stop early.
type output struct {
	*model.Problem
	ctx        context.Context
	rows, cols *spelledNames
	sink       io.Writer
	text       []byte
	lineStart  int // where the current line begins in text
	err        error
}

func writeFile(ctx context.Context, path string, p *model.Problem, names *spelling, write func(*output)) ([]string, error) {
	_, packed := splitExtensions(path)
	if packed != nil && packed.newWriter == nil {
		return nil, &ContentError{Path: path, Cause: packed.name + " files cannot be written; use .gz, .bz2 or .xz"}
	}
	var notes warnings
	out := &output{Problem: p, ctx: ctx}
	var err error
	if out.rows, out.cols, err = names.spellProblem(ctx, p, path, &notes); err != nil {
		return nil, err
	}
	err = replace.File(path, func(file io.Writer) error {
		if packed == nil {
			return out.run(file, write)
		}
		packer, err := packed.newWriter(file)
		if err == nil {
			err = out.run(packer, write)
		}
		if err != nil {
			return err
		}
		return packer.Close()
	})
	if err != nil {
		return nil, err
	}
	return notes.list(), nil
}

func (o *output) run(sink io.Writer, write func(*output)) error {
	o.sink = sink
	write(o)
	o.flush()
	return o.err
}

// flushBytes is small enough for the slowest packer to return within some milliseconds.
const flushBytes = 32 << 10

func (o *output) flush() {
	if o.err = cmp.Or(o.err, o.ctx.Err()); o.err == nil {
		_, o.err = o.sink.Write(o.text)
	}
	o.text = o.text[:0]
}

func (o *output) put(text string) { o.text = append(o.text, text...) }

func (o *output) putName(name []byte) { o.text = append(o.text, name...) }

// putLine adds text and ends the line.
func (o *output) putLine(text string) {
	if o.text = append(append(o.text, text...), '\n'); len(o.text) >= flushBytes {
		o.flush()
	}
	o.lineStart = len(o.text)
}

func (o *output) lineLength() int { return len(o.text) - o.lineStart }

// upTo counts to count, and stops early after a fault.
func (o *output) upTo(count int) func(yield func(int) bool) {
	return func(yield func(int) bool) {
		for k := 0; k < count && o.err == nil && yield(k); k++ {
		}
	}
}
