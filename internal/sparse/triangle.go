package sparse

import "slices"

// span delimits one row or column in the storage of a lines value.
type span struct{ from, to int32 }

// lines stores the rows or the columns of a triangular matrix.
type lines struct {
	span  []span
	index []int32
	value []float64
	busy  []int32 // the lines that are not empty, ascending
}

// link is an entry of an appended row, chained to the previous one in its column.
type link struct {
	value     float64
	row, next int32
}

// Triangle is a unit lower triangular matrix T that can grow by rows. Its first
// rows are stored both by rows and by columns. Appended rows are stored by rows
// and chained by columns, so a solve in either direction can skip every zero.
// Solves only read it.
type Triangle struct {
	rows, cols lines
	base       int // the order before any row was appended
	baseBusy   int // the length of rows.busy at that time
	baseSize   int // the number of entries at that time
	head       []int32
	links      []link
	removed    []int32
}

// Start empties t for a matrix of the given order. The caller then adds its
// lines in order with Add and EndLine, and calls Finish.
func (t *Triangle) Start(order, capacity int) {
	t.base = order
	t.rows.span = slices.Grow(t.rows.span[:0], capacity)
	t.cols.span = slices.Grow(t.cols.span[:0], capacity)
	t.rows.index, t.rows.value, t.rows.busy = t.rows.index[:0], t.rows.value[:0], t.rows.busy[:0]
	t.head = Filled(t.head, capacity, -1)
	t.links, t.removed = t.links[:0], t.removed[:0]
}

// Add adds an entry to the line being written.
func (t *Triangle) Add(i int32, value float64) {
	t.rows.index, t.rows.value = append(t.rows.index, i), append(t.rows.value, value)
}

// EndLine closes the line being written.
func (t *Triangle) EndLine() {
	l := &t.rows
	line := span{0, int32(len(l.index))}
	if n := len(l.span); n > 0 {
		line.from = l.span[n-1].to
	}
	if line.to > line.from {
		l.busy = append(l.busy, int32(len(l.span)))
	}
	l.span = append(l.span, line)
}

// FinishRows completes a matrix whose lines were its rows.
func (t *Triangle) FinishRows() {
	t.cols.transpose(&t.rows)
	t.baseBusy, t.baseSize = len(t.rows.busy), len(t.rows.index)
}

// FinishColumns completes a matrix whose lines were its columns, with row label[i] written as i.
func (t *Triangle) FinishColumns(label []int32) {
	for k, i := range t.rows.index {
		t.rows.index[k] = label[i]
	}
	t.FinishRows()
	t.rows, t.cols = t.cols, t.rows
	t.baseBusy = len(t.rows.busy)
}

// transpose makes l the transpose of the square matrix of.
func (l *lines) transpose(of *lines) {
	l.span = Zeroed(l.span, len(of.span))
	l.index = Emptied(l.index, len(of.index))[:len(of.index)]
	l.value = Emptied(l.value, len(of.index))[:len(of.index)]
	spans, index, value := l.span, l.index, l.value
	for _, i := range of.index {
		at(spans, i).to++
	}
	busy := slices.Grow(l.busy[:0], len(spans)+1)[:len(spans)+1]
	var next, count int32
	for i := range spans {
		length := spans[i].to
		spans[i] = span{next, next}
		next += length
		*at(busy, count) = int32(i)
		count += int32(uint32(-length) >> 31)
	}
	l.busy = busy[:count]
	for _, j := range of.busy {
		line := of.span[j]
		for k := line.from; k < line.to; k++ {
			target := at(spans, *at(of.index, k))
			*at(index, target.to), *at(value, target.to) = j, *at(of.value, k)
			target.to++
		}
	}
}

// Order returns the number of rows.
func (t *Triangle) Order() int { return len(t.rows.span) }

// Nonzeros returns the number of entries below the diagonal.
func (t *Triangle) Nonzeros() int { return len(t.rows.index) }

// Row returns the entries of row i below the diagonal.
func (t *Triangle) Row(i int) ([]int32, []float64) {
	line := t.rows.span[i]
	return t.rows.index[line.from:line.to], t.rows.value[line.from:line.to]
}

// AppendRow adds a last row, with scale times the entries of p left of the diagonal.
func (t *Triangle) AppendRow(p *Packed, scale float64) {
	row, first, firstLink := int32(t.Order()), len(t.rows.index), len(t.links)
	n := len(p.Index)
	t.rows.index = append(Grown(t.rows.index, n), p.Index...)
	t.rows.value = Grown(t.rows.value, n)[:first+n]
	t.links = Grown(t.links, n)[:firstLink+n]
	value, links, head := t.rows.value[first:][:n], t.links[firstLink:][:n], t.head
	for k, j := range p.Index {
		v := scale * *at(p.Value, int32(k))
		value[k], links[k] = v, link{v, row, *at(head, j)}
		*at(head, j) = int32(firstLink + k)
	}
	t.EndLine()
	t.cols.span = append(t.cols.span, span{})
}

// Remove cuts row and column i off from the rest. Solves may still leave a
// meaningless value in entry i, but it affects no other.
func (t *Triangle) Remove(i int32) {
	t.rows.span[i].from = t.rows.span[i].to
	t.cols.span[i].from = t.cols.span[i].to
	t.head[i] = -1
	t.removed = append(t.removed, i)
}
