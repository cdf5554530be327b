package store

import "slices"

// Sides describes the first and the second ends of ties as if each were numbered on its own.
type Sides struct {
	First, Second int  // how many numbers each has
	Loops         int  // how many numbers stand at both ends of a tie
	Counted       bool // each starts at the same 0 or 1, and has nine in ten of the numbers up to its highest
}

// Sides describes the ties that state no direction. It is zero unless their ids are all numbers,
// of about the size that counting gives. If uneven, it is also zero where one end's highest
// is within a tenth of the other's, which spares most networks a second pass.
func (b *Builder) Sides(uneven bool) (s Sides) {
	list := &b.ties[Undeclared]
	batches := append(slices.Clip(list.batches), list.open)
	var first, second uint32 // the highest; a name's key is then huge
	for _, batch := range batches {
		for i := 1; i < len(batch.ends); i += 2 {
			first, second = max(first, uint32(batch.ends[i-1])), max(second, uint32(batch.ends[i]))
		}
	}
	top := int64(max(first, second))
	if top > 1<<16+8*int64(list.count) || top >= MaxNodes || uneven && 10*int64(min(first, second)) > 9*top {
		return s
	}
	const atFirst, atSecond, atBoth = 1, 2, 4
	marks := make([]uint8, top+2)
	for _, batch := range batches {
		for i := 1; i < len(batch.ends); i += 2 {
			u, v := batch.ends[i-1], batch.ends[i]
			marks[u] |= atFirst
			if marks[v] |= atSecond; u == v {
				marks[v] |= atBoth
			}
		}
	}
	for _, mark := range marks {
		s.First, s.Second, s.Loops = s.First+int(mark&atFirst), s.Second+int(mark&atSecond)/atSecond, s.Loops+int(mark&atBoth)/atBoth
	}
	lowest := marks[0]
	if lowest == 0 {
		lowest = marks[1]
	}
	s.Counted = lowest&atFirst != 0 && lowest&atSecond != 0 && 10*s.First >= 9*int(first) && 10*s.Second >= 9*int(second)
	return s
}
