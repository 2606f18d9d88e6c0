package presolve

import (
	"cmp"
	"math"
	"slices"

	"pariss/internal/sparse"
)

// goldenRatio is 2⁶⁴/φ, the usual multiplier for scattering consecutive integers.
const goldenRatio = 0x9e3779b97f4a7c15

// multiple says that a line is factor times the line first.
type multiple struct {
	first, line int32
	factor      float64
}

// classifier finds the lines that are multiples of each other.
type classifier struct {
	hashes    []uint64 // zero for an empty line
	table     []bucket
	multiples []multiple
}

// bucket is a place in an open-addressed table, empty if its key is zero.
type bucket struct {
	key  uint32
	line int32
}

// fingerprint hashes a line regardless of its scale and of the order of its
// entries. It is odd, and so never the key of an empty bucket.
func fingerprint(line []entry) uint64 {
	var pattern uint64
	var sum float64
	lowest := line[0]
	for _, e := range line {
		hash := uint64(e.index+1) * goldenRatio
		hash = (hash ^ hash>>32) * goldenRatio
		pattern += hash
		sum += float64(int64(hash>>11)) * e.value
		if e.index < lowest.index {
			lowest = e
		}
	}
	// Single precision hides the rounding errors of the sum.
	return (pattern+uint64(math.Float32bits(float32(sum/lowest.value))))*goldenRatio | 1
}

// ratio returns the factor that turns line a into line b, or zero if there is none.
func ratio(a, b []entry, crossing *lines) (factor float64) {
	if len(a) != len(b) {
		return 0
	}
	crossing.mark(a)
	defer crossing.unmark(a)
	for _, e := range b {
		place := crossing.slot[e.index] - 1
		if place < 0 {
			return 0
		}
		if factor == 0 {
			factor = e.value / a[place].value
		}
		if difference(e.value, factor*a[place].value) != 0 {
			return 0
		}
	}
	return factor
}

// find returns the lines of own that are multiples of an earlier line, by a
// factor safe to divide by, grouped by that line.
func (c *classifier) find(own, crossing *lines, work *meter) []multiple {
	used := 0
	for _, s := range own.spans {
		if s.size > 0 {
			used++
		}
	}
	size := used + used/2 + 1
	c.table = grown(c.table[:0], size)[:size]
	clear(c.table)
	c.multiples = c.multiples[:0]
	c.hashes = sparse.Sized(c.hashes, len(own.spans))
	work.pieces(len(own.spans), func(from, to int32, work *meter) {
		for k := from; k < to && work.spend(own.size(k)); k++ {
			if c.hashes[k] = 0; own.size(k) > 0 {
				c.hashes[k] = fingerprint(own.line(k))
			}
		}
	})
	for k := range own.count() {
		hash := c.hashes[k]
		if !work.spend(1) {
			return nil
		}
		if hash == 0 {
			continue
		}
		at, key := int(hash>>32*uint64(size)>>32), uint32(hash)
		for c.table[at].key != 0 && c.table[at].key != key {
			if at++; at == size {
				at = 0
			}
		}
		if c.table[at].key == 0 {
			c.table[at] = bucket{key, k}
			continue
		}
		first := c.table[at].line
		factor := ratio(own.line(first), own.line(k), crossing)
		if size := math.Abs(factor); size >= pivotFloor && size <= 1/pivotFloor {
			c.multiples = append(grown(c.multiples, 1), multiple{first, k, factor})
		}
	}
	slices.SortFunc(c.multiples, func(a, b multiple) int {
		if a.first != b.first {
			return cmp.Compare(a.first, b.first)
		}
		return cmp.Compare(a.line, b.line)
	})
	return c.multiples
}
