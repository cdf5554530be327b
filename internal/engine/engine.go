// Package engine computes equilibria, gains and bounds on gains. With y = 1 − x,
//
//	M y = b,   M = diag(W·1 + a⁺ + a⁻ + s) − W,   b = 2a⁻ + s(1 − x₀)
//	F = 1 − Φ,   Φ = cᵀy
//	gain of a link at v = h_v y_v / (ρ + G_vv),   G = M⁻¹,   h = Gᵀc
//
// where ρ = 1/ω is the link's resistance, 0 for a recruit. A [Prepared] network holds
// what runs can share. A [Run] holds a problem before any new link and a [State] holds it
// after some. They share the columns of G solved so far, so neither is safe for concurrent
// use; each spreads its own work over all cores.
package engine

import (
	"cmp"
	"context"
	"sync"

	"github.com/netsway/netsway/internal/base/parallel"
	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/linalg/sparse"
)

// Model is a checked problem, seen from the agent at +1. A nil slice is the default.
type Model struct {
	W         *sparse.Matrix // W[i][j] is how much i listens to j
	Symmetric bool
	Connected bool // known to be symmetric and in one piece, which saves a search

	Ours, Opponent             []int // distinct nodes
	OursWeight, OpponentWeight float64

	Stubbornness []float64 // default 0; +Inf never moves
	Innate       []float64 // default 0
	Value        []float64 // sums to 1; default 1/N

	// Self is each node's self-weight; default 0. It leaves an anchored equilibrium
	// alone, but adds to the node's say in a closed group.
	Self []float64

	Resistance float64 // 1/ω of a new link; 0 recruits

	// Scale multiplies the weight of every link at a node, old or new, of either side.
	// It is positive; default 1.
	Scale []float64
}

// Options tune the work, never the answer.
type Options struct {
	Strategy linalg.Strategy
	Memory   int64 // bytes for the graph, the solver and the columns; 0 is UsualMemory
	Several  bool  // other runs of the same request hold columns too, such as those of a folded model

	// Likely lists nodes that will probably be linked, likeliest first. Some are
	// solved along with y and h, where that costs nothing.
	Likely []int

	Solves *int // if set, the solves of every run with these options are added to it
}

func (o Options) linalg() linalg.Options {
	return linalg.Options{Strategy: o.Strategy, Memory: o.Memory}
}

// Run is a problem before any new link.
type Run struct {
	root     *basis
	model    Model
	options  Options
	capacity int   // pins that fit in memory, half of which may be links
	kept     int   // pins that are held before all are dropped; at least capacity
	spare    int64 // bytes for them
	effort   effort
	solves   int
	scratch  *sync.Pool // of *push
}

// start takes the solver of a like run, if there is one, or else from the store.
func start(ctx context.Context, model Model, options Options, shared *store, like *Run) (*Run, error) {
	e := &Run{model: model, options: options, scratch: new(sync.Pool)}
	sys, err := e.newSystem(ctx, model)
	if err != nil {
		return nil, err
	}
	var g *inverse
	if like != nil && like.root.sys.W == sys.W && !like.Direct() {
		g = &inverse{System: sys.System}
		g.solver, err = like.root.solver.WithAnchor(ctx, sys.Anchor)
	} else {
		g, err = shared.invert(ctx, sys, model.standIn(), options.linalg())
	}
	if err != nil {
		return nil, err
	}
	memory, err := divideMemory(sys, g.solver, options)
	if err != nil {
		return nil, err
	}
	e.capacity, e.kept, e.spare = memory.pins, memory.pins, memory.spare
	shared.setLimit(memory.store)
	if e.root, err = e.newBasis(ctx, sys, g, options.Likely); err != nil {
		return nil, err
	}
	return e, nil
}

// Nodes returns the number of nodes.
func (e *Run) Nodes() int { return len(e.root.y) }

// Solves counts the linear systems that the run has needed, whether or not an earlier run
// had solved them.
func (e *Run) Solves() int { return e.solves }

// counting guards [Options.Solves], which runs that start side by side share.
var counting sync.Mutex

// Count adds to [Run.Solves].
func (e *Run) Count(solves int) {
	counting.Lock()
	defer counting.Unlock()
	if e.solves += solves; e.options.Solves != nil {
		*e.options.Solves += solves
	}
}

// Direct reports whether M is factored, so that every bound on a gain is the gain.
func (e *Run) Direct() bool { return e.root.solver.Direct() }

// Symmetric reports whether G is symmetric.
func (e *Run) Symmetric() bool { return e.root.sys.Symmetric }

// Accuracy is the relative error to allow in y, h and the entries of G.
func (e *Run) Accuracy() float64 { return e.root.solver.Accuracy() }

// Diagonal returns M_vv.
func (e *Run) Diagonal(v int) float64 { return e.root.sys.diagonal[e.root.sys.head(v)] }

// Fixed reports whether v never moves, so that a link to it gains nothing.
func (e *Run) Fixed(v int) bool { return e.root.sys.role(v) == fixed }

// Group returns the lowest node of the closed group that v is in, or −1. A closed
// group hears nobody outside itself and has no link and no stubbornness. It acts as
// a single node with G_vv = 1 that any link recruits: h_v y_v is its gain.
func (e *Run) Group(v int) int {
	if e.root.sys.role(v) != closed {
		return -1
	}
	return e.root.sys.head(v)
}

// Resistance returns ρ for a new link at v.
func (e *Run) Resistance(v int) float64 {
	if e.root.sys.role(v) == closed {
		return 0
	}
	return e.model.resistance(v)
}

// With returns the state after linking the plan's nodes in order.
func (e *Run) With(ctx context.Context, plan []int) (*State, error) {
	s := e.Start()
	if err := s.Link(ctx, plan...); err != nil {
		return nil, err
	}
	return s, nil
}

// solve replaces each of the columns x by G x, and each of the rows by Gᵀx.
func (e *Run) solve(ctx context.Context, solver linalg.Solver, columns, rows [][]float64) error {
	e.Count(len(columns) + len(rows))
	return bothSides(ctx, len(columns), len(rows), func(side int) error {
		return solver.Solve(ctx, [2][][]float64{columns, rows}[side], side == 1)
	})
}

// bothSides solves for so many columns, as side 0, while it solves for so many rows, as side 1.
func bothSides(ctx context.Context, columns, rows int, solve func(side int) error) error {
	var errs [2]error
	parallel.Each(1+min(rows, 1), func(side int) {
		if side == 1 || columns > 0 {
			errs[side] = solve(side)
		}
	})
	if err := cmp.Or(errs[:]...); err != nil {
		return unsolved(ctx, err)
	}
	return ctx.Err()
}
