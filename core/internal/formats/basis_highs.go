package formats

import (
	"bytes"
	"strconv"

	"pariss/core/internal/model"
)

// A basis file of HiGHS has a version line, the word Valid, and for the columns
// and then the rows a line such as "# Columns 4" and their states in order.
// Version 1 puts the states on one line, and version 2 each after its name.

func isHighsBasis(head []byte) bool {
	return bytes.HasPrefix(head, []byte("HiGHS v")) || bytes.HasPrefix(head, []byte("HiGHS_basis_file"))
}

// highsStates translates the digits of HiGHS, whose last is "nonbasic somewhere".
var highsStates = map[string]model.State{"0": model.AtLower, "1": model.Basic, "2": model.AtUpper, "3": model.AtZero, "4": model.AtLower}

func (r *basisReader) readHighs() error {
	version, _, err := r.nextWords("a version")
	if err != nil {
		return err
	}
	named := !bytes.HasSuffix(trim(version), []byte("v1"))
	if _, words, err := r.nextWords("the word Valid"); err != nil {
		return err
	} else if keyword(words[0]) != "VALID" {
		return r.fail("the file holds no valid basis")
	}
	if err := r.readHighsStates(r.basis.Cols, r.cols, named); err != nil {
		return err
	}
	return r.readHighsStates(r.basis.Rows, r.rows, named)
}

// readHighsStates places states by name if the model has all the names, and otherwise in order.
func (r *basisReader) readHighsStates(states []model.State, names basisNames, named bool) error {
	_, words, err := r.nextWords("the number of " + names.what + "s")
	if err != nil {
		return err
	}
	if count := words[len(words)-1]; string(count) != strconv.Itoa(len(states)) {
		return r.fail("the model has %d %ss, but the basis has %s", len(states), names.what, quote(count))
	}
	inOrder, found := make([]model.State, 0, len(states)), 0
	for len(inOrder) < len(states) {
		line, err := r.next()
		if err != nil {
			return r.cutOff(err, "the state of each "+names.what)
		}
		var name []byte
		if line = trim(line); named && len(line) > 0 {
			at := bytes.LastIndexAny(line, " \t") + 1
			name, line = trim(line[:at]), line[at:]
		}
		for digit := range bytes.FieldsSeq(line) {
			state, known := highsStates[string(digit)]
			if !known || len(inOrder) == len(states) {
				return r.fail("unexpected state %s", quote(digit))
			}
			inOrder = append(inOrder, state)
			if k, err := names.find(name); err == nil {
				states[k] = state
				found++
			}
		}
	}
	if !named || found < len(states) {
		copy(states, inOrder)
	}
	return nil
}
