package presolve

// kind names a type of undo record.
type kind uint8

const (
	fixedColumnKind kind = iota
	singletonRowKind
	forcingRowKind
	relievedRowKind
	doubletonKind
	substitutionKind
	slackColumnKind
	parallelRowKind
	parallelColumnKind
	kinds
)

// journal holds the undo records, unboxed in one list a type, and their order.
// A row that is dropped as redundant needs none: it is basic with a zero dual.
type journal struct {
	order   []kind
	entries []entry // the rows and columns that records refer to

	fixedColumns    []fixedColumn
	singletonRows   []singletonRow
	forcingRows     []forcingRow
	relievedRows    []relievedRow
	doubletons      []doubleton
	substitutions   []substitution
	slackColumns    []slackColumn
	parallelRows    []parallelRow
	parallelColumns []parallelColumn
}

// savedLine locates a copy of a row or column in the journal.
type savedLine struct{ from, to int }

func (j *journal) save(line []entry) savedLine {
	from := len(j.entries)
	j.entries = append(grown(j.entries, len(line)), line...)
	return savedLine{from, len(j.entries)}
}

// note appends a record to the journal's list for its kind.
func note[T any](j *journal, k kind, list *[]T, record T) {
	j.order = append(grown(j.order, 1), k)
	*list = append(grown(*list, 1), record)
}

// undo applies the records to s, last first. It leaves the journal as it is.
func (j *journal) undo(s *solution) {
	var left [kinds]int
	for _, k := range j.order {
		left[k]++
	}
	for step := len(j.order) - 1; step >= 0; step-- {
		k := j.order[step]
		left[k]--
		switch at := left[k]; k {
		case fixedColumnKind:
			j.fixedColumns[at].undo(s)
		case singletonRowKind:
			j.singletonRows[at].undo(s)
		case forcingRowKind:
			j.forcingRows[at].undo(s)
		case relievedRowKind:
			j.relievedRows[at].undo(s)
		case doubletonKind:
			j.doubletons[at].undo(s)
		case substitutionKind:
			j.substitutions[at].undo(s)
		case slackColumnKind:
			j.slackColumns[at].undo(s)
		case parallelRowKind:
			j.parallelRows[at].undo(s)
		case parallelColumnKind:
			j.parallelColumns[at].undo(s)
		}
	}
}
