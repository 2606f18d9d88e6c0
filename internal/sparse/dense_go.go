package sparse

// The pure Go twins of the kernels over dense vectors.

// packGo lists the entries of x above Tiny in size and returns their number.
func packGo(x []float64, index []int32, value []float64) (n int) {
	for i, v := range x {
		index[n], value[n] = int32(i), v
		if !isTiny(v) {
			n++
		}
	}
	return n
}

// axpyGo adds a·x to y, which is at least as long.
func axpyGo(y []float64, a float64, x []float64) {
	y = y[:len(x)]
	for i, v := range x {
		y[i] += a * v
	}
}

// Axpy adds a·x to y, which is at least as long.
func Axpy(y []float64, a float64, x []float64) { kernels.axpy(y[:len(x)], a, x) }
