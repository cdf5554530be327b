package engine

import (
	"cmp"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/linalg"
)

// shortlist is how many of the best candidates a ranking names.
const shortlist = 4 * linalg.Lanes

type ranked struct {
	node int
	rank float64
}

func byRank(a, b ranked) int { return cmp.Compare(a.rank, b.rank) }

// ranking is what the bounds say of a query so far.
type ranking struct {
	leader     ranked   // the best candidate whose gain is exact; node −1 if none
	contenders int      // candidates whose bound could displace it
	strongest  []ranked // the best of those
}

// rank scans the candidates.
func (s *State) rank(q Query) ranking {
	type part struct {
		exact []ranked // in node order, each ranked above the last: all that a draw can pick
		open  float64  // the highest bound that is not exact
	}
	parts := scan(s, q, func(p *part, v int, rank float64, exact bool, least *bar) {
		if !exact {
			p.open = max(p.open, rank)
			least.open = p.open
		} else if last := len(p.exact) - 1; last < 0 || rank > p.exact[last].rank {
			if last >= 0 && p.exact[last].rank < rank*(1-Draw) {
				p.exact = p.exact[:0]
			}
			p.exact, least.exact = append(p.exact, ranked{v, rank}), rank
		}
	})
	r, open := ranking{leader: ranked{-1, -1}}, 0.0
	var exact []ranked
	for _, p := range parts {
		exact, open = append(exact, p.exact...), max(open, p.open)
	}
	top := 0.0
	if len(exact) > 0 {
		top = slices.MaxFunc(exact, byRank).rank
		r.leader = exact[slices.IndexFunc(exact, func(r ranked) bool { return r.rank >= top*(1-Draw) })]
	}
	if open > 0 && open >= max(top*(1-Draw), q.Above) {
		r.contenders, r.strongest = s.findContenders(q, r.leader, top)
	}
	return r
}

// findContenders counts the bounds that could beat the leader, or draw with it from a lower node.
func (s *State) findContenders(q Query, leader ranked, top float64) (count int, strongest []ranked) {
	type part struct {
		count int
		best  []ranked
	}
	parts := scan(s, q, func(p *part, v int, rank float64, exact bool, least *bar) {
		*least = bar{exact: math.Inf(1), open: max(top*(1-Draw), q.Above)}
		displaces := rank*(1-Draw) > leader.rank || v < leader.node && rank >= top*(1-Draw)
		if !exact && displaces && rank > q.Above*(1+Draw) {
			p.count++
			p.best = s.basis.keepTop(p.best, shortlist, ranked{v, rank})
		}
	})
	for _, p := range parts {
		count, strongest = count+p.count, s.basis.keepTop(strongest, shortlist, p.best...)
	}
	return count, strongest
}

// keepTop inserts into a list of the highest ranks, earlier nodes first in a draw.
// It passes over a twin of the candidate just above, as one solve serves both.
func (b *basis) keepTop(top []ranked, length int, candidates ...ranked) []ranked {
	for _, c := range candidates {
		at := len(top)
		for at > 0 && c.rank > top[at-1].rank*(1+Draw) {
			at--
		}
		if at == length || at > 0 && c.rank >= top[at-1].rank*(1-Draw) && b.sys.alike(top[at-1].node, c.node) {
			continue
		}
		top = slices.Insert(top[:min(len(top), length-1)], at, c)
	}
	return top
}

func nodesOf(candidates []ranked) []int {
	nodes := make([]int, len(candidates))
	for i, c := range candidates {
		nodes[i] = c.node
	}
	return nodes
}
