package linalg

import (
	"context"
	"slices"

	"github.com/netsway/netsway/internal/base/parallel"
	"github.com/netsway/netsway/internal/linalg/condense"
)

// condensed eliminates the fringe and iterates on the core. The fringe's equations then
// hold exactly, so a bound on the core's error is a bound on the whole.
type condensed struct {
	*resources
	sys, inner System
	fringe     *condense.Fringe
	first      *condense.Fringe // which fringe is amended from, so that rounding does not pile up
	core       method           // nil if no node is left
}

// newUndirected returns the method that suits a symmetric system.
func newUndirected(ctx context.Context, sys System, shared *resources) (method, error) {
	if condense.Worthwhile(sys.W) {
		return newCondensed(ctx, sys, shared, nil)
	}
	return newSymmetric(ctx, sys, isSpread(sys.W.Weight), shared)
}

func newCondensed(ctx context.Context, sys System, shared *resources, first *condense.Fringe) (_ method, err error) {
	c := &condensed{resources: shared, sys: sys, inner: sys, first: first}
	if first != nil {
		c.fringe = first.WithAnchor(sys.Anchor)
	}
	if c.fringe == nil {
		if c.fringe, err = condense.New(ctx, sys.W, sys.Anchor, sys.Symmetric); err != nil {
			return nil, err
		}
		c.first = c.fringe
	}
	c.inner.W, c.inner.Anchor = c.fringe.Core()
	switch {
	case len(c.inner.Anchor) == 0:
	case sys.Symmetric:
		c.core, err = newSymmetric(ctx, c.inner, isSpread(sys.W.Weight), shared)
	default:
		c.core, err = newKrylov(ctx, c.inner, shared)
	}
	return c, err
}

func (c *condensed) solve(ctx context.Context, vectors [][]float64, goal goal) error {
	space := c.vectors.lend()
	defer c.vectors.takeBack(space)
	inner := make([][]float64, min(len(vectors), c.width()))
	for l := range inner {
		inner[l] = space.next(len(c.inner.Anchor))
	}
	for batch := range slices.Chunk(vectors, c.width()) {
		inner := inner[:len(batch)]
		parallel.Each(len(batch), func(l int) { c.fringe.Fold(batch[l], inner[l], goal.transposed) })
		if c.core != nil {
			if err := c.core.solve(ctx, inner, goal); err != nil {
				return err
			}
		}
		c.fringe.Unfold(batch, inner, goal.transposed)
	}
	return ctx.Err()
}

func (c *condensed) width() int { return widthOf(c.core) }

func (c *condensed) withAnchor(ctx context.Context, anchor []float64) (method, error) {
	sys := c.sys
	sys.Anchor = anchor
	return newCondensed(ctx, sys, c.resources, c.first)
}

func (c *condensed) BatchCost() float64 {
	// The fringe is solved without lanes.
	cost := Lanes * float64(c.fringe.Entries())
	if c.core != nil {
		cost += c.core.BatchCost()
	}
	return cost
}

func (c *condensed) Bytes() int64 {
	if c.core == nil {
		return c.fringe.Bytes()
	}
	w := c.inner.W
	return c.fringe.Bytes() + c.core.Bytes() + 12*int64(len(w.Index)) + (12+8*Lanes)*int64(w.Rows())
}
