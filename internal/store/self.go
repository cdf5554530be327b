package store

import (
	"cmp"
	"math"
	"slices"
)

// maxSelfWeight leaves room to add a node's self-weight to the weights of all its ties.
const maxSelfWeight = math.MaxFloat64 / 4

// loop is a tie from a node to itself.
type loop struct {
	node   Key
	weight float64
}

// selfWeights turns loops into a diagonal, or nil. Repeats add up if summed, in rising order
// so that the order of the input cannot change the rounding.
func selfWeights(n int, loops []loop, summed bool) []float64 {
	if len(loops) == 0 {
		return nil
	}
	self := make([]float64, n)
	if !summed {
		for _, l := range loops {
			self[l.node] = 1
		}
		return self
	}
	slices.SortFunc(loops, func(a, b loop) int { return cmp.Compare(a.weight, b.weight) })
	for _, l := range loops {
		self[l.node] = min(self[l.node]+l.weight, maxSelfWeight)
	}
	return self
}

// loopsOf lists the self-weights as ties.
func loopsOf(self []float64) (loops batch) {
	for v, weight := range self {
		if weight > 0 {
			loops.ends, loops.weights = append(loops.ends, Key(v), Key(v)), append(loops.weights, weight)
		}
	}
	return loops
}

// SelfWeight returns how much v listens to itself.
func (g *Graph) SelfWeight(v int) float64 {
	if g.self == nil {
		_ = g.Out().Start[1:][v] // a node out of range panics all the same
		return 0
	}
	return g.self[v]
}
