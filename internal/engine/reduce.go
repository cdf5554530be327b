package engine

import (
	"context"
	"slices"

	"github.com/netsway/netsway/internal/linalg"
)

// Reduced is the problem as seen from a set of nodes, before any new link. A plan A
// among them reaches
//
//	Φ = Phi − H_Aᵀ (G_AA + diag Resistance_A)⁻¹ Y_A
//
// with no further solve, provided that it holds no fixed node and at most one member
// of each closed group.
type Reduced struct {
	Nodes            []int
	G                []float64 // G[i*len(Nodes)+j] is G at (Nodes[i], Nodes[j])
	H, Y, Resistance []float64
	Phi              float64
}

// Reduce returns the problem on the given nodes, for one solve for each that is not
// pinned. It keeps no column, so its memory is the square of their number.
func (e *Engine) Reduce(ctx context.Context, nodes []int) (*Reduced, error) {
	b, size := e.root, len(nodes)
	r := &Reduced{Nodes: slices.Clone(nodes), G: make([]float64, size*size), Phi: b.phi}
	heads := make([]int, size)
	for i, v := range nodes {
		heads[i] = b.sys.head(v)
		r.H, r.Y = append(r.H, b.h[heads[i]]), append(r.Y, b.y[heads[i]])
		r.Resistance = append(r.Resistance, e.Resistance(v))
	}
	take := func(j int, column []float64) {
		for i, v := range heads {
			r.G[i*size+j] = column[v]
		}
	}
	var missing []int
	for j, v := range heads {
		if p := b.pins[v]; p != nil {
			take(j, p.column)
		} else {
			missing = append(missing, j)
		}
	}
	columns := make([][]float64, min(len(missing), linalg.Batch))
	for i := range columns {
		columns[i] = linalg.Vector(len(b.y))
	}
	for batch := range slices.Chunk(missing, linalg.Batch) {
		for i, j := range batch {
			clear(columns[i])
			columns[i][heads[j]] = 1
		}
		if err := e.solve(ctx, b.solver, columns[:len(batch)], nil); err != nil {
			return nil, err
		}
		for i, j := range batch {
			take(j, columns[i])
		}
	}
	return r, nil
}

// Relaxed is the equilibrium under extra pulls.
type Relaxed struct {
	Y, H []float64 // new slices, by node
	Phi  float64
}

// Relax returns y, h and Φ with any pulls, at distinct nodes, added to M. A pull on a
// closed group wins all of it. A few pulls cost one solve for each node not pinned
// before; many cost a new solver and two solves.
func (e *Engine) Relax(ctx context.Context, pulls []Pull) (Relaxed, error) {
	b := e.root
	nodes := make([]int, len(pulls))
	for i, pull := range pulls {
		nodes[i] = pull.Node
	}
	if len(pulls) <= e.capacity/2 && (!e.Direct() || len(b.unpinned(nodes)) <= linalg.Batch) {
		if err := b.pinAll(ctx, nodes, nil); err != nil {
			return Relaxed{}, err
		}
		if result, ok := b.relaxByPins(pulls); ok {
			return result, nil
		}
	}
	solved, err := b.with(ctx, pulls, nil)
	if err != nil {
		return Relaxed{}, err
	}
	return Relaxed{b.sys.spread(solved.y), b.sys.spread(solved.h), solved.phi}, nil
}

// relaxByPins declines if the differences it needs would lose more than four digits.
func (b *basis) relaxByPins(pulls []Pull) (result Relaxed, ok bool) {
	var links elimination
	for _, pull := range pulls {
		v, p := b.sys.head(pull.Node), b.pins[b.sys.head(pull.Node)]
		if b.sys.role(v) == fixed || slices.Contains(links.pins, p) {
			continue
		}
		if b.sys.role(v) == closed {
			pull.Resistance = 0
		}
		if p.column[v] > 1e4*(pull.Resistance+1/b.sys.diagonal[v]) {
			return Relaxed{}, false
		}
		links.push(p, links.next(p, pull.Resistance))
	}
	result = Relaxed{slices.Clone(b.y), slices.Clone(b.h), b.phi}
	if len(links.pins) > 0 {
		h := links.at(b.h)
		change := links.invert(links.at(b.y), h)
		result.Phi -= dot(h, change.u)
		links.expand([]step{change}, false, func(_, lo int, u, w []float64) {
			linalg.AddScaled(result.Y[lo:], -1, u)
			linalg.AddScaled(result.H[lo:], -1, w)
		})
	}
	b.sys.spread(result.Y)
	b.sys.spread(result.H)
	return result, true
}
