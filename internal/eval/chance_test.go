package eval

import (
	"math"
	"slices"
	"testing"

	"github.com/netsway/netsway/internal/eval/outcome"
	"github.com/netsway/netsway/internal/problem"
)

func TestEachChanceComesTrueInItsShareOfThePatternsAndOfASample(t *testing.T) {
	var r randomChanges
	chances := []float64{0, 0.13, 0.5, 0.7, 0.99, 1}
	for v, p := range chances {
		r.add(problem.Chance{Key: v, Probability: p, Changes: []outcome.Change{{Node: v}}})
	}
	for tolerance, all := range map[float64][]realization{1e-15: r.patterns(), 1.0 / 64: r.sample(&sampler{seed: 3}, 1, 64)} {
		for v, p := range chances {
			share := 0.0
			for _, one := range all {
				if slices.Contains(one.changes, outcome.Change{Node: v}) {
					share += one.probability
				}
			}
			if !(math.Abs(share-p) <= tolerance) {
				t.Errorf("a chance of %v comes true in %v of %d realizations", p, share, len(all))
			}
		}
	}
}
