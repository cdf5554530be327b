package engine

import (
	"cmp"
	"context"
	"slices"

	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/parallel"
)

// Tie is the relative distance within which gains are equal, and the lowest node wins.
const Tie = 1e-9

// round is how many nodes are pinned before looking again.
const round = linalg.Batch

// Query says which node [State.Best] should find.
type Query struct {
	Among   []int            // the candidates; nil is every node
	Allowed func(v int) bool // a filter on them, called from many goroutines; nil allows all
	Cost    []float64        // if set, nodes are ranked by gain per cost
	Above   float64          // if positive, only a rank that beats it by more than a tie counts
}

// Choice is the answer to a [Query].
type Choice struct {
	Node  int // −1 if there is none
	Gain  float64
	Slack float64 // how much more another candidate may gain; 0 if the choice is proved
}

type ranked struct {
	node int
	rank float64
}

// Best returns the candidate with the largest gain, never one of the plan. It pins the
// nodes with the highest bounds until none can beat the best exact gain. Where very
// many are almost tied it stops early and reports the slack.
func (s *State) Best(ctx context.Context, q Query) (Choice, error) {
	if err := s.prepare(ctx); err != nil {
		return Choice{}, err
	}
	if q.Among != nil {
		q.Among = slices.Sorted(slices.Values(q.Among))
	}
	for pinned, before := 0, 0; ; pinned += round {
		field := s.survey(q)
		if field.rivals == 0 || field.leader.node >= 0 && !s.worthPinning(pinned, field.rivals, before) {
			return s.choice(q, field), nil
		}
		nodes := make([]int, len(field.next))
		for i, candidate := range field.next {
			nodes[i] = candidate.node
		}
		if err := s.Sharpen(ctx, nodes...); err != nil {
			return Choice{}, err
		}
		before = field.rivals
	}
}

// worthPinning decides whether a step goes on. It does while that is cheap, while the
// rivals are few, or while each round rules out a good share of them.
func (s *State) worthPinning(pinned, rivals, before int) bool {
	const (
		cheapWork = 1 << 26 // matrix entries times solves
		few       = 256
	)
	size := len(s.y) + len(s.basis.sys.W.Index)
	return pinned < max(round, min(cheapWork/size, 8*few)) ||
		pinned+rivals <= few ||
		4*rivals < 3*before
}

func (s *State) choice(q Query, f field) Choice {
	choice, secured := Choice{Node: -1}, q.Above
	if v := f.leader.node; v >= 0 && (q.Above <= 0 || f.leader.rank > q.Above*(1+Tie)) {
		choice.Node, secured = v, f.leader.rank
		if head := s.basis.sys.head(v); s.moves(head) {
			choice.Gain = s.bound(head)
		}
	}
	if f.rivals > 0 {
		// Rivals are ranked first, so next[0] is the strongest.
		choice.Slack = max(f.next[0].rank-secured, Tie*secured) * q.cost(f.next[0].node)
	}
	return choice
}

// Rank returns what a choice was ranked by, which a later query can give as Above.
func (q Query) Rank(c Choice) float64 { return c.Gain / q.cost(c.Node) }

func (q Query) cost(v int) float64 {
	if q.Cost == nil {
		return 1
	}
	const free = 1e-200 // ranks what costs nothing first, and among those by gain
	return max(q.Cost[v], free)
}

// field is the state of a contest.
type field struct {
	leader ranked   // the best candidate whose gain is exact; node −1 if none
	rivals int      // candidates whose bound could displace it
	next   []ranked // what to pin: the strongest rivals, then whoever may matter later
}

func (s *State) survey(q Query) field {
	type part struct {
		exact []ranked // in node order, each ranked above the last: all that a tie can pick
		open  []ranked // the highest bounds
	}
	parts := scan(s, q, func(p *part, v int, rank float64, exact bool) {
		if !exact {
			p.open = keepTop(p.open, ranked{v, rank})
		} else if last := len(p.exact) - 1; last < 0 || rank > p.exact[last].rank {
			if last >= 0 && p.exact[last].rank < rank*(1-Tie) {
				p.exact = p.exact[:0]
			}
			p.exact = append(p.exact, ranked{v, rank})
		}
	})
	f := field{leader: ranked{-1, -1}}
	var exact []ranked
	for _, p := range parts {
		exact = append(exact, p.exact...)
		for _, candidate := range p.open {
			f.next = keepTop(f.next, candidate)
		}
	}
	top := 0.0
	if len(exact) > 0 {
		top = slices.MaxFunc(exact, func(a, b ranked) int { return cmp.Compare(a.rank, b.rank) }).rank
		f.leader = exact[slices.IndexFunc(exact, func(r ranked) bool { return r.rank >= top*(1-Tie) })]
	}
	if len(f.next) == 0 || f.next[0].rank < top*(1-Tie) {
		return f
	}
	return s.findRivals(q, f, top)
}

// findRivals counts the bounds that could beat the leader, or tie with it from a
// lower node, and moves the strongest to the front of next.
func (s *State) findRivals(q Query, f field, top float64) field {
	type part struct {
		count int
		best  []ranked
	}
	parts := scan(s, q, func(p *part, v int, rank float64, exact bool) {
		displaces := rank*(1-Tie) > f.leader.rank || v < f.leader.node && rank >= top*(1-Tie)
		if !exact && displaces && rank > q.Above*(1+Tie) {
			p.count++
			p.best = keepTop(p.best, ranked{v, rank})
		}
	})
	var next []ranked
	for _, p := range parts {
		f.rivals += p.count
		for _, candidate := range p.best {
			next = keepTop(next, candidate)
		}
	}
	for _, candidate := range f.next {
		if len(next) < round && !slices.Contains(next, candidate) {
			next = append(next, candidate)
		}
	}
	f.next = next
	return f
}

// keepTop inserts into a list of the round highest ranks, earlier nodes first on a tie.
func keepTop(top []ranked, candidate ranked) []ranked {
	at := len(top)
	for at > 0 && candidate.rank > top[at-1].rank {
		at--
	}
	if at == round {
		return top
	}
	return slices.Insert(top[:min(len(top), round-1)], at, candidate)
}

// scan visits the candidates of q in node order, with one result for each block.
func scan[T any](s *State, q Query, visit func(result *T, v int, rank float64, exact bool)) []T {
	count := len(s.y)
	if q.Among != nil {
		count = len(q.Among)
	}
	b := s.basis
	linked := s.linkedSet()
	return parallel.Map(count, block, func(lo, hi int) (result T) {
		for i := lo; i < hi; i++ {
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
			visit(&result, v, rank, rank == 0 || b.isKnown(head))
		}
		return result
	})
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
