package presolve

// needed returns limits without the bounds that no value in reach can violate.
func needed(limits, reach interval) interval {
	if difference(reach.lower, limits.lower) >= 0 {
		limits.lower = -infinity
	}
	if difference(reach.upper, limits.upper) <= 0 {
		limits.upper = infinity
	}
	return limits
}

// dropRedundantRow removes a row that the column bounds already keep within its
// own, and reports whether it did. A ranged row may lose just one bound.
func (p *problem) dropRedundantRow(i int32) bool {
	limits := needed(p.rows[i], p.activities[i].interval())
	if limits.isFree() {
		p.removeRow(i)
		return true
	}
	if limits != p.rows[i] && !p.rows[i].isPoint() {
		p.setRowBounds(i, limits)
	}
	return false
}
