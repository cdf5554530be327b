package centrality

import (
	"container/heap"
	"context"

	"github.com/netsway/netsway/internal/linalg/sparse"
)

// Core scores v by the largest k such that v is in a set whose every member has listeners of total
// weight k or more within the set. With mutual ties of weight 1 that is the k-core number. It peels
// off the least heard node in turn, and never samples.
func Core(ctx context.Context, listens, listeners *sparse.Matrix, _ uint64) (score []float64, sampled bool, err error) {
	n := listens.Rows()
	heard, peeled, least := make([]float64, n), make([]bool, n), make(queue, n)
	for v := range heard {
		heard[v] = listeners.RowSum(v)
		least[v] = entry{heard[v], int32(v)}
	}
	heap.Init(&least)
	score = make([]float64, n)
	for level, left := 0.0, n; left > 0; {
		u := least.pop().node
		if peeled[u] {
			continue
		}
		if left--; left%4096 == 0 && ctx.Err() != nil {
			return nil, false, ctx.Err()
		}
		// Summing afresh drops the rounding that the subtractions left.
		within := 0.0
		for q := listeners.Start[u]; q < listeners.Start[u+1]; q++ {
			if !peeled[listeners.Index[q]] {
				within += listeners.At(q)
			}
		}
		level = max(level, within)
		score[u], peeled[u] = level, true
		for q := listens.Start[u]; q < listens.Start[u+1]; q++ {
			if v := listens.Index[q]; !peeled[v] && heard[v] > level {
				heard[v] -= listens.At(q)
				least.push(entry{heard[v], v})
			}
		}
	}
	return levelDraws(score), false, nil
}
