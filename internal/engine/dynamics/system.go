package dynamics

import (
	"math"

	"github.com/netsway/netsway/internal/base/parallel"
	"github.com/netsway/netsway/internal/engine"
	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/linalg/sparse"
)

// System is the step x_i ← (Σ_j W_ij x_j + self_i x_i + Drive_i) / Heard_i. Someone who hears
// nothing, or is infinitely stubborn, stays where they are.
type System struct {
	W      *sparse.Matrix
	Anchor []float64 // the weight of links and stubbornness
	Drive  []float64 // the same, times the opinions that they pull towards
	Heard  []float64

	self, value []float64
}

// NewSystem returns the step of a model.
func NewSystem(m engine.Model) System {
	n := m.W.Rows()
	s := System{m.W, linalg.Vector(n), linalg.Vector(n), linalg.Vector(n), m.Self, m.Value}
	for v, pull := range m.Stubbornness {
		s.Anchor[v] = pull
		if m.Innate != nil && !math.IsInf(pull, 1) {
			s.Drive[v] = pull * m.Innate[v]
		}
	}
	link := func(nodes []int, weight, opinion float64) {
		for _, v := range nodes {
			s.Anchor[v] += weight * m.ScaleAt(v)
			s.Drive[v] += weight * m.ScaleAt(v) * opinion
		}
	}
	link(m.Ours, m.OursWeight, +1)
	link(m.Opponent, m.OpponentWeight, -1)
	for v := range s.Heard {
		s.Heard[v] = s.Anchor[v] + s.Self(v) + m.W.RowSum(v)
	}
	return s
}

// Self returns the weight that v gives to their own opinion.
func (s *System) Self(v int) float64 {
	if s.self == nil {
		return 0
	}
	return s.self[v]
}

// Fixed reports whether v is infinitely stubborn.
func (s *System) Fixed(v int) bool { return math.IsInf(s.Heard[v], 1) }

// Still reports whether v keeps their opinion at every step.
func (s *System) Still(v int) bool { return s.Heard[v] == 0 || s.Fixed(v) }

// Step writes to next the opinions one step after last.
func (s *System) Step(next, last []float64) {
	parallel.Blocks(len(next), 4*block, func(lo, hi int) { s.stepRows(next, last, lo, hi) })
}

func (s *System) stepRows(next, last []float64, lo, hi int) {
	s.W.Products(next[lo:hi], lo, last)
	s.Finish(next, last, lo, hi)
}

// Finish completes a step on the rows from lo to hi−1, where next holds W times last.
func (s *System) Finish(next, last []float64, lo, hi int) {
	for v := lo; v < hi; v++ {
		if s.Still(v) {
			next[v] = last[v]
		} else {
			next[v] = (next[v] + s.Self(v)*last[v] + s.Drive[v]) / s.Heard[v]
		}
	}
}
