package presolve

// clearViolation is the violation of a row that makes presolve give up. It is
// the default primal tolerance: anything less may be rounding in the data.
const clearViolation = 1e-7

// dropEmptyRow removes a row with no entries, whose bounds must admit zero.
func (p *problem) dropEmptyRow(i int32) {
	if p.rows[i].distance(0) > clearViolation {
		p.halted = true
	}
	p.removeRow(i)
}
