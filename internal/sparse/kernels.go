package sparse

type (
	packKernel func(x []float64, index []int32, value []float64) (n int)
	scanKernel func(s *Scan, from, to int, list []int32) (n int)
)

// kernelSet holds one implementation of each hot loop.
type kernelSet struct {
	sweep            func(l *lines, list []int32, step int, x []float64) (entries int)
	subtractProducts func(l *lines, list []int32, x []float64)
	forwardMarked    func(t *Triangle, x []float64, marks []uint64, index []int32, value []float64, n *tally)
	backwardMarked   func(t *Triangle, x []float64, marks []uint64, index []int32, value []float64, n *tally)
	addLines         func(l *lines, index []int32, value, x []float64)
	addLinesListing  func(l *lines, index []int32, value, x []float64, list []int32) (n int)
	bundleProducts   func(c *ColumnWise, y, x []float64)
	pack             packKernel
	axpy, drain      func(y []float64, a float64, x []float64)
	argMax           func(x []float32) (best int)
	blockMaxima      func(x, maxima []float32)
	applyStep        func(s *Step, values []Bounded, index []int32, value, other []float64, merit []float32)
	scanBetween      scanKernel
	scanListed       func(s *Scan, entries, list []int32) (n int)
}

// portable is the set in pure Go. It defines what each kernel does.
var portable = kernelSet{
	sweep: sweepGo, subtractProducts: subtractProductsGo,
	forwardMarked: forwardMarkedGo, backwardMarked: backwardMarkedGo,
	addLines: addLinesGo, addLinesListing: addLinesListingGo, bundleProducts: bundleProductsGo,
	pack: packGo, axpy: axpyGo, drain: drainGo, argMax: argMaxGo, blockMaxima: blockMaximaGo,
	applyStep: applyStepGo, scanBetween: scanBetweenGo, scanListed: scanListedGo,
}

// kernelSets names the sets that the processor runs.
var kernelSets = map[string]*kernelSet{"Go": &portable}

// kernels is the fastest of them. It is chosen once, at start-up.
var kernels = portable
