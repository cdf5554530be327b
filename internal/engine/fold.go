package engine

import (
	"context"
	"slices"

	"github.com/netsway/netsway/internal/linalg"
)

// needsFold reports whether the links should become part of M before going on:
// because they fill their share of memory, or because the last one costs too many digits.
func (s *State) needsFold() bool {
	count := len(s.links.pins)
	if count == 0 {
		return false
	}
	last := s.links.pins[count-1]
	return s.untilFold() <= 0 || s.basis.cancels(last.node, last.column[last.node])
}

// untilFold is how many more links fit in their share of memory.
func (s *State) untilFold() int { return s.basis.engine.capacity/2 - len(s.links.pins) }

// cancels reports whether a link at v lowers G so far, from the given G_vv, that later
// differences would lose more than six digits.
func (b *basis) cancels(v int, diagonal float64) bool {
	return diagonal > 1e6*(b.engine.Resistance(v)+1/b.sys.diagonal[v])
}

// fold moves to a basis whose M includes the links so far.
func (s *State) fold(ctx context.Context, likely []int) error {
	old := s.basis
	old.dropPins()
	fresh, err := old.with(ctx, old.engine.pulls(s.linkedHeads()), likely)
	if err != nil {
		return err
	}
	if s.dropped == len(s.links.steps) {
		fresh.inherit(old, s.drop)
	}
	s.rebase(fresh)
	return nil
}

// linkedHeads returns the nodes of the links that are not part of the basis's M.
func (s *State) linkedHeads() []int {
	heads := make([]int, len(s.links.pins))
	for i, p := range s.links.pins {
		heads[i] = p.node
	}
	return heads
}

// pulls returns a new link at each node.
func (e *Run) pulls(nodes []int) []Pull {
	pulls := make([]Pull, len(nodes))
	for i, v := range nodes {
		pulls[i] = Pull{v, e.Resistance(v)}
	}
	return pulls
}

// linkAndFold links many of the nodes at once, and returns how many. Their gains need only
// the entries of G among them, and one fold then gives y and h, so no column is kept.
func (s *State) linkAndFold(ctx context.Context, nodes []int) (count int, err error) {
	if s.needsFold() {
		if err := s.fold(ctx, nil); err != nil {
			return 0, err
		}
	}
	b, heads := s.basis, s.linkedHeads()
	nodes = nodes[:min(len(nodes), 4*b.engine.capacity)]
	for _, v := range nodes {
		if v = b.sys.head(v); s.moves(v) && !slices.Contains(heads, v) {
			heads = append(heads, v)
		}
	}
	// Each pin's node is here its place among the heads.
	links, change, gains := elimination{steps: slices.Clone(s.links.steps)}, step{}, make([]float64, len(nodes))
	for i, p := range s.links.pins {
		links.pins = append(links.pins, b.restrict(p, i, heads))
	}
	var solved []*pin
	for ; len(links.pins) < len(heads); count++ {
		v, at := b.sys.head(nodes[count]), len(links.pins)
		if v != heads[at] {
			continue
		}
		if len(solved) == 0 {
			if solved, err = b.borrow(ctx, heads[at:]); err != nil {
				return 0, err
			}
		}
		gains[count] = links.link(b.restrict(solved[0], at, heads), b.engine.Resistance(v), s.y[v], s.h[v], &change)
		if b.cancels(v, solved[0].column[v]) {
			heads = heads[:at+1]
		}
		solved = solved[1:]
	}
	fresh, err := b.with(ctx, b.engine.pulls(heads), nodes[count:])
	if err != nil {
		return 0, err
	}
	for _, v := range heads {
		s.taken[v] = true
	}
	s.plan, s.gains = append(s.plan, nodes[:count]...), append(s.gains, gains[:count]...)
	s.rebase(fresh)
	return count, nil
}

// Folded returns the state with the plan's links made part of M, for a new solver and
// two solves however long the plan is. Their Gains are not known.
func (e *Run) Folded(ctx context.Context, plan []int) (*State, error) {
	s, err := e.folded(ctx, e.pulls(plan))
	if err != nil {
		return nil, err
	}
	for _, v := range plan {
		s.taken[e.root.sys.head(v)] = true
	}
	s.plan, s.gains = slices.Clone(plan), make([]float64, len(plan))
	return s, nil
}

// folded returns a state with no plan, whose M includes the pulls.
func (e *Run) folded(ctx context.Context, pulls []Pull) (*State, error) {
	s := e.Start()
	if len(pulls) == 0 {
		return s, nil
	}
	folded, err := e.root.with(ctx, pulls, nil)
	if err != nil {
		return nil, err
	}
	s.rebase(folded)
	return s, nil
}

// Relax returns y, h and Φ with pulls at distinct nodes, none fixed or in a closed group, as a state that is only to be read.
// It folds them, unless a new solver would cost more than their columns and those lose under four digits.
func (e *Run) Relax(ctx context.Context, pulls []Pull) (*State, error) {
	b, s, nodes := e.root, e.Start(), make([]int, len(pulls))
	for i, pull := range pulls {
		nodes[i] = pull.Node
	}
	if len(pulls) == 0 || len(pulls) > e.capacity/2 || e.Symmetric() && !e.Direct() || e.Direct() && len(b.unpinned(nodes)) > linalg.Batch {
		return e.folded(ctx, pulls)
	}
	if err := b.pinAll(ctx, nodes, nil); err != nil {
		return nil, err
	}
	var change step
	for _, pull := range pulls {
		v := pull.Node
		if b.pins[v].column[v] > 1e4*(pull.Resistance+1/b.sys.diagonal[v]) {
			return e.folded(ctx, pulls)
		}
		s.phi -= s.links.link(b.pins[v], pull.Resistance, b.y[v], b.h[v], &change)
	}
	s.y, s.h = s.links.subtract(b.y, b.h, change)
	return s, nil
}
