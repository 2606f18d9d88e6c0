package sparse

// RowWise is a copy by rows of a range of columns, of which some are active.
// The active entries of each row come first, so products skip the others.
type RowWise struct {
	a     *Matrix
	first int32 // the place in a of the first entry of the range
	// The active part of each row, and where the row ends.
	active lines
	// The place of each entry here given its place in a, less first, and the reverse.
	here, there []int32
}

// Reset copies columns from to to of a, which must outlive r. Column j is active if active[j] is.
func (r *RowWise) Reset(a *Matrix, from, to int, active []bool) {
	r.a, r.first = a, a.Start[from]
	n := int(a.Start[to] - r.first)
	l := &r.active
	l.span = Zeroed(l.span, a.Rows)
	l.index, l.value = Sized(l.index, n), Sized(l.value, n)
	r.here, r.there = Sized(r.here, n), Sized(r.there, n)
	for _, i := range a.Index[r.first:a.Start[to]] {
		at(l.span, i).to++
	}
	l.busy = Sized(l.busy, a.Rows)
	back, next := l.busy, int32(0) // inactive entries fill each row from its end
	for i, line := range l.span {
		l.span[i] = span{next, next}
		next += line.to
		back[i] = next
	}
	for j := int32(from); j < int32(to); j++ {
		isActive := active[j]
		for k := a.Start[j]; k < a.Start[j+1]; k++ {
			var place int32
			if i := *at(a.Index, k); isActive {
				place = at(l.span, i).to
				at(l.span, i).to++
			} else {
				*at(back, i)--
				place = *at(back, i)
			}
			*at(l.index, place), *at(l.value, place) = j, *at(a.Value, k)
			*at(r.here, k-r.first), *at(r.there, place) = place, k-r.first
		}
	}
}

// Activate makes the inactive column j active.
func (r *RowWise) Activate(j int32) {
	for k := r.a.Start[j]; k < r.a.Start[j+1]; k++ {
		line := at(r.active.span, *at(r.a.Index, k))
		r.moveTo(k-r.first, line.to)
		line.to++
	}
}

// Deactivate makes the active column j inactive.
func (r *RowWise) Deactivate(j int32) {
	for k := r.a.Start[j]; k < r.a.Start[j+1]; k++ {
		line := at(r.active.span, *at(r.a.Index, k))
		line.to--
		r.moveTo(k-r.first, line.to)
	}
}

// moveTo swaps an entry with the one at the given place.
func (r *RowWise) moveTo(entry, place int32) {
	index, value := r.active.index, r.active.value
	old, other := *at(r.here, entry), *at(r.there, place)
	*at(index, old), *at(index, place) = *at(index, place), *at(index, old)
	*at(value, old), *at(value, place) = *at(value, place), *at(value, old)
	*at(r.there, old), *at(r.there, place) = other, entry
	*at(r.here, other), *at(r.here, entry) = old, place
}

// Entries returns the number of active entries in the rows that y lists. It stops counting above enough.
func (r *RowWise) Entries(y *Packed, enough int) (n int) {
	for _, i := range y.Index {
		line := at(r.active.span, i)
		if n += int(line.to - line.from); n > enough {
			break
		}
	}
	return n
}

// AddProduct adds yᵀA, over the active columns, to the dense vector x.
func (r *RowWise) AddProduct(y *Packed, x []float64) {
	kernels.addLines(&r.active, y.Index, y.Value, x)
}

// ListProduct is AddProduct for an x that is zero. It also lists the entries it
// touches in list, which needs room for one more than that.
func (r *RowWise) ListProduct(y *Packed, x []float64, list []int32) []int32 {
	list = list[:cap(list)]
	return list[:kernels.addLinesListing(&r.active, y.Index, y.Value, x, list)]
}

// Touched is added to each listed entry of a dense vector, so that one that cancels is not listed twice.
const Touched = 1e-100

// addLinesGo adds value[k] times line index[k] to x, for each k.
func addLinesGo(l *lines, index []int32, value, x []float64) {
	for k, i := range index {
		line := l.span[i]
		AddScaled(x, value[k], l.index[line.from:line.to], l.value[line.from:line.to])
	}
}

// addLinesListingGo also lists the entries of x that were zero, and returns their number.
func addLinesListingGo(l *lines, index []int32, value, x []float64, list []int32) (n int) {
	for k, i := range index {
		for e := l.span[i].from; e < l.span[i].to; e++ {
			j := *at(l.index, e)
			old := *at(x, j)
			list[n] = j
			if old == 0 {
				n++
			}
			*at(x, j) = old + value[k]**at(l.value, e) + Touched
		}
	}
	return n
}
