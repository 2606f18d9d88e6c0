// Package blocks splits an LP into parts that share no row, and so can be solved apart.
package blocks

import (
	"cmp"
	"slices"

	"pariss/core/internal/model"
	"pariss/internal/sparse"
)

const (
	// largestShare is the share of the entries above which one block is, in effect, the whole problem.
	largestShare = 0.7
	// maxParts is enough to balance the threads. Small blocks are joined, as each part has a fixed cost.
	maxParts = 16
)

// Part is one or more blocks of an LP.
type Part struct {
	Rows, Cols []int32 // their indices in the whole, ascending
}

// Find returns the parts of lp, largest first, or nil if one block is most of it.
func Find(lp *model.LP) []Part {
	a := &lp.A
	if a.Nonzeros() == 0 {
		return nil
	}
	root := connect(a)
	entries := make([]int, a.Rows)
	for j := range a.Cols {
		entries[root[firstRow(a, j)]] += int(a.Start[j+1] - a.Start[j])
	}
	if float64(slices.Max(entries)) > largestShare*float64(a.Nonzeros()) {
		return nil
	}
	var roots []int32
	for i, count := range entries {
		if count > 0 {
			roots = append(roots, int32(i))
		}
	}
	slices.SortStableFunc(roots, func(p, q int32) int { return cmp.Compare(entries[q], entries[p]) })
	parts := make([]Part, min(len(roots), maxParts))
	load, partOf := make([]int, len(parts)), make([]int, a.Rows)
	for _, i := range roots {
		partOf[i] = slices.Index(load, slices.Min(load))
		load[partOf[i]] += entries[i]
	}
	for i, r := range root {
		part := &parts[partOf[r]]
		part.Rows = append(part.Rows, int32(i))
	}
	for j := range a.Cols {
		part := &parts[partOf[root[firstRow(a, j)]]]
		part.Cols = append(part.Cols, int32(j))
	}
	return parts
}

// firstRow returns a row of column j. An empty column may go with any.
func firstRow(a *sparse.Matrix, j int) int32 {
	if a.Start[j] == a.Start[j+1] {
		return 0
	}
	return a.Index[a.Start[j]]
}

// connect returns, for each row, the least row of its block.
func connect(a *sparse.Matrix) []int32 {
	parent := make([]int32, a.Rows)
	for i := range parent {
		parent[i] = int32(i)
	}
	find := func(i int32) int32 {
		for parent[i] != i {
			parent[i] = parent[parent[i]]
			i = parent[i]
		}
		return i
	}
	for j, blocks := 0, a.Rows; j < a.Cols && blocks > 1; j++ {
		index, _ := a.Column(j)
		root := find(firstRow(a, j))
		for _, i := range index {
			if parent[i] == root {
				continue
			}
			if other := find(i); other != root {
				parent[max(root, other)], root = min(root, other), min(root, other)
				blocks--
			}
		}
	}
	for i := range parent {
		parent[i] = parent[parent[i]]
	}
	return parent
}

// LP returns the part of lp as a problem of its own.
func (p *Part) LP(lp *model.LP) *model.LP {
	local := make([]int32, lp.A.Rows)
	for k, i := range p.Rows {
		local[i] = int32(k)
	}
	a := sparse.Matrix{Rows: len(p.Rows), Cols: len(p.Cols), Start: make([]int32, 1, len(p.Cols)+1)}
	for _, j := range p.Cols {
		index, value := lp.A.Column(int(j))
		for _, i := range index {
			a.Index = append(a.Index, local[i])
		}
		a.Value, a.Start = append(a.Value, value...), append(a.Start, int32(len(a.Index)))
	}
	return &model.LP{
		A: a, Cost: gather(lp.Cost, p.Cols), ColLower: gather(lp.ColLower, p.Cols), ColUpper: gather(lp.ColUpper, p.Cols),
		RowLower: gather(lp.RowLower, p.Rows), RowUpper: gather(lp.RowUpper, p.Rows),
	}
}

func gather(values []float64, index []int32) []float64 {
	chosen := make([]float64, len(index))
	for k, i := range index {
		chosen[k] = values[i]
	}
	return chosen
}

// Place copies a basis of the part into one of the whole.
func (p *Part) Place(basis, whole *model.Basis) {
	for k, j := range p.Cols {
		whole.Cols[j] = basis.Cols[k]
	}
	for k, i := range p.Rows {
		whole.Rows[i] = basis.Rows[k]
	}
}
