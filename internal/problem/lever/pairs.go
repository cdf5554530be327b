package lever

import (
	"iter"
	"slices"
)

// pairs is the moves of a lever on pairs: u·N + v, where u listens to v, or u < v if ties are
// mutual. Both people must be eligible.
type pairs struct {
	Setup
	listing
	nodes  int
	tied   bool  // the lever wants pairs that are tied, and else pairs that are not
	listed []int // the only moves, rising, unless nil
	count  int
	barred map[int]bool
}

func newPairs(s Setup, tied bool) pairs {
	p := pairs{Setup: s, nodes: s.Model.W.Rows(), tied: tied}
	if len(s.Excluded) > 0 {
		p.barred = map[int]bool{}
	}
	for _, pair := range s.Excluded {
		p.barred[p.number(pair.Node, pair.To)] = true
	}
	if s.Pairs != nil {
		listed := []int{}
		for _, pair := range s.Pairs {
			if move := p.number(pair.Node, pair.To); p.Free(move) {
				listed = append(listed, move)
			}
		}
		slices.Sort(listed)
		p.listed = slices.Compact(listed)
	}
	return p
}

func (p *pairs) number(u, v int) int {
	if !p.Directed && u > v {
		u, v = v, u
	}
	return u*p.nodes + v
}

func (p *pairs) Ends(move int) (u, v int) { return move / p.nodes, move % p.nodes }
func (p *pairs) Count() int               { return p.count }

func (p *pairs) Move(u, v int, taken func(int) bool) (move int, impossible string) {
	switch move, tied := p.number(u, v), p.Model.W.Entry(u, v) > 0; {
	case u == v:
		return -1, "is one person"
	case tied && !p.tied:
		return -1, "is tied already"
	case !tied && p.tied:
		return -1, "has no tie"
	case taken(move):
		return -1, "is named twice"
	default:
		return move, ""
	}
}

func (p *pairs) Free(move int) bool {
	if p.listed != nil {
		_, found := slices.BinarySearch(p.listed, move)
		return found
	}
	u, v := p.Ends(move)
	return move >= 0 && (u < v || u > v && p.Directed) && p.eligible(u) && p.eligible(v) && (p.barred == nil || !p.barred[move]) &&
		p.Model.W.Entry(u, v) > 0 == p.tied && (!p.FriendsOfFriends || p.haveFriend(u, v))
}

// haveFriend reports whether u listens to someone who listens to v.
func (p *pairs) haveFriend(u, v int) bool {
	few, many := p.Model.W.Row(u), p.Listeners().Row(v)
	if len(few) > len(many) {
		few, many = many, few
	}
	return slices.ContainsFunc(few, func(friend int32) bool {
		_, found := slices.BinarySearch(many, friend)
		return found
	})
}

// among yields the free moves from each u to its partners, which rise.
func (p *pairs) among(partners func(u int) []int32) iter.Seq[int] {
	if p.listed != nil {
		return slices.Values(p.listed)
	}
	return func(yield func(int) bool) {
		for u := range p.nodes {
			if !p.eligible(u) {
				continue
			}
			for _, v := range partners(u) {
				if move := u*p.nodes + int(v); p.Free(move) && !yield(move) {
					return
				}
			}
		}
	}
}

// open returns those of some rising moves whose people are both open.
func (p *pairs) open(moves []int, s Gradient) (open []int) {
	if s.Open == nil {
		return moves
	}
	for len(moves) > 0 {
		u := moves[0] / p.nodes
		own, first := 1, u*p.nodes
		for own < len(moves) && moves[own] < first+p.nodes {
			own++
		}
		for i := 0; i < own && s.Open[u]; i++ {
			if s.Open[moves[i]-first] {
				open = append(open, moves[i])
			}
		}
		moves = moves[own:]
	}
	return open
}

func counted(moves iter.Seq[int]) (count int) {
	for range moves {
		count++
	}
	return count
}

// unscaled is the weight that is added to the arcs between two people, as disagreement counts it. Times
// [Gradient.Tying] and their squared gap, it is what the objective gains even if no opinion moves.
func (p *pairs) unscaled(u, v int, weight, back float64) float64 {
	if scale := p.Model.Scale; scale != nil {
		return weight/scale[u] + back/scale[v]
	}
	return weight + back
}
