package store

import (
	"math/bits"
	"runtime"
	"slices"
	"sync/atomic"

	"github.com/netsway/netsway/internal/base/hugepage"
	"github.com/netsway/netsway/internal/base/parallel"
	"github.com/netsway/netsway/internal/linalg/sparse"
)

// Writing each tie straight to its row would miss the cache every time. Instead, ties are
// dealt into buckets of consecutive rows, inside the array that becomes the matrix's Index.
// Until its bucket is sorted, which happens in the cache, an entry there is a 32-bit code:
//
//	row within the bucket | column | 1 if it mirrors a tie written the other way

// bucketEntries is the size that buckets aim for.
const bucketEntries = 1 << 14

// tally holds the loops that assembly set aside, and counts what it dropped or merged.
type tally struct {
	loops                   []loop
	zeros, repeats, unequal int
	twoWay                  int // entries that were written both ways: two for each pair
}

func (t *tally) add(parts []tally) {
	for _, part := range parts {
		t.loops = append(t.loops, part.loops...)
		t.zeros += part.zeros
		t.repeats += part.repeats
		t.unequal += part.unequal
		t.twoWay += part.twoWay
	}
}

type assembly struct {
	*sparse.Matrix
	mirror   bool
	rowBits  uint    // a bucket has 1<<rowBits rows
	rowShift uint    // position of the row in a code
	bounds   []int32 // bucket k is Index[bounds[k]:bounds[k+1]]
}

// assemble makes the matrix of the ties among n numbered nodes. If mirror is set, they are
// edges. If summed is set, repeats add up; otherwise there must be no weights.
func assemble(n int, batches []batch, mirror, summed bool, count *tally) *sparse.Matrix {
	ends := 0
	for _, part := range batches {
		ends += len(part.ends)
	}
	a := &assembly{Matrix: &sparse.Matrix{Start: hugepage.Make[int32](n + 1)}, mirror: mirror}
	a.rowShift = uint(bits.Len(uint(n))) + 1
	a.rowBits = min(32-a.rowShift, a.rowShift-1, uint(bits.Len(uint(n*bucketEntries/(ends+1)/2))))
	a.bounds = make([]int32, n>>a.rowBits+2)
	tallies := make([]tally, workersFor(ends))
	a.deal(batches, summed, tallies)
	a.closeGaps(a.sortBuckets(tallies))
	count.add(tallies)
	return a.Matrix
}

// workersFor returns the number of goroutines worth using on so many items.
func workersFor(items int) int { return min(runtime.GOMAXPROCS(0), 16, 1+items>>16) }

// deal puts every entry in its bucket. Each worker has its own ties, and its own part of each bucket.
func (a *assembly) deal(batches []batch, summed bool, tallies []tally) {
	workers := len(tallies)
	next := make([][]int32, workers)
	parallel.Each(workers, func(w int) {
		next[w] = make([]int32, len(a.bounds)-1)
		for _, part := range batches {
			a.count(part.share(w, workers), next[w], &tallies[w])
		}
	})
	total := int32(0)
	for k := range next[0] {
		for _, sizes := range next {
			sizes[k], total = total, total+sizes[k]
		}
		a.bounds[k+1] = total
	}
	a.Index = hugepage.Uncleared[int32](int(total))
	if summed {
		a.Weight = hugepage.Uncleared[float64](int(total))
	}
	parallel.Each(workers, func(w int) {
		for _, part := range batches {
			part = part.share(w, workers)
			if summed {
				a.placeWeighted(part, next[w])
			} else {
				a.place(part.ends, next[w])
			}
		}
	})
}

func (b batch) weight(tie int) float64 {
	if b.weights == nil {
		return 1
	}
	return b.weights[tie]
}

// share returns part i of n.
func (b batch) share(i, n int) batch {
	lo, hi := len(b.ends)/2*i/n, len(b.ends)/2*(i+1)/n
	b.ends = b.ends[2*lo : 2*hi]
	if b.weights != nil {
		b.weights = b.weights[lo:hi]
	}
	return b
}

func (a *assembly) count(part batch, sizes []int32, aside *tally) {
	rowBits, mirror := a.rowBits&31, a.mirror
	for i := 1; i < len(part.ends); i += 2 {
		switch u, v := part.ends[i-1], part.ends[i]; {
		case part.weights != nil && part.weights[i>>1] == 0:
			aside.zeros++
		case u == v:
			aside.loops = append(aside.loops, loop{u, part.weight(i >> 1)})
		default:
			sizes[u>>rowBits]++
			if mirror {
				sizes[v>>rowBits]++
			}
		}
	}
}

func (a *assembly) place(ends []Key, next []int32) {
	index, rowBits, rowShift, mirror := a.Index, a.rowBits&31, a.rowShift&31, a.mirror
	inBucket := Key(1)<<rowBits - 1
	for i := 1; i < len(ends); i += 2 {
		u, v := ends[i-1], ends[i]
		if u == v {
			continue
		}
		p := &next[u>>rowBits]
		index[*p] = int32(u&inBucket<<rowShift | v<<1)
		*p++
		if mirror {
			p = &next[v>>rowBits]
			index[*p] = int32(v&inBucket<<rowShift | u<<1 | 1)
			*p++
		}
	}
}

func (a *assembly) placeWeighted(part batch, next []int32) {
	put := func(row, column, mirrored Key, weight float64) {
		p := &next[row>>a.rowBits]
		a.Index[*p], a.Weight[*p] = int32(row&(1<<a.rowBits-1)<<a.rowShift|column<<1|mirrored), weight
		*p++
	}
	for i := 1; i < len(part.ends); i += 2 {
		u, v, weight := part.ends[i-1], part.ends[i], part.weight(i>>1)
		if u != v && weight != 0 {
			put(u, v, 0, weight)
			if a.mirror {
				put(v, u, 1, weight)
			}
		}
	}
}

// sortBuckets turns the codes of each bucket into sorted, distinct columns at its front,
// and returns how many there are. It leaves the size of row i in Start[i+1].
func (a *assembly) sortBuckets(tallies []tally) (sizes []int32) {
	sizes = make([]int32, len(a.bounds)-1)
	var taken atomic.Int64
	parallel.Each(len(tallies), func(w int) {
		s := sorter{rowShift: a.rowShift, codeBits: a.rowShift + a.rowBits}
		for k := int(taken.Add(1)) - 1; k < len(sizes); k = int(taken.Add(1)) - 1 {
			lo, hi, rowSizes := a.bounds[k], a.bounds[k+1], a.Start[k<<a.rowBits+1:]
			switch {
			case lo == hi:
			case a.Weight == nil:
				sizes[k] = s.merge(a.Index[lo:hi], rowSizes)
			default:
				sizes[k] = s.mergeWeighted(a.Index[lo:hi], a.Weight[lo:hi], rowSizes)
			}
		}
		tallies[w].add([]tally{s.tally})
	})
	return sizes
}

// closeGaps finishes the matrix, moving the buckets together where merging left room.
func (a *assembly) closeGaps(sizes []int32) {
	total := int32(0)
	for i, size := range a.Start {
		total += size
		a.Start[i] = total
	}
	a.Index = pack(a.Index, a.bounds, sizes, int(total))
	if a.Weight != nil {
		a.Weight = pack(a.Weight, a.bounds, sizes, int(total))
	}
}

func pack[T int32 | float64](items []T, bounds, sizes []int32, total int) []T {
	if total == len(items) {
		return items
	}
	packed := items[:0]
	if total < len(items)/4*3 { // too much would be wasted for the life of the graph
		packed = hugepage.Uncleared[T](total)[:0]
	}
	for k, size := range sizes {
		packed = append(packed, items[bounds[k]:bounds[k]+size]...)
	}
	return slices.Clip(packed)
}
