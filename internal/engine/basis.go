package engine

import (
	"context"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/tuning"
)

// basis is a system with its solver, and all that has been learnt of its inverse.
type basis struct {
	engine  *Run
	sys     *system
	inverse *inverse
	solver  linalg.Solver // the inverse's
	y, h    []float64
	phi     float64

	// These are set only if M is symmetric and not factored.
	energy     float64 // cᵀh
	refinesAll bool

	pins  map[int]*pin
	twins map[int]*pin // for a node with no pin, that of a twin

	// lower bounds G_vv from below, and equals it where known. It only ever rises.
	lower  []float64
	known  []bool // nil once the whole diagonal is known
	bounds *pinBounds
	fresh  []*pin          // solved, but not yet used to raise lower
	pushed map[int]float64 // the work that a node's local bound has had
}

// newBasis solves for y and h, and for as many likely nodes as go in the same batch.
func (e *Run) newBasis(ctx context.Context, sys *system, g *inverse, likely []int) (*basis, error) {
	b := &basis{
		engine: e, sys: sys, inverse: g, solver: g.solver,
		pins: map[int]*pin{}, twins: map[int]*pin{}, pushed: map[int]float64{},
	}
	// M·1 = anchor, so where every anchor holds one opinion, y is known without a solve.
	sources := []source{{b: sys.c, transposed: !sys.Symmetric}}
	level, same := sys.unanimous()
	if !same {
		sources = append(sources, source{b: sys.b})
	}
	width := b.solver.Width()
	spare := width - 1
	if !same && sys.Symmetric { // otherwise y and h are on different sides
		spare--
	}
	nodes := b.unpinned(likely)
	pins, solutions, err := b.solveWith(ctx, nodes[:max(0, min(spare, len(nodes), tuning.ColumnsPerRound*width/linalg.Lanes))], sources)
	if err != nil {
		return nil, err
	}
	b.h = solutions[0]
	if same {
		b.y = linalg.Constant(len(b.h), level)
	} else {
		b.y = solutions[1]
	}
	if err := b.refineUnbalanced(ctx, pins, !same, true); err != nil {
		return nil, err
	}
	b.record(pins)
	b.phi = longDot(sys.c, b.y)
	return b, nil
}

// unpinned returns the distinct heads of nodes that can move and have no pin.
func (b *basis) unpinned(nodes []int) []int {
	var missing []int
	seen := map[int]bool{}
	for _, v := range nodes {
		if v = b.sys.head(v); b.pins[v] == nil && !seen[v] && b.sys.role(v) != fixed {
			missing, seen[v] = append(missing, v), true
		}
	}
	return missing
}

// pinAll makes sure that the nodes have pins. If memory is short it first drops all
// others but those in keep.
func (b *basis) pinAll(ctx context.Context, nodes []int, keep []*pin) error {
	missing := b.unpinned(nodes)
	if len(missing) == 0 {
		return nil
	}
	if len(b.pins)+len(missing) > b.engine.kept {
		keep = slices.Clone(keep)
		for _, v := range nodes {
			if p := b.pins[b.sys.head(v)]; p != nil && !slices.Contains(keep, p) {
				keep = append(keep, p)
			}
		}
		b.dropPins()
		b.record(keep)
		missing = b.unpinned(missing)
	}
	missing = slices.DeleteFunc(missing, b.pinFromTwin)
	pins, err := b.solve(ctx, missing)
	if err == nil {
		b.record(pins)
	}
	return err
}

// pinFromTwin pins v without a solve, if a twin has a pin.
func (b *basis) pinFromTwin(v int) bool {
	twin := b.twins[v]
	if twin != nil {
		column := linalg.Clone(twin.column)
		column[v], column[twin.node] = column[twin.node], column[v]
		b.record([]*pin{{v, column, column}})
	}
	return twin != nil
}

// hasColumn reports whether linking v needs no solve.
func (b *basis) hasColumn(v int) bool {
	v = b.sys.head(v)
	return b.pins[v] != nil || b.twins[v] != nil
}

func (b *basis) dropPins() {
	clear(b.pins)
	clear(b.twins)
	b.bounds, b.fresh = nil, nil
}

func (b *basis) record(pins []*pin) {
	for _, p := range pins {
		b.pins[p.node] = p
	}
	if !b.solver.Direct() {
		b.fresh = append(b.fresh, pins...)
	}
}

// solve returns new pins for the heads.
func (b *basis) solve(ctx context.Context, heads []int) ([]*pin, error) {
	pins, _, err := b.solveWith(ctx, heads, nil)
	if err != nil {
		return nil, err
	}
	return pins, b.refineUnbalanced(ctx, pins, false, false)
}

// solveWith solves for some other sources in the same batch as the heads.
func (b *basis) solveWith(ctx context.Context, heads []int, others []source) (pins []*pin, solutions [][]float64, err error) {
	sources, sides := slices.Clone(others), 1
	for _, v := range heads {
		sources = append(sources, source{node: v})
		if !b.sys.Symmetric {
			sources, sides = append(sources, source{node: v, transposed: true}), 2
		}
	}
	b.engine.Count(len(sources))
	if solutions, err = b.inverse.apply(ctx, sources); err != nil {
		return nil, nil, err
	}
	for i, v := range heads {
		at := len(others) + sides*i
		pins = append(pins, &pin{v, solutions[at], solutions[at+sides-1]})
	}
	return pins, solutions[:len(others)], nil
}

func (b *basis) unit(v int) []float64 { return linalg.Source{Node: v}.Vector(len(b.sys.b)) }

// isKnown reports whether lower is G_vv itself at the head v.
func (b *basis) isKnown(v int) bool {
	return b.known == nil || b.known[v] || b.sys.role(v) != ordinary
}

// refresh brings lower up to date. Evaluating a plan never needs it.
func (b *basis) refresh(ctx context.Context) (err error) {
	if b.lower == nil {
		if b.lower, err = b.inverse.diagonal(ctx); err != nil || b.solver.Direct() {
			return err
		}
		b.known = make([]bool, len(b.y))
	} else if b.known == nil || len(b.fresh) == 0 && b.bounds != nil {
		return nil
	}
	for _, p := range b.fresh {
		b.lower[p.node], b.known[p.node] = p.column[p.node], true
		if b.twins[p.node] != nil {
			continue
		}
		for v := range b.sys.twinsOf(p.node, math.Inf(1)) {
			b.lower[v], b.known[v], b.twins[v] = p.column[p.node], true, p
		}
	}
	started := b.bounds != nil
	if !started {
		b.bounds = newPinBounds(b.sys, b.h, b.energy, b.mostGrounded())
	}
	if grew := b.bounds.add(b.fresh); grew || !started {
		b.bounds.raise(b.lower, b.known)
	}
	b.fresh = nil
	return nil
}

// mostGrounded is how many pins go into the bound on the whole diagonal.
func (b *basis) mostGrounded() int {
	capacity := b.engine.capacity
	if !b.sys.Symmetric {
		return capacity
	}
	return max(min(capacity/2, tuning.GroundedColumns), int(b.solver.BatchCost())/(12*len(b.y)))
}

// inherit takes over what an older basis knew of the diagonal, which links have since
// lowered by drop. Without this a long plan would solve the same contenders after every fold.
func (b *basis) inherit(old *basis, drop []float64) {
	if old.known == nil || b.solver.Direct() {
		return
	}
	b.lower, b.known = linalg.Vector(len(drop)), make([]bool, len(drop))
	for v, lower := range old.lower {
		// A difference that loses more than a digit is not worth keeping.
		left, resistance := lower-drop[v], b.engine.model.resistance(v)
		if 10*(resistance+left) > resistance+lower {
			b.lower[v], b.known[v] = left, old.known[v]
		}
	}
}

// with returns a new basis whose M includes the pulls.
func (b *basis) with(ctx context.Context, pulls []Pull, likely []int) (*basis, error) {
	sys := b.sys.with(pulls)
	var solver linalg.Solver
	var err error
	if sys.W == b.sys.W {
		solver, err = b.solver.WithAnchor(ctx, sys.Anchor)
	} else if b.solver.Direct() {
		solver, err = linalg.New(ctx, sys.System, linalg.Options{Strategy: linalg.Direct})
	} else {
		solver, err = linalg.New(ctx, sys.System, b.engine.options.linalg())
	}
	if err != nil {
		return nil, err
	}
	return b.engine.newBasis(ctx, sys, &inverse{System: sys.System, solver: solver}, likely)
}
