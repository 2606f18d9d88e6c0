package presolve

// queue is a first-in, first-out set of row or column indices.
type queue struct {
	ring        []int32
	waiting     []bool
	head, count int
}

func newQueue(size int) queue {
	return queue{ring: make([]int32, size), waiting: make([]bool, size)}
}

func (q *queue) push(k int32) {
	if q.waiting[k] {
		return
	}
	q.waiting[k] = true
	at := q.head + q.count
	if at >= len(q.ring) {
		at -= len(q.ring)
	}
	q.ring[at] = k
	q.count++
}

func (q *queue) pop() (int32, bool) {
	if q.count == 0 {
		return 0, false
	}
	k := q.ring[q.head]
	q.waiting[k] = false
	q.count--
	if q.head++; q.head == len(q.ring) {
		q.head = 0
	}
	return k, true
}
