package search

import (
	"cmp"
	"slices"
	"sort"
)

// classes sorts people by the rows that they are in. Whether a plan can still meet its
// quotas depends only on how many it takes from each class, the cheapest first.
type classes struct {
	of      []int32 // by node; class 0 is in no row
	rows    [][]int // by class
	members [][]int // by class: those who are free, the cheapest first
	inRow   [][]int // by row: its classes

	// A cluster is a set of rows that shares nobody with any other row.
	cluster  []int   // by row
	clusters [][]int // their rows
}

// WithRows returns the limit with rows on so many nodes, of which some are free to be targets.
func (l Limit) WithRows(rows []Row, nodes int, free func(v int) bool) Limit {
	if len(rows) == 0 {
		return l
	}
	c := &classes{of: make([]int32, nodes), rows: [][]int{nil}, inRow: make([][]int, len(rows))}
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
	c.members = make([][]int, len(c.rows))
	for v, class := range c.of {
		if class > 0 && free(v) {
			c.members[class] = append(c.members[class], v)
		}
	}
	for class, members := range c.members {
		if l.Cost != nil {
			slices.SortStableFunc(members, func(u, v int) int { return cmp.Compare(l.Cost[u], l.Cost[v]) })
		}
		for i := 0; len(members) > 0 && i < len(c.rows[class]); i++ {
			c.inRow[c.rows[class][i]] = append(c.inRow[c.rows[class][i]], class)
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
			for _, class := range c.inRow[rows[i]] {
				for _, r := range c.rows[class] {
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

// openings says which moves may follow a plan, so that its quotas stay within reach.
type openings struct {
	Limit
	room    float64       // what may still be spent
	used    []float64     // by row
	owed    int           // how many rows are below their least
	reserve float64       // the least that it costs to meet them
	dearest []float64     // by class: the most that the next move may cost
	pairs   *pairOpenings // for a lever on pairs, in place of those two
	gaveUp  bool          // the search for a way to meet the quotas did not look at every one
}

func (l Limit) openings(plan []int) *openings {
	o := &openings{Limit: l, room: l.Left(plan)}
	c := l.classes
	if c == nil {
		return o
	}
	o.used = make([]float64, len(l.Rows))
	f := &cover{openings: o, taken: map[int]bool{}, next: make([]int, len(c.rows))}
	for _, move := range plan {
		for _, r := range o.rowsOf(move) {
			o.used[r] += l.weight(l.Rows[r], move)
		}
		f.taken[move] = true
	}
	for r := range l.Rows {
		if o.lacks(r) {
			o.owed++
		}
	}
	if l.pairs != nil {
		o.pairs = &pairOpenings{openings: o, taken: f.taken}
		return o
	}
	reserves := make([]float64, len(c.clusters))
	for i, rows := range c.clusters {
		reserves[i] = f.cheapest(rows)
		o.reserve, o.gaveUp = o.reserve+reserves[i], o.gaveUp || f.steps < 0
	}
	o.dearest = slices.Repeat([]float64{-1}, len(c.rows))
	o.dearest[0] = o.room - o.reserve
	if o.reserve == infinity {
		o.dearest[0] = -1
		return o
	}
	for class := 1; class < len(c.rows); class++ {
		if len(c.members[class]) > 0 {
			cluster := c.cluster[c.rows[class][0]]
			o.dearest[class] = f.dearest(class, c.clusters[cluster], o.room-(o.reserve-reserves[cluster]))
		}
	}
	return o
}

func (o *openings) lacks(r int) bool { return o.used[r] < o.Rows[r].AtLeast }

// rowsOf returns the rows that a move counts in, rising. The caller must not change them.
func (l *Limit) rowsOf(move int) []int {
	switch {
	case l.classes == nil:
		return nil
	case l.pairs != nil:
		return l.pairs.rowsOf(l.pairs.classOf(move))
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
	return o.mayAllow(move) && (o.owed == 0 || o.pairs.leavesAWay(move))
}

// mayAllow reports whether the move passes no most. Unlike allows, which wants to see a way to
// meet the quotas, it never refuses a move that some plan could have.
func (o *openings) mayAllow(move int) bool {
	return o.Price(move) <= o.room && (o.classes == nil || !slices.ContainsFunc(o.rowsOf(move), func(r int) bool {
		return o.used[r]+o.weight(o.Rows[r], move) > o.Rows[r].AtMost*(1+Rounding)
	}))
}

// helps reports whether the move counts towards a quota that is not met yet.
func (o *openings) helps(move int) bool {
	return o.owed > 0 && slices.ContainsFunc(o.rowsOf(move), o.lacks)
}

// SearchIsComplete reports whether what [Limit.Unmeetable] finds out of reach is proved to be so.
func (l Limit) SearchIsComplete() bool {
	o := l.openings(nil)
	if o.pairs != nil {
		o.pairs.completion()
	}
	return !o.gaveUp
}

// Unmeetable returns a row that no plan within the limit is found to meet along with the rows
// before it, or −1.
func (l Limit) Unmeetable() int {
	reachable := func(limit Limit) bool {
		o := limit.openings(nil)
		if o.pairs != nil {
			_, found := o.pairs.completion()
			return found
		}
		return o.reserve < infinity && o.reserve <= o.room
	}
	if reachable(l) {
		return -1
	}
	// Ask for the least of only some rows, to find the first that is too much.
	return sort.Search(len(l.Rows)-1, func(last int) bool {
		some := l
		some.Rows = slices.Clone(l.Rows)
		for r := last + 1; r < len(l.Rows); r++ {
			some.Rows[r].AtLeast = 0
		}
		return !reachable(some)
	})
}
