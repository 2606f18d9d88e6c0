package threads

import "sync/atomic"

// Share runs parts 0 to n-1, each on the first thread that is free. It allocates,
// so it suits work outside the iterations.
func (t *Team) Share(n int, run func(part, thread int)) {
	if t == nil {
		for part := range n {
			run(part, 0)
		}
		return
	}
	var next atomic.Int64
	tasks := make([]*Task, min(n, t.Size()))
	for k := range tasks {
		tasks[k] = &Task{Run: func(thread int) {
			for part := int(next.Add(1)) - 1; part < n; part = int(next.Add(1)) - 1 {
				run(part, thread)
			}
		}}
	}
	t.runOnce(tasks...)
}

// Both runs first on the leader, where it may use the team, and second beside it if a worker is free.
func (t *Team) Both(first, second func()) {
	if t == nil {
		first()
		second()
		return
	}
	t.runOnce(&Task{Run: func(int) { first() }}, &Task{Run: func(int) { second() }})
}

// runOnce is RunAll for tasks that are not used again. The team still points to
// them afterwards, which must not keep alive what they worked on.
func (t *Team) runOnce(tasks ...*Task) {
	t.RunAll(tasks...)
	for _, task := range tasks {
		task.Run = nil
	}
}

// Halves runs a loop over 0 to n as two halves side by side. The halves are the
// same with and without workers, and so are any sums formed over them.
func (t *Team) Halves(n int, run func(half, from, to int)) {
	if t == nil {
		run(0, 0, n/2)
		run(1, n/2, n)
		return
	}
	t.Both(func() { run(0, 0, n/2) }, func() { run(1, n/2, n) })
}

// Pieces runs a loop over 0 to n in pieces, each on the first thread that is free. It suits
// steps that are independent of each other, however uneven.
func (t *Team) Pieces(n int, run func(from, to int)) {
	const piecesPerThread = 8
	if t == nil {
		run(0, n)
		return
	}
	pieces := piecesPerThread * t.Size()
	t.Share(pieces, func(k, _ int) { run(k*n/pieces, (k+1)*n/pieces) })
}
