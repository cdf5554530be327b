package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/tuning"
)

// cover finds the cheapest way to meet the quotas of one cluster, by depth-first search
// over classes. That is set multicover, so the search has a fixed count of work; it is
// enough for any few quotas, and what it returns is always a way that exists.
type cover struct {
	*openings
	taken map[int]bool
	next  []int // by class: the place of its cheapest member who may be free

	least float64
	steps int

	// In the cheapest way so far, the place after the last member of one class that it takes.
	watched, reached int
}

// peek returns the cheapest member of a class who is not taken, and that place, or −1.
func (f *cover) peek(class int) (v, place int) {
	members := f.classes.members[class]
	for place = f.next[class]; place < len(members); place++ {
		if !f.taken[members[place]] {
			return members[place], place
		}
	}
	return -1, place
}

// with takes the cheapest member of a class, if one is left and fits, while it calls then.
func (f *cover) with(class int, then func(price float64)) {
	v, place := f.peek(class)
	if v < 0 {
		return
	}
	rows := f.classes.rows[class]
	before, fits := gather(f.used, rows), true
	for _, r := range rows {
		f.used[r] += f.weight(f.Rows[r], v)
		fits = fits && f.used[r] <= f.Rows[r].AtMost*(1+Rounding)
	}
	if old := f.next[class]; fits {
		f.next[class] = place + 1
		then(f.Price(v))
		f.next[class] = old
	}
	for i, r := range rows {
		f.used[r] = before[i]
	}
}

// cheapest returns the least that it costs to meet the rows, or +Inf.
func (f *cover) cheapest(rows []int) float64 {
	if !slices.ContainsFunc(rows, f.lacks) {
		return 0
	}
	f.least, f.steps = infinity, tuning.CoverSteps
	f.descend(rows, 0, nil)
	return f.least
}

// dearest returns the most that a member of the class may cost, if the rows of its cluster
// are still to be met within the room. It would take the place of the dearest that the cheapest way has.
func (f *cover) dearest(class int, rows []int, room float64) float64 {
	for _, r := range f.classes.rows[class] {
		if f.Rows[r].Priced {
			room = min(room, f.Rows[r].AtMost*(1+Rounding)-f.used[r])
		}
	}
	most := -1.0
	f.with(class, func(price float64) {
		f.watched, f.reached = class, f.next[class]
		if rest := f.cheapest(rows); rest < infinity && price+rest <= room {
			most = room - rest - price + f.Price(f.classes.members[class][f.reached-1])
		}
	})
	return most
}

// descend serves the row that lacks most. Classes that were tried before at a branch are
// barred below it, so that no set is met twice.
func (f *cover) descend(rows []int, spent float64, barred []int) {
	lowerBound, neediest := f.lowerBound(rows, barred)
	if f.steps--; spent+lowerBound >= f.least || f.steps < 0 {
		return
	}
	if neediest < 0 {
		f.least, f.reached = spent, f.next[f.watched]
		return
	}
	// The best value for money comes first.
	worth := func(class int) float64 {
		v, _ := f.peek(class)
		served := 0.0
		for _, r := range f.classes.rows[class] {
			if f.lacks(r) {
				served++
			}
		}
		return served / max(f.Price(v), 1e-200)
	}
	options := f.available(neediest, barred)
	slices.SortStableFunc(options, func(a, b int) int { return cmp.Compare(worth(b), worth(a)) })
	for _, class := range options {
		f.with(class, func(price float64) { f.descend(rows, spent+price, barred) })
		if spent+lowerBound >= f.least {
			return
		}
		barred = append(slices.Clip(barred), class)
	}
}

func (f *cover) available(r int, barred []int) []int {
	return slices.DeleteFunc(slices.Clone(f.classes.inRow[r]), func(class int) bool {
		v, _ := f.peek(class)
		return v < 0 || slices.Contains(barred, class)
	})
}

// lowerBound bounds the cost of meeting the rows from below, and returns the row that lacks most,
// or −1. What rows without a common class lack adds up.
func (f *cover) lowerBound(rows, barred []int) (lowerBound float64, neediest int) {
	type need struct {
		cost    float64
		classes []int
	}
	var needs []need
	neediest, most := -1, 0.0
	for _, r := range rows {
		if !f.lacks(r) {
			continue
		}
		lack, cheapest, supply := math.Ceil(f.Rows[r].AtLeast-f.used[r]), infinity, 0
		options := f.available(r, barred)
		for _, class := range options {
			v, place := f.peek(class)
			cheapest, supply = min(cheapest, f.Price(v)), supply+len(f.classes.members[class])-place
		}
		if supply == 0 || float64(supply) < lack {
			return infinity, r
		}
		needs = append(needs, need{lack * cheapest, options})
		if lack > most {
			neediest, most = r, lack
		}
	}
	for first := range needs {
		var counted []int
		sum := 0.0
		for _, n := range slices.Concat(needs[first:], needs[:first]) {
			if !slices.ContainsFunc(n.classes, func(class int) bool { return slices.Contains(counted, class) }) {
				sum, counted = sum+n.cost, append(counted, n.classes...)
			}
		}
		lowerBound = max(lowerBound, sum)
	}
	return lowerBound, neediest
}
