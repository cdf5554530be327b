package centrality

import (
	"context"
	"math/bits"
	"slices"

	"github.com/netsway/netsway/internal/linalg/sparse"
)

// Closeness scores v by the share of the others whom its influence reaches, over their mean
// distance from it (Wasserman and Faust's form, which is the usual one on a connected network).
// Beyond 5,000 nodes those others may be a sample.
func Closeness(ctx context.Context, listens, _ *sparse.Matrix, seed uint64) (score []float64, sampled bool, err error) {
	n := listens.Rows()
	reached, distance := make([]float64, n), make([]float64, n)
	var audience []int32
	if listens.Weight == nil {
		// A batch of 64 costs several passes.
		audience = drawSources(listens, 8, seed)
		batches := slices.Collect(slices.Chunk(audience, 64))
		err = inWaves(ctx, batches, func(f *flood, batch []int32) { f.spread(listens, batch) }, func(f *flood) {
			for v, at := range f.at {
				reached[v], distance[v] = reached[v]+float64(bits.OnesCount64(at.seen)), distance[v]+at.distance
			}
		})
	} else {
		audience = drawSources(listens, 1, seed)
		err = inWaves(ctx, audience, func(p *shortestPaths, v int32) { p.search(listens, v) }, func(p *shortestPaths) {
			for _, v := range p.order {
				reached[v], distance[v] = reached[v]+1, distance[v]+p.distance[v]
			}
		})
	}
	if err != nil {
		return nil, false, err
	}
	others := slices.Repeat([]float64{float64(len(audience))}, n)
	for _, v := range audience {
		reached[v]--
		others[v]--
	}
	score = make([]float64, n)
	for v, count := range reached {
		if count > 0 {
			score[v] = count / others[v] * (count / distance[v])
		}
	}
	return levelDraws(score), len(audience) < n, nil
}

// flood is up to 64 breadth-first searches at once, with a bit for each.
type flood struct {
	at          []flooded
	front, next []int32
	carried     []uint64 // by place in front
}

type flooded struct {
	seen, arriving uint64
	distance       float64 // summed over the searches
}

func (f *flood) spread(m *sparse.Matrix, sources []int32) {
	f.at = append(f.at[:0], make([]flooded, m.Rows())...)
	f.next = append(f.next[:0], sources...)
	for bit, v := range sources {
		f.at[v] = flooded{seen: 1 << bit, arriving: 1 << bit}
	}
	for level := 0.0; len(f.next) > 0; level++ {
		f.front, f.next, f.carried = f.next, f.front[:0], f.carried[:0]
		for _, u := range f.front {
			at := &f.at[u]
			at.distance += level * float64(bits.OnesCount64(at.arriving))
			f.carried, at.arriving = append(f.carried, at.arriving), 0
		}
		for i, u := range f.front {
			for _, v := range m.Row(int(u)) {
				at := &f.at[v]
				if fresh := f.carried[i] &^ at.seen; fresh != 0 {
					if at.arriving == 0 {
						f.next = append(f.next, v)
					}
					at.seen, at.arriving = at.seen|fresh, at.arriving|fresh
				}
			}
		}
	}
}
