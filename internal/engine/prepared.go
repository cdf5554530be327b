package engine

import (
	"context"

	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/linalg/sparse"
)

// Prepared is a network with the solvers and solutions that its runs can share. It is safe
// for concurrent use. A run's answers, and the solves that it counts, are bit for bit
// those of a fresh Prepared.
type Prepared struct {
	w                    *sparse.Matrix
	symmetric, connected bool
	store                store
}

// Prepare returns at once; the first run does the work. Connected says that w is known
// to be symmetric and in one piece.
func Prepare(w *sparse.Matrix, symmetric, connected bool) *Prepared {
	return &Prepared{w: w, symmetric: symmetric, connected: connected}
}

// Start finds the equilibrium. A model on another matrix shares nothing, and nor does a nil Prepared.
func (p *Prepared) Start(ctx context.Context, model Model, options Options) (*Run, error) {
	if p == nil || model.W != p.w {
		return New(ctx, model, options)
	}
	model.Symmetric, model.Connected = p.symmetric, p.connected
	return start(ctx, model, options, &p.store, nil)
}

// New starts a run that shares nothing. It takes less time and memory than the first run
// of a [Prepared], and agrees with it to within [Run.Accuracy].
func New(ctx context.Context, model Model, options Options) (*Run, error) {
	return start(ctx, model, options, nil, nil)
}

// Like is [New], but where the ties are those of e it saves most of setting up an iterative solver.
func (e *Run) Like(ctx context.Context, model Model, options Options) (*Run, error) {
	return start(ctx, model, options, nil, e)
}

// invert returns the inverse of a system, using what the store has of it. Which kind of
// solver it gets never depends on the store's contents.
func (s *store) invert(ctx context.Context, sys *system, standIn float64, options linalg.Options) (*inverse, error) {
	g := &inverse{System: sys.System, options: options, links: sys.links, standIn: standIn, store: s}
	if stored := s.inverse(g.equals); stored != nil {
		return stored, nil
	}
	var err error
	if s == nil {
		g.solver, err = linalg.New(ctx, sys.System, options)
		return g, err
	}
	// Whether to factor, and the order to do it in, depend only on the ties.
	kin := s.inverse(g.hasTiesOf)
	if kin == nil {
		g.solver, err = linalg.Factored(ctx, sys.System, options)
	} else if kin.solver.Direct() {
		g.solver, err = kin.solver.WithAnchor(ctx, sys.Anchor)
	}
	if g.solver == nil && err == nil {
		err = s.iterate(ctx, g, sys)
	}
	if err != nil {
		return nil, err
	}
	s.keep(item{inverse: g})
	return g, nil
}

// iterate gives g an iterative solver: if it can, an update of a base that others share.
func (s *store) iterate(ctx context.Context, g *inverse, sys *system) (err error) {
	options := g.options
	options.Strategy = linalg.Iterative
	if baseSystem, changes := sys.base(g.standIn); changes != nil {
		base := &inverse{System: baseSystem, options: options, store: s}
		base.options.Accuracy = linalg.Tolerance / mostGrowth
		if stored := s.inverse(base.equals); stored != nil {
			base = stored
		} else if base.solver, err = linalg.New(ctx, baseSystem, base.options); err != nil {
			return err
		}
		// A base that cannot be solved so exactly is no reason to fail.
		if g.update, _ = newUpdated(ctx, base, sys.Anchor, changes); g.update != nil {
			g.solver = g.update
			return nil
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	g.solver, err = linalg.New(ctx, sys.System, options)
	return err
}
