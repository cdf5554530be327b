package plan

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/engine/outcome"
	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/plan/search"
	"github.com/netsway/netsway/internal/problem/lever"
)

// planar is a general space whose gains are known to diminish or to add up, so that planes
// bound its values. Any plane for one case bounds the least of them.
type planar struct {
	*general
	lowest   []int                     // the cases that matter most to the plan in hand
	unlinked map[[2]int]lever.Gradient // by case and scenario: the slopes before any link
}

// hopeful returns scenarios in which no plan does worse than it is expected to under the
// background: all of them if they are few, and else a few with a weaker opponent. It returns nil
// if there is no such stand-in.
func (g *general) hopeful(ctx context.Context, most int) ([]scenario, error) {
	l := g.lottery(nil)
	if uncertain := len(l.uncertain); uncertain <= mostUncertain && 1<<uncertain <= most {
		return l.patterns(), nil
	}
	var hostile []Chance
	for _, c := range l.uncertain {
		switch change := c.Changes[0]; {
		case change.Kind == outcome.Pull && change.Opinion == 1:
			l.certain = append(l.certain, c.Changes...)
		case change.Kind == outcome.Pull && change.Opinion == -1, change.Kind == outcome.Persuade:
			hostile = append(hostile, c)
		default:
			return nil, nil
		}
	}
	// Any link takes a closed group over, so none is weak enough to stand in for a chance there. Such
	// chances are told apart by which is the first to come true, the likeliest first.
	adrift := func(c Chance) bool {
		return c.Changes[0].Kind == outcome.Pull && g.run != nil && g.run.Group(c.Changes[0].Node) >= 0
	}
	slices.SortStableFunc(hostile, func(a, b Chance) int { return cmp.Compare(b.Probability, a.Probability) })
	var scenarios []scenario
	for none := 1.0; ; {
		first := Chance{Probability: 1}
		if at := slices.IndexFunc(hostile, adrift); at >= 0 && len(scenarios)+1 < most && none > 1e-3 {
			first = hostile[at]
			hostile = slices.Delete(hostile, at, at+1)
		}
		weaker, _, err := g.weaken(ctx, first.Changes, hostile)
		scenarios = append(scenarios, scenario{none * first.Probability, slices.Concat(l.certain, first.Changes, weaker)})
		if none *= 1 - first.Probability; none == 0 || err != nil {
			return scenarios, err
		}
	}
}

func (p *planar) Additive() bool { return p.job.gains() == lever.Additive }

// margin is the error to allow in a plane. Gains that add up come from one solve, and are off by
// a share of their sum; any others each by a share of the whole scale.
func (p *planar) margin() float64 {
	moves := 0.0
	if !p.Additive() {
		moves = min(float64(p.Count()), p.job.limit.Longest())
	}
	return 4 * (moves + 2) * p.forecaster.Accuracy()
}

// Planes draws F(A) ≤ F(S) + Σ_{v ∈ A} p_v (gain of v after S). Where the refusals are too many
// to go through, all of S is taken to accept.
func (p *planar) Planes(ctx context.Context, plan, moves []int, add func(base float64, gain []float64)) error {
	most := p.mostScouts(min(len(p.replies), len(p.lowest)))
	scenarios, all, err := p.scouts(ctx, p.lottery(plan), most)
	if err == nil && !all {
		scenarios, err = p.hopeful(ctx, most)
		for i := range scenarios {
			scenarios[i].changes = slices.Concat(scenarios[i].changes, p.job.changesOf(plan))
		}
	}
	if err != nil || scenarios == nil {
		return err
	}
	bases, gains := make([]float64, len(p.lowest)), p.vectors(len(moves))
	err = p.eachSight(ctx, p.lowest, scenarios, func(i int, weight float64, sight lever.Gradient) {
		bases[i] += weight * min(1, sight.Objective.Mean)
		p.addGains(gains[i], p.lowest[i], moves, weight, sight, func(move int) bool { return !slices.Contains(plan, move) })
	})
	for i := 0; err == nil && i < len(gains); i++ {
		add(bases[i]+p.margin(), gains[i])
	}
	return err
}

func (p *planar) vectors(length int) [][]float64 {
	vectors := make([][]float64, len(p.lowest))
	for i := range vectors {
		vectors[i] = make([]float64, length)
	}
	return vectors
}

// addGains adds the bound on the expected gain of each move that counts, times a weight.
func (p *planar) addGains(gains []float64, c int, moves []int, weight float64, sight lever.Gradient, counts func(move int) bool) {
	score, ceilings := p.job.moves.Scorer(sight), p.ceilings[c]
	for at, move := range moves {
		gain := score(move)
		if ceilings != nil {
			gain = min(gain, ceilings[move%len(ceilings)])
		}
		if gain > 0 && counts(move) {
			gains[at] += weight * p.acceptance(move) * gain
		}
	}
	p.work += float64(10 * len(moves))
}

// Tangents draws the log-convex bound. A link multiplies each walk by exp(−span) at every visit,
// where span = log(1 + ω/D), so 1 − F is log-convex in the shares of the links, at a horizon too.
// By Jensen's inequality, a link that may be refused does no more than that share of a certain one.
// Someone whom the weakest link takes over has no span, and is charged their gain before any link.
func (p *planar) Tangents(ctx context.Context, moves []int, at []search.Share, add func(search.Tangent)) error {
	if !p.job.Lever.Links {
		return nil
	}
	most := 1
	if p.job.hasAdriftChances() {
		most = max(8, p.mostScouts(1))
	}
	scenarios, err := p.hopeful(ctx, most)
	if err != nil || scenarios == nil {
		return err
	}
	for _, c := range p.lowest {
		// An average of log-convex functions is log-convex.
		average := search.Tangent{Slope: make([]float64, len(moves)), Flat: make([]float64, len(moves))}
		for k, s := range scenarios {
			t, err := p.tangent(ctx, [2]int{c, k}, s.changes, moves, at)
			if err != nil {
				return err
			}
			average.Rest, average.Here = average.Rest+s.probability*t.Rest, average.Here+s.probability*t.Here
			linalg.AddScaled(average.Slope, s.probability, t.Slope)
			linalg.AddScaled(average.Flat, s.probability, t.Flat)
		}
		add(average)
	}
	return nil
}

func (p *planar) tangent(ctx context.Context, key [2]int, background []outcome.Change, moves []int, at []search.Share) (t search.Tangent, err error) {
	var before lever.Gradient
	c := key[0]
	look := func(changes []outcome.Change, see func(lever.Gradient)) error {
		return p.eachSight(ctx, []int{c}, []scenario{{1, changes}}, func(_ int, _ float64, sight lever.Gradient) { see(sight) })
	}
	if before = p.unlinked[key]; before.Slopes == nil {
		if err := look(background, func(sight lever.Gradient) { before, p.unlinked[key] = sight, sight }); err != nil {
			return t, err
		}
	}
	span := func(move int) (v int, span float64) {
		link := p.job.moves.Change(move)
		if before.Adrift(link.Node) {
			return link.Node, 0
		}
		return link.Node, math.Log1p(link.Weight / before.Heard[link.Node])
	}
	exponents := map[int]float64{}
	var nodes []int
	for _, share := range at {
		if v, span := span(moves[share.At]); span*share.Part*p.acceptance(moves[share.At]) > 1e-200 {
			if exponents[v] == 0 {
				nodes = append(nodes, v)
			}
			exponents[v] += span * share.Part * p.acceptance(moves[share.At])
		}
	}
	changes := slices.Clone(background)
	for _, v := range nodes {
		changes = append(changes, outcome.Change{Kind: outcome.Pull, Node: v, Weight: before.Heard[v] * math.Expm1(exponents[v]), Opinion: 1})
	}
	t.Slope, t.Flat = make([]float64, len(moves)), make([]float64, len(moves))
	p.addGains(t.Flat, c, moves, 1, before, func(move int) bool { return before.Adrift(p.job.moves.Change(move).Node) })
	err = look(changes, func(sight lever.Gradient) {
		// Weight and Held are found as differences from what they were before any link.
		rate := func(v int, allowance float64) float64 {
			if math.IsInf(sight.Heard[v], 1) || before.Adrift(v) {
				return 0
			}
			return max(0, sight.Objective.Weight[v]-sight.Objective.Held[v]+allowance*before.Objective.Weight[v]) * sight.Heard[v]
		}
		allowance := 16 * p.forecaster.Accuracy()
		for i, move := range moves {
			v, span := span(move)
			t.Slope[i] = rate(v, allowance) * span * p.acceptance(move)
		}
		for _, v := range nodes {
			t.Here += rate(v, -allowance) * exponents[v]
		}
		t.Rest = 1 - sight.Objective.Mean - p.margin()
	})
	return t, err
}
