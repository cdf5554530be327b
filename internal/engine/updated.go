package engine

import (
	"context"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/linalg/sparse"
	"github.com/netsway/netsway/internal/tuning"
)

// A symmetric M is a base M⁰, which does not depend on whom the agents link to, plus their
// few links. Where nothing else holds a component, M⁰ has a stand-in anchor at its best
// connected node, which a last link of negative weight takes away again. By the Woodbury
// identity, the base's columns then serve every choice of links.
//
// With A = 1 + Σ w_v G⁰_vv over the links and B = 1 + Σ |w_v| G_vv over the stand-ins, the
// update multiplies a relative error in the energy norm by at most √B (√A + √(A + B)). It is
// used only where that is at most mostGrowth, and the base is solved so much more exactly.
const mostGrowth = 16

// anchorChange is a weight added to M_vv, and the anchor at v before it.
type anchorChange struct {
	node           int
	weight, before float64
}

// base returns M⁰ and the changes that make it M, or none if an update would not do.
func (s *system) base(standIn float64) (base linalg.System, changes []anchorChange) {
	least := 1.0 // of A
	for _, link := range s.links {
		least += link.weight / s.diagonal[link.node]
	}
	if !s.Symmetric || len(s.links) == 0 || len(s.links) > tuning.SharedBaseLinks || 4*least > mostGrowth*mostGrowth {
		return base, nil
	}
	base, changes = s.System, slices.Clone(s.links)
	base.Anchor = linalg.Clone(s.Anchor)
	for _, link := range s.links {
		base.Anchor[link.node] = link.before
	}
	for _, v := range unheldHubs(base) {
		base.Anchor[v], changes = standIn, append(changes, anchorChange{v, -standIn, standIn})
	}
	return base, changes
}

// unheldHubs returns the node with the most ties in each component that has no anchor.
func unheldHubs(sys linalg.System) []int {
	const held = -1
	var label []int32
	count := 1
	if !sys.Connected {
		label, count = sparse.SymmetricComponents(sys.W)
	}
	hubs, degree := make([]int, count), make([]int, count)
	for v, anchor := range sys.Anchor {
		own := int32(0)
		if label != nil {
			own = label[v]
		}
		if ties := len(sys.W.Row(v)); anchor > 0 {
			hubs[own] = held
		} else if hubs[own] != held && ties >= degree[own] {
			hubs[own], degree[own] = v, ties+1
		}
	}
	return slices.DeleteFunc(hubs, func(v int) bool { return v == held })
}

// updated is a [linalg.Solver] for a base with some changes to its anchors.
type updated struct {
	base     *inverse
	anchor   []float64 // after the changes
	changes  elimination
	weights  []float64 // of the changes
	standIns float64   // B
}

// newUpdated returns nil if the update would lose too much.
func newUpdated(ctx context.Context, base *inverse, anchor []float64, changes []anchorChange) (*updated, error) {
	sources := make([]source, len(changes))
	for i, change := range changes {
		sources[i].node = change.node
	}
	columns, err := base.apply(ctx, sources)
	if err != nil {
		return nil, err
	}
	u, a, b := &updated{base: base, anchor: anchor}, 1.0, 1.0
	for i, change := range changes {
		p := &pin{change.node, columns[i], columns[i]}
		next := u.changes.next(p, 1/change.weight)
		u.changes.push(p, next)
		u.weights = append(u.weights, change.weight)
		if change.weight > 0 {
			a += change.weight * p.column[p.node]
		} else {
			b += math.Abs(1/(change.weight*next.pivot) - 1)
		}
	}
	if growth := math.Sqrt(b) * (math.Sqrt(a) + math.Sqrt(a+b)); !(growth <= mostGrowth) {
		return nil, nil
	}
	u.standIns = b
	return u, nil
}

// apply is [inverse.solve], by way of the base's store.
func (u *updated) apply(ctx context.Context, sources []source) ([][]float64, error) {
	from := make([][]float64, len(sources))
	var rest []source
	for i, of := range sources {
		if from[i] = u.fromLinks(of.b); from[i] == nil {
			rest = append(rest, of)
		}
	}
	solved, err := u.base.apply(ctx, rest)
	if err != nil {
		return nil, err
	}
	solutions := make([][]float64, len(sources))
	for i := range sources {
		solutions[i] = from[i]
		if from[i] == nil {
			solutions[i], from[i], solved = linalg.Uncleared(len(u.anchor)), solved[0], solved[1:]
		}
	}
	u.correct(solutions, from)
	return solutions, nil
}

// fromLinks returns G⁰b if b is 0 away from the changes, as it is when nobody is stubborn.
// Otherwise it returns nil.
func (u *updated) fromLinks(b []float64) []float64 {
	if b == nil {
		return nil
	}
	weights := make([]float64, len(u.changes.pins))
	for v, entry := range b {
		if entry != 0 {
			at := slices.IndexFunc(u.changes.pins, func(p *pin) bool { return p.node == v })
			if at < 0 {
				return nil
			}
			weights[at] = entry
		}
	}
	x := linalg.Vector(len(b))
	u.changes.expand([]step{{u: weights}}, true, func(_, lo int, sum, _ []float64) { copy(x[lo:], sum) })
	return x
}

// correct turns solutions of the base into those of M.
func (u *updated) correct(to, from [][]float64) {
	currents := make([]step, len(from))
	for i, x := range from {
		at := u.changes.at(x)
		currents[i] = u.changes.invert(at, at)
	}
	u.changes.expand(currents, true, func(i, lo int, fall, _ []float64) {
		copy(to[i][lo:], from[i][lo:lo+len(fall)])
		linalg.AddScaled(to[i][lo:], -1, fall)
	})
}

func (u *updated) Solve(ctx context.Context, vectors [][]float64, transposed bool) error {
	err := u.base.solver.Solve(ctx, vectors, transposed)
	if err == nil {
		u.correct(vectors, vectors)
	}
	return err
}

// SolveWithin finds the currents j in the changes from their columns, and then solves
// M⁰x = b − j to within δ. A walk ends at some link with a chance of at most 1, so the error
// is at most (1 + B) δ + B max |x_v − j_v/w_v|. If that is too large, M gets its own solver.
func (u *updated) SolveWithin(ctx context.Context, vectors [][]float64, transposed bool, within float64) error {
	solutions, currents := make([][]float64, len(vectors)), make([][]float64, len(vectors))
	for i, b := range vectors {
		at := make([]float64, len(u.changes.pins))
		for j, p := range u.changes.pins {
			at[j] = longDot(p.column, b)
		}
		solutions[i], currents[i] = linalg.Clone(b), u.changes.invert(at, at).u
		for j, p := range u.changes.pins {
			solutions[i][p.node] -= currents[i][j]
		}
	}
	delta := within / (2 + 2*u.standIns)
	if err := u.base.solver.SolveWithin(ctx, solutions, transposed, delta); err != nil {
		return err
	}
	var failed [][]float64
	for i, x := range solutions {
		mismatch := 0.0
		for j, p := range u.changes.pins {
			mismatch = max(mismatch, math.Abs(x[p.node]-currents[i][j]/u.weights[j]))
		}
		if (1+u.standIns)*delta+u.standIns*mismatch <= within {
			copy(vectors[i], x)
		} else {
			failed = append(failed, vectors[i])
		}
	}
	if failed == nil {
		return nil
	}
	solver, err := u.WithAnchor(ctx, u.anchor)
	if err != nil {
		return err
	}
	return solver.SolveWithin(ctx, failed, transposed, within)
}

func (u *updated) WithAnchor(ctx context.Context, anchor []float64) (linalg.Solver, error) {
	return u.base.solver.WithAnchor(ctx, anchor)
}

func (u *updated) InverseDiagonal(context.Context) ([]float64, error) {
	return linalg.Vector(len(u.anchor)), nil
}

func (u *updated) Accuracy() float64  { return linalg.Tolerance }
func (u *updated) Width() int         { return u.base.solver.Width() }
func (u *updated) Direct() bool       { return false }
func (u *updated) BatchCost() float64 { return u.base.solver.BatchCost() }

func (u *updated) Bytes() int64 {
	return u.base.solver.Bytes() + 8*int64(len(u.changes.pins)*len(u.anchor))
}
