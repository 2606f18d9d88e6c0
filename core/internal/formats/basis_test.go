package formats

import (
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"pariss/core/internal/model"
)

var smallBasis = &model.Basis{Cols: []model.State{model.Basic, model.AtUpper}, Rows: []model.State{model.AtUpper, model.Basic}}

// basisFiles all hold smallBasis.
var basisFiles = map[string]string{
	"standard":      "NAME\n XU x         cap\n UL y\nENDATA\n",
	"with values":   "* a comment\r\nNAME SMALL VALUES\r\n XU x cap 1.5\r\n UL y _dummy_ 8.\r\nENDATA",
	"HiGHS 1":       "HiGHS v1\nValid\n# Columns 2\n1 2 \n# Rows 2\n2 1 \n",
	"HiGHS 2":       "HiGHS_basis_file v2\nValid\n# Columns 2\ny 2\nx 1\n# Rows 2\ncap 2\nneed 1\n",
	"HiGHS unnamed": "HiGHS_basis_file v2\nValid\n# Columns 2\nc0 1\nc1 2\n# Rows 2\nr0 2\nr1 1\n",
}

func TestBasisFiles(t *testing.T) {
	for name, text := range basisFiles {
		basis, err := readBasis(t.Context(), strings.NewReader(text), name, mustRead(t, smallMPS))
		if err != nil || !reflect.DeepEqual(basis, smallBasis) {
			t.Errorf("%s: %v %v", name, basis, err)
		}
	}
}

func TestBadBasisFiles(t *testing.T) {
	for _, c := range []refusal{
		{"cut off", "NAME\n XU x cap\n", 2, "cut off"},
		{"junk", " XX x cap\nENDATA", 2, "not a basis"},
		{"a model", smallMPS, 2, "not a basis"},
		{"unknown column", "NAME\n UL z\nENDATA", 2, `no column "z"`},
		{"unknown row", "NAME\n XL x z\nENDATA", 2, `no row "z"`},
		{"unknown code", "NAME\n XX x cap\nENDATA", 2, `not "XX"`},
		{"row twice", "NAME\n XU x cap\n XU y cap\nENDATA", 3, "before"},
		{"wrong size", edited(basisFiles["HiGHS 1"], "Rows 2", "Rows 3"), 5, "has 2 rows"},
		{"wrong state", edited(basisFiles["HiGHS 1"], "1 2", "1 7"), 4, `state "7"`},
	} {
		_, err := readBasis(t.Context(), strings.NewReader(c.text), c.name, mustRead(t, smallMPS))
		checkFault(t, err, c.line, c.cause)
	}
}

func TestBasisRoundTrip(t *testing.T) {
	free := &model.Basis{Cols: []model.State{model.AtZero, model.Basic}, Rows: []model.State{model.Basic, model.AtLower}}
	for _, names := range [][]string{nil, {"a b", "a_b"}} {
		for _, want := range []*model.Basis{smallBasis, free} {
			p, path := mustRead(t, smallMPS), filepath.Join(t.TempDir(), "basis.gz")
			p.ColLower[0], p.RowNames, p.ColNames = -inf, names, names
			if _, err := WriteBasis(t.Context(), path, p, want); err != nil {
				t.Fatal(err)
			}
			if got, err := ReadBasis(t.Context(), path, p); err != nil || !reflect.DeepEqual(got, want) {
				t.Errorf("names %q: got %v, want %v: %v", names, got, want, err)
			}
		}
	}
}

func TestBasisNameWithASpaceIsNotANameAndAValue(t *testing.T) {
	p := mustRead(t, smallMPS)
	p.ColNames = []string{"x", "x 1"}
	basis, err := readBasis(t.Context(), strings.NewReader("NAME\n XU x         cap\n UL x 1\nENDATA"), "basis", p)
	if err != nil || !reflect.DeepEqual(basis, smallBasis) {
		t.Errorf("%v %v", basis, err)
	}
}
