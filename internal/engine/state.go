package engine

import (
	"maps"
	"slices"
)

// State is the problem after some links.
type State struct {
	basis *basis
	plan  []int
	gains []float64
	taken map[int]bool // heads of the plan's nodes

	links elimination // those of the plan that are not part of the basis's M
	y, h  []float64
	phi   float64

	// drop is how far the first dropped of the links have lowered G_vv; nil for none.
	drop    []float64
	dropped int

	// The vectors are copied before they change, unless no basis or other state has them.
	ownsYH, ownsDrop bool
}

// Start returns the state with no new link.
func (e *Run) Start() *State {
	s := &State{taken: map[int]bool{}}
	s.rebase(e.root)
	return s
}

func (s *State) rebase(b *basis) {
	*s = State{basis: b, plan: s.plan, gains: s.gains, taken: s.taken, y: b.y, h: b.h, phi: b.phi}
}

// Clone returns an independent copy. Its cost grows with the plan, not with the network.
func (s *State) Clone() *State {
	s.ownsYH, s.ownsDrop = false, false
	t := *s
	t.plan, t.gains, t.links = slices.Clone(s.plan), slices.Clone(s.gains), s.links.clone()
	t.taken = maps.Clone(s.taken)
	return &t
}

// Run returns the run that the state began from.
func (s *State) Run() *Run { return s.basis.engine }

// Plan returns the linked nodes in order. The caller must not change it.
func (s *State) Plan() []int { return s.plan }

// Gains returns what each link of Plan added to the mean, after those before it.
func (s *State) Gains() []float64 { return s.gains }

// Phi returns Φ = cᵀy.
func (s *State) Phi() float64 { return s.phi }

// Mean returns the mean opinion F = 1 − Φ.
func (s *State) Mean() float64 { return min(1, max(-1, 1-s.phi)) }

// Y returns y_v = 1 − x_v.
func (s *State) Y(v int) float64 { return s.y[s.basis.sys.head(v)] }

// H returns h_v.
func (s *State) H(v int) float64 { return s.h[s.basis.sys.head(v)] }

// Influence returns h by node, which the caller must not change.
func (s *State) Influence() []float64 { return s.basis.sys.byNode(s.h) }

// Opinions returns a new slice of everyone's opinion x.
func (s *State) Opinions() []float64 {
	x := make([]float64, len(s.y))
	for v := range x {
		x[v] = min(1, max(-1, 1-s.Y(v)))
	}
	return x
}

// moves reports whether a link at the head v would change anything.
func (s *State) moves(v int) bool { return s.basis.sys.role(v) != fixed && !s.taken[v] }
