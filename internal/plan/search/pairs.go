package search

import (
	"iter"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/base/list"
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

	rows     []int   // the numbers of all
	eligible []int32 // the classes of people that have anyone eligible
	partial  bool    // only some of the moves were offered to them
}

// WithPairRows is [Limit.WithRows] for a lever on pairs, among so many people of whom some are eligible.
func (l Limit) WithPairRows(rows []Row, nodes int, eligible func(v int) bool, moves lever.Lever) Limit {
	l.Ends = moves.Ends
	if l = l.WithRows(rows, nodes, eligible); len(rows) == 0 {
		return l
	}
	c := &pairClasses{moves: moves, people: l.classes, named: map[int][]int{}, rows: list.Upto[int](len(rows))}
	members := list.Map(c.people.supplies, func(s *supply) []int { return s.moves })
	c.people.supplies, c.people.inRow = nil, make([][]*supply, len(rows))
	for class, people := range members {
		if len(people) > 0 || class == 0 && slices.ContainsFunc(list.Upto[int](nodes), func(v int) bool { return c.people.of[v] == 0 && eligible(v) }) {
			c.eligible = append(c.eligible, int32(class))
		}
	}
	var named []int
	for r, row := range rows {
		for i := 0; row.OfMoves && i < len(row.Nodes); i++ {
			c.named[row.Nodes[i]], named = append(c.named[row.Nodes[i]], r), append(named, row.Nodes[i])
		}
	}
	if l.pairs = c; !slices.ContainsFunc(rows, func(row Row) bool { return row.AtLeast > 0 }) {
		return l
	}
	// A supply holds only as many moves as its rows could ask for.
	supplies, needed := map[pairClass]*supply{}, []int{}
	offer := func(move int) {
		class := c.classOf(move)
		s := supplies[class]
		if s == nil {
			s = &supply{number: len(needed), rows: c.rowsOf(class, nil)}
			supplies[class], c.people.supplies, needed = s, append(c.people.supplies, s), append(needed, 0)
			for _, r := range s.rows {
				needed[s.number], c.people.inRow[r] = max(needed[s.number], int(math.Ceil(rows[r].AtLeast))), append(c.people.inRow[r], s)
			}
		}
		at, most := len(s.moves), needed[s.number]
		for at > 0 && l.Price(move) < l.Price(s.moves[at-1]) {
			at--
		}
		if at < most && !slices.Contains(s.moves, move) {
			s.moves = slices.Insert(s.moves, at, move)[:min(most, len(s.moves)+1)]
		}
	}
	for _, move := range named {
		if moves.Free(move) {
			offer(move)
		}
	}
	for move := range c.offered(members, nodes, eligible, rows) {
		offer(move)
	}
	return l
}

// offered yields every move or, where nearly all of very many pairs are moves, those among the
// cheapest people of each class.
func (c *pairClasses) offered(members [][]int, nodes int, eligible func(v int) bool, rows []Row) iter.Seq[int] {
	few, spare, partners := tuning.OfferedPairs, tuning.SparePeople, tuning.SparePartners
	if count := c.moves.Count(); count <= few || count/nodes < nodes/16 && count <= 1<<28 {
		return c.moves.Moves()
	}
	c.partial = true
	each := spare
	for _, row := range rows {
		each = max(each, spare+2*int(math.Sqrt(row.AtLeast)))
	}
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

func (c *pairClasses) rowsOf(class pairClass, scratch []int) []int {
	if class.named == 0 && (class.low == class.high || class.low == 0) {
		return c.people.rows[class.high]
	}
	rows := append(append(scratch[:0], c.people.rows[class.low]...), c.people.rows[class.high]...)
	if class.named > 0 {
		rows = append(rows, c.named[class.named-1]...)
	}
	slices.Sort(rows)
	return slices.Compact(rows)
}

// hasRoom reports whether a class of people is in no quota on the number of moves that is full.
func (o *openings) hasRoom(class int32) bool {
	return !slices.ContainsFunc(o.classes.rows[class], func(r int) bool { return !o.Rows[r].Priced && o.used[r]+1 > o.Rows[r].AtMost*(1+Rounding) })
}

// withRoom returns up to so many people whose class has room.
func (o *openings) withRoom(most int) (people []int) {
	for v := 0; v < len(o.classes.of) && len(people) < most; v++ {
		if o.hasRoom(o.classes.of[v]) {
			people = append(people, v)
		}
	}
	return people
}

// leavesAWay reports whether the quotas can still be met after a move that fits.
func (o *openings) leavesAWay(move int) bool {
	type kind struct {
		pairClass
		cost float64
	}
	key := kind{o.pairs.classOf(move), o.Price(move)}
	if answer, known := o.answers.Load(key); known {
		return answer.(bool)
	}
	// after searches for the rest of a way that has the move, and as much of another way as still serves.
	after := func(way []offer) bool {
		f, room := o.newCover(), o.room
		force := func(move int, rows []int) {
			f.fill(f.filled, move, rows)
			f.forced, room = append(f.forced, move), room-o.Price(move)
		}
		force(move, o.rowsOf(move, new(rowScratch)))
		for _, other := range way {
			if other.move() != move && slices.ContainsFunc(other.rows, f.lacks) && other.price <= room && f.fitsRows(other.move(), other.rows, f.filled) {
				force(other.move(), other.rows)
			}
		}
		return f.search(o.pairs.rows, room) < infinity
	}
	// The way that is known leaves little to search for.
	found := o.meetable() && (after(o.way) || after(nil))
	o.answers.Store(key, found)
	return found
}

// owedPair returns a pair that brings the quotas nearer, or −1. It serves where the few pairs that a
// search looks at have none.
func (o *openings) owedPair() int {
	if o.pairs == nil || o.owed == 0 || !o.meetable() {
		return -1
	}
	return o.way[0].move()
}
