package sparse

import "unsafe"

// Adopt moves s into the cache of the calling thread alone, and changes no value. No
// other thread may be writing s.
//
// Between distant cores, writing a cache line that both hold takes about four times as long
// as writing one that only the other holds. So whoever reads what another thread will write again adopts it first.
func Adopt[T any](s []T) {
	if len(s) > 0 {
		touchLines(unsafe.Pointer(&s[0]), len(s)*int(unsafe.Sizeof(s[0])))
	}
}

// Adopt is [Adopt] for the entries of p.
func (p *Packed) Adopt() {
	Adopt(p.Index)
	Adopt(p.Value)
}

// Adopt is [Adopt] for all storage that t has in use.
func (t *Triangle) Adopt() {
	for _, l := range [...]*lines{&t.rows, &t.cols} {
		Adopt(l.span)
		Adopt(l.index)
		Adopt(l.value)
		Adopt(l.busy)
	}
}
