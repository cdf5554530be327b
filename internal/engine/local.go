package engine

import (
	"context"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/base/parallel"
	"github.com/netsway/netsway/internal/tuning"
)

// tightenLocally raises the lower bound on G_vv, with no solve, where that may spare one: a little at
// each of a crowd of contenders, and then more at the nodes that would be pinned next. M must
// be symmetric. It returns the new ranking.
func (s *State) tightenLocally(ctx context.Context, q Query, r ranking, pinned int) ranking {
	b := s.basis
	effort, cost := &b.engine.effort, b.solver.BatchCost()
	rank := max(r.leader.rank, q.Above)
	if rank > 0 && effort.allowsLocalBounds(pinned, r.contenders, cost) {
		// A sample shows whether the rest of a large crowd is worth the work.
		nodes := s.above(q, rank)
		for _, stride := range []int{1 + len(nodes)/(64*tuning.ColumnsPerRound), 1} {
			before, tried := r.contenders, everyNth(nodes, stride)
			if s.boundLocally(ctx, q, tried, rank, tuning.CrowdPushWork/8) {
				r = s.rank(q)
			}
			if !effort.localBoundsCut(min(len(tried), before), before-r.contenders) || stride == 1 {
				break
			}
		}
	}
	for range tuning.ClosePasses {
		first := r.strongest[:min(len(r.strongest), tuning.ColumnsPerRound)]
		if !slices.ContainsFunc(first, func(c ranked) bool { return b.needsLocalBound(c.node, b.closeWork()) }) {
			break
		}
		s.boundLocally(ctx, q, nodesOf(r.strongest), 0, b.closeWork())
		r = s.rank(q)
	}
	return r
}

func everyNth(nodes []int, stride int) (some []int) {
	for i := 0; i < len(nodes); i += stride {
		some = append(some, nodes[i])
	}
	return some
}

// closeWork is the work of a local bound at a node that is about to be pinned.
func (b *basis) closeWork() float64 { return min(b.solver.BatchCost()/2048, tuning.ClosePushWork) }

// above returns the candidates whose bound is above a rank, and not exact.
func (s *State) above(q Query, rank float64) []int {
	return slices.Concat(scan(s, q, func(nodes *[]int, v int, bound float64, exact bool, least *bar) {
		*least = bar{exact: math.Inf(1), open: rank}
		if !exact && bound > rank {
			*nodes = append(*nodes, v)
		}
	})...)
}

// needsLocalBound reports whether so much work could raise the lower bound at v.
func (b *basis) needsLocalBound(v int, work float64) bool {
	return !b.isKnown(v) && 2*b.pushed[v] < work
}

// boundLocally raises the lower bound at the nodes and their twins, until each is well below the
// rank or has had the given work. It reports whether any needed that.
func (s *State) boundLocally(ctx context.Context, q Query, nodes []int, rank, work float64) bool {
	b := s.basis
	var classes [][]int
	listed := map[int]bool{}
	for _, v := range nodes {
		if b.needsLocalBound(v, work) && !listed[v] {
			class := slices.AppendSeq([]int{v}, b.sys.twinsOf(v, work))
			for _, u := range class[1:] {
				listed[u] = true
			}
			classes = append(classes, class)
		}
	}
	needed := func(v int) float64 {
		if rank <= 0 {
			return math.Inf(1)
		}
		return tuning.PushMargin*s.h[v]*s.y[v]/(rank*q.cost(v)) - b.engine.Resistance(v) + s.dropAt(v)
	}
	bounds := make([]float64, len(classes))
	parallel.Blocks(len(classes), 1+len(classes)/256, func(lo, hi int) {
		scratch := b.engine.push()
		defer b.engine.scratch.Put(scratch)
		for i := lo; i < hi && ctx.Err() == nil; i++ {
			v := classes[i][0]
			near, mass := scratch.returns(b.sys, b.bounds.pinned, v, work, needed(v)-b.bounds.through[v])
			bounds[i] = b.bounds.lower(v, near, mass)
		}
	})
	for i, class := range classes {
		for _, v := range class {
			if !b.known[v] {
				b.lower[v] = max(b.lower[v], bounds[i])
			}
			if !(bounds[i] >= needed(class[0])) {
				b.pushed[v] = max(b.pushed[v], work)
			}
		}
	}
	return len(classes) > 0
}
