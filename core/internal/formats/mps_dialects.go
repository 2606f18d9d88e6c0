package formats

import (
	"bytes"
	"regexp"
)

// readComment takes the sense from PuLP's *SENSE: comment, which OBJSENSE overrides, and notes the header of GLPK.
func (r *mpsReader) readComment(line []byte) {
	label, sense, found := bytes.Cut(trim(line)[1:], []byte(":"))
	r.fromGLPK = r.fromGLPK || r.reached < mpsRows && string(trim(label)) == "Format" && bytes.HasSuffix(sense, []byte(" MPS"))
	if found && !r.senseGiven && r.reached < mpsRows && keyword(trim(label)) == "SENSE" {
		if maximize, known := objectiveSenses[keyword(trim(sense))]; known {
			r.problem.Maximize = maximize
		}
	}
}

// Under the same *SENSE:Maximize, PuLP 3 writes the costs as they are and PuLP 4
// negates them. Only the exponents tell them apart: e+00 and e-01, against e0 and e-1.
var pulp4Number = regexp.MustCompile(`^-?\d\.\d{12}e(\d+|-\d)$`)

// noteCostSpelling looks for the mark of PuLP 4 in a cost as it was written.
func (r *mpsReader) noteCostSpelling(text []byte) {
	if r.problem.Maximize && !r.senseGiven && !r.costsNegated {
		r.costsNegated = pulp4Number.Match(text)
	}
}

// restoreCostSigns undoes the negation by PuLP 4, unless OBJSENSE settled the matter.
func (r *mpsReader) restoreCostSigns() {
	if !r.costsNegated || r.senseGiven {
		return
	}
	for j, cost := range r.problem.Cost {
		r.problem.Cost[j] = 0 - cost // unlike -cost, this leaves a zero positive
	}
	r.warnings.add(r.path, 0, "the file looks like a maximisation from PuLP 4, which negates the costs, so their signs are restored; "+
		"write it with with_objsense=True to leave no doubt")
}
