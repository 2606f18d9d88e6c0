package formats

import (
	"bytes"
	"cmp"
	"path/filepath"
	"strings"
)

// Format names a file format by its extension.
type Format string

// The formats of problems.
const (
	MPS Format = "mps"
	LP  Format = "lp"
)

// splitExtensions returns the format and the packing that the name of a file
// announces. Either may be absent, and the format may be unknown.
func splitExtensions(path string) (Format, *packing) {
	name := strings.ToLower(filepath.Base(path))
	var packed *packing
	for k := range packings {
		if stem, found := strings.CutSuffix(name, packings[k].extension); found {
			name, packed = stem, &packings[k]
			break
		}
	}
	return Format(strings.TrimPrefix(filepath.Ext(name), ".")), packed
}

// sniff tells the format from the head of a file, and from its name only if that
// is not enough. For LP it also returns the first line after any banner.
//
// A banner may well begin with "Maximum" or "Minimize", so the objective starts
// at the first sense that stands alone, or else the first that is followed by a
// label or a sum, or else the last before the constraints. An indented word that
// completes the line above it is a variable.
func sniff(head []byte, newline byte, path string) (Format, int) {
	named, _ := splitExtensions(path)
	var alone, withTerms, last, number int
	var buffer [3][]byte
	var hasComment, hasSense, inObjective, unfinished bool
	for line := range bytes.SplitSeq(head, []byte{newline}) {
		number++
		line, _, commented := bytes.Cut(line, []byte(`\`))
		words := split(line, buffer[:])
		if len(words) == 0 {
			hasComment = hasComment || commented
			continue
		}
		first, _, _ := bytes.Cut(words[0], []byte(":"))
		name := keyword(first)
		if unfinished && isBlank(line[0]) && len(words) == 1 {
			name = "" // a variable
		}
		single := len(words) == 1 || words[1][0] == '*' || words[1][0] == '$' || len(line) > sequenceAt && len(words) == 2
		if section := mpsSections[name]; single && (section == mpsRows || section == mpsColumns) && (last == 0 || hasSense || named != LP) {
			return MPS, 0
		} else if section == mpsSense {
			hasSense = true
		}
		_, isSense := objectiveSenses[name]
		if isSense {
			if last = number; len(words) == 1 {
				alone = cmp.Or(alone, number)
			} else if bytes.ContainsAny(line, ":+") {
				withTerms = cmp.Or(withTerms, number)
			}
		} else if section, rest := lpKeyword(first, trim(line)[len(first):]); section == lpConstraints &&
			(len(trim(rest)) <= len(":") || last > 0 && named != MPS && bytes.ContainsAny(rest, "<=>")) {
			return LP, cmp.Or(alone, withTerms, last)
		}
		inObjective = isSense || inObjective && isBlank(line[0]) && mpsSections[name] == mpsPreamble
		unfinished = inObjective && awaitsVariable(trim(line))
	}
	if hasSense || named == MPS && alone+withTerms == 0 || last == 0 && named != LP && !hasComment {
		return MPS, 0
	}
	return LP, cmp.Or(alone, withTerms, last)
}

// awaitsVariable tells whether a line of an objective ends in a label, a sign or a number. A rule of dashes does not.
func awaitsVariable(line []byte) bool {
	last := line[len(line)-1]
	return (isDigit(last) || last == ':' || last == '+' || last == '-') && !bytes.HasSuffix(line, []byte("--"))
}
