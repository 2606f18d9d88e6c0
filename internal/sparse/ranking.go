package sparse

import "math"

// rankBlock is the number of merits under one bound: a few cache lines, searched in one vector pass.
const rankBlock = 64

// Ranking finds the largest of many merits without scanning them all. Each
// block of merits has an upper bound, which is tightened when it comes out on top.
type Ranking struct {
	// Merit holds numbers that are not negative. Raising one needs a call of Changed or ChangedAll.
	Merit []float32
	bound []float32
}

// Reset makes n merits of zero.
func (r *Ranking) Reset(n int) {
	blocks := n/rankBlock + 1
	r.Merit = Zeroed(r.Merit, blocks*rankBlock)
	r.bound = Zeroed(r.bound, (blocks/rankBlock+1)*rankBlock)
}

// Set sets one merit.
func (r *Ranking) Set(i int32, merit float32) {
	r.Merit[i] = merit
	r.raise(i)
}

func (r *Ranking) raise(i int32) {
	bound := at(r.bound, int32(uint32(i)/rankBlock))
	*bound = math.Float32frombits(max(math.Float32bits(*bound), math.Float32bits(*at(r.Merit, i))))
}

// Changed takes note of new values of the listed merits.
func (r *Ranking) Changed(list []int32) {
	// A vector pass covers about this many merits in the time that noting one takes.
	const passSpeedup = 24
	if len(list)*passSpeedup > len(r.Merit) {
		r.ChangedAll()
		return
	}
	for _, i := range list {
		r.raise(i)
	}
}

// ChangedAll takes note of new values of all merits.
func (r *Ranking) ChangedAll() { kernels.blockMaxima(r.Merit, r.bound) }

// Best returns the first place of the largest merit, or -1 if all are zero.
func (r *Ranking) Best() int32 {
	for {
		block := kernels.argMax(r.bound)
		if r.bound[block] == 0 {
			return -1
		}
		best := block*rankBlock + kernels.argMax(r.Merit[block*rankBlock:][:rankBlock])
		if math.Float32bits(r.Merit[best]) == math.Float32bits(r.bound[block]) {
			return int32(best)
		}
		r.bound[block] = r.Merit[best]
	}
}

// argMaxGo returns the first place of the largest entry of x, which holds whole blocks.
// Merits are compared by their bits, which puts a NaN on top, where it is noticed.
func argMaxGo(x []float32) (best int) {
	for i, v := range x {
		if math.Float32bits(v) > math.Float32bits(x[best]) {
			best = i
		}
	}
	return best
}

// blockMaximaGo writes the largest entry of each block of x to maxima.
func blockMaximaGo(x, maxima []float32) {
	for block := range len(x) / rankBlock {
		part := x[block*rankBlock:][:rankBlock]
		maxima[block] = part[argMaxGo(part)]
	}
}
