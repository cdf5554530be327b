package bound

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/linalg/direct/dense"
)

// excursions is the log-convex bound made sharper. Each walk is cut where it visits the few nodes
// that have a share of a link. The returns to a terminal x are summed exactly, so that its conductance
// e_x to the other terminals and the anchors takes the place of M_xx in [tangent]. Any other node v has
// the slope
//
//	(h_v y_v − Σ_x q_xv) log(1 + ω S_vv)/S_vv + Σ_x q_xv (1 + w_x/e_x)/(ρ + S_vv),
//
// where S is the inverse of M without the terminals, and q_xv is the part of h_v y_v on excursions that
// leave x and come back to it. It keeps its vectors for the next plane.
type excursions struct {
	logPlane
	block
	most int // terminals

	returning, charged []float64 // by terminal: q_xv over the chances of the two ways, and that times 1 + w_x/e_x
	nearest            []int32   // by candidate: the terminal that its walks are likeliest to meet first
	strips             []float64
}

// step adds a plane for each case of a branch at the shares z. It returns the shares for the next
// step, some of which may need their columns first, and the least of the relaxed means, which is
// +Inf if there was no plane.
func (x *excursions) step(e *cuttingPlanes, cases []*reduced, b branch, z []pick, margin float64) (next []pick, reached float64) {
	if len(cases) == 1 && e.rows == nil {
		if z = x.choose(cases[0], b, z); !x.open(cases[0], b, z) {
			return z, infinity
		}
		left := e.knapsack
		for _, item := range e.best {
			if x.r.closed(b.candidates[item.at]) {
				left.room = positive(left.room - item.share*e.price(item.at))
			}
		}
		x.start(z)
		left.balance(&x.block, z)
		if reached = x.draw(e, b.candidates, z, margin); reached < infinity {
			z = blend(append(z, x.entrants(e, z)...), nil, 0)
		}
		return z, reached
	}
	const stride, negligible = 0.4, 0.003
	reached = infinity
	for _, r := range cases {
		if terminals := x.choose(r, b, slices.Clone(z)); x.open(r, b, terminals) {
			reached = min(reached, x.draw(e, b.candidates, terminals, margin))
		}
	}
	e.mix()
	return slices.DeleteFunc(blend(z, e.best, stride), func(item pick) bool { return item.share < negligible }), reached
}

// choose returns the members of z that can be terminals, or if they are too many those with the largest shares.
func (x *excursions) choose(r *reduced, b branch, z []pick) []pick {
	z = slices.DeleteFunc(z, func(item pick) bool {
		at := b.candidates[item.at]
		return r.solved[at].column == nil || r.closed(at)
	})
	if len(z) <= x.most {
		return z
	}
	slices.SortStableFunc(z, func(a, b pick) int { return cmp.Or(cmp.Compare(b.share, a.share), cmp.Compare(b.ratio, a.ratio)) })
	return blend(z[:x.most], nil, 0)
}

// entrants returns a batch of nodes to become terminals. The highest slopes tend to crowd in one spot,
// where one terminal would do, so each terminal brings in only the best of those that are nearest to it.
func (x *excursions) entrants(e *cuttingPlanes, terminals []pick) []pick {
	rate := infinity
	for _, item := range terminals {
		x.nearest[item.at] = -1
		if item.share > 0 {
			rate = min(rate, x.Slope[item.at]/e.price(item.at))
		}
	}
	if !(rate < infinity) {
		rate = 0
	}
	best := slices.Repeat([]pick{{at: -1, ratio: rate}}, len(terminals)+1)
	for i, terminal := range x.nearest {
		if terminal >= 0 && x.Slope[i] > best[terminal].ratio*e.price(i) {
			best[terminal] = pick{at: i, ratio: x.Slope[i] / e.price(i)}
		}
	}
	best = slices.DeleteFunc(best, func(item pick) bool { return item.at < 0 })
	slices.SortFunc(best, byRatio)
	return best[:min(len(best), linalg.Lanes)]
}

// draw adds the plane that touches at the shares of the terminals, and returns the relaxed mean there.
func (x *excursions) draw(e *cuttingPlanes, candidates []int32, terminals []pick, margin float64) float64 {
	touching := x.relax(terminals)
	phi := touching.phi - margin - 2*x.rounding
	if !(phi > 0) {
		return infinity
	}
	own, here := make([]float64, len(terminals)), 0.0
	x.returning, x.charged = resize(x.returning, len(terminals)), resize(x.charged, len(terminals))
	for j, item := range terminals {
		at, conductance, weight := candidates[item.at], x.conductance(j), x.weight(j, item.share)
		h, y := x.atTerminal(j, touching)
		high, low := x.product(at, h, y, 1)*(1+3*x.blur), x.product(at, h, y, -1)*(1-3*x.blur)
		own[j], x.returning[j], x.charged[j] = high*(conductance+weight)*x.span[j], low, high*(1+weight/conductance)
		here += low * (conductance + weight) * item.share * x.span[j]
	}
	x.setSlopes(candidates, touching)
	for j, item := range terminals {
		x.Slope[item.at] = own[j]
	}
	x.Top, x.Rest, x.Here = 1, phi, here
	x.add(e)
	return 1 - phi
}

// product returns h y at a place, each moved by its error in the direction given.
func (x *excursions) product(at int32, h, y, direction float64) float64 {
	shift := direction * (8*x.accuracy + x.rounding)
	return positive(h+shift*x.r.h[at]) * positive(y+shift*x.r.y[at])
}

// strip is how many candidates are taken at a time, so that their entries of G stay in the cache.
const strip = 96

// side is the columns of G at the block's places, or its rows, on a strip of the candidates.
type side struct {
	whole   [][]float64
	weights []float64 // a row for each combination

	gathered, combined dense.Matrix
}

func (s *side) combine(part []int32) {
	n := len(s.whole)
	clear(s.combined.Data)
	if n == 0 {
		return
	}
	for i, vector := range s.whole {
		dense.Gather(s.gathered.Row(i, 0, len(part)), part, vector)
	}
	product := dense.Product{
		C: s.combined, A: dense.Matrix{Data: s.weights, Stride: n}, B: s.gathered,
		Rows: len(s.weights) / n, Cols: len(part), Depth: n,
	}
	product.Add(context.Background())
}

// sides returns the columns and the rows, which are one if G is symmetric. Combination i of the
// columns is the chance that a walk meets place i first, and of the rows, the visits of an excursion
// from there. Combination n of the columns is how far y has fallen, and n + 1 of the rows how far h has.
func (x *excursions) sides(touching relaxed) (columns, rows *side) {
	n := len(x.places)
	x.strips = resize(x.strips, 4*(n+2)*strip)
	matrix := func(i int) dense.Matrix {
		return dense.Matrix{Data: x.strips[i*(n+2)*strip:][:(n+2)*strip], Stride: strip}
	}
	columns = &side{weights: slices.Concat(x.grounded, touching.y, touching.h), gathered: matrix(0), combined: matrix(1)}
	rows = columns
	if !x.r.engine.Symmetric() {
		rows = &side{weights: slices.Clone(columns.weights), gathered: matrix(2), combined: matrix(3)}
		for i := range x.grounded {
			columns.weights[i] = x.grounded[i%n*n+i/n]
		}
	}
	for _, at := range x.places {
		columns.whole = append(columns.whole, x.r.solved[at].column)
		if rows != columns {
			rows.whole = append(rows.whole, x.r.solved[at].row)
		}
	}
	return columns, rows
}

// setSlopes sets those of the candidates that are not terminals, and finds the closed groups among them.
func (x *excursions) setSlopes(candidates []int32, touching relaxed) {
	r, n := x.r, len(x.places)
	columns, rows := x.sides(touching)
	unsure := x.tripError * dense.Sum(x.charged)
	x.Slope, x.nearest, x.groups = resize(x.Slope, len(candidates)), resize(x.nearest, len(candidates)), x.groups[:0]
	for lo := 0; lo < len(candidates); lo += strip {
		part := candidates[lo:min(lo+strip, len(candidates))]
		columns.combine(part)
		if rows != columns {
			rows.combine(part)
		}
		var sums [strip]struct{ drop, returning, charged, likeliest float64 }
		nearest := x.nearest[lo:][:len(part)]
		clear(nearest)
		for i := range n {
			chances, visits, row := columns.combined.Row(i, 0, len(part)), rows.combined.Row(i, 0, len(part)), rows.gathered.Row(i, 0, len(part))
			terminal, returning, charged := i-x.links, 0.0, 0.0
			if terminal >= 0 {
				returning, charged = x.returning[terminal], x.charged[terminal]
			}
			for u, chance := range chances {
				sum, trip := &sums[u], chance*visits[u]
				sum.drop, sum.returning, sum.charged = sum.drop+chance*row[u], sum.returning+returning*trip, sum.charged+charged*trip
				if chance > sum.likeliest && terminal >= 0 {
					sum.likeliest, nearest[u] = chance, int32(terminal)
				}
			}
		}
		y, h := columns.combined.Row(n, 0, len(part)), rows.combined.Row(n+1, 0, len(part))
		for u, at := range part {
			sum, hy, resistance := &sums[u], x.product(at, r.h[at]-h[u], r.y[at]-y[u], 1), r.resistance[at]
			if resistance == 0 {
				x.Slope[lo+u] = 0
				if r.closed(at) {
					x.groups = append(x.groups, group{at: lo + u, first: r.h[at] * r.y[at], here: hy, chance: r.chance(at)})
				}
				continue
			}
			rest := atLeast(resistance+r.diagonal[at]*(1-8*x.accuracy)-sum.drop-2*x.blur*x.peak, r.least[at])
			crossing := positive(hy-sum.returning+unsure) * logOverX(rest/resistance-1) / resistance
			x.Slope[lo+u] = r.chance(at) * (crossing + (sum.charged+unsure)/rest)
		}
	}
	work := float64(len(candidates) * (30 + 3*n + n*n/16))
	x.work += work
	if rows != columns {
		x.work += work / 2
	}
}

// logOverX is log(1 + x)/x, or for a small x a little more.
func logOverX(x float64) float64 {
	if x < 0.05 {
		return (6 + x) / (6 + 4*x)
	}
	return math.Log(1+x) / x
}
