package store

import (
	"cmp"
	"slices"

	"github.com/netsway/netsway/internal/sparse"
)

// tally counts what assembly dropped or merged.
type tally struct{ loops, zeros, repeats, unequal int }

// assemble makes the matrix of the ties among n numbered nodes.
func assemble(n int, batches []batch, mirror, summed bool, count *tally) *sparse.Matrix {
	type entry struct {
		code uint64
		w    float64
	}
	var all []entry
	for _, part := range batches {
		for i := 0; i < len(part.ends); i += 2 {
			u, v, w := uint64(part.ends[i]), uint64(part.ends[i+1]), 1.0
			if part.weights != nil {
				w = part.weights[i/2]
			}
			switch {
			case u == v:
				count.loops++
			case w == 0:
				count.zeros++
			default:
				all = append(all, entry{u<<32 | v<<1, w})
				if mirror {
					all = append(all, entry{v<<32 | u<<1 | 1, w})
				}
			}
		}
	}
	slices.SortFunc(all, func(a, b entry) int { return cmp.Or(cmp.Compare(a.code, b.code), cmp.Compare(a.w, b.w)) })
	m := &sparse.Matrix{Start: make([]int32, n+1)}
	for i := 0; i < len(all); {
		pair := all[i].code >> 1
		var sum [2]float64
		for ; i < len(all) && all[i].code>>1 == pair; i++ {
			side := all[i].code & 1
			if side == 0 && sum[0] > 0 {
				count.repeats++
			}
			if summed || sum[side] == 0 {
				sum[side] += all[i].w
			}
		}
		if sum[0] > sum[1] && sum[1] > 0 {
			count.unequal++
		}
		m.Start[pair>>31+1]++
		m.Index, m.Weight = append(m.Index, int32(pair&(1<<31-1))), append(m.Weight, max(sum[0], sum[1]))
	}
	for v := range n {
		m.Start[v+1] += m.Start[v]
	}
	return m
}
