package search

import (
	"cmp"
	"slices"
	"sort"
	"sync"

	"github.com/netsway/netsway/internal/base/list"
)

// classes sorts people by the rows that they are in. Whether a plan can still meet its
// quotas depends only on how many it takes from each class, the cheapest first.
type classes struct {
	of   []int32 // by node; class 0 is in no row
	rows [][]int // by class

	// The supplies are one for each class or, under a lever on pairs, for each class of pairs.
	supplies []*supply
	inRow    [][]*supply

	// A cluster is a set of rows that shares nobody with any other row.
	cluster  []int   // by row
	clusters [][]int // their rows
}

// supply is the free moves that count in the same rows, the cheapest first.
type supply struct {
	number int
	rows   []int
	moves  []int
}

// WithRows returns the limit with rows on so many nodes, of which some are free to be targets.
func (l Limit) WithRows(rows []Row, nodes int, free func(v int) bool) Limit {
	if len(rows) == 0 {
		return l
	}
	c := &classes{of: make([]int32, nodes), rows: [][]int{nil}, inRow: make([][]*supply, len(rows))}
	for r, row := range rows {
		split := map[int32]int32{}
		for _, v := range row.Nodes {
			if row.OfMoves {
				break
			}
			if _, seen := split[c.of[v]]; !seen {
				split[c.of[v]] = int32(len(c.rows))
				c.rows = append(c.rows, append(slices.Clip(c.rows[c.of[v]]), r))
			}
			c.of[v] = split[c.of[v]]
		}
	}
	for class, rows := range c.rows {
		c.supplies = append(c.supplies, &supply{number: class, rows: rows})
	}
	for v, class := range c.of {
		if class > 0 && free(v) {
			c.supplies[class].moves = append(c.supplies[class].moves, v)
		}
	}
	for _, s := range c.supplies {
		if l.Cost != nil {
			slices.SortStableFunc(s.moves, func(u, v int) int { return cmp.Compare(l.Cost[u], l.Cost[v]) })
		}
		for i := 0; len(s.moves) > 0 && i < len(s.rows); i++ {
			c.inRow[s.rows[i]] = append(c.inRow[s.rows[i]], s)
		}
	}
	c.findClusters()
	l.Rows, l.classes = rows, c
	return l
}

func (c *classes) findClusters() {
	c.cluster = slices.Repeat([]int{-1}, len(c.inRow))
	for first := range c.inRow {
		if c.cluster[first] >= 0 {
			continue
		}
		rows := []int{first}
		c.cluster[first] = len(c.clusters)
		for i := 0; i < len(rows); i++ {
			for _, s := range c.inRow[rows[i]] {
				for _, r := range s.rows {
					if c.cluster[r] < 0 {
						c.cluster[r], rows = len(c.clusters), append(rows, r)
					}
				}
			}
		}
		slices.Sort(rows)
		c.clusters = append(c.clusters, rows)
	}
}

// Classes returns each node's class, which is the same for those who are in the same rows, and the
// rows of each class. Both are nil if there are no rows.
func (l Limit) Classes() (of []int32, rows [][]int) {
	if l.classes == nil {
		return nil, nil
	}
	return l.classes.of, l.classes.rows
}

// Clusters sorts the rows into sets that share nobody with each other.
func (l Limit) Clusters() [][]int { return l.classes.clusters }

// Fits returns a test for the moves that pass no most after a plan.
func (l Limit) Fits(plan []int) func(move int) bool { return l.openings(plan).mayAllow }

// openings says which moves may follow a plan, so that its quotas stay within reach. It is safe for concurrent use.
type openings struct {
	Limit
	taken   map[int]bool
	room    float64   // what may still be spent
	used    []float64 // by row
	owed    int       // how many rows are below their least
	dearest []float64 // by class of people: the most that the next move may cost

	// For pairs these are found only when they are needed.
	once    sync.Once
	way     []offer  // that meets the quotas, for pairs
	found   bool     // there is a way within the room
	gaveUp  bool     // the search for one did not look at every one
	answers sync.Map // of leavesAWay, by class and cost
}

func (l Limit) openings(plan []int) *openings {
	o := &openings{Limit: l, taken: list.Set(plan), room: l.Left(plan), used: l.usage(plan)}
	for r := range l.Rows {
		if o.lacks(r) {
			o.owed++
		}
	}
	c := l.classes
	if c == nil || l.pairs != nil {
		return o
	}
	f, reserve, reserves := o.newCover(), 0.0, make([]float64, len(c.clusters))
	for i, rows := range c.clusters {
		reserves[i] = f.search(rows, infinity)
		reserve, o.gaveUp = reserve+reserves[i], o.gaveUp || f.steps < 0
	}
	o.dearest, o.found = slices.Repeat([]float64{-1}, len(c.rows)), reserve < infinity && reserve <= o.room
	if reserve == infinity {
		return o
	}
	o.dearest[0] = o.room - reserve
	for class, s := range c.supplies {
		if len(s.moves) > 0 {
			cluster := c.cluster[s.rows[0]]
			o.dearest[class] = f.dearest(s, c.clusters[cluster], o.room-(reserve-reserves[cluster]))
		}
	}
	return o
}

// meetable reports whether a way to meet the quotas is found.
func (o *openings) meetable() bool {
	if o.pairs != nil {
		o.once.Do(func() {
			f := o.newCover()
			o.found = f.search(o.pairs.rows, o.room) < infinity
			o.way, o.gaveUp = f.way, f.steps < 0 || o.pairs.partial
		})
	}
	return o.found || o.classes == nil && o.room >= 0
}

func (o *openings) lacks(r int) bool { return o.used[r] < o.Rows[r].AtLeast }

// rowScratch has room on the stack for the rows of nearly any pair.
type rowScratch [12]int

// rowsOf returns the rows that a move counts in, rising. The caller must not change them.
func (l *Limit) rowsOf(move int, scratch *rowScratch) []int {
	switch {
	case l.classes == nil:
		return nil
	case l.pairs != nil:
		return l.pairs.rowsOf(l.pairs.classOf(move), scratch[:])
	}
	return l.classes.rows[l.classes.of[move]]
}

// allows reports whether the move fits, and leaves the quotas within reach.
func (o *openings) allows(move int) bool {
	switch {
	case o.classes == nil:
		return o.Price(move) <= o.room
	case o.pairs == nil:
		return o.Price(move) <= o.dearest[o.classes.of[move]]
	}
	return o.mayAllow(move) && (o.owed == 0 || o.leavesAWay(move))
}

// mayAllow reports whether the move passes no most. Unlike allows, which wants to see a way to
// meet the quotas, it never refuses a move that some plan could have.
func (o *openings) mayAllow(move int) bool {
	return o.Price(move) <= o.room && o.fitsRows(move, o.rowsOf(move, new(rowScratch)), o.used)
}

// helps reports whether the move counts towards a quota that is not met yet.
func (o *openings) helps(move int) bool {
	return o.owed > 0 && slices.ContainsFunc(o.rowsOf(move, new(rowScratch)), o.lacks)
}

// SearchIsComplete reports whether what [Limit.Unmeetable] finds out of reach is proved to be so.
func (l Limit) SearchIsComplete() bool {
	o := l.openings(nil)
	o.meetable()
	return !o.gaveUp
}

// Unmeetable returns a row that no plan within the limit is found to meet along with the rows
// before it, or −1.
func (l Limit) Unmeetable() int {
	if l.openings(nil).meetable() {
		return -1
	}
	// Ask for the least of only some rows, to find the first that is too much.
	return sort.Search(len(l.Rows)-1, func(last int) bool {
		some := l
		some.Rows = slices.Clone(l.Rows)
		for r := last + 1; r < len(l.Rows); r++ {
			some.Rows[r].AtLeast = 0
		}
		return !some.openings(nil).meetable()
	})
}
