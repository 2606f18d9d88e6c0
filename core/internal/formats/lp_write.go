package formats

import "math"

const (
	lpNamePrefix = "Problem name:"
	// lpLineWidth is where a sum wraps. With the longest name a line stays under CPLEX's 560 characters.
	lpLineWidth = 78
)

// lpWriter writes the part of the CPLEX LP format that all common readers share.
type lpWriter struct {
	*output
	hasConstant bool
	anyColumn   []byte // stands with a zero in a row that has no entry
}

func writeLP(o *output) {
	w := &lpWriter{output: o, hasConstant: o.Offset != 0 || o.A.Cols == 0, anyColumn: []byte(constantColumn)}
	if w.A.Cols > 0 {
		w.anyColumn = w.cols.of(0)
	}
	if name := oneLine(w.Name); name != "" {
		w.putLine(`\` + lpNamePrefix + " " + name)
	}
	w.writeObjective()
	w.writeRows()
	w.writeBounds()
	w.putLine("End")
}

// writeObjective names every column, since the first mention fixes their order.
func (w *lpWriter) writeObjective() {
	if w.Maximize {
		w.putLine("Maximize")
	} else {
		w.putLine("Minimize")
	}
	w.putLabel(w.rows.unused("obj"))
	for j := range w.upTo(w.A.Cols) {
		w.putTerm(w.Cost[j], w.cols.of(j))
	}
	if w.hasConstant {
		w.putTerm(w.Offset, []byte(constantColumn))
	}
	w.putLine("")
}

func (w *lpWriter) putLabel(name []byte) {
	w.put(" ")
	w.putName(name)
	w.put(":")
}

func (w *lpWriter) putTerm(value float64, name []byte) {
	if w.lineLength()+len(name) > lpLineWidth {
		w.putLine("")
		w.put(" ")
	}
	if math.Signbit(value) {
		w.put(" - ")
	} else {
		w.put(" + ")
	}
	if value = math.Abs(value); value != 1 {
		w.text = append(appendDouble(w.text, value), ' ')
	}
	w.putName(name)
}

// putLimit ends a line with a relation and a bound.
func (w *lpWriter) putLimit(relation string, bound float64) {
	w.put(relation)
	w.text = appendBound(w.text, bound)
	w.putLine("")
}

func (w *lpWriter) ranged(i int) bool {
	lower, upper := w.RowLower[i], w.RowUpper[i]
	return lower != upper && !math.IsInf(lower, -1) && !math.IsInf(upper, 1)
}

func (w *lpWriter) writeRows() {
	w.putLine("Subject To")
	byRow := w.A.Transpose()
	for i := range w.upTo(w.A.Rows) {
		w.putLabel(w.rows.of(i))
		cols, values := byRow.Column(i)
		for k, j := range cols {
			w.putTerm(values[k], w.cols.of(int(j)))
		}
		if len(cols) == 0 {
			w.putTerm(0, w.anyColumn)
		}
		switch lower, upper := w.RowLower[i], w.RowUpper[i]; {
		case w.ranged(i):
			w.putTerm(-1, activityName(i))
			w.putLimit(" = ", 0)
		case lower == upper:
			w.putLimit(" = ", lower)
		case math.IsInf(upper, 1):
			w.putLimit(" >= ", lower)
		default:
			w.putLimit(" <= ", upper)
		}
	}
	if w.A.Rows == 0 {
		w.putLabel([]byte(placeholderRow))
		w.putTerm(0, w.anyColumn)
		w.putLimit(" >= ", 0)
	}
}

func (w *lpWriter) writeBounds() {
	w.putLine("Bounds")
	for j := range w.upTo(w.A.Cols) {
		w.putBounds(w.cols.of(j), w.ColLower[j], w.ColUpper[j])
	}
	if w.hasConstant {
		w.putBounds([]byte(constantColumn), 1, 1)
	}
	for i := range w.upTo(w.A.Rows) {
		if w.ranged(i) {
			w.putBounds(activityName(i), w.RowLower[i], w.RowUpper[i])
		}
	}
}

func (w *lpWriter) putBounds(name []byte, lower, upper float64) {
	noUpper := math.IsInf(upper, 1)
	if isPlainZero(lower) && noUpper {
		return
	}
	w.put(" ")
	fixed := math.Float64bits(lower) == math.Float64bits(upper)
	if !fixed && !noUpper {
		if math.IsInf(lower, -1) {
			w.put("-inf")
		} else {
			w.text = appendBound(w.text, lower)
		}
		w.put(" <= ")
	}
	switch w.putName(name); {
	case fixed:
		w.putLimit(" = ", lower)
	case !noUpper:
		w.putLimit(" <= ", upper)
	case math.IsInf(lower, -1):
		w.putLine(" free")
	default:
		w.putLimit(" >= ", lower)
	}
}
