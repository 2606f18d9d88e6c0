package formats

import (
	"math"
	"strconv"
)

// mpsWriter writes free MPS, with each field in its fixed position if the one
// before leaves room. So a model with short names and numbers is fixed MPS too.
type mpsWriter struct {
	*output
	objective []byte
	number    []byte // scratch
}

func writeMPS(o *output) {
	w := &mpsWriter{output: o, objective: o.rows.unused("obj")}
	w.putHeader()
	if w.Maximize {
		w.putLine("OBJSENSE")
		w.putLine("    MAX")
	}
	w.writeRows()
	w.writeColumns()
	w.writeRightHandSides()
	w.writeBounds()
	w.putLine("ENDATA")
}

// putHeader writes the NAME line.
func (o *output) putHeader() {
	o.put("NAME")
	o.putField(secondNameAt, []byte(oneLine(o.Name)))
	o.putLine("")
}

// putField adds a field at its position, or else after one space.
func (o *output) putField(position int, field []byte) {
	if len(field) == 0 {
		return
	}
	for o.put(" "); o.lineLength() < position; {
		o.put(" ")
	}
	o.putName(field)
}

// putRecord writes a line of fields, of which any may be empty.
func (o *output) putRecord(code string, first, second, value []byte) {
	o.putField(codeAt, []byte(code))
	o.putField(firstNameAt, first)
	o.putField(secondNameAt, second)
	o.putField(firstValueAt, value)
	o.putLine("")
}

func (w *mpsWriter) putValue(code string, first, second []byte, value float64) {
	w.number = appendBound(w.number[:0], value)
	w.putRecord(code, first, second, w.number)
}

func (w *mpsWriter) crossed(i int) bool { return w.RowLower[i] > w.RowUpper[i] }

func (w *mpsWriter) row(i int) (mpsRow, []byte) {
	if w.crossed(i) {
		return stateRow(0, 0)
	}
	return stateRow(w.RowLower[i], w.RowUpper[i])
}

func activityName(i int) []byte { return strconv.AppendInt([]byte(activityPrefix), int64(i), 10) }

func (w *mpsWriter) writeRows() {
	w.putLine("ROWS")
	w.putRecord("N", w.objective, nil, nil)
	for i := range w.upTo(w.A.Rows) {
		row, _ := w.row(i)
		w.putRecord(string(row.kind), w.rows.of(i), nil, nil)
	}
}

func (w *mpsWriter) writeColumns() {
	w.putLine("COLUMNS")
	for j := range w.upTo(w.A.Cols) {
		name := w.cols.of(j)
		rows, values := w.A.Column(j)
		if len(rows) == 0 || !isPlainZero(w.Cost[j]) {
			w.putValue("", name, w.objective, w.Cost[j])
		}
		for k, i := range rows {
			w.putValue("", name, w.rows.of(int(i)), values[k])
		}
	}
	for i := range w.upTo(w.A.Rows) {
		if w.crossed(i) {
			w.putValue("", activityName(i), w.rows.of(i), -1)
		}
	}
}

// writeRightHandSides writes RHS and RANGES. A set is never named like a row,
// since readers would then take its name for absent.
func (w *mpsWriter) writeRightHandSides() {
	w.putLine("RHS")
	set := w.rows.unused("RHS")
	if w.Offset != 0 {
		w.putValue("", set, w.objective, -w.Offset)
	}
	var ranged []int
	for i := range w.upTo(w.A.Rows) {
		row, width := w.row(i)
		if !isPlainZero(row.rhs) {
			w.putValue("", set, w.rows.of(i), row.rhs)
		}
		if width != nil {
			ranged = append(ranged, i)
		}
	}
	if len(ranged) > 0 {
		w.putLine("RANGES")
	}
	set = w.rows.unused("RNG")
	for k := range w.upTo(len(ranged)) {
		_, width := w.row(ranged[k])
		w.putRecord("", set, w.rows.of(ranged[k]), width)
	}
}

func (w *mpsWriter) writeBounds() {
	w.putLine("BOUNDS")
	set := w.cols.unused("BND")
	for j := range w.upTo(w.A.Cols) {
		w.putBounds(set, w.cols.of(j), w.ColLower[j], w.ColUpper[j])
	}
	for i := range w.upTo(w.A.Rows) {
		if w.crossed(i) {
			w.putBounds(set, activityName(i), w.RowLower[i], w.RowUpper[i])
		}
	}
}

// putBounds never leaves a negative upper bound alone, on which readers disagree.
func (w *mpsWriter) putBounds(set, name []byte, lower, upper float64) {
	switch {
	case math.Float64bits(lower) == math.Float64bits(upper):
		w.putValue("FX", set, name, lower)
		return
	case math.IsInf(lower, -1) && math.IsInf(upper, 1):
		w.putRecord("FR", set, name, nil)
	case math.IsInf(lower, -1):
		w.putRecord("MI", set, name, nil)
	case !isPlainZero(lower) || upper < 0:
		w.putValue("LO", set, name, lower)
	}
	if !math.IsInf(upper, 1) {
		w.putValue("UP", set, name, upper)
	}
}
