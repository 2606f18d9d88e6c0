package threads

import "sync/atomic"

const (
	// queueLength is the number of waiting offers that workers can see. Older ones fall to the leader.
	queueLength = 64
	// An offer names its task in so many bits, below its serial number.
	nameBits = 8
)

// offers is a ring in which the leader announces tasks to all workers. An offer is
// one word, so it costs the leader no wait and a worker one cache miss.
type offers struct {
	_        cacheLine
	made     uint64 // the leader's count
	lastName uint8
	_        cacheLine
	ring     [queueLength]atomic.Uint64
	_        cacheLine
	// named changes only when a task is new. If a name has passed to another
	// task, a worker finds that one on offer or not, and either is harmless.
	named [1 << nameBits]atomic.Pointer[Task]
	_     cacheLine
}

func (o *offers) add(task *Task) {
	if o.named[task.name].Load() != task {
		o.lastName++
		task.name = o.lastName
		o.named[task.name].Store(task)
	}
	o.made++
	publish(&o.ring[o.made%queueLength], o.made<<nameBits|uint64(task.name))
}

// cursor is a worker's place in the ring.
type cursor struct {
	offers *offers
	seen   uint64
}

// oldest returns a cursor before the oldest offer in the ring, which a worker that joins late may still claim.
func (o *offers) oldest() *cursor {
	newest := uint64(queueLength)
	for k := range o.ring {
		newest = max(newest, o.ring[k].Load()>>nameBits)
	}
	return &cursor{offers: o, seen: newest - queueLength}
}

func (c *cursor) peek() uint64 { return c.offers.ring[(c.seen+1)%queueLength].Load() }

func (c *cursor) waiting() bool { return c.peek()>>nameBits > c.seen }

// next returns the task of the next offer, which must be waiting.
func (c *cursor) next() *Task {
	offer := c.peek()
	c.seen = offer >> nameBits
	return c.offers.named[uint8(offer)].Load()
}
