package formats

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"unicode/utf8"
)

// blockBytes is the amount read between checks for cancellation. It fits the
// second-level cache, and is long enough to show a file's format.
const blockBytes = 256 << 10

// inputFile is an open file whose reads end on cancellation, also on a pipe.
type inputFile struct {
	*os.File
	release func() bool
}

func openFile(ctx context.Context, path string, maxBytes int64) (*inputFile, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	opened := &inputFile{file, context.AfterFunc(ctx, func() { _ = file.Close() })}
	if limit := cmp.Or(maxBytes, DefaultMaxBytes); opened.plainSize() > limit {
		opened.close()
		return nil, &ContentError{Path: path, Cause: tooLarge(limit).Error()}
	}
	return opened, nil
}

// plainSize returns the size of a regular file that is not packed, and otherwise 0.
func (f *inputFile) plainSize() int64 {
	info, err := f.Stat()
	if err != nil || !info.Mode().IsRegular() {
		return 0
	}
	var head [signatureBytes]byte
	if n, _ := f.ReadAt(head[:], 0); packingOf(head[:n]) != nil {
		return 0
	}
	return info.Size()
}

func (f *inputFile) close() {
	f.release()
	_ = f.Close() // nothing was written, so nothing can be lost
}

func tooLarge(limit int64) error {
	return fmt.Errorf("the unpacked size is over the limit of %d bytes; raise max_bytes to read it", limit)
}

// boundedReader fails once more than limit bytes have passed.
type boundedReader struct {
	source        io.Reader
	passed, limit int64
}

func (b *boundedReader) Read(buffer []byte) (int, error) {
	n, err := b.source.Read(buffer)
	if b.passed += int64(n); b.passed > b.limit {
		return 0, tooLarge(b.limit)
	}
	return n, err
}

// input yields the lines of a file and reports faults at the current one.
type input struct {
	ctx      context.Context
	path     string
	source   io.Reader
	buffer   []byte
	unread   []byte // the part of buffer that has not been returned yet
	ended    error  // why no more can be read: io.EOF or a fault
	newline  byte
	maxLine  int
	line     int // number of the line last returned
	warnings warnings
	// noBreakSpaces is set once the text may have held one.
	noBreakSpaces bool
}

func newInput(ctx context.Context, packed io.Reader, path string, maxBytes int64) (*input, error) {
	in := &input{ctx: ctx, path: path, newline: '\n', maxLine: maxLineBytes}
	content, err := unpack(packed)
	if err == nil {
		in.source, err = decode(&boundedReader{source: content, limit: cmp.Or(maxBytes, DefaultMaxBytes)})
	}
	if err != nil {
		return nil, in.readFailure(err)
	}
	in.fill()
	for bytes.HasPrefix(in.unread, []byte(byteOrderMark)) {
		in.unread = in.unread[len(byteOrderMark):]
	}
	if bytes.Count(in.unread, []byte("\r")) > 2*bytes.Count(in.unread, []byte("\n")) {
		in.newline = '\r'
	}
	return in, nil
}

// fill appends the next block of text to unread, or sets ended.
func (in *input) fill() {
	const firstBytes = 4 << 10 // so that a small file needs little memory
	kept := len(in.unread)
	end := kept
	if len(in.buffer) > 0 && kept > 0 && &in.unread[0] != &in.buffer[0] {
		copy(in.buffer, in.unread)
	}
	for end < kept+blockBytes && in.ended == nil {
		if end == len(in.buffer) {
			size := max(2*end, firstBytes)
			if size >= in.maxLine {
				size = in.maxLine + blockBytes
			}
			larger := make([]byte, size)
			copy(larger, in.buffer)
			in.buffer = larger
		}
		var n int
		n, in.ended = in.source.Read(in.buffer[end:min(len(in.buffer), kept+blockBytes)])
		if zero := bytes.IndexByte(in.buffer[end:end+n], 0); zero >= 0 {
			n, in.ended = zero, errBinary
		}
		in.noBreakSpaces = in.noBreakSpaces || bytes.IndexByte(in.buffer[end:end+n], noBreakSpace) >= 0
		end += n
		in.ended = cmp.Or(in.ctx.Err(), in.ended)
	}
	in.unread = in.buffer[:end]
}

var errBinary = errors.New("this is not a text file: it holds a zero byte")

// lookaheadBytes of the text after a line are always in unread, if the file has them.
const lookaheadBytes = 4 << 10

// next returns the next line, valid until the following call, or io.EOF. A
// carriage return stays on the line, where it counts as a blank.
func (in *input) next() ([]byte, error) {
	for searched := 0; ; in.fill() {
		length := bytes.IndexByte(in.unread[searched:], in.newline)
		if length >= 0 && searched+length <= in.maxLine {
			if len(in.unread)-searched-length <= lookaheadBytes && in.ended == nil {
				continue
			}
			line := in.unread[:searched+length]
			in.unread = in.unread[searched+length+1:]
			in.line++
			return in.withPlainSpaces(line), nil
		}
		searched = len(in.unread)
		if searched > in.maxLine {
			in.line++
			return nil, in.fail("the line is longer than the limit of %d bytes", in.maxLine)
		}
		if in.ended != nil {
			return in.last()
		}
	}
}

// last returns what follows the final newline, and then the reason for stopping.
func (in *input) last() ([]byte, error) {
	line := in.unread
	if in.ended == io.EOF && len(line) == 0 {
		return nil, io.EOF
	}
	in.line++
	if in.ended != io.EOF {
		return nil, in.readFailure(in.ended)
	}
	in.unread = nil
	return in.withPlainSpaces(line), nil
}

// noBreakSpace is that character in Latin-1, and its last byte in UTF-8.
const noBreakSpace = 0xA0

// withPlainSpaces replaces the no-break spaces of text that was pasted from a web page.
func (in *input) withPlainSpaces(line []byte) []byte {
	if !in.noBreakSpaces || bytes.IndexByte(line, noBreakSpace) < 0 {
		return line
	}
	if utf8.Valid(line) {
		return bytes.ReplaceAll(line, []byte("\u00a0"), []byte(" "))
	}
	return bytes.ReplaceAll(line, []byte{noBreakSpace}, []byte(" "))
}

func (in *input) readFailure(err error) error {
	if cancelled := in.ctx.Err(); cancelled != nil {
		return cancelled
	}
	if _, ofSystem := errors.AsType[*fs.PathError](err); ofSystem {
		return err
	}
	return in.fail("%v", err)
}

// finish reads what follows the closing keyword, since a checksum comes last in
// a packed file. It gives each line that is not blank to inspect.
func (in *input) finish(inspect func(line []byte) error) error {
	for {
		line, err := in.next()
		if err == io.EOF {
			return nil
		}
		if line = trim(line); err == nil && len(line) > 0 {
			err = inspect(line)
		}
		if err != nil {
			return err
		}
	}
}

func (in *input) fail(format string, args ...any) error {
	return &ContentError{Path: in.path, Line: in.line, Cause: fmt.Sprintf(format, args...)}
}

// refuse reports a part of a model that is not linear.
func (in *input) refuse(what string) error {
	return in.fail("%s are not supported: ParISS solves only linear programs", what)
}

func (in *input) warn(format string, args ...any) {
	in.warnings.add(in.path, in.line, format, args...)
}
