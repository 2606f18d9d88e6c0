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
	entries []entry // the block that is being filled with the lines that records refer to

	fixedColumns    records[fixedColumn]
	singletonRows   records[singletonRow]
	forcingRows     records[forcingRow]
	relievedRows    records[relievedRow]
	doubletons      records[doubleton]
	substitutions   records[substitution]
	slackColumns    records[slackColumn]
	parallelRows    records[parallelRow]
	parallelColumns records[parallelColumn]
}

// blockSize is the unit in which the journal grows, so that it never copies what it holds.
const blockSize = 256

// save returns a lasting copy of a line.
func (j *journal) save(line []entry) []entry {
	if len(j.entries)+len(line) > cap(j.entries) {
		j.entries = make([]entry, 0, max(blockSize, len(line)))
	}
	j.entries = append(j.entries, line...)
	return j.entries[len(j.entries)-len(line):]
}

// records lists the records of one kind.
type records[T any] struct {
	blocks []*[blockSize]T
	count  int
}

func (r *records[T]) add(j *journal, k kind, record T) {
	j.order = append(grown(j.order, 1), k)
	if r.count%blockSize == 0 {
		r.blocks = append(r.blocks, new([blockSize]T))
	}
	*r.at(r.count) = record
	r.count++
}

func (r *records[T]) at(place int) *T { return &r.blocks[place/blockSize][place%blockSize] }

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
			j.fixedColumns.at(at).undo(s)
		case singletonRowKind:
			j.singletonRows.at(at).undo(s)
		case forcingRowKind:
			j.forcingRows.at(at).undo(s)
		case relievedRowKind:
			j.relievedRows.at(at).undo(s)
		case doubletonKind:
			j.doubletons.at(at).undo(s)
		case substitutionKind:
			j.substitutions.at(at).undo(s)
		case slackColumnKind:
			j.slackColumns.at(at).undo(s)
		case parallelRowKind:
			j.parallelRows.at(at).undo(s)
		case parallelColumnKind:
			j.parallelColumns.at(at).undo(s)
		}
	}
}
