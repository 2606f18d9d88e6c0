package sparse

import "math/bits"

// The pure Go twins of the triangular solve kernels.

// sweepGo subtracts x[j] times line j from x for each listed line, in list
// order if step is 1 and in reverse if it is -1. It returns the entries applied.
func sweepGo(l *lines, list []int32, step int, x []float64) (entries int) {
	position := 0
	if step < 0 {
		position = len(list) - 1
	}
	for range list {
		j := list[position]
		position += step
		if v := x[j]; !isTiny(v) {
			line := l.span[j]
			AddScaled(x, -v, l.index[line.from:line.to], l.value[line.from:line.to])
			entries += int(line.to - line.from)
		}
	}
	return entries
}

// subtractProductsGo subtracts the product of line j and x from x[j], for each listed line in turn.
func subtractProductsGo(l *lines, list []int32, x []float64) {
	for _, j := range list {
		line := l.span[j]
		x[j] -= Dot(l.index[line.from:line.to], l.value[line.from:line.to], x)
	}
}

// subtractMarking subtracts v times line j from x, marks what it touches, and returns the line's length.
func (l *lines) subtractMarking(j int, v float64, x []float64, marks []uint64) int {
	line := l.span[j]
	for k := line.from; k < line.to; k++ {
		i := *at(l.index, k)
		*at(x, i) -= v * *at(l.value, k)
		*at(marks, i>>6) |= 1 << (i & 63)
	}
	return int(line.to - line.from)
}

// forwardMarkedGo is the kernel of ForwardSparse.
func forwardMarkedGo(t *Triangle, x []float64, marks []uint64, index []int32, value []float64, n *tally) {
	for w := range marks {
		for word := marks[w]; word != 0; {
			bit := bits.TrailingZeros64(word)
			j := w<<6 | bit
			if v := x[j]; isTiny(v) {
				x[j] = 0
			} else {
				index[n.count], value[n.count] = int32(j), v
				n.count++
				n.entries += t.cols.subtractMarking(j, v, x, marks)
				for e := t.head[j]; e >= 0; e = t.links[e].next {
					i := t.links[e].row
					x[i] -= v * t.links[e].value
					marks[i>>6] |= 1 << (i & 63)
					n.appended++
				}
			}
			word = marks[w] & (^uint64(1) << bit)
		}
	}
}

// backwardMarkedGo is the kernel of BackwardSparse.
func backwardMarkedGo(t *Triangle, x []float64, marks []uint64, index []int32, value []float64, n *tally) {
	for w := len(marks) - 1; w >= 0; w-- {
		for marks[w] != 0 {
			bit := bits.Len64(marks[w]) - 1
			marks[w] &^= 1 << bit
			j := w<<6 | bit
			v := x[j]
			x[j] = 0
			if isTiny(v) {
				continue
			}
			index[n.count], value[n.count] = int32(j), v
			n.count++
			n.entries += t.rows.subtractMarking(j, v, x, marks)
			if j >= t.base {
				n.appended = n.entries
			}
		}
	}
}
