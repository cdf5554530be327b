package engine

import (
	"context"
	"slices"

	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/tuning"
)

// A batch of solves costs the same however few of its lanes are used, so the lanes that a
// step leaves go to the nodes that the next steps will probably need. Nothing in this file
// can change an answer.

// batch is the nodes to pin in one round.
type batch struct {
	basis *basis
	nodes []int
	size  int
}

func (b *batch) full() bool { return len(b.nodes) == b.size }

func (b *batch) add(nodes ...int) {
	for _, v := range nodes {
		served := func(u int) bool { return u == v || b.basis.sys.alike(u, v) }
		if !b.full() && !b.basis.hasColumn(v) && !slices.ContainsFunc(b.nodes, served) {
			b.nodes = append(b.nodes, v)
		}
	}
}

// prefetch returns the nodes to pin next: those needed now, and then those needed soon.
func (s *State) prefetch(ctx context.Context, q Query, needed []int) []int {
	b := s.basis
	next := &batch{basis: b, size: tuning.ColumnsPerRound}
	next.add(needed...)
	// A fold drops the pins that no link has used.
	if min(q.Ahead, s.untilFold()) > 2*next.size && b.sys.Symmetric && (linalg.SideBySide(b.solver) || b.solver.Width() == linalg.Batch) {
		next.size *= 2
	}
	if !next.full() && q.Ahead >= 2 && b.sys.Symmetric {
		s.predict(ctx, q, next)
	}
	if !next.full() {
		next.add(s.likeliest(q, false)...)
	}
	return next.nodes
}

// predict adds the winners of a rough greedy run among a few candidates. It takes the
// column of v to be x + h h_v/cᵀh: a push from v, and the network's slowest mode.
func (s *State) predict(ctx context.Context, q Query, next *batch) {
	b, steps := s.basis, min(q.Ahead, 2*linalg.Lanes+next.size)
	energy := longDot(b.sys.c, s.h)
	nodes := s.likeliest(q, true)
	if len(nodes) == 0 || !(energy > 0) {
		return
	}
	// Links lower y nearly everywhere, which favours the nodes near the opponent.
	later, fall := s.Clone(), float64(min(steps, linalg.Lanes))*s.bound(b.sys.head(nodes[0]))
	later.y = linalg.Clone(s.y)
	linalg.AddScaled(later.y, -fall/(1+fall/s.phi)/energy, s.h)
	nodes = append(nodes, later.likeliest(q, true)...)
	nodes = slices.DeleteFunc(nodes, func(v int) bool { return b.sys.role(v) != ordinary })
	slices.Sort(nodes)
	nodes = slices.Compact(nodes)

	y, h, fallen := b.sys.gather(s.y, nodes), b.sys.gather(s.h, nodes), make([]float64, len(nodes))
	pivot := func(i int) float64 {
		v := nodes[i]
		return b.engine.Resistance(v) + max(b.lower[v]-s.dropAt(v)-fallen[i], 1/b.sys.diagonal[v])
	}
	scratch := b.engine.push()
	defer b.engine.scratch.Put(scratch)
	linked := map[int]bool{}
	diagonal := func(u int) float64 {
		if s.taken[u] || linked[u] {
			return b.sys.diagonal[u] + 1/b.engine.Resistance(u)
		}
		return b.sys.diagonal[u]
	}
	for len(linked) < steps && !next.full() && ctx.Err() == nil {
		best, top := -1, 0.0
		for i, v := range nodes {
			if rank := max(h[i], 0) * y[i] / (pivot(i) * q.cost(v)); rank > top && !linked[v] {
				best, top = i, rank
			}
		}
		if best < 0 {
			return
		}
		v := nodes[best]
		if s.boundLocally(ctx, q, []int{v}, 0, b.closeWork()) {
			continue
		}
		next.add(v)
		near := scratch.column(b.sys, diagonal, v, tuning.PrefetchWork, nodes)
		yv, hv, delta := y[best], h[best], pivot(best)
		for i := range nodes {
			u := near[i] + h[i]*hv/energy
			y[i], h[i], fallen[i] = y[i]-u*yv/delta, h[i]-u*hv/delta, fallen[i]+u*u/delta
		}
		linked[v], energy = true, energy-hv*hv/delta
	}
}

// likeliest returns the candidates with the highest bounds. Unless all count, it leaves
// out those that a solve would not serve.
func (s *State) likeliest(q Query, all bool) []int {
	b, length := s.basis, shortlist
	if all {
		length *= 2
	}
	var top []ranked
	for _, part := range scan(s, q, func(top *[]ranked, v int, rank float64, _ bool, least *bar) {
		if s.moves(b.sys.head(v)) && (all || !b.hasColumn(v)) {
			*top = b.keepTop(*top, length, ranked{v, rank})
		}
		if len(*top) == length {
			*least = bar{(*top)[length-1].rank, (*top)[length-1].rank}
		}
	}) {
		top = b.keepTop(top, length, part...)
	}
	return nodesOf(top)
}
