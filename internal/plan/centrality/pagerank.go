package centrality

import (
	"context"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/base/parallel"
	"github.com/netsway/netsway/internal/linalg/sparse"
)

// PageRank flows from each listener to those they listen to, in proportion to the weights:
//
//	r_j = 0.15/N + 0.85 Σ_i r_i W_ij / Σ_k W_ik
//
// and the rank of one who listens to nobody is shared by all. This is the power method; that of
// gonum needs a copy of the graph, and starts at random.
func PageRank(ctx context.Context, listens, listeners *sparse.Matrix, _ uint64) (rank []float64, sampled bool, err error) {
	const damping, tolerance, block = 0.85, 1e-10, 1 << 12
	const passes = 150 // 2·0.85¹⁵⁰ is below the tolerance, so any change after that is rounding
	n := listens.Rows()
	attention := make([]float64, n)
	for i := range attention {
		attention[i] = listens.RowSum(i)
	}
	rank, sent := slices.Repeat([]float64{1 / float64(n)}, n), make([]float64, n)
	for pass, change := 0, 1.0; pass < passes && change > tolerance; pass++ {
		if err := ctx.Err(); err != nil {
			return nil, false, err
		}
		unsent := parallel.Sum(n, block, func(lo, hi int) (sum float64) {
			for i := lo; i < hi; i++ {
				if attention[i] == 0 {
					sum += rank[i]
				} else {
					sent[i] = rank[i] / attention[i]
				}
			}
			return sum
		})
		share := (1 - damping + damping*unsent) / float64(n)
		change = parallel.Sum(n, block, func(lo, hi int) (sum float64) {
			for j := lo; j < hi; j++ {
				next := share + damping*listeners.RowProduct(j, sent)
				sum += math.Abs(next - rank[j])
				rank[j] = next
			}
			return sum
		})
	}
	return levelDraws(rank), false, nil
}
