package search

import (
	"cmp"
	"iter"
	"math"
	"slices"
	"sync"

	"github.com/netsway/netsway/internal/problem/lever"
	"github.com/netsway/netsway/internal/tuning"
)

// pairClass is shared by the pairs that are in the same rows: the classes of their two people, the
// lower first, and for a pair that a row names itself, its move plus 1.
type pairClass struct {
	low, high int32
	named     int
}

// pairClasses sorts pairs by their rows. Two people who each count towards a quota may have no move
// between them, so whether quotas can be met depends on the moves that there are.
type pairClasses struct {
	moves  lever.Lever
	people *classes
	named  map[int][]int // by move: the rows that name it

	inRow   [][]*supply // by row that has a least
	partial bool        // only some of the moves were offered to them
}

// supply is the cheapest moves of a class, as many as its rows could ask for.
type supply struct {
	rows  []int
	need  int
	moves []int // the cheapest first
}

// WithPairRows is [Limit.WithRows] for a lever on pairs, among so many people of whom some are eligible.
func (l Limit) WithPairRows(rows []Row, nodes int, eligible func(v int) bool, moves lever.Lever) Limit {
	l.Ends = moves.Ends
	if l = l.WithRows(rows, nodes, eligible); len(rows) == 0 {
		return l
	}
	c := &pairClasses{moves: moves, people: l.classes, named: map[int][]int{}, inRow: make([][]*supply, len(rows))}
	var named []int
	for r, row := range rows {
		for i := 0; row.OfMoves && i < len(row.Nodes); i++ {
			c.named[row.Nodes[i]], named = append(c.named[row.Nodes[i]], r), append(named, row.Nodes[i])
		}
	}
	if l.pairs = c; !slices.ContainsFunc(rows, func(row Row) bool { return row.AtLeast > 0 }) {
		return l
	}
	supplies := map[pairClass]*supply{}
	offer := func(move int) {
		class := c.classOf(move)
		if supplies[class] == nil {
			supplies[class] = c.newSupply(class, rows)
		}
		supplies[class].offer(move, &l)
	}
	for _, move := range named {
		if moves.Free(move) {
			offer(move)
		}
	}
	for move := range c.offered(nodes, eligible, rows) {
		offer(move)
	}
	return l
}

func (c *pairClasses) newSupply(class pairClass, rows []Row) *supply {
	s := &supply{rows: c.rowsOf(class)}
	for _, r := range s.rows {
		if rows[r].AtLeast > 0 {
			s.need, c.inRow[r] = max(s.need, int(math.Ceil(rows[r].AtLeast))), append(c.inRow[r], s)
		}
	}
	return s
}

func (s *supply) offer(move int, l *Limit) {
	at := len(s.moves)
	for at > 0 && l.Price(move) < l.Price(s.moves[at-1]) {
		at--
	}
	if at < s.need && !slices.Contains(s.moves, move) {
		s.moves = slices.Insert(s.moves, at, move)[:min(s.need, len(s.moves)+1)]
	}
}

// offered yields every move or, where nearly all of very many pairs are moves, those among the
// cheapest people of each class.
func (c *pairClasses) offered(nodes int, eligible func(v int) bool, rows []Row) iter.Seq[int] {
	few, spare, partners := tuning.OfferedPairs, tuning.SparePeople, tuning.SparePartners
	if count := c.moves.Count(); count <= few || count/nodes < nodes/16 && count <= 1<<28 {
		return c.moves.Moves()
	}
	c.partial = true
	each := spare
	for _, row := range rows {
		each = max(each, spare+2*int(math.Sqrt(row.AtLeast)))
	}
	members := slices.Clone(c.people.members)
	for v := 0; v < nodes && len(members[0]) < each; v++ {
		if c.people.of[v] == 0 && eligible(v) {
			members[0] = append(members[0], v)
		}
	}
	members = slices.DeleteFunc(members, func(people []int) bool { return len(people) == 0 })
	return func(yield func(int) bool) {
		for a, first := range members {
			for _, second := range members[a:] {
				if len(members) > partners && !c.areRelated(first[0], second[0]) {
					continue
				}
				// A small class may be tied already to the first few of a large one.
				for _, u := range first[:min(len(first), each*each/min(each, len(second)))] {
					for _, v := range second[:min(len(second), each*each/min(each, len(first)))] {
						for _, ends := range [][2]int{{u, v}, {v, u}} {
							if move, _ := c.moves.Move(ends[0], ends[1], func(int) bool { return false }); move >= 0 && c.moves.Free(move) && !yield(move) {
								return
							}
						}
					}
				}
			}
		}
	}
}

// areRelated reports whether two people's rows are of one cluster, or one of them has no row.
func (c *pairClasses) areRelated(u, v int) bool {
	p := c.people
	return p.of[u] == 0 || p.of[v] == 0 || p.cluster[p.rows[p.of[u]][0]] == p.cluster[p.rows[p.of[v]][0]]
}

func (c *pairClasses) classOf(move int) pairClass {
	u, v := c.moves.Ends(move)
	class := pairClass{low: min(c.people.of[u], c.people.of[v]), high: max(c.people.of[u], c.people.of[v])}
	if len(c.named) > 0 && c.named[move] != nil {
		class.named = move + 1
	}
	return class
}

func (c *pairClasses) rowsOf(class pairClass) []int {
	if class.named == 0 && (class.low == class.high || class.low == 0) {
		return c.people.rows[class.high]
	}
	low, high, named := c.people.rows[class.low], c.people.rows[class.high], c.named[class.named-1]
	rows := append(append(append(make([]int, 0, len(low)+len(high)+len(named)), low...), high...), named...)
	slices.Sort(rows)
	return slices.Compact(rows)
}

// pairOpenings says which pairs may follow a plan whose quotas are not met yet. It is safe for concurrent use.
type pairOpenings struct {
	*openings
	taken map[int]bool

	once    sync.Once
	way     []int // that meets the quotas
	found   bool
	answers sync.Map // of leavesAWay, by class and cost
}

// withRoom returns up to so many people who are in no quota on the number of moves that is full.
func (o *pairOpenings) withRoom(most int) (people []int) {
	full := func(r int) bool { return !o.Rows[r].Priced && o.used[r]+1 > o.Rows[r].AtMost*(1+Rounding) }
	for v := 0; v < len(o.classes.of) && len(people) < most; v++ {
		if !slices.ContainsFunc(o.classes.rows[o.classes.of[v]], full) {
			people = append(people, v)
		}
	}
	return people
}

// completion returns some moves that would meet the quotas, if it finds any.
func (o *pairOpenings) completion() ([]int, bool) {
	o.once.Do(func() {
		f := o.newCover()
		o.found = f.fill(nil)
		o.way, o.gaveUp = f.picked, f.steps < 0 || o.Limit.pairs.partial
	})
	return o.way, o.found
}

// leavesAWay reports whether the quotas can still be met after a move that fits.
func (o *pairOpenings) leavesAWay(move int) bool {
	type kind struct {
		pairClass
		cost float64
	}
	key := kind{o.Limit.pairs.classOf(move), o.Price(move)}
	if answer, known := o.answers.Load(key); known {
		return answer.(bool)
	}
	way, found := o.completion()
	if found {
		// Most of the way that is known still serves, which leaves little to search for.
		f := o.newCover()
		f.take(move, o.rowsOf(move))
		for _, other := range way {
			if rows := o.rowsOf(other); other != move && slices.ContainsFunc(rows, f.lacks) && f.fits(other, rows) {
				f.take(other, rows)
			}
		}
		if found = f.fill(nil); !found {
			f = o.newCover()
			f.take(move, o.rowsOf(move))
			found = f.fill(nil)
		}
	}
	o.answers.Store(key, found)
	return found
}

// pairCover looks depth first for pairs that meet the quotas. It has a fixed count of work, which is
// enough for any few quotas, and what it finds is always a way that exists.
type pairCover struct {
	*pairOpenings
	left   float64
	filled []float64 // by row
	picked []int
	steps  int
}

func (o *pairOpenings) newCover() *pairCover {
	return &pairCover{pairOpenings: o, left: o.room, filled: slices.Clone(o.used), steps: tuning.CoverSteps}
}

func (f *pairCover) lacks(r int) bool { return f.filled[r] < f.Rows[r].AtLeast }

func (f *pairCover) fits(move int, rows []int) bool {
	return f.Price(move) <= f.left && !slices.ContainsFunc(rows, func(r int) bool {
		return f.filled[r]+f.weight(f.Rows[r], move) > f.Rows[r].AtMost*(1+Rounding)
	})
}

func (f *pairCover) take(move int, rows []int) {
	f.left, f.picked = f.left-f.Price(move), append(f.picked, move)
	for _, r := range rows {
		f.filled[r] += f.weight(f.Rows[r], move)
	}
}

// offer is the cheapest move that a supply has left.
type offer struct {
	*supply
	move int
}

// offers returns those that count in a row, and fit.
func (f *pairCover) offers(r int, barred []*supply) (offers []offer) {
	for _, s := range f.Limit.pairs.inRow[r] {
		at := slices.IndexFunc(s.moves, func(move int) bool { return !f.taken[move] && !slices.Contains(f.picked, move) })
		if at >= 0 && f.fits(s.moves[at], s.rows) && !slices.Contains(barred, s) {
			offers = append(offers, offer{s, s.moves[at]})
		}
	}
	return offers
}

// fill serves the row that has the fewest offers. Supplies that were tried before at a branch are
// barred below it, so that no set is met twice. It leaves a way in picked, or else changes nothing.
func (f *pairCover) fill(barred []*supply) bool {
	var fewest []offer
	for r, row := range f.Rows {
		if !f.lacks(r) {
			continue
		}
		offers, cheapest := f.offers(r, barred), infinity
		for _, o := range offers {
			cheapest = min(cheapest, f.Price(o.move))
		}
		if f.steps--; len(offers) == 0 || math.Ceil(row.AtLeast-f.filled[r])*cheapest > f.left*(1+Rounding) || f.steps < 0 {
			return false
		}
		if fewest == nil || len(offers) < len(fewest) {
			fewest = offers
		}
	}
	// First the cheap ones that use up least of the rows that they do not serve.
	worth := func(o offer) float64 {
		served := 0.0
		for _, r := range o.rows {
			if f.lacks(r) {
				served++
			}
		}
		return served / float64(len(o.rows)) / max(f.Price(o.move), 1e-200)
	}
	slices.SortStableFunc(fewest, func(a, b offer) int { return cmp.Compare(worth(b), worth(a)) })
	for _, o := range fewest {
		left, filled := f.left, gather(f.filled, o.rows)
		if f.take(o.move, o.rows); f.fill(barred) {
			return true
		}
		f.left, f.picked, barred = left, f.picked[:len(f.picked)-1], append(slices.Clip(barred), o.supply)
		for i, r := range o.rows {
			f.filled[r] = filled[i]
		}
	}
	return fewest == nil
}

// owedPair returns a pair that brings the quotas nearer, or −1. It serves where the few pairs that a
// search looks at have none.
func (o *openings) owedPair() int {
	if o.pairs == nil || o.owed == 0 {
		return -1
	}
	if way, found := o.pairs.completion(); found {
		return way[0]
	}
	return -1
}
