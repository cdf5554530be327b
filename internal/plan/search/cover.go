package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/tuning"
)

// cover looks for moves that meet some quotas, by depth-first search over supplies. That is set multicover, so
// the search has a fixed count of work; it is enough for any few quotas, and what it finds is always a way that exists.
//
// For people it finds the cheapest way. Pairs have far more supplies, so for them the first way within the room will do.
type cover struct {
	*openings
	filled  []float64 // by row
	next    []int32   // by supply: the place of its cheapest move that may be free
	forced  []int     // moves that were taken out of turn
	picked  []offer
	steps   int
	counted []offer // scratch

	way    []offer // the cheapest so far
	cost   float64 // of that way; +Inf if there is none
	toBeat float64
}

// offer is the cheapest move that a supply has left.
type offer struct {
	*supply
	place int
	price float64
}

func (o offer) move() int                   { return o.moves[o.place] }
func (o offer) sameSupply(other offer) bool { return o.supply == other.supply }

func (o *openings) newCover() *cover {
	return &cover{openings: o, filled: slices.Clone(o.used), next: make([]int32, len(o.classes.supplies))}
}

func (f *cover) lacks(r int) bool { return f.filled[r] < f.Rows[r].AtLeast }

// offerOf returns that of a supply, unless it has no move left that fits its rows.
func (f *cover) offerOf(s *supply) (offer, bool) {
	for place := int(f.next[s.number]); place < len(s.moves); place++ {
		if move := s.moves[place]; !f.taken[move] && !slices.Contains(f.forced, move) {
			return offer{s, place, f.Price(move)}, f.fitsRows(move, s.rows, f.filled)
		}
	}
	return offer{}, false
}

// with takes an offer while it calls then.
func (f *cover) with(o offer, then func()) {
	next, filled := f.next[o.number], list.Gather(f.filled, o.rows)
	f.next[o.number], f.picked = int32(o.place+1), append(f.picked, o)
	f.fill(f.filled, o.move(), o.rows)
	then()
	f.next[o.number], f.picked = next, f.picked[:len(f.picked)-1]
	for i, r := range o.rows {
		f.filled[r] = filled[i]
	}
}

// search returns the cost of a way to meet the rows within some room, or +Inf.
func (f *cover) search(rows []int, room float64) float64 {
	f.cost, f.toBeat, f.steps = infinity, math.Nextafter(room, infinity), tuning.CoverSteps
	f.descend(rows, 0, nil)
	return f.cost
}

// dearest returns the most that a member of a class may cost, if the rows of its cluster
// are still to be met within the room. It would take the place of the dearest that the cheapest way has.
func (f *cover) dearest(s *supply, rows []int, room float64) float64 {
	for _, r := range s.rows {
		if f.Rows[r].Priced {
			room = min(room, f.Rows[r].AtMost*(1+Rounding)-f.used[r])
		}
	}
	first, fits := f.offerOf(s)
	if fits {
		f.with(first, func() { f.search(rows, infinity) })
	}
	if !fits || f.cost == infinity || first.price+f.cost > room {
		return -1
	}
	replaced := first
	for _, o := range f.way {
		if o.sameSupply(first) {
			replaced = o
		}
	}
	return room - f.cost - first.price + replaced.price
}

// descend serves one row. Supplies that were tried before at a branch are barred below it, so that no set is met twice.
func (f *cover) descend(rows []int, spent float64, barred []*supply) {
	needs, lowerBound := f.needs(rows, spent, barred)
	if f.steps--; spent+lowerBound >= f.toBeat || f.steps < 0 {
		return
	}
	if len(needs) == 0 {
		if f.way, f.cost, f.toBeat = append(f.way[:0], f.picked...), spent, spent; f.pairs != nil {
			f.toBeat = -infinity
		}
		return
	}
	offers := slices.MinFunc(needs, func(a, b need) int { return cmp.Compare(a.ease, b.ease) }).offers
	slices.SortStableFunc(offers, func(a, b offer) int { return cmp.Compare(f.worth(b), f.worth(a)) })
	for _, o := range offers {
		f.with(o, func() { f.descend(rows, spent+o.price, barred) })
		if spent+lowerBound >= f.toBeat {
			return
		}
		barred = append(slices.Clip(barred), o.supply)
	}
}

// worth is value for money. A pair is also worth less for using up rows that it does not serve.
func (f *cover) worth(o offer) float64 {
	served := float64(list.Count(o.rows, f.lacks))
	if f.pairs != nil {
		served /= float64(len(o.rows))
	}
	return served / max(o.price, 1e-200)
}

// need is what a row lacks.
type need struct {
	offers []offer
	cost   float64 // at least
	ease   float64 // the lowest is served first: for people the row that lacks most, and for pairs that with the fewest offers
}

// needs returns those of the rows that lack anything, and a lower bound on the cost of meeting them all.
func (f *cover) needs(rows []int, spent float64, barred []*supply) (needs []need, lowerBound float64) {
	for _, r := range rows {
		if !f.lacks(r) {
			continue
		}
		lack, left := math.Ceil(f.Rows[r].AtLeast-f.filled[r]), 0
		n := need{offers: make([]offer, 0, len(f.classes.inRow[r])), cost: infinity, ease: -lack}
		for _, s := range f.classes.inRow[r] {
			if o, fits := f.offerOf(s); fits && spent+o.price < f.toBeat && !slices.Contains(barred, s) {
				n.offers, n.cost, left = append(n.offers, o), min(n.cost, lack*o.price), left+len(s.moves)-o.place
			}
		}
		if float64(left) < lack {
			return nil, infinity
		}
		if f.pairs != nil {
			n.ease, f.steps = float64(len(n.offers)), f.steps-min(1, len(needs)) // each row is then as much work as a step
		}
		needs, lowerBound = append(needs, n), max(lowerBound, n.cost)
	}
	// What rows without a common supply lack adds up.
	for first := 0; first < len(needs) && f.pairs == nil; first++ {
		sum := 0.0
		f.counted = f.counted[:0]
		for i := range needs {
			n := &needs[(first+i)%len(needs)]
			if !slices.ContainsFunc(n.offers, func(o offer) bool { return slices.ContainsFunc(f.counted, o.sameSupply) }) {
				sum, f.counted = sum+n.cost, append(f.counted, n.offers...)
			}
		}
		lowerBound = max(lowerBound, sum)
	}
	return needs, lowerBound
}
