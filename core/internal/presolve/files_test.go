package presolve_test

import (
	"bytes"
	"context"
	"encoding/csv"
	"flag"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"pariss/core"
	"pariss/core/internal/formats"
	"pariss/core/internal/presolve"
)

var maxNonzeros = flag.Int("nonzeros", 15000, "size of the largest problem file to test")

// cleanupShare is the number of iterations after postsolve, per row, that counts as almost none.
const cleanupShare = 0.01

func TestProblemFilesNeedAlmostNoCleanup(t *testing.T) {
	folder := os.Getenv("PARISS_LP_DIR")
	if folder == "" {
		t.Skip("set PARISS_LP_DIR to test on the problem files")
	}
	index, err := os.ReadFile(filepath.Join(folder, "index.csv"))
	if err != nil {
		t.Fatal(err)
	}
	records, err := csv.NewReader(bytes.NewReader(index)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, record := range records[1:] {
		file, status, tier := record[1], record[5], record[7]
		nonzeros, _ := strconv.Atoi(record[4])
		objective, _ := strconv.ParseFloat(record[6], 64)
		if tier != "large" && nonzeros <= *maxNonzeros {
			t.Run(file, func(t *testing.T) { checkFile(t, filepath.Join(folder, file), core.Status(status), objective) })
		}
	}
}

func checkFile(t *testing.T, path string, status core.Status, objective float64) {
	problem, _, err := formats.Read(context.Background(), path, formats.ReadOptions{RelaxIntegers: true})
	if err != nil {
		t.Fatal(err)
	}
	lp := &problem.LP
	r := presolve.Run(lp, never, nil)
	if r == nil {
		if status == core.Optimal && presolve.GivesUp(lp) {
			t.Fatal("presolve gave up on a solvable problem")
		}
		return
	}
	if err := checkInvariants(r.LP); err != nil {
		t.Fatal(err)
	}
	reduced := simplex(t, r.LP, nil, math.MaxInt)
	if reduced.Status != status {
		t.Fatalf("the reduced problem is %s, want %s", reduced.Status, status)
	}
	s := postsolve(r, reduced)
	if err := checkBasis(lp, s.Basis); err != nil {
		t.Fatal(err)
	}
	if status != core.Optimal {
		return
	}
	if !near(reduced.Objective, objective, math.Abs(objective)) {
		t.Errorf("the reduced problem has objective %v, want %v", reduced.Objective, objective)
	}
	cleanup := simplex(t, lp, &s.Basis, math.MaxInt)
	t.Logf("%d iterations, then %d", reduced.Iterations, cleanup.Iterations)
	if cleanup.Status != core.Optimal || float64(cleanup.Iterations) > cleanupShare*float64(lp.A.Rows) {
		t.Errorf("%s after %d more iterations on %d rows", cleanup.Status, cleanup.Iterations, lp.A.Rows)
	}
}
