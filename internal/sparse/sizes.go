package sparse

import "math"

// sizeBits returns the bits of |v|. They are ordered as sizes are, and compare without branches.
func sizeBits(v float64) uint64 { return math.Float64bits(v) &^ (1 << 63) }

// hugeBits starts a search for the smallest size.
const hugeBits = 0x7fefffffffffffff

// SizeRange returns the smallest and the largest size among the values.
func SizeRange(values []float64) (smallest, largest float64) {
	low, high := uint64(hugeBits), uint64(0)
	for _, v := range values {
		low, high = min(low, sizeBits(v)), max(high, sizeBits(v))
	}
	return math.Float64frombits(low), math.Float64frombits(high)
}

// ScaledSizeRange is SizeRange for column j with each row i multiplied by rowScale[i].
func (a *Matrix) ScaledSizeRange(j int, rowScale []float64) (smallest, largest float64) {
	low, high := uint64(hugeBits), uint64(0)
	index, value := a.Column(j)
	for k, i := range index {
		size := sizeBits(*at(value, int32(k)) * *at(rowScale, i))
		low, high = min(low, size), max(high, size)
	}
	return math.Float64frombits(low), math.Float64frombits(high)
}

// BalanceColumns divides each column from from to to by the geometric mean of the ends of its
// ScaledSizeRange, and widens each row's range, rowLow to rowHigh, to cover the results.
func (a *Matrix) BalanceColumns(from, to int, rowScale, rowLow, rowHigh []float64) {
	for j := from; j < to; j++ {
		low, high := a.ScaledSizeRange(j, rowScale)
		factor := 1 / (math.Sqrt(low) * math.Sqrt(high))
		index, value := a.Column(j)
		for k, i := range index {
			size := sizeBits(*at(value, int32(k)) * factor)
			*at(rowLow, i) = math.Float64frombits(min(math.Float64bits(*at(rowLow, i)), size))
			*at(rowHigh, i) = math.Float64frombits(max(math.Float64bits(*at(rowHigh, i)), size))
		}
	}
}

// Eliminate subtracts u·multiplier[i] from each entry (i, v), sets seen[i] to
// stamp, and returns the smallest and the largest size among the results.
func Eliminate(index []int32, value []float64, u float64, multiplier []float64, seen []int32, stamp int32) (smallest, largest float64) {
	low, high := uint64(hugeBits), uint64(0)
	value = value[:len(index)]
	for k, i := range index {
		v := value[k] - u**at(multiplier, i)
		value[k], *at(seen, i) = v, stamp
		low, high = min(low, sizeBits(v)), max(high, sizeBits(v))
	}
	return math.Float64frombits(low), math.Float64frombits(high)
}
