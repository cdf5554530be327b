package condense

import (
	"slices"

	"github.com/netsway/netsway/internal/base/hugepage"
	"github.com/netsway/netsway/internal/base/parallel"
	"github.com/netsway/netsway/internal/linalg/sparse"
)

// core returns the nodes that are left, the hubs last, and the graph on them.
func (g *shrinking) core() (kept []int32, w *sparse.Matrix) {
	var hubs []int32
	for v, l := range g.lists {
		if l.length == isHub {
			hubs = append(hubs, int32(v))
		} else if l.length != isGone {
			kept = append(kept, int32(v))
		}
	}
	firstHub, rank := int32(len(kept)), slices.Repeat([]int32{-1}, len(g.lists))
	kept = append(kept, hubs...)
	for i, v := range kept {
		rank[v] = int32(i)
	}
	// A hub's row has room for every tie that mentions it, before repeats are merged.
	start := make([]int32, len(kept)+2)
	g.eachHubTie(kept, rank, firstHub, func(hub, _ int32, _ float64) { start[hub+2]++ })
	for i, v := range kept {
		start[i+2] += start[i+1] + int32(max(g.lists[v].length, 0))
	}
	size := int(start[len(kept)+1])
	w = &sparse.Matrix{Start: start[:len(kept)+1], Index: hugepage.Uncleared[int32](size), Weight: hugepage.Uncleared[float64](size)}
	put := func(from, to int32, weight float64) {
		at := start[from+1]
		w.Index[at], w.Weight[at], start[from+1] = to, weight, at+1
	}
	parallel.Each(2, func(part int) {
		if part == 0 {
			g.eachHubTie(kept, rank, firstHub, put)
			return
		}
		for i, v := range kept[:firstHub] {
			to, weight, _ := g.ties(v)
			for j, u := range to {
				put(int32(i), rank[u], weight[j])
			}
		}
	})
	mergeRepeats(w, firstHub)
	if g.back != nil {
		dropZeros(w)
	}
	return kept, w
}

// eachHubTie visits every tie that leads from a hub, by the ranks of its ends.
func (g *shrinking) eachHubTie(kept, rank []int32, firstHub int32, visit func(hub, other int32, weight float64)) {
	for i, v := range kept[:firstHub] {
		to, _, back := g.ties(v)
		for j, u := range to {
			if rank[u] >= firstHub {
				visit(rank[u], int32(i), back[j])
			}
		}
	}
	for _, v := range kept[firstHub:] {
		for p := g.original.Start[v]; p < g.original.Start[v+1]; p++ {
			if other := rank[g.original.Index[p]]; other >= firstHub {
				visit(rank[v], other, g.original.At(p))
			}
		}
	}
	for _, t := range g.hubTies {
		visit(rank[t.a], rank[t.b], t.weight)
		visit(rank[t.b], rank[t.a], t.back)
	}
}

// mergeRepeats adds up the repeated ties among the rows from first on.
func mergeRepeats(w *sparse.Matrix, first int32) {
	seen := make([]int32, w.Rows()-int(first)) // one past where a tie to each was last put
	from, end := w.Start[first], w.Start[first]
	for row := int(first); row < w.Rows(); row++ {
		for ; from < w.Start[row+1]; from++ {
			if other := w.Index[from] - first; other >= 0 {
				if at := seen[other]; at > w.Start[row] {
					w.Weight[at-1] += w.Weight[from]
					continue
				}
				seen[other] = end + 1
			}
			w.Index[end], w.Weight[end], end = w.Index[from], w.Weight[from], end+1
		}
		w.Start[row+1] = end
	}
	w.Index, w.Weight = w.Index[:end], w.Weight[:end]
}

func dropZeros(w *sparse.Matrix) {
	from, end := 0, int32(0)
	for row := range w.Rows() {
		for ; from < int(w.Start[row+1]); from++ {
			if w.Index[end], w.Weight[end] = w.Index[from], w.Weight[from]; w.Weight[end] != 0 {
				end++
			}
		}
		w.Start[row+1] = end
	}
	w.Index, w.Weight = w.Index[:end], w.Weight[:end]
}
