package formats

import (
	"fmt"
	"strconv"
)

// ContentError reports a file that is malformed, beyond a limit or not a linear
// program, or a problem that the chosen format cannot hold.
type ContentError struct {
	Path  string
	Line  int // counted from 1; 0 if the fault lies in no one line
	Cause string
}

func (e *ContentError) Error() string { return locate(e.Path, e.Line, e.Cause) }

func locate(path string, line int, message string) string {
	if line == 0 {
		return fmt.Sprintf("%s: %s", path, message)
	}
	return fmt.Sprintf("%s, line %d: %s", path, line, message)
}

// maxQuotedBytes keeps a message readable when the offending text is a whole binary blob.
const maxQuotedBytes = 60

// quote renders text from a file for a message.
func quote(text []byte) string {
	if len(text) > maxQuotedBytes {
		return strconv.Quote(toUTF8(text[:maxQuotedBytes])) + "..."
	}
	return strconv.Quote(toUTF8(text))
}

// warnings keeps the first warning of each kind and counts the rest, so that a
// habit repeated a million times in a file costs one message.
type warnings struct {
	kinds []warningKind
}

type warningKind struct {
	format, first string
	more          int
}

// add records a warning. Those with the same format are of one kind.
func (w *warnings) add(path string, line int, format string, args ...any) {
	for k := range w.kinds {
		if w.kinds[k].format == format {
			w.kinds[k].more++
			return
		}
	}
	w.kinds = append(w.kinds, warningKind{format: format, first: locate(path, line, fmt.Sprintf(format, args...))})
}

func (w *warnings) list() []string {
	var messages []string
	for _, kind := range w.kinds {
		if kind.more > 0 {
			kind.first += fmt.Sprintf(" (and %d more like it)", kind.more)
		}
		messages = append(messages, kind.first)
	}
	return messages
}
