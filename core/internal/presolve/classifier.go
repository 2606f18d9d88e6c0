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
	hashes []uint64 // zero for an empty line
	shards [2]shard
}

// shard is the share of the lines, chosen by their hashes, that one thread searches.
type shard struct {
	members   []int32
	table     []bucket
	multiples []multiple
	marks     lines // only its slots are used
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
	c.hashes = sparse.Sized(c.hashes, len(own.spans))
	work.pieces(len(own.spans), func(from, to int32, work *meter) {
		for k := from; k < to && work.spend(own.size(k)); k++ {
			if c.hashes[k] = 0; own.size(k) > 0 {
				c.hashes[k] = fingerprint(own.line(k))
			}
		}
	})
	if work.halted {
		return nil
	}
	work.halves(len(c.shards), func(half int, _, _ int32, work *meter) {
		c.shards[half].gather(c.hashes, uint64(half))
		c.shards[half].match(c.hashes, own, len(crossing.slot), work)
	})
	all := &c.shards[0].multiples
	*all = append(*all, c.shards[1].multiples...)
	return *all
}

// gather lists the lines that are not empty and whose hashes have the given second bit.
func (s *shard) gather(hashes []uint64, bit uint64) {
	members, n := sparse.Sized(s.members, len(hashes)), uint64(0)
	for k, hash := range hashes {
		members[n] = int32(k)
		n += hash & (hash>>1 ^ bit) & 1
	}
	s.members = members[:n]
}

// match finds the multiples among the members.
func (s *shard) match(hashes []uint64, own *lines, crossingLines int, work *meter) {
	size := len(s.members) + len(s.members)/2 + 1
	table, multiples := sparse.Zeroed(s.table, size), s.multiples[:0]
	s.marks.slot = sparse.Sized(s.marks.slot, crossingLines)
	for _, k := range s.members {
		if !work.spend(1) {
			break
		}
		at, key := int(hashes[k]>>32*uint64(size)>>32), uint32(hashes[k])
		for table[at].key != 0 && table[at].key != key {
			if at++; at == size {
				at = 0
			}
		}
		if table[at].key == 0 {
			table[at] = bucket{key, k}
			continue
		}
		first := table[at].line
		factor := ratio(own.line(first), own.line(k), &s.marks)
		if size := math.Abs(factor); size >= pivotFloor && size <= 1/pivotFloor {
			multiples = append(sparse.Grown(multiples, 1), multiple{first, k, factor})
		}
	}
	slices.SortFunc(multiples, func(a, b multiple) int {
		if a.first != b.first {
			return cmp.Compare(a.first, b.first)
		}
		return cmp.Compare(a.line, b.line)
	})
	s.table, s.multiples = table, multiples
}
