package lanes

import "unsafe"

// Shorts returns the memory of some rows, for use in single precision.
func Shorts(rows []Row) []Short {
	return unsafe.Slice((*Short)(unsafe.Pointer(unsafe.SliceData(rows))), 2*len(rows))
}

// Shorten does short = factor·long, in each of so many groups of lanes.
func Shorten(short []Short, long []Row, factor *Pair, groups int) {
	if assembly && len(long) > 0 {
		shortenAVX2(len(long), &short[:len(long)][0], &long[0], &factor[0], &factor[groups-1])
		return
	}
	for i := range long {
		for l, by := range &factor[i&(groups-1)] {
			short[i][l] = float32(by * long[i][l])
		}
	}
}

// Lengthen does long += factor·short, in each of so many groups of lanes.
func Lengthen(long []Row, short []Short, factor *Pair, groups int) {
	if assembly && len(long) > 0 {
		lengthenAVX2(len(long), &short[:len(long)][0], &long[0], &factor[0], &factor[groups-1])
		return
	}
	for i := range long {
		for l, by := range &factor[i&(groups-1)] {
			long[i][l] += by * float64(short[i][l])
		}
	}
}

// ShortDifferences is [Matrix.Differences], in double precision, for an x in single. It
// takes the rows from lo that dst holds.
func (m *Matrix) ShortDifferences(lo int, dst []Row, x []Short, groups int) {
	if n := len(dst) / groups; assembly && n > 0 {
		if own := &x[lo*groups:][:len(dst)][0]; groups == 1 {
			differencesNarrowAVX2(n, &m.Start[lo], &m.Index[0], m.weights(), &x[0], own, &dst[0])
		} else {
			differencesWideAVX2(n, &m.Start[lo], &m.Index[0], m.weights(), &x[0], own, &dst[0])
		}
		return
	}
	for at := range dst {
		i, g := lo+at/groups, at%groups
		sum, own := &dst[at], &x[i*groups+g]
		for p := m.Start[i]; p < m.Start[i+1]; p++ {
			w, other := m.At(p), &x[int(m.Index[p])*groups+g]
			for l := range Width {
				sum[l] += w * (float64(own[l]) - float64(other[l]))
			}
		}
	}
}
