package engine

import (
	"context"
	"slices"

	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/tuning"
)

// inverse is G for one M. It is safe for concurrent use, and the vectors that it returns
// must not be changed.
type inverse struct {
	linalg.System

	// The solver was chosen by these.
	options linalg.Options
	links   []anchorChange
	standIn float64

	solver linalg.Solver
	update *updated // the solver, if it is one
	store  *store
}

// source is a right-hand side: b, or if that is nil e_node.
type source struct {
	node       int
	b          []float64
	transposed bool
}

// wholeDiagonal stands for the diagonal of G in a store.
var wholeDiagonal = source{node: -1}

func (s source) equals(t source) bool {
	return s.node == t.node && s.transposed == t.transposed && slices.Equal(s.b, t.b)
}

// side is 0 for a column of G and 1 for a row.
func (s source) side() int {
	if s.transposed {
		return 1
	}
	return 0
}

// hasTiesOf reports whether two inverses have the same W and options.
func (g *inverse) hasTiesOf(other *inverse) bool {
	a, b := g.W, other.W
	return g.options == other.options && g.Symmetric == other.Symmetric && g.Connected == other.Connected &&
		(a == b || slices.Equal(a.Start, b.Start) && slices.Equal(a.Index, b.Index) && slices.Equal(a.Weight, b.Weight))
}

// equals reports whether two inverses would give the same bits.
func (g *inverse) equals(other *inverse) bool {
	return g.standIn == other.standIn && slices.Equal(g.links, other.links) && slices.Equal(g.Anchor, other.Anchor) && g.hasTiesOf(other)
}

// bytes leaves out a base, which is an inverse of its own.
func (g *inverse) bytes() int64 {
	if g.update != nil {
		return g.solver.Bytes() - g.update.base.solver.Bytes() + 8*int64(len(g.Anchor))
	}
	return g.solver.Bytes() + 8*int64(len(g.Anchor))
}

// apply returns G b or Gᵀb for each source. Those not in the store are solved in one batch.
func (g *inverse) apply(ctx context.Context, sources []source) ([][]float64, error) {
	solutions := make([][]float64, len(sources))
	var missing []source
	for i, of := range sources {
		if solutions[i] = g.store.solution(g, of); solutions[i] == nil {
			missing = append(missing, of)
		}
	}
	solve := g.solve
	if g.update != nil {
		solve = g.update.apply
	}
	solved, err := solve(ctx, missing)
	if err != nil {
		return nil, err
	}
	for i, of := range sources {
		if solutions[i] == nil {
			if solutions[i], solved = solved[0], solved[1:]; of.b != nil || g.solver.BatchCost() > tuning.StoredColumnWork {
				g.store.keep(item{g, of, solutions[i]})
			}
		}
	}
	return solutions, nil
}

func (g *inverse) solve(ctx context.Context, sources []source) ([][]float64, error) {
	var sides [2][]linalg.Source
	for _, of := range sources {
		sides[of.side()] = append(sides[of.side()], linalg.Source{Node: of.node, B: of.b})
	}
	var solved [2][][]float64
	err := bothSides(ctx, len(sides[0]), len(sides[1]), func(side int) (err error) {
		solved[side], err = linalg.Solutions(ctx, g.solver, len(g.Anchor), sides[side], side == 1)
		return err
	})
	if err != nil {
		return nil, err
	}
	solutions := make([][]float64, len(sources))
	for i, of := range sources {
		solutions[i], solved[of.side()] = solved[of.side()][0], solved[of.side()][1:]
	}
	return solutions, nil
}

// diagonal returns the entries of G's diagonal that cost no solve, and 0 for the others.
// The slice may be changed unless M is factored.
func (g *inverse) diagonal(ctx context.Context) (diagonal []float64, err error) {
	if diagonal = g.store.solution(g, wholeDiagonal); diagonal == nil {
		if diagonal, err = g.solver.InverseDiagonal(ctx); err != nil {
			return nil, err
		}
		g.store.keep(item{g, wholeDiagonal, diagonal})
	}
	if g.store != nil && !g.solver.Direct() {
		diagonal = linalg.Clone(diagonal)
	}
	return diagonal, nil
}
