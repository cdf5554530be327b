package engine

import (
	"context"
	"slices"
)

// Entries returns the number of nodes and ties, which the cost of a solve grows with.
func (e *Engine) Entries() int { return len(e.root.y) + len(e.root.sys.W.Index) }

// MostLinks is how many links a state holds before it folds them into M, after which
// [State.Without] is slow.
func (e *Engine) MostLinks() int { return e.capacity/2 - 1 }

// SpareBytes is the memory that the pins may fill, and that [Engine.Release] frees.
func (e *Engine) SpareBytes() int64 { return e.spare }

// Release drops the pinned columns that no state uses.
func (e *Engine) Release() { e.root.dropPins() }

// Cross returns column v and row v of G before any new link, for a v that can move.
// The caller must not change them.
func (e *Engine) Cross(ctx context.Context, v int) (column, row []float64, err error) {
	if err := e.root.pinAll(ctx, []int{v}, nil); err != nil {
		return nil, nil, err
	}
	p := e.root.pins[e.root.sys.head(v)]
	return p.column, p.row, nil
}

// Floor returns a lower bound on each G_vv before any new link, which is G_vv itself
// at a pinned node. The caller must not change it, and later solves may raise it.
func (e *Engine) Floor(ctx context.Context) ([]float64, error) {
	err := e.root.refresh(ctx)
	return e.root.floor, err
}

// Folded returns the state with the plan's links made part of M, for a new solver and
// two solves however long the plan is. Their Gains are not known.
func (e *Engine) Folded(ctx context.Context, plan []int) (*State, error) {
	s := e.Start()
	if len(plan) == 0 {
		return s, nil
	}
	pulls := make([]Pull, len(plan))
	for i, v := range plan {
		pulls[i] = Pull{v, e.resistance}
		s.taken[e.root.sys.head(v)] = true
	}
	folded, err := e.root.with(ctx, pulls, nil)
	if err != nil {
		return nil, err
	}
	s.rebase(folded)
	s.plan, s.gains = slices.Clone(plan), make([]float64, len(plan))
	return s, nil
}
