package formats

import "bytes"

// readBanner skips text before the first section, unless it shows that the file has lost its top.
func (r *mpsReader) readBanner(words [][]byte) error {
	if len(words) == 2 && r.section == mpsName && r.parseRow(words) == nil {
		return r.fail("row %s comes before the ROWS section", quote(words[1]))
	}
	if label, sense, joined := bytes.Cut(words[0], []byte(":")); joined && mpsSections[keyword(label)] == mpsSense {
		return r.readSense([][]byte{sense})
	}
	if len(words) == 1 && r.section == mpsName && objectiveSenses[keyword(words[0])] {
		r.warn("%s is ignored, as no OBJSENSE comes before it", quote(words[0]))
	}
	return nil
}

// objectiveSenses tells for each spelling of a sense whether it maximises.
var objectiveSenses = map[string]bool{
	"MIN": false, "MINIMIZE": false, "MINIMISE": false, "MINIMUM": false,
	"MAX": true, "MAXIMIZE": true, "MAXIMISE": true, "MAXIMUM": true,
}

func (r *mpsReader) readSense(words [][]byte) error {
	maximize, known := objectiveSenses[keyword(words[0])]
	if !known {
		return r.fail("OBJSENSE must be MIN or MAX, not %s", quote(words[0]))
	}
	r.problem.Maximize, r.senseGiven = maximize, true
	return nil
}

func (r *mpsReader) readObjectiveName(text []byte) {
	name, _, _ := bytes.Cut(trim(text), []byte(" $"))
	r.objectiveName = bytes.Clone(trim(name))
}

// isRankedObjective tells whether a line of ROWS is an N row with a priority, a weight and two tolerances.
func isRankedObjective(words [][]byte) bool {
	_, isNumber := parseNumber(words[len(words)-1])
	return len(words) == 6 && keyword(words[0]) == "N" && isNumber
}
