package core_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"pariss/core"
)

// doorsAndWindows maximises 3x + 5y under x ≤ 4, 2y ≤ 12 and 3x + 2y ≤ 18, with at least that many doors x.
func doorsAndWindows(doors float64) *core.Model {
	none := math.Inf(-1)
	model, err := core.NewModel(core.Problem{
		Start: []int32{0, 2, 4}, Index: []int32{0, 2, 1, 2}, Value: []float64{1, 3, 2, 2},
		Cost: []float64{3, 5}, Maximize: true, ColLower: []float64{doors, 0},
		RowLower: []float64{none, none, none}, RowUpper: []float64{4, 12, 18},
	})
	if err != nil {
		log.Fatal(err)
	}
	return model
}

func ExampleModel_Ranging() {
	ranging, err := doorsAndWindows(0).Ranging(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4g to %.4g\n", ranging.RHSLower, ranging.RHSUpper)
	// Output: [2 6 12] to [+Inf 18 24]
}

func ExampleModel_Tableau() {
	tableau, err := doorsAndWindows(0).Tableau(context.Background(), nil)
	if err != nil {
		log.Fatal(err)
	}
	row, err := tableau.Row(0)
	fmt.Printf("%v %.2f %v\n", tableau.Basic(), row, err)
	// Output: [0 1 2] [1.00 0.00 0.00 -0.33 0.33] <nil>
}

func ExampleModel_IIS() {
	conflict, err := doorsAndWindows(5).IIS(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(conflict.RowUpper, conflict.ColLower, conflict.Irreducible)
	// Output: [0] [0] true
}

func ExampleModel_Relax() {
	firm := math.Inf(1)
	relaxation, err := doorsAndWindows(5).Relax(context.Background(), nil, []float64{firm, firm})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4g %.4g\n", relaxation.Violation, relaxation.RowUpper)
	// Output: 1 [5 12 18]
}
