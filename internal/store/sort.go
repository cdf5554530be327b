package store

import (
	"math/bits"
	"slices"
)

// sorter sorts and merges buckets of codes, one at a time, reusing its memory.
type sorter struct {
	rowShift, codeBits uint
	tally

	codes          []int32
	placed, spare  []uint64 // a code in the top half, its position in the bottom half
	weights, group []float64
}

// merge sorts a bucket, moves its distinct columns to the front and returns their number.
func (s *sorter) merge(bucket, rowSizes []int32) int32 {
	s.codes = sized(s.codes, len(bucket))
	sorted := radixSort(bucket, s.codes, 0, s.codeBits)
	rowShift := s.rowShift & 31
	columnMask := uint32(1)<<rowShift - 1
	size, repeats, twoWay, last := int32(0), 0, 0, ^uint32(sorted[0])
	for _, entry := range sorted {
		code := uint32(entry)
		if code>>1 != last>>1 {
			bucket[size] = int32(code & columnMask >> 1)
			size++
			rowSizes[code>>rowShift]++
		} else if code&1 == 0 {
			repeats++
		} else if last&1 == 0 {
			twoWay++
		}
		last = code
	}
	s.repeats, s.twoWay = s.repeats+repeats, s.twoWay+twoWay
	return size
}

// mergeWeighted is merge for weights: they add up in each direction, and the larger sum is kept.
func (s *sorter) mergeWeighted(bucket []int32, weights []float64, rowSizes []int32) int32 {
	s.placed, s.spare = sized(s.placed, len(bucket)), sized(s.spare, len(bucket))
	s.weights = append(s.weights[:0], weights...)
	for i, code := range bucket {
		s.placed[i] = uint64(code)<<32 | uint64(i)
	}
	sorted := radixSort(s.placed, s.spare, 32, s.codeBits)
	size := int32(0)
	for len(sorted) > 0 {
		code := uint32(sorted[0]>>32) &^ 1
		written, count := s.sumRun(sorted, code)
		mirrored, mirrors := s.sumRun(sorted[count:], code|1)
		sorted = sorted[count+mirrors:]
		s.repeats += max(count-1, 0)
		s.twoWay += min(count, mirrors, 1)
		if written > mirrored && mirrors > 0 {
			s.unequal++
		}
		bucket[size], weights[size] = int32(code&(1<<s.rowShift-1)>>1), max(written, mirrored)
		size++
		rowSizes[code>>s.rowShift]++
	}
	return size
}

// sumRun adds the weights of the leading entries that have the given code. It adds them in
// rising order, so that the order of the input cannot change the rounding.
func (s *sorter) sumRun(sorted []uint64, code uint32) (sum float64, count int) {
	group := s.group[:0]
	for _, entry := range sorted {
		if uint32(entry>>32) != code {
			break
		}
		group = append(group, s.weights[uint32(entry)])
	}
	if len(group) > 2 {
		slices.Sort(group)
	}
	for _, weight := range group {
		sum += weight
	}
	s.group = group
	return sum, len(group)
}

func sized[T any](items []T, n int) []T { return slices.Grow(items[:0], n)[:n] }

// radixSort orders items by the unsigned field of the given width that starts at bit shift.
// The result is one of items and spare. With no comparisons to mispredict, it is several
// times as fast as slices.Sort.
func radixSort[T int32 | uint64](items, spare []T, shift, width uint) []T {
	const widest = 11
	var counts [1 << widest]int32
	digit := min(widest, uint(bits.Len(uint(len(items))))/2+4)
	passes := (width + digit - 1) / digit
	digit = (width + passes - 1) / passes
	mask := (uint64(1)<<digit - 1) & (1<<widest - 1)
	for range passes {
		clear(counts[:mask+1])
		for _, item := range items {
			counts[uint64(item)>>(shift&63)&mask]++
		}
		total := int32(0)
		for d, count := range counts[:mask+1] {
			counts[d], total = total, total+count
		}
		for _, item := range items {
			next := &counts[uint64(item)>>(shift&63)&mask]
			spare[*next] = item
			*next++
		}
		items, spare, shift = spare, items, shift+digit
	}
	return items
}
