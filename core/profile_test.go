package core

import (
	"context"
	"encoding/csv"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

// BenchmarkSpeedSet solves the speed set on one thread. Its CPU profile is default.pgo.
func BenchmarkSpeedSet(b *testing.B) {
	folder := os.Getenv("PARISS_LP_DIR")
	index, err := os.Open(filepath.Join(folder, "index.csv"))
	if err != nil {
		b.Skip("PARISS_LP_DIR does not name a folder of problems")
	}
	defer func() { _ = index.Close() }()
	records, err := csv.NewReader(index).ReadAll()
	if err != nil {
		b.Fatal(err)
	}
	file, tier := slices.Index(records[0], "file"), slices.Index(records[0], "tier")
	options := DefaultOptions()
	options.Threads = 1
	for _, record := range records {
		if record[tier] != "paper" && record[tier] != "speed" {
			continue
		}
		b.Run(record[file], func(b *testing.B) {
			m, _, err := ReadFile(context.Background(), filepath.Join(folder, record[file]), ReadOptions{})
			if err != nil {
				b.Fatal(err)
			}
			for b.Loop() {
				if result, err := m.clone().Solve(context.Background(), options); err != nil || result.Status != Optimal {
					b.Fatal(result, err)
				}
			}
		})
	}
}
