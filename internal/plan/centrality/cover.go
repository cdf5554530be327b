package centrality

import (
	"container/heap"
	"math"

	"github.com/netsway/netsway/internal/linalg/sparse"
)

// Cover is the state of a greedy search for group degree: a node covers itself and its listeners,
// whatever the weight of their ties.
type Cover struct {
	listeners      *sparse.Matrix
	value          []float64
	covered, taken []bool
	highest        queue // by minus the gain when last looked at, which can only have fallen
}

// NewCover returns a cover of nobody. A nil value is 1 each.
func NewCover(listeners *sparse.Matrix, value []float64) *Cover {
	n := listeners.Rows()
	c := &Cover{listeners, value, make([]bool, n), make([]bool, n), make(queue, n)}
	for v := range c.highest {
		c.highest[v] = c.rank(int32(v))
	}
	heap.Init(&c.highest)
	return c
}

// Gain returns the value of those whom v would newly cover.
func (c *Cover) Gain(v int) float64 {
	gain := c.uncovered(int32(v))
	for _, u := range c.listeners.Row(v) {
		gain += c.uncovered(u)
	}
	return gain
}

func (c *Cover) uncovered(v int32) float64 {
	switch {
	case c.covered[v]:
		return 0
	case c.value == nil:
		return 1
	}
	return c.value[v]
}

// rank rounds a gain to 32 bits, so that sums of the same values in another order draw.
func (c *Cover) rank(v int32) entry {
	fraction, exponent := math.Frexp(c.Gain(int(v)))
	return entry{-math.Ldexp(math.Round(fraction*0x1p32), exponent), v}
}

// Take adds v to the group.
func (c *Cover) Take(v int) {
	c.taken[v], c.covered[v] = true, true
	for _, u := range c.listeners.Row(v) {
		c.covered[u] = true
	}
}

// Best returns the allowed node with the largest gain, even if that is 0, and the lowest in a draw.
// It is never one that was taken or was once not allowed, and is −1 if there is none.
func (c *Cover) Best(allowed func(v int) bool) int {
	for len(c.highest) > 0 {
		top := c.highest[0]
		switch v := int(top.node); {
		case c.taken[v], !allowed(v):
			c.highest.pop()
		default:
			if c.highest[0] = c.rank(top.node); c.highest[0] == top {
				return v
			}
			heap.Fix(&c.highest, 0)
		}
	}
	return -1
}
