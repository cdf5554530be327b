package bound

import (
	"cmp"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/plan/search"
)

// knapsack is a limit on a list of candidates.
type knapsack struct {
	cost []float64 // nil is 1 each, and room is then whole
	room float64
	quotas
}

// newKnapsack returns a limit as it applies to the moves, which rise.
func newKnapsack(limit search.Limit, moves []int) knapsack {
	k := knapsack{room: limit.Left(nil), quotas: newQuotas(limit, moves)}
	if limit.Cost != nil {
		k.cost = list.Map(moves, limit.Price)
	}
	k.simplify()
	return k
}

// among returns the limit on some of the candidates, in the memory of old.
func (k *knapsack) among(places []int32, old knapsack) knapsack {
	part := *k
	if k.cost != nil {
		part.cost = gather(old.cost, k.cost, places)
	}
	if k.rows != nil {
		part.class, part.rows = gather(old.class, k.class, places), append(old.rows[:0], k.rows...)
	}
	return part
}

func (k *knapsack) price(i int) float64 {
	if k.cost == nil {
		return 1
	}
	return k.cost[i]
}

// single reports whether there is room for one link at most.
func (k *knapsack) single() bool { return k.cost == nil && k.room <= 1 }

// simplify gives up the room that no plan could use, because all costs are equal or
// are multiples of one amount. Without this no bound would close.
func (k *knapsack) simplify() {
	grain := 0.0
	if len(k.cost) == 0 {
		grain, k.cost = 1, nil
	} else if first := k.cost[0]; first > 0 && !slices.ContainsFunc(k.cost, func(c float64) bool { return c != first }) {
		grain, k.cost = first, nil
	}
	for scale := 1.0; grain == 0 && scale <= 1e4; scale *= 10 {
		grain = commonDivisor(k.cost, scale) / scale
	}
	if k.cost == nil {
		k.room = math.Floor(min(k.room/grain, math.MaxInt32))
	} else if grain > 0 {
		k.room = roundDown(k.room, grain)
	}
	for r, row := range k.rows {
		switch {
		case !row.priced:
			k.rows[r] = row.whole(1)
		case k.cost == nil:
			k.rows[r] = row.whole(grain)
		case grain > 0:
			k.rows[r].high = roundDown(row.high, grain)
		}
	}
}

// roundDown returns the most that multiples of the grain can use of an amount.
func roundDown(amount, grain float64) float64 {
	return min(amount, math.Floor(amount/grain*(1+search.Rounding))*grain*(1+search.Rounding))
}

// commonDivisor returns the greatest common divisor of the scaled costs, or 0 if they
// are not whole.
func commonDivisor(costs []float64, scale float64) float64 {
	var divisor int64
	for _, c := range costs {
		whole := math.Round(c * scale)
		if whole > 1e15 || math.Abs(c*scale-whole) > 1e-15*whole {
			return 0
		}
		for rest := int64(whole); rest != 0 && divisor != 1; {
			divisor, rest = rest, divisor%rest
		}
	}
	return float64(divisor)
}

// most returns a number of links that no plan among n candidates exceeds.
func (k *knapsack) most(n int) int {
	if k.cost == nil {
		return min(n, int(k.room))
	}
	free, cheapest := 0, infinity
	for _, c := range k.cost {
		if c == 0 {
			free++
		} else if c < cheapest {
			cheapest = c
		}
	}
	return int(min(float64(n), float64(free)+k.room/cheapest))
}

// pick is a share of a candidate.
type pick struct {
	at    int
	share float64
	ratio float64 // gain per cost
}

func has(picks []pick, at int) bool {
	return slices.ContainsFunc(picks, func(item pick) bool { return item.at == at })
}

func placesOf(picks []pick) []int32 {
	return list.Map(picks, func(item pick) int32 { return int32(item.at) })
}

func byRatio(a, b pick) int { return cmp.Or(cmp.Compare(b.ratio, a.ratio), a.at-b.at) }

// fit scales the shares down if they overfill the room, and returns the room that is left.
// What costs nothing gets a whole share.
func (k *knapsack) fit(z []pick) float64 {
	spent := 0.0
	for _, item := range z {
		spent += item.share * k.price(item.at)
	}
	for i, item := range z {
		if k.price(item.at) == 0 {
			z[i].share = 1
		} else if spent > k.room {
			z[i].share *= k.room / spent
		}
	}
	return positive(k.room - spent)
}

// packing is the best way to fill a knapsack when candidates may be split.
type packing struct {
	picks []pick // by falling ratio
	total float64
	rate  float64 // what one more unit of room is worth, at most
}

// pack solves the fractional knapsack in about linear time, reusing the picks given. It
// takes no account of quotas.
func (k *knapsack) pack(gain []float64, picks []pick) packing {
	const few = 16
	p := packing{picks: picks[:0]}
	if k.cost == nil && k.room <= few {
		p.keepTop(gain, int(k.room))
	} else {
		limit := few
		for i, g := range gain {
			if c := k.price(i); g > p.rate*c {
				if p.picks = append(p.picks, pick{i, 1, g / c}); len(p.picks) > limit {
					p.trim(k)
					limit = 2*len(p.picks) + few
				}
			}
		}
		p.trim(k)
	}
	for _, item := range p.picks {
		p.total += item.share * gain[item.at]
	}
	return p
}

// keepTop picks the largest few gains by insertion.
func (p *packing) keepTop(gain []float64, count int) {
	if count == 0 {
		return
	}
	picks, least := p.picks, 0.0
	for i, g := range gain {
		if !(g > least) {
			continue
		}
		if len(picks) < count {
			picks = append(picks, pick{})
		}
		at := len(picks) - 1
		for ; at > 0 && picks[at-1].ratio < g; at-- {
			picks[at] = picks[at-1]
		}
		picks[at] = (pick{i, 1, g})
		if len(picks) == count {
			least = picks[count-1].ratio
		}
	}
	p.picks, p.rate = picks, least
}

// trim sorts the picks and drops those that do not fit.
func (p *packing) trim(k *knapsack) {
	slices.SortFunc(p.picks, byRatio)
	room := k.room
	for i, item := range p.picks {
		c := k.price(item.at)
		if c > 0 && c >= room {
			p.picks[i].share = room / c
			p.picks, p.rate = p.picks[:i+1], min(item.ratio, math.MaxFloat64)
			return
		}
		p.picks[i].share, room = 1, room-c
	}
}

// blend moves the point z towards the picks by the given fraction: a Frank–Wolfe step.
func blend(z, picks []pick, step float64) []pick {
	for i := range z {
		z[i].share *= 1 - step
	}
	for _, item := range picks {
		z = append(z, pick{at: item.at, share: step * item.share})
	}
	slices.SortStableFunc(z, func(a, b pick) int { return a.at - b.at })
	merged := z[:0]
	for _, item := range z {
		if last := len(merged) - 1; last >= 0 && merged[last].at == item.at {
			merged[last].share += item.share
		} else {
			merged = append(merged, item)
		}
	}
	return merged
}
