package core

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
)

// editable returns the model with A = [1 0; 0 2; 3 2], names and a basis.
func editable(t *testing.T) *Model {
	t.Helper()
	m, err := NewModel(Problem{
		Start: []int32{0, 2, 4}, Index: []int32{0, 2, 1, 2}, Value: []float64{1, 3, 2, 2},
		Cost: []float64{3, 5}, RowLower: []float64{0, 0, 0}, RowUpper: []float64{4, 12, 18},
		RowNames: []string{"a", "b", "c"}, ColNames: []string{"x", "y"},
	})
	if err == nil {
		err = m.SetBasis(&Basis{Cols: []uint8{Basic, Basic}, Rows: []uint8{Basic, AtUpper, AtLower}})
	}
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestNewModelCanonicalises(t *testing.T) {
	for _, byRows := range []bool{false, true} {
		given := Problem{
			Start: []int32{0, 4, 7}, Index: []int32{1, 0, 1, 0, 1, 0, 1}, Value: []float64{1, 2, 3, 0, 5, 4, -5}, ByRows: byRows,
			Cost: []float64{1, 2}, RowLower: []float64{-1e20, 3}, RowUpper: []float64{math.MaxFloat64, 2},
		}
		m, err := NewModel(given)
		if err != nil {
			t.Fatal(err)
		}
		inf := math.Inf(1)
		want := Problem{
			Start: []int32{0, 2, 3}, Index: []int32{0, 1, 0}, Value: []float64{2, 4, 4}, Cost: given.Cost,
			ColLower: []float64{0, 0}, ColUpper: []float64{inf, inf}, RowLower: []float64{-inf, 3}, RowUpper: []float64{inf, 2},
		}
		if got := m.Problem(); !reflect.DeepEqual(got, want) {
			t.Errorf("by rows %v: got %+v, want %+v", byRows, got, want)
		}
		if given.Start[1] != 4 || given.Index[0] != 1 || given.RowLower[0] != -1e20 {
			t.Errorf("the caller's data changed: %+v", given)
		}
	}
}

func TestNewModelNamesTheFault(t *testing.T) {
	for want, spoil := range map[string]func(*Problem){
		"(indptr) has length 2":    func(p *Problem) { p.Start = p.Start[:2] },
		"(data) has length 3":      func(p *Problem) { p.Value = p.Value[:3] },
		"has 3 at position 1":      func(p *Problem) { p.Index[1] = 3 },
		"A[1, 1] is NaN":           func(p *Problem) { p.Value[2] = math.NaN() },
		"row_upper has length 0":   func(p *Problem) { p.RowUpper = nil },
		"col_lower has length 1":   func(p *Problem) { p.ColLower = p.ColLower[:1] },
		"row_names[2] repeats the": func(p *Problem) { p.RowNames[2] = "a" },
	} {
		p := editable(t).Problem()
		spoil(&p)
		if _, err := NewModel(p); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want one with %q", err, want)
		}
	}
}

func TestEditsKeepTheBasisInStepAndSpareClones(t *testing.T) {
	m := editable(t)
	twin, inf := m.clone(), math.Inf(1)
	for _, err := range []error{
		m.SetCoefficients([]int{0, 1, 0, 2}, []int{1, 1, 1, 0}, []float64{9, 0, 7, 4}),
		m.AddRows(Problem{Start: []int32{0, 1}, Index: []int32{0}, Value: []float64{6}, ByRows: true, RowLower: []float64{1}, RowUpper: []float64{1}}),
		m.AddCols(Problem{Cost: []float64{1, 1, 1}, ColLower: []float64{0, -inf, -inf}, ColUpper: []float64{inf, 2, inf}}),
		m.DeleteRows([]int{1}),
		m.DeleteCols([]int{1, 1}),
		m.SetCosts([]int{0}, []float64{8}),
	} {
		if err != nil {
			t.Fatal(err)
		}
	}
	want := &Basis{Cols: []uint8{Basic, AtLower, AtUpper, AtZero}, Rows: []uint8{Basic, AtLower, Basic}}
	if got := m.Basis(); !reflect.DeepEqual(got, want) {
		t.Errorf("got basis %v, want %v", got, want)
	}
	p := m.Problem()
	if !slices.Equal(p.Start, []int32{0, 3, 3, 3, 3}) || !slices.Equal(p.Index, []int32{0, 1, 2}) || !slices.Equal(p.Value, []float64{1, 4, 6}) {
		t.Errorf("got matrix %v %v %v", p.Start, p.Index, p.Value)
	}
	if !reflect.DeepEqual(twin.Problem(), editable(t).Problem()) {
		t.Errorf("the clone changed: %+v", twin.Problem())
	}
}
