package search

import (
	"iter"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/linalg/direct/dense"
	"github.com/netsway/netsway/internal/tuning"
)

// Rounding is the relative room that a sum of costs is given.
const Rounding = 1e-12

var infinity = math.Inf(1)

// Kind is what ends a plan.
type Kind int

// The kinds of limit.
const (
	Count  Kind = iota // there are at most Amount moves
	Budget             // the costs add up to at most Amount
	Goal               // the value reaches Goal
)

// Limit allows the plans that cost at most Amount and obey every row.
type Limit struct {
	Cost   []float64 // by node; nil is 1 each
	Amount float64
	Rows   []Row // count only once WithRows or WithPairRows has set them

	Kind Kind
	Goal float64 // the least value that will do, if that is the Kind
	Full bool    // a Count is used up even by moves that gain nothing

	// Ends gives the two people of a move, for a lever on pairs. A pair costs the average of
	// their costs, and counts in the rows of both.
	Ends func(move int) (u, v int)

	classes *classes     // set by WithRows
	pairs   *pairClasses // set by WithPairRows
}

// Row is a quota, or the limit within one group: AtLeast ≤ Σ_{v ∈ plan ∩ Nodes} weight_v ≤ AtMost.
type Row struct {
	Name            string // in a message
	Nodes           []int  // rising
	OfMoves         bool   // those are the moves of some pairs, and not people
	Priced          bool   // a node weighs its cost, and else 1
	AtLeast, AtMost float64
}

// Obeys reports whether a plan is within the limit and meets every row.
func (l Limit) Obeys(plan []int) bool { return l.Broken(plan) < 0 && l.Left(plan) >= 0 }

// Broken returns the first row that a plan does not meet, or −1.
func (l Limit) Broken(plan []int) int {
	for r, used := range l.usage(plan) {
		if used < l.Rows[r].AtLeast || used > l.Rows[r].AtMost*(1+Rounding) {
			return r
		}
	}
	return -1
}

// usage returns how much of each row a plan uses.
func (l *Limit) usage(plan []int) []float64 {
	used := make([]float64, len(l.Rows))
	for _, move := range plan {
		l.fill(used, move, l.rowsOf(move, new(rowScratch)))
	}
	return used
}

// fill adds a move to the usage of its rows.
func (l *Limit) fill(used []float64, move int, rows []int) {
	for _, r := range rows {
		used[r] += l.weight(r, move)
	}
}

// fitsRows reports whether a move would pass the most of none of its rows.
func (l *Limit) fitsRows(move int, rows []int, used []float64) bool {
	return !slices.ContainsFunc(rows, func(r int) bool { return used[r]+l.weight(r, move) > l.Rows[r].AtMost*(1+Rounding) })
}

func (l *Limit) weight(r, move int) float64 {
	if l.Rows[r].Priced {
		return l.Price(move)
	}
	return 1
}

// Price returns what a move costs.
func (l Limit) Price(move int) float64 {
	switch {
	case l.Cost == nil:
		return 1
	case l.Ends == nil:
		return l.Cost[move]
	}
	u, v := l.Ends(move)
	return (l.Cost[u] + l.Cost[v]) / 2
}

// Spent returns the cost of a plan.
func (l Limit) Spent(plan []int) float64 {
	sum := 0.0
	for _, move := range plan {
		sum += l.Price(move)
	}
	return sum
}

// Left returns what may still be spent after a plan.
func (l Limit) Left(plan []int) float64 { return l.Amount*(1+Rounding) - l.Spent(plan) }

// Within returns the limit that allows the same costs and rows up to another amount, and has no goal.
func (l Limit) Within(amount float64) Limit {
	if l.Kind == Goal {
		l.Kind = Budget
	}
	l.Amount, l.Full = amount, false
	return l
}

// Cheaper returns the limit that allows the plans that cost less than this one, by more
// than rounding.
func (l Limit) Cheaper(plan []int) Limit { return l.Within(l.Spent(plan) * (1 - 1e-9)) }

// After returns the limit on what may be added to a plan.
func (l Limit) After(plan []int) Limit {
	rest := l.Within(math.Max(0, l.Left(plan)))
	rest.Rows = slices.Clone(l.Rows)
	for i, used := range l.usage(plan) {
		row := l.Rows[i]
		rest.Rows[i].AtLeast, rest.Rows[i].AtMost = max(0, row.AtLeast-used), max(0, row.AtMost*(1+Rounding)-used)
		if !row.Priced {
			rest.Rows[i].AtMost = math.Floor(rest.Rows[i].AtMost)
		}
	}
	return rest
}

// Exceeded returns the first row whose most a plan passes, or −1.
func (l Limit) Exceeded(plan []int) int {
	used := l.usage(plan)
	return slices.IndexFunc(list.Upto[int](len(used)), func(r int) bool { return used[r] > l.Rows[r].AtMost*(1+Rounding) })
}

// Longest returns a number of moves that no plan within the limit exceeds.
func (l Limit) Longest() float64 {
	if l.Cost == nil {
		return math.Floor(l.Left(nil))
	}
	if cheapest := slices.Min(l.Cost); cheapest > 0 {
		return math.Floor(l.Left(nil) / cheapest)
	}
	return infinity
}

// Plans returns about how many plans there are within the limit, among so many moves. Under a budget it
// rounds the costs of up to a few thousand down to a grid, and counts the subsets of each total.
func (l Limit) Plans(moves iter.Seq[int], count int) float64 {
	const grid = 256
	short, ofLength, longest := 1.0, 1.0, l.Longest()
	for i := 0; i < count && float64(i) < longest && short < infinity; i++ {
		ofLength *= float64(count-i) / float64(i+1)
		short += ofLength
	}
	if l.Cost == nil || count > tuning.CountedMoves {
		return short
	}
	ways, room := [grid + 1]float64{1}, l.Left(nil)
	for move := range moves {
		if cost := l.Price(move); cost <= room {
			steps := int(cost / max(room, 1e-300) * grid)
			for sum := grid; sum >= steps; sum-- {
				ways[sum] += ways[sum-steps]
			}
		}
	}
	return dense.Sum(ways[:])
}
