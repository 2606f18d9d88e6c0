package sparse

// Bounded is a value with its bounds and a weight. Updates touch all four, so they share a cache line.
type Bounded struct {
	Value, Lower, Upper, Weight float64
}

// Violation returns how far the value is outside its bounds; inside them it is not positive.
func (b *Bounded) Violation() float64 {
	below, above := b.Lower-b.Value, b.Value-b.Upper
	if below > above {
		return below
	}
	return above
}

// Merit returns the squared violation over the weight, or zero if the violation is within tolerance.
func (b *Bounded) Merit(tolerance float64) float32 {
	if v := b.Violation(); v > tolerance {
		return float32(v * v / b.Weight)
	}
	return 0
}

// Step describes an update of bounded values along a direction a:
//
//	Value[i] −= Length·a[i]
//	Weight[i] = max(Weight[i] + a[i]·(Square·a[i] + Cross·b[i]), LeastWeight)
type Step struct {
	Length, Square, Cross, LeastWeight float64
	Tolerance                          float64 // of the merits
}

// Apply takes the step along direction, and writes the new merits of the values it changes.
// Other holds the entries of b at the indices of the direction.
func (s *Step) Apply(values []Bounded, direction *Packed, other []float64, merit []float32) {
	kernels.applyStep(s, values, direction.Index, direction.Value, other, merit)
}

func applyStepGo(s *Step, values []Bounded, index []int32, value, other []float64, merit []float32) {
	for k, i := range index {
		a, b := value[k], &values[i]
		b.Value -= s.Length * a
		if b.Weight += a * (s.Square*a + s.Cross*other[k]); !(b.Weight > s.LeastWeight) {
			b.Weight = s.LeastWeight
		}
		merit[i] = b.Merit(s.Tolerance)
	}
}
