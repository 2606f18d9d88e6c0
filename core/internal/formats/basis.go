package formats

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"pariss/core/internal/model"
)

// The MPS basis format starts from all rows basic and all columns at their lower
// bounds. "XL column row" and "XU column row" make the column basic and put the
// row's activity at its lower or upper bound; "UL column" and "LL column" put a
// column at a bound; and "BS column", which some solvers write, makes it basic.

// WriteBasis writes a basis of p in MPS basis format, with the names that an MPS
// file of p has. The format pairs basic columns with nonbasic rows, so a surplus
// of either, which an edit can leave, is not written.
func WriteBasis(ctx context.Context, path string, p *model.Problem, basis *model.Basis) ([]string, error) {
	return writeFile(ctx, path, p, &mpsSpelling, func(o *output) {
		o.putHeader()
		i := 0
		for j := range o.upTo(p.A.Cols) {
			for i < p.A.Rows && basis.Rows[i] == model.Basic {
				i++
			}
			switch state := basis.Cols[j]; {
			case state == model.AtUpper:
				// Clp misreads a line that ends after the first name, and itself writes this filler.
				o.putRecord("UL", o.cols.of(j), []byte("_dummy_"), nil)
			case state == model.Basic && i < p.A.Rows:
				code := "XL"
				if basis.Rows[i] == model.AtUpper {
					code = "XU"
				}
				o.putRecord(code, o.cols.of(j), o.rows.of(i), nil)
				i++
			}
		}
		o.putLine("ENDATA")
	})
}

// ReadBasis reads a basis of p from a file in MPS basis format or in that of HiGHS.
func ReadBasis(ctx context.Context, path string, p *model.Problem) (*model.Basis, error) {
	file, err := openFile(ctx, path, 0)
	if err != nil {
		return nil, err
	}
	defer file.close()
	return readBasis(ctx, file, path, p)
}

// basisReader holds the basis being read and the last line that was understood.
type basisReader struct {
	*input
	basis      model.Basis
	rows, cols basisNames
	fields     fieldReader
	code       string
	row, col   int
}

func readBasis(ctx context.Context, packed io.Reader, path string, p *model.Problem) (*model.Basis, error) {
	in, err := newInput(ctx, packed, path, 0)
	if err != nil {
		return nil, err
	}
	r := &basisReader{input: in, basis: model.Basis{
		Cols: make([]model.State, p.A.Cols),
		Rows: slices.Repeat([]model.State{model.Basic}, p.A.Rows),
	}}
	rows, cols, err := mpsSpelling.spellProblem(ctx, p, path, &warnings{})
	if err != nil {
		return nil, err
	}
	r.rows, r.cols = newBasisNames("row", p.RowNames, rows), newBasisNames("column", p.ColNames, cols)
	// Read as free format, a name with a space could pass for a shorter one and a value.
	hasSpace := func(name string) bool { return strings.Contains(name, " ") }
	r.fields.byPosition = slices.ContainsFunc(p.ColNames, hasSpace) || slices.ContainsFunc(p.RowNames, hasSpace)
	if isHighsBasis(in.unread) {
		err = r.readHighs()
	} else {
		err = r.readRecords()
	}
	if err == nil {
		err = r.finish(func([]byte) error { return nil })
	}
	if err != nil {
		return nil, err
	}
	moveToFiniteBounds(r.basis.Cols, p.ColLower, p.ColUpper)
	moveToFiniteBounds(r.basis.Rows, p.RowLower, p.RowUpper)
	return &r.basis, nil
}

// nextWords returns the next line that is neither blank nor a comment, and its words.
func (r *basisReader) nextWords(missing string) (line []byte, words [][]byte, err error) {
	for len(words) == 0 || line[0] == '*' {
		if line, err = r.next(); err != nil {
			return nil, nil, r.cutOff(err, missing)
		}
		words = split(line, r.fields.free[:])
	}
	return line, words, nil
}

// cutOff explains an early end of the file, and passes on any other fault.
func (r *basisReader) cutOff(err error, missing string) error {
	if err == io.EOF {
		return r.fail("the file ends without %s, so it is cut off or not a basis file", missing)
	}
	return err
}

func (r *basisReader) readRecords() error {
	for started := false; ; {
		line, words, err := r.nextWords("ENDATA")
		if err != nil {
			return err
		}
		first := keyword(words[0])
		switch {
		case first == "ENDATA" && !started:
			return r.fail("this is not a basis: it has no NAME and no line that begins with XL, XU, LL, UL or BS")
		case first == "ENDATA":
			return nil
		case first == "ROWS":
			return r.fail("this is a model, not a basis")
		case !started && !slices.Contains(basisCodes, first): // a banner, or the NAME line
			started = first == "NAME"
			continue
		}
		started = true
		if err := r.fields.parse(line, words, r.parseRecord); err != nil {
			return r.fail("%v", err)
		}
		if err := r.addRecord(); err != nil {
			return err
		}
	}
}

var basisCodes = []string{"XL", "XU", "LL", "UL", "BS"}

// parseRecord ignores what follows the names, where some solvers put values.
func (r *basisReader) parseRecord(fields [][]byte) (err error) {
	if r.code = keyword(fields[0]); !slices.Contains(basisCodes, r.code) {
		return fmt.Errorf("a line of a basis must begin with XL, XU, LL, UL or BS, not %s", quote(fields[0]))
	}
	paired := r.code[0] == 'X'
	if len(fields) < 2 || paired && len(fields) < 3 {
		return errors.New("a name is missing")
	}
	if r.col, err = r.cols.find(fields[1]); err == nil && paired {
		r.row, err = r.rows.find(fields[2])
	}
	return err
}

func (r *basisReader) addRecord() error {
	col, state := &r.basis.Cols[r.col], model.AtLower
	if *col != model.AtLower || r.code[0] == 'X' && r.basis.Rows[r.row] != model.Basic {
		return r.fail("the column or the row has been given a state before")
	}
	if r.code == "XU" || r.code == "UL" {
		state = model.AtUpper
	}
	switch r.code {
	case "XL", "XU":
		*col, r.basis.Rows[r.row] = model.Basic, state
	case "BS":
		*col = model.Basic
	default:
		*col = state
	}
	return nil
}

// moveToFiniteBounds corrects nonbasic states that lie at an absent bound, since
// the format has no state for a free variable.
func moveToFiniteBounds(states []model.State, lower, upper []float64) {
	for k, state := range states {
		switch hasLower, hasUpper := !math.IsInf(lower[k], 0), !math.IsInf(upper[k], 0); {
		case state == model.Basic, state == model.AtUpper && hasUpper:
		case hasLower:
			states[k] = model.AtLower
		case hasUpper:
			states[k] = model.AtUpper
		default:
			states[k] = model.AtZero
		}
	}
}

// basisNames finds rows or columns by their own names and by those they have in an MPS file.
type basisNames struct {
	what   string
	places map[string]int
}

func newBasisNames(what string, own []string, spelled *spelledNames) basisNames {
	places := make(map[string]int, len(spelled.order))
	names := spelled.strings()
	for k, number := range spelled.order {
		places[names[number]] = k
	}
	for k, name := range own {
		places[name] = k
	}
	return basisNames{what, places}
}

func (n basisNames) find(name []byte) (int, error) {
	k, found := n.places[toUTF8(name)]
	if !found {
		return 0, fmt.Errorf("the model has no %s %s", n.what, quote(name))
	}
	return k, nil
}
