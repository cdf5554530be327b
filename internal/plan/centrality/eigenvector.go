package centrality

import (
	"context"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/base/parallel"
	"github.com/netsway/netsway/internal/linalg/sparse"
	"github.com/netsway/netsway/internal/tuning"
)

// Eigenvector scores v in proportion to the scores of its listeners, each times the tie's weight,
// scaled to sum 1. Everyone also listens to everyone with a millionth of the mean attention, so
// that there is just one such vector even on a network in pieces or with no cycle: it is Katz's
// score, very near its limit. The power method stops after a fixed count of work, and if it has
// not settled by then, as on a long chain, sampled is true.
func Eigenvector(ctx context.Context, _, listeners *sparse.Matrix, _ uint64) (score []float64, sampled bool, err error) {
	const faint, settled, block = 1e-6, 1e-12, 4096
	n := listeners.Rows()
	score, next := slices.Repeat([]float64{1 / float64(n)}, n), make([]float64, n)
	if len(listeners.Index) == 0 {
		return score, false, ctx.Err()
	}
	attention := 0.0
	for v := range n {
		attention += listeners.RowSum(v) / float64(n)
	}
	for range max(300, tuning.PowerWork/(n+len(listeners.Index)+1000)) {
		if err := ctx.Err(); err != nil {
			return nil, false, err
		}
		eigenvalue := parallel.Sum(n, block, func(lo, hi int) (sum float64) {
			for v := lo; v < hi; v++ {
				next[v] = listeners.RowProduct(v, score)/attention + faint/float64(n)
				sum += next[v]
			}
			return sum
		})
		// Keeping a part of the old vector damps the swing on a network with two sides.
		moving := parallel.Sum(n, block, func(lo, hi int) (count float64) {
			for v := lo; v < hi; v++ {
				change := next[v]/eigenvalue - score[v]
				if score[v] += 0.75 * change; math.Abs(change) > settled*score[v] {
					count++
				}
			}
			return count
		})
		if moving == 0 {
			return levelDraws(score), false, nil
		}
	}
	return levelDraws(score), true, nil
}
