package bound

import (
	"math"
	"slices"

	"github.com/netsway/netsway/internal/plan/search"
)

// quotas are the rows of a limit on a list of candidates. Those that are in just the same
// rows form a class.
type quotas struct {
	rows     []quota // nil if there is none, and so are the others
	class    []int32 // by candidate
	rowsOf   [][]int // by class
	clusters [][]int // sets of rows that share no candidate
}

// quota is low ≤ Σ weight ≤ high over the members of a row that are in the plan.
type quota struct {
	low, high float64
	priced    bool // a member weighs its cost, and else 1
}

func newQuotas(limit search.Limit, moves []int) (q quotas) {
	if len(limit.Rows) == 0 || limit.Ends != nil { // rows list people, so for pairs they are left out, which only loosens a bound
		return q
	}
	q.class, q.rowsOf = limit.Classes()
	q.class, q.clusters = gather(nil, q.class, moves), limit.Clusters()
	for _, row := range limit.Rows {
		// Sums are taken in another order here than in [search.Limit.Obeys], so both ends get more room.
		q.rows = append(q.rows, quota{row.AtLeast * (1 - search.Rounding), row.AtMost * (1 + 2*search.Rounding), row.Priced})
	}
	return q
}

// whole returns the quota as a count of members that each weigh the same.
func (q quota) whole(weight float64) quota {
	return quota{low: math.Ceil(q.low / weight), high: math.Floor(q.high / weight)}
}

func (q *quotas) classOf(i int) int32 {
	if q.rows == nil {
		return 0
	}
	return q.class[i]
}

// rowsAt returns the rows that a candidate is in.
func (q *quotas) rowsAt(i int) []int {
	if q.rows == nil {
		return nil
	}
	return q.rowsOf[q.class[i]]
}

// fills reports whether a candidate counts towards a minimum, so that a plan may need it
// even if it gains nothing.
func (q *quotas) fills(i int) bool {
	return slices.ContainsFunc(q.rowsAt(i), func(r int) bool { return q.rows[r].low > 0 })
}

func (q quota) weight(cost float64) float64 {
	if q.priced {
		return cost
	}
	return 1
}

// spend takes what a candidate of another list uses, from the room and from its rows.
func (k *knapsack) spend(list *knapsack, i int) {
	cost := list.price(i)
	k.room -= cost
	for _, r := range list.rowsAt(i) {
		row := &k.rows[r]
		row.low, row.high = row.low-row.weight(cost), row.high-row.weight(cost)
	}
}

// fits reports whether there is room for a candidate, in all and in each of its rows.
func (k *knapsack) fits(i int) bool {
	cost := k.price(i)
	for _, r := range k.rowsAt(i) {
		if k.rows[r].weight(cost) > k.rows[r].high {
			return false
		}
	}
	return cost <= k.room
}

// charge takes from each gain the multipliers of its rows, and returns what the plane's
// base must rise by. For λ > 0, λ (high − Σ weight) is not negative in a plan that obeys
// the row, nor is λ (low − Σ weight) for λ < 0. So the result is a plane for those plans.
func (k *knapsack) charge(gain, multipliers []float64) (rise float64) {
	if k.rows == nil {
		return 0
	}
	size := 0.0
	for r, price := range multipliers {
		if price > 0 {
			rise += price * k.rows[r].high
			size += price * math.Abs(k.rows[r].high)
		} else if price < 0 {
			rise += price * k.rows[r].low
			size -= price * math.Abs(k.rows[r].low)
		}
	}
	tolls := make([]struct{ each, perCost float64 }, len(k.rowsOf))
	for class, rows := range k.rowsOf {
		for _, r := range rows {
			if k.rows[r].priced {
				tolls[class].perCost += multipliers[r]
			} else {
				tolls[class].each += multipliers[r]
			}
		}
	}
	for i, class := range k.class {
		gain[i] -= tolls[class].each + tolls[class].perCost*k.price(i)
	}
	const rounding = 1e-14
	return rise + rounding*size
}
