package sparse

func sweep(l *lines, list []int32, step int, x []float64) int { return sweepGo(l, list, step, x) }

func subtractProducts(l *lines, list []int32, x []float64) { subtractProductsGo(l, list, x) }

func forwardMarked(t *Triangle, x []float64, marks []uint64, index []int32, value []float64, n *tally) {
	forwardMarkedGo(t, x, marks, index, value, n)
}

func backwardMarked(t *Triangle, x []float64, marks []uint64, index []int32, value []float64, n *tally) {
	backwardMarkedGo(t, x, marks, index, value, n)
}

func pack(x []float64, index []int32, value []float64) int { return packGo(x, index, value) }

// Axpy adds a·x to y, which is at least as long.
func Axpy(y []float64, a float64, x []float64) { axpyGo(y, a, x) }

func argMax(x []float32) int { return argMaxGo(x) }

func blockMaxima(x, maxima []float32) { blockMaximaGo(x, maxima) }

func addLines(l *lines, index []int32, value, x []float64) { addLinesGo(l, index, value, x) }

func addLinesListing(l *lines, index []int32, value, x []float64, list []int32) int {
	return addLinesListingGo(l, index, value, x, list)
}

func applyStep(s *Step, values []Bounded, index []int32, value, other []float64, merit []float32) {
	applyStepGo(s, values, index, value, other, merit)
}

func scanBetween(s *Scan, from, to int, list []int32) int { return scanBetweenGo(s, from, to, list) }

func scanListed(s *Scan, entries, list []int32) int { return scanListedGo(s, entries, list) }

func drain(y []float64, a float64, x []float64) { drainGo(y, a, x) }
