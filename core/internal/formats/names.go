package formats

import (
	"hash/maphash"
	"math"
	"strconv"
	"unicode/utf8"

	"pariss/internal/sparse"
)

// nameTable numbers names in the order of their arrival. It holds no pointer
// for each name, so it is small and costs the garbage collector nothing.
type nameTable struct {
	text  []byte // all names, end to end
	ends  []int
	slots []nameSlot // open addressing; the length is a power of two
}

type nameSlot struct {
	hash  uint32
	place int32 // the name's number plus one, or 0 in an empty slot
}

// nameSeed varies between processes, so that no file can be made to collide.
// The numbering does not depend on it.
var nameSeed = maphash.MakeSeed()

func (t *nameTable) count() int { return len(t.ends) }

func (t *nameTable) name(k int) []byte {
	if k == 0 {
		return t.text[:t.ends[0]]
	}
	return t.text[t.ends[k-1]:t.ends[k]]
}

// hashName gives nearby slots to names that differ only in their last two bytes. Files mostly
// number their names in order, and a large table is then read in runs, not with a cache miss for each name.
func hashName(name []byte) uint32 {
	const base = 10 // which leaves no gaps between numbered names
	stem, ending := max(len(name)-2, 0), uint32(0)
	for _, c := range name[stem:] {
		ending = base*ending + uint32(c)
	}
	return uint32(maphash.Bytes(nameSeed, name[:stem])) + ending
}

// probeStep is odd, so that probes reach every slot. As the golden section of the table, it keeps them out of one run.
func (t *nameTable) probeStep() int { return int(float64(len(t.slots))/math.Phi) | 1 }

// probe returns the slot that holds name, or the empty one in which it belongs.
func (t *nameTable) probe(name []byte) (*nameSlot, uint32) {
	hash := hashName(name)
	for at := int(hash); ; at += t.probeStep() {
		slot := &t.slots[at&(len(t.slots)-1)]
		if slot.place == 0 || slot.hash == hash && string(t.name(int(slot.place-1))) == string(name) {
			return slot, hash
		}
	}
}

// find returns the number of name, or -1.
func (t *nameTable) find(name []byte) int {
	if len(t.slots) == 0 {
		return -1
	}
	slot, _ := t.probe(name)
	return int(slot.place) - 1
}

// add returns the number of name and whether it is new.
func (t *nameTable) add(name []byte) (int, bool) {
	if 2*t.count() >= len(t.slots) {
		t.grow()
	}
	slot, hash := t.probe(name)
	if slot.place != 0 {
		return int(slot.place) - 1, false
	}
	t.text = append(sparse.Grown(t.text, len(name)), name...)
	t.ends = push(t.ends, len(t.text))
	*slot = nameSlot{hash, int32(t.count())}
	return t.count() - 1, true
}

// addUnique adds name, with a numbered suffix if it is taken, and returns its number.
func (t *nameTable) addUnique(name string) int {
	k, isNew := t.add([]byte(name))
	for suffix := t.count(); !isNew; suffix++ {
		k, isNew = t.add([]byte(name + "_" + strconv.Itoa(suffix)))
	}
	return k
}

func (t *nameTable) grow() {
	old := t.slots
	const firstSlots = 64
	t.slots = make([]nameSlot, max(2*len(old), firstSlots))
	mask := len(t.slots) - 1
	for _, slot := range old {
		if slot.place != 0 {
			at := int(slot.hash)
			for t.slots[at&mask].place != 0 {
				at += t.probeStep()
			}
			t.slots[at&mask] = slot
		}
	}
}

// strings returns the names in UTF-8. They share one allocation.
func (t *nameTable) strings() []string {
	names := make([]string, t.count())
	text, start := string(t.text), 0
	for k, end := range t.ends {
		if names[k] = text[start:end]; !utf8.ValidString(names[k]) {
			names[k] = toUTF8(t.text[start:end])
		}
		start = end
	}
	return names
}

func push[T any](s []T, element T) []T { return append(sparse.Grown(s, 1), element) }

// fitted returns a copy of s without spare capacity.
func fitted[T any](s []T) []T { return append(make([]T, 0, len(s)), s...) }
