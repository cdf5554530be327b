package engine

import (
	"context"
	"slices"

	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/tuning"
)

// DiagonalBounds returns a lower bound on each G_vv before any new link, which is G_vv itself wherever that
// has been solved for. The caller must not change the slice, and later work may raise its entries.
func (e *Run) DiagonalBounds(ctx context.Context) ([]float64, error) {
	if err := e.root.refresh(ctx); err != nil {
		return nil, err
	}
	return e.root.sys.byNode(e.root.lower), nil
}

// Column is a column of G and the row of the same node, which are one slice if G is symmetric.
type Column struct{ Down, Across []float64 }

// Keep lets the run hold at least so many columns before it drops them.
func (e *Run) Keep(columns int) { e.kept = max(e.kept, columns) }

// Pinned reports whether the column of v costs no solve.
func (e *Run) Pinned(v int) bool { return e.root.pins[e.root.sys.head(v)] != nil || e.Fixed(v) }

// Columns pins the nodes, and returns their whole columns of G before any new link, which the caller
// must not change. A fixed node has e_v, and the members of a closed group are all alike.
func (e *Run) Columns(ctx context.Context, nodes []int) ([]Column, error) {
	b, columns := e.root, make([]Column, len(nodes))
	for i, v := range nodes {
		if !e.Pinned(v) {
			if err := b.pinAll(ctx, nodes[i:min(len(nodes), i+linalg.Batch)], nil); err != nil {
				return nil, err
			}
		}
		if p := b.pins[b.sys.head(v)]; p != nil {
			columns[i] = Column{b.sys.byNode(p.column), b.sys.byNode(p.row)}
		} else {
			columns[i] = Column{b.unit(v), b.unit(v)}
		}
	}
	return columns, nil
}

// Expect pins the first of some nodes that will probably be linked, up to a batch. In plans of
// their own, a few at a time would each cost as much.
func (e *Run) Expect(ctx context.Context, nodes []int) error {
	missing := e.root.unpinned(nodes)
	missing = missing[:min(len(missing), 2*tuning.ColumnsPerRound)]
	if e.Direct() || len(e.root.pins)+len(missing) > e.capacity {
		return nil
	}
	return e.root.pinAll(ctx, missing, nil)
}

// Solve replaces each of the columns x by G x and each of the rows by Gᵀx, for the G of
// [Run.Columns] and x of either sign. So a closed group takes the sum of its members' x.
func (e *Run) Solve(ctx context.Context, columns, rows [][]float64) error {
	sys := e.root.sys
	vectors := slices.Concat(columns, rows)
	for _, x := range vectors {
		sys.collect(x)
	}
	if sys.Symmetric {
		columns, rows = vectors, nil
	}
	if err := e.solve(ctx, e.root.solver, columns, rows); err != nil {
		return err
	}
	for _, x := range vectors {
		sys.spread(x)
	}
	return nil
}

// Influence returns h = Gᵀc for other values c, in slices that the caller must not change. A later run
// of the same [Prepared] with those values finds them solved.
func (e *Run) Influence(ctx context.Context, values [][]float64) ([][]float64, error) {
	sys, sources := e.root.sys, make([]source, len(values))
	for i, c := range values {
		sys.collect(c)
		sources[i] = source{b: c, transposed: !sys.Symmetric}
	}
	e.Count(len(sources))
	influence, err := e.root.inverse.apply(ctx, sources)
	for i, h := range influence {
		influence[i] = sys.byNode(h)
	}
	return influence, err
}

// collect moves the entries of each closed group to its head.
func (s *system) collect(x []float64) {
	for v, head := range s.heads {
		if v != int(head) {
			x[head], x[v] = x[head]+x[v], 0
		}
	}
}

// byNode is spread for a vector that must not change.
func (s *system) byNode(x []float64) []float64 {
	if s.heads == nil {
		return x
	}
	return s.spread(linalg.Clone(x))
}

// gather returns the entries of x at the nodes' heads.
func (s *system) gather(x []float64, nodes []int) []float64 {
	entries := make([]float64, len(nodes))
	for i, v := range nodes {
		entries[i] = x[s.head(v)]
	}
	return entries
}
