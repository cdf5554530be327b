package engine

import "github.com/netsway/netsway/internal/base/parallel"

// bar is the ranks below which a scan may skip the rest of a block.
type bar struct{ exact, open float64 }

// scan visits the candidates of q in node order, with one result for each block. A visit
// may raise the bar.
func scan[T any](s *State, q Query, visit func(result *T, v int, rank float64, exact bool, least *bar)) []T {
	count := len(s.y)
	if q.Among != nil {
		count = len(q.Among)
	}
	b := s.basis
	linked := s.linkedSet()
	return parallel.Map(count, block, func(lo, hi int) (result T) {
		var least bar
		for i := lo; i < hi; i++ {
			if q.Among == nil {
				if i = s.skipLow(i, hi, q.Cost, least); i == hi {
					break
				}
			}
			v := i
			if q.Among != nil {
				v = q.Among[i]
			}
			if linked.has(v) || q.Allowed != nil && !q.Allowed(v) {
				continue
			}
			head, rank := b.sys.head(v), 0.0
			if b.sys.role(v) != closed || !s.taken[head] {
				rank = s.bound(head)
			}
			if q.Cost != nil {
				rank /= q.cost(v)
			}
			visit(&result, v, rank, rank == 0 || b.isKnown(head), &least)
		}
		return result
	})
}

// skipLow returns the first node from v on that may reach the bar, or end. It is the
// inner loop of every choice, so it tests a looser bound that needs no division.
func (s *State) skipLow(v, end int, cost []float64, least bar) int {
	const rounding = 1 + 1e-12
	b := s.basis
	h, y, lower := s.h[:end], s.y[:end], b.lower[:end]
	drop, known, roles := s.drop, b.known, b.sys.roles
	resistance, scale := b.engine.model.Resistance, b.engine.model.Scale
	for ; v < end; v++ {
		diagonal, rank := lower[v], least.exact
		if drop != nil {
			diagonal -= drop[v]
		}
		if known != nil && !known[v] {
			rank = least.open
		}
		if cost != nil {
			rank *= cost[v]
		}
		product := h[v] * y[v] * rounding
		if scale != nil {
			product, diagonal = product*scale[v], diagonal*scale[v]
		}
		if !(product < rank*(resistance+diagonal)) || rank == 0 || roles != nil && roles[v] != ordinary {
			break
		}
	}
	return v
}

type bitset []uint64

func (b bitset) has(v int) bool { return b[v>>6]>>(v&63)&1 != 0 }

func (s *State) linkedSet() bitset {
	set := make(bitset, len(s.y)/64+1)
	for _, v := range s.plan {
		set[v>>6] |= 1 << (v & 63)
	}
	return set
}
