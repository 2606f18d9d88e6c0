package presolve

import (
	"math/bits"
	"slices"

	"pariss/internal/sparse"
)

// shortLine is the length up to which a line, which is mostly in order, is sorted by insertion.
const shortLine = 256

// entriesPerPage fill the smallest page of memory.
const entriesPerPage = 256

// entry is a nonzero as one of its two lines sees it.
type entry struct {
	index int32 // the crossing line
	twin  int32 // the position of the same nonzero in the crossing line's storage
	value float64
}

// span places a line, which may grow to room entries without moving.
type span struct{ start, size, room int32 }

// lines holds the rows, or the columns, of a matrix, each contiguous and in no order.
type lines struct {
	spans   []span
	entries []entry
	// vacant[k] is one more than the start of an unused span of 2^k entries, or zero.
	// The twin field of its first entry leads to the next in the same way.
	vacant [32]int32
	// slot is scratch space, one number a line, and all zero between uses.
	slot []int32
}

func (l *lines) count() int32 { return int32(len(l.spans)) }

func (l *lines) size(k int32) int { return int(l.spans[k].size) }

// line returns the entries of line k, valid until the matrix changes.
func (l *lines) line(k int32) []entry {
	s := &l.spans[k]
	return l.entries[s.start : s.start+s.size]
}

// totalSize returns the number of entries in the lines that list names.
func (l *lines) totalSize(list []entry) (total int) {
	for _, e := range list {
		total += l.size(e.index)
	}
	return total
}

// mark sets the slot of each line that list names to its place in list, from one.
func (l *lines) mark(list []entry) {
	for place, e := range list {
		l.slot[e.index] = int32(place + 1)
	}
}

func (l *lines) unmark(list []entry) {
	for _, e := range list {
		l.slot[e.index] = 0
	}
}

// cut removes the entry at a position of line k, and leaves its twin.
func (l *lines) cut(k, at int32, crossing *lines) {
	s := &l.spans[k]
	s.size--
	if last := s.start + s.size; at != last {
		moved := l.entries[last]
		l.entries[at] = moved
		crossing.entries[moved.twin].twin = at
	}
}

// extend adds a position to line k, moving the line if it is full.
func (l *lines) extend(k int32, crossing *lines) int32 {
	s := &l.spans[k]
	if s.size == s.room {
		moved := l.allocate(bits.Len32(uint32(s.size + s.size/4)))
		for place, e := range l.line(k) {
			at := moved.start + int32(place)
			l.entries[at] = e
			crossing.entries[e.twin].twin = at
		}
		moved.size = s.size
		l.release(*s)
		*s = moved
	}
	s.size++
	return s.start + s.size - 1
}

// allocate returns an empty span with room for 2^order entries.
func (l *lines) allocate(order int) span {
	s := span{start: l.vacant[order] - 1, room: 1 << order}
	if s.start >= 0 {
		l.vacant[order] = l.entries[s.start].twin
		return s
	}
	s.start = int32(len(l.entries))
	l.entries = sparse.Grown(l.entries, int(s.room))[:s.start+s.room]
	return s
}

// release offers the room of a span for reuse. Its indices and values stay until then.
func (l *lines) release(s span) {
	if s.room > 0 {
		order := bits.Len32(uint32(s.room)) - 1
		l.entries[s.start].twin, l.vacant[order] = l.vacant[order], s.start+1
	}
}

// matrix is a sparse matrix, held by rows and by columns, in which an entry is
// added, changed or removed in constant time.
type matrix struct {
	byRow, byCol lines
	nonzeros     int
	// changed, if not nil, is told of each entry that subtractProduct alters.
	changed func(i, j int32, old, value float64)
	seen    []bool
}

// newMatrix copies a. The copy is incomplete if the meter halts.
func newMatrix(a *sparse.Matrix, work *meter) matrix {
	n := a.Nonzeros()
	m := matrix{nonzeros: n}
	newLines := func(count int) lines {
		l := lines{spans: make([]span, count), entries: make([]entry, n, n+n/2), slot: make([]int32, count)}
		// Two threads that first touch a huge page at the same time would each have it zeroed.
		for at := 0; at < n; at += entriesPerPage {
			l.entries[at] = entry{}
		}
		return l
	}
	work.team.Both(func() { m.byRow = newLines(a.Rows) }, func() { m.byCol = newLines(a.Cols) })
	// Each half of the columns fills its own stretch of every row.
	var next [2][]int32
	work.team.Halves(a.Cols, func(half, from, to int) {
		counts := make([]int32, a.Rows)
		for _, i := range a.Index[a.Start[from]:a.Start[to]] {
			counts[i]++
		}
		next[half] = counts
	})
	start := int32(0)
	for i := range m.byRow.spans {
		size := next[0][i] + next[1][i]
		m.byRow.spans[i], next[0][i], next[1][i] = span{start, size, size}, start, start+next[0][i]
		start += size
	}
	work.halves(a.Cols, func(half int, first, last int32, work *meter) {
		next, rowEntries, colEntries := next[half], m.byRow.entries, m.byCol.entries
		for j := first; j < last && work.spend(int(a.Start[j+1]-a.Start[j])); j++ {
			from, to := a.Start[j], a.Start[j+1]
			m.byCol.spans[j] = span{from, to - from, to - from}
			for at := from; at < to; at++ {
				i, value := a.Index[at], a.Value[at]
				twin := next[i]
				next[i]++
				rowEntries[twin], colEntries[at] = entry{j, at, value}, entry{i, twin, value}
			}
		}
	})
	return m
}

// clear empties line k of own and returns its entries, which stay readable until the matrix gains one.
func (m *matrix) clear(own, crossing *lines, k int32) []entry {
	line := own.line(k)
	for _, e := range line {
		crossing.cut(e.index, e.twin, own)
	}
	own.release(own.spans[k])
	own.spans[k] = span{}
	m.nonzeros -= len(line)
	return line
}

// subtractProduct subtracts the outer product of a column and a row, which share
// no storage with the matrix, and returns the work done.
func (m *matrix) subtractProduct(column, row []entry) int {
	rowWork, colWork := m.byRow.totalSize(column), m.byCol.totalSize(row)
	if rowWork < colWork {
		m.subtractMultiples(&m.byRow, &m.byCol, column, row)
	} else {
		m.subtractMultiples(&m.byCol, &m.byRow, row, column)
	}
	return min(rowWork, colWork) + len(column)*len(row)
}

// subtractMultiples subtracts t.value times source from line t.index of own, for each target t.
func (m *matrix) subtractMultiples(own, crossing *lines, targets, source []entry) {
	crossing.mark(source)
	m.seen = sparse.Grown(m.seen[:0], len(source))[:len(source)]
	for _, t := range targets {
		clear(m.seen)
		s := own.spans[t.index]
		// Going backwards, a cut moves only an entry that has had its turn.
		for at := s.start + s.size - 1; at >= s.start; at-- {
			e := own.entries[at]
			place := crossing.slot[e.index] - 1
			if place < 0 {
				continue
			}
			m.seen[place] = true
			value := difference(e.value, t.value*source[place].value)
			if value == 0 {
				crossing.cut(e.index, e.twin, own)
				own.cut(t.index, at, crossing)
				m.nonzeros--
			} else {
				own.entries[at].value, crossing.entries[e.twin].value = value, value
			}
			m.report(own, t.index, e.index, e.value, value)
		}
		for place, e := range source {
			if value := -t.value * e.value; !m.seen[place] && value != 0 {
				at, twin := own.extend(t.index, crossing), crossing.extend(e.index, own)
				own.entries[at], crossing.entries[twin] = entry{e.index, twin, value}, entry{t.index, at, value}
				m.nonzeros++
				m.report(own, t.index, e.index, 0, value)
			}
		}
	}
	crossing.unmark(source)
}

func (m *matrix) report(own *lines, line, index int32, old, value float64) {
	if m.changed == nil {
		return
	}
	if own == &m.byCol {
		line, index = index, line
	}
	m.changed(line, index, old, value)
}

// submatrix returns the given rows and columns, both ascending, renumbered, with ascending
// indices. The result is incomplete if the meter halts.
func (m *matrix) submatrix(rows, cols []int32, work *meter) sparse.Matrix {
	a := sparse.Matrix{Rows: len(rows), Cols: len(cols), Start: make([]int32, len(cols)+1)}
	place, size := m.byRow.slot, 0
	defer clear(place)
	for k, i := range rows {
		place[i], size = int32(k+1), size+m.byRow.size(i)
	}
	for k, j := range cols {
		length := int32(m.byCol.size(j))
		if size < m.nonzeros {
			length = 0
			for _, e := range m.byCol.line(j) {
				length += min(place[e.index], 1)
			}
		}
		a.Start[k+1] = a.Start[k] + length
	}
	work.team.Both(func() { a.Value = make([]float64, a.Nonzeros()) }, func() { a.Index = make([]int32, a.Nonzeros()) })
	work.pieces(len(cols), func(from, to int32, work *meter) {
		var sorted []entry
		for k := from; k < to && work.spend(m.byCol.size(cols[k])); k++ {
			column := m.byCol.line(cols[k])
			if len(column) > shortLine {
				sorted = append(sorted[:0], column...)
				slices.SortFunc(sorted, func(p, q entry) int { return int(p.index - q.index) })
				column = sorted
			}
			index, value := a.Column(int(k))
			n := 0
			for _, e := range column {
				if i := place[e.index] - 1; i >= 0 {
					at := n
					for ; at > 0 && index[at-1] > i; at-- {
						index[at], value[at] = index[at-1], value[at-1]
					}
					index[at], value[at] = i, e.value
					n++
				}
			}
		}
	})
	return a
}
