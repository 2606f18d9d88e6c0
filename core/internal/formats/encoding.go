package formats

import (
	"bytes"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const byteOrderMark = "\uFEFF"

// decode turns UTF-16 and UTF-32 into UTF-8 and leaves other text as it is.
// Without a byte order mark they show by the zero bytes of the first characters.
func decode(text io.Reader) (io.Reader, error) {
	head, text, err := peek(text, 4)
	if err != nil || len(head) < 4 {
		return text, err
	}
	var zeros [4]bool
	for k, c := range head {
		zeros[k] = c == 0
	}
	var wide encoding.Encoding
	switch {
	case string(head) == "\xff\xfe\x00\x00", zeros == [4]bool{false, true, true, true}:
		wide = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case string(head) == "\x00\x00\xfe\xff", zeros == [4]bool{true, true, true, false}:
		wide = utf32.UTF32(utf32.BigEndian, utf32.UseBOM)
	case bytes.HasPrefix(head, []byte("\xff\xfe")), zeros == [4]bool{false, true, false, true}:
		wide = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case bytes.HasPrefix(head, []byte("\xfe\xff")), zeros == [4]bool{true, false, true, false}:
		wide = unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	default:
		return text, nil
	}
	return wide.NewDecoder().Reader(text), nil
}

// toUTF8 returns text as a string. What is not UTF-8 is taken for Windows-1252,
// which holds every printable character of Latin-1.
func toUTF8(text []byte) string {
	if utf8.Valid(text) {
		return string(text)
	}
	runes := make([]rune, len(text))
	for k, c := range text {
		if runes[k] = charmap.Windows1252.DecodeByte(c); runes[k] == utf8.RuneError {
			runes[k] = rune(c)
		}
	}
	return string(runes)
}
