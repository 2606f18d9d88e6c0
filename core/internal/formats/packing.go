package formats

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"regexp"

	bzip2writer "github.com/dsnet/compress/bzip2"
	"github.com/ulikunitz/xz"
)

// packing is a compression format. Those without a reader are known only so
// that an error can name them.
type packing struct {
	name, extension string
	signature       *regexp.Regexp // matches the first bytes of a file, written in hexadecimal
	newReader       func(io.Reader) (io.Reader, error)
	newWriter       func(io.Writer) (io.WriteCloser, error)
}

const (
	// signatureBytes covers the longest signature.
	signatureBytes = 10
	// maxPadding is more than the block to which a tape or an archive rounds a file up.
	maxPadding = 1 << 20
)

var packings = []packing{
	{
		name: "gzip", extension: ".gz", signature: regexp.MustCompile("^1f8b"),
		newReader: newGzipMembers,
		newWriter: func(w io.Writer) (io.WriteCloser, error) { return gzip.NewWriter(w), nil },
	},
	{
		name: "bzip2", extension: ".bz2", signature: regexp.MustCompile("^425a683[1-9](314159265359|177245385090)"),
		newReader: func(r io.Reader) (io.Reader, error) { return bzip2.NewReader(r), nil },
		newWriter: func(w io.Writer) (io.WriteCloser, error) { return bzip2writer.NewWriter(w, nil) },
	},
	{
		name: "xz", extension: ".xz", signature: regexp.MustCompile("^fd377a585a00"),
		newReader: func(r io.Reader) (io.Reader, error) { return xz.NewReader(&xzSource{source: r}) },
		newWriter: func(w io.Writer) (io.WriteCloser, error) { return xz.NewWriter(w) },
	},
	{name: "zip", extension: ".zip", signature: regexp.MustCompile("^504b0304")},
	{name: "Zstandard", extension: ".zst", signature: regexp.MustCompile("^28b52ffd")},
	{name: "7-Zip", extension: ".7z", signature: regexp.MustCompile("^377abcaf271c")},
}

// packingOf returns the packing of a file that begins with head, or nil.
func packingOf(head []byte) *packing {
	digits := fmt.Sprintf("%x", head)
	for k := range packings {
		if packings[k].signature.MatchString(digits) {
			return &packings[k]
		}
	}
	return nil
}

// peek returns the first count bytes of r, or all if there are fewer, and a
// reader that still yields them.
func peek(r io.Reader, count int) ([]byte, io.Reader, error) {
	head, err := io.ReadAll(io.LimitReader(r, int64(count)))
	return head, io.MultiReader(bytes.NewReader(head), r), err
}

// unpack returns the content of a file that may be compressed.
func unpack(file io.Reader) (io.Reader, error) {
	head, file, err := peek(file, signatureBytes)
	p := packingOf(head)
	if err != nil || p == nil {
		return file, err
	}
	if p.newReader == nil {
		return nil, fmt.Errorf("this is a %s file; unpack it first, or pack it with gzip, bzip2 or xz", p.name)
	}
	content, err := p.newReader(bufio.NewReader(file))
	if err != nil {
		return nil, p.explain(err)
	}
	return &unpacker{content, p}, nil
}

// unpacker names the packing in the errors of a decompressor.
type unpacker struct {
	content io.Reader
	packing *packing
}

func (u *unpacker) Read(buffer []byte) (int, error) {
	n, err := u.content.Read(buffer)
	if err != nil && err != io.EOF {
		err = u.packing.explain(err)
	}
	return n, err
}

func (p *packing) explain(err error) error {
	if _, ofSystem := errors.AsType[*fs.PathError](err); ofSystem {
		return err
	}
	return fmt.Errorf("the %s data is cut off or corrupt (%v)", p.name, err)
}

// xzSource fails unless the data ends with the footer of a stream, since the
// decompressor takes a file that is cut off between two blocks for whole.
type xzSource struct {
	source io.Reader
	last   [2]byte // the last bytes that are not padding
}

func (x *xzSource) Read(buffer []byte) (int, error) {
	n, err := x.source.Read(buffer)
	content := bytes.TrimRight(buffer[:n], "\x00")
	for _, c := range content[max(len(content)-len(x.last), 0):] {
		x.last = [2]byte{x.last[1], c}
	}
	if err == io.EOF && string(x.last[:]) != "YZ" {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}

// gzipMembers reads the members of a gzip file in turn. Like the gzip command, it allows zeros as padding after each.
type gzipMembers struct {
	source *bufio.Reader
	member gzip.Reader
}

func newGzipMembers(r io.Reader) (io.Reader, error) {
	g := &gzipMembers{source: bufio.NewReader(r)}
	return g, g.nextMember()
}

func (g *gzipMembers) nextMember() error {
	err := g.member.Reset(g.source)
	g.member.Multistream(false)
	return err
}

func (g *gzipMembers) Read(buffer []byte) (int, error) {
	n, err := g.member.Read(buffer)
	if err != io.EOF {
		return n, err
	}
	for range maxPadding {
		if next, err := g.source.Peek(1); err != nil || next[0] != 0 {
			break
		}
		_, _ = g.source.Discard(1) // it was just seen
	}
	return n, g.nextMember()
}
