package formats

import (
	"context"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func packed(t testing.TB, extension, text string) string {
	t.Helper()
	var content strings.Builder
	_, p := splitExtensions(extension)
	w, err := p.newWriter(&content)
	if err == nil {
		_, err = io.WriteString(w, text)
	}
	if err != nil || w.Close() != nil {
		t.Fatal("cannot pack", err)
	}
	return content.String()
}

func TestPackingsAndEncodings(t *testing.T) {
	var readings []reading
	for format, text := range map[string]string{"MPS": smallMPS, "LP": smallLP} {
		text = edited(text, "need", "größe")
		add := func(name, variant string) {
			readings = append(readings, reading{format + " " + name, variant, edited(small, "need", "größe"), ""})
		}
		add("CRLF", edited(text, "\n", "\r\n"))
		add("CR", edited(text, "\n", "\r"))
		add("no final newline", strings.TrimSpace(text))
		add("end-of-file mark", text+"\x1a")
		add("no-break spaces", edited(text, " ", "\u00a0"))
		for _, extension := range []string{".gz", ".bz2", ".xz"} {
			add(extension, packed(t, extension, text))
			add(extension+" in two streams", packed(t, extension, text[:50])+packed(t, extension, text[50:]))
		}
		for name, e := range map[string]encoding.Encoding{
			"BOM": unicode.UTF8BOM, "Latin-1": charmap.ISO8859_1, "UTF-32": utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
			"UTF-16LE": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "bare UTF-16LE": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
			"UTF-16BE": unicode.UTF16(unicode.BigEndian, unicode.UseBOM), "bare UTF-16BE": unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		} {
			encoded, err := e.NewEncoder().String(text)
			if err != nil {
				t.Fatal(err)
			}
			add(name, encoded)
			add(name+" packed", packed(t, ".gz", encoded))
		}
	}
	checkReadings(t, ReadOptions{}, readings)
}

func TestEveryCutIsRefused(t *testing.T) {
	for _, text := range []string{strings.TrimSpace(smallMPS), strings.TrimSpace(smallLP), packed(t, ".gz", smallMPS), packed(t, ".bz2", smallLP), packed(t, ".xz", smallMPS)} {
		for length := range len(text) {
			if p, _, err := readText(t, text[:length], ReadOptions{}); !isRefusal(t, err) {
				t.Errorf("%d of %d bytes of %q read as %s", length, len(text), text[:4], describe(p))
			}
		}
	}
}

func TestAWrongChecksumIsRefused(t *testing.T) {
	content := []byte(packed(t, ".gz", smallMPS))
	content[len(content)-5]++
	_, _, err := readText(t, string(content), ReadOptions{})
	checkFault(t, err, 15, "gzip data is cut off or corrupt")
}

func TestGzipMayBePaddedWithZerosAlone(t *testing.T) {
	padding := strings.Repeat("\x00", 700)
	content := packed(t, ".gz", smallMPS[:50]) + padding + packed(t, ".gz", smallMPS[50:]) + padding
	if got := describe(mustRead(t, content)); got != small {
		t.Error(got)
	}
	_, _, err := readText(t, content+"junk", ReadOptions{})
	checkFault(t, err, 15, "gzip data is cut off or corrupt")
}

func TestLinesAcrossBlocks(t *testing.T) {
	for shift := range 40 {
		text := edited(smallMPS, "COLUMNS\n", "COLUMNS\n*"+strings.Repeat("-", blockBytes-100-shift)+"\n")
		p, _, err := readProblem(t.Context(), iotest.HalfReader(strings.NewReader(text)), "model", ReadOptions{})
		if err != nil || describe(p) != small {
			t.Fatal(shift, p, err)
		}
	}
}

func TestAFormatThatShowsLate(t *testing.T) {
	for comment, text := range map[string]string{"* note\n": smallMPS, "\\ note\n": smallLP} {
		if got := describe(mustRead(t, strings.Repeat(comment, blockBytes)+text)); got != small {
			t.Error(got)
		}
	}
}

func TestTheSizeLimit(t *testing.T) {
	size := int64(len(smallMPS))
	for _, content := range []string{smallMPS, packed(t, ".gz", smallMPS)} {
		path := fileWith(t, content)
		if _, _, err := Read(t.Context(), path, ReadOptions{MaxBytes: size}); err != nil {
			t.Error(err)
		}
		_, _, err := Read(t.Context(), path, ReadOptions{MaxBytes: size - 1})
		if !isRefusal(t, err) || !strings.Contains(err.Error(), "max_bytes") {
			t.Error(err)
		}
	}
}

// endless repeats a character, and calls passed on each read.
type endless struct {
	character byte
	passed    func()
}

func (e endless) Read(buffer []byte) (int, error) {
	for k := range buffer {
		buffer[k] = e.character
	}
	e.passed()
	return len(buffer), nil
}

func TestTheLineLimit(t *testing.T) {
	in, err := newInput(t.Context(), endless{'x', func() {}}, "model", 0)
	if err != nil {
		t.Fatal(err)
	}
	in.maxLine = 3 * blockBytes
	_, err = newBuilder(in, false).read()
	checkFault(t, err, 1, "longer than the limit")
}

func TestTheCountLimits(t *testing.T) {
	for _, c := range []refusal{
		{"MPS rows", smallMPS, 5, "2 rows"},
		{"MPS nonzeros", "ROWS\n E a\n E b\nCOLUMNS\n x a 1 b 1\n y a 1\nENDATA", 6, "2 nonzeros"},
		{"LP rows", "min\nst\n 0 <= 1\n a: 0 <= 1\n b: 0 <= 1\nend", 5, "2 rows"},
		{"LP columns", "min\n x + y + z\nend", 2, "2 columns"},
		{"LP nonzeros", smallLP, 6, "2 nonzeros"},
	} {
		in, err := newInput(t.Context(), strings.NewReader(c.text), c.name, 0)
		if err != nil {
			t.Fatal(err)
		}
		b := newBuilder(in, false)
		b.maxCount = 2
		_, err = b.read()
		checkFault(t, err, c.line, c.cause)
	}
}

func TestCancellationStopsAtTheNextBlock(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	const lastRead = 20
	reads := 0
	_, _, err := readProblem(ctx, endless{'\n', func() {
		if reads++; reads == lastRead {
			cancel()
		}
	}}, "model", ReadOptions{})
	if !errors.Is(err, context.Canceled) || reads != lastRead {
		t.Error(err, reads)
	}
}

func TestCancellationEndsAWaitOnAPipe(t *testing.T) {
	source, sink, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _, _ = source.Close(), sink.Close() }()
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	if _, _, err := Read(ctx, "/dev/fd/"+strconv.Itoa(int(source.Fd())), ReadOptions{}); !errors.Is(err, context.DeadlineExceeded) {
		t.Error(err)
	}
}

func TestNumbersAreRoundedCorrectly(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 50_000 {
		text := strconv.FormatFloat(random.NormFloat64()*math.Pow(10, float64(random.IntN(12))), 'f', random.IntN(16), 64)
		want, _ := strconv.ParseFloat(text, 64)
		if got, ok := parseNumber([]byte(text)); !ok || got != want {
			t.Fatalf("%s reads as %v", text, got)
		}
	}
	for _, text := range []string{"", "-", ".", "1e", "1.2.3", "0x10", "1_000", "nan", "--1", "1d2d"} {
		if _, ok := parseNumber([]byte(text)); ok {
			t.Errorf("%q passes for a number", text)
		}
	}
}
