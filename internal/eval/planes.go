package eval

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/eval/outcome"
	"github.com/netsway/netsway/internal/problem"
	"github.com/netsway/netsway/internal/problem/lever"
	"github.com/netsway/netsway/internal/tuning"
)

// Trials serves a search that tries plans one by one. Where gains are known to diminish or to add up, it
// also draws cutting planes, by place in some moves. Any plane for one case bounds the least of them.
type Trials struct {
	Gains lever.Gains
	// PlanWork is that of judging a plan like the one in hand exactly, and Sampled is set if that is too much.
	PlanWork float64
	Sampled  bool
	// Redundant is set if the planes would show nothing that those of [Systems] do not.
	Redundant bool

	g        *general
	longest  float64
	lowest   []int                     // the cases that matter most to the plan in hand
	unlinked map[[2]int]lever.Gradient // by case and realization: the gradient before any link
}

func (s *state) Trials(longest float64) *Trials {
	g := s.g
	t := &Trials{Gains: g.question.Gains(), g: g, longest: longest, lowest: s.lowestCases(false).cases, unlinked: map[[2]int]lever.Gradient{}}
	for _, e := range g.parts {
		r := e.changes(s.plan)
		work := e.exactCost(r)
		tooMany := !r.hasAtMost(math.Inf(1)) || !r.hasAtMost(8) && work > tuning.SearchExactWork
		t.PlanWork, t.Sampled = t.PlanWork+work, t.Sampled || tooMany && !e.apart.covers(r)
	}
	t.Redundant = g.question.PullsOnMeans() && !g.parts[0].isQuick() && !g.parts[0].mayAnchorByChance()
	return t
}

// Values returns the value of a plan with each of the moves added to it.
func (t *Trials) Values(ctx context.Context, plan, moves []int) ([]float64, error) {
	now, err := t.g.expect(ctx, plan)
	if err != nil {
		return nil, err
	}
	extended, err := t.g.extend(ctx, plan, now[0], moves)
	values := make([]float64, len(extended))
	for i, v := range extended {
		values[i] = v.least()
	}
	return values, err
}

// Repeats reports whether a move is a mere copy of a lower one that the plan lacks.
func (t *Trials) Repeats(plan []int, move int) bool { return t.g.repeats(plan, move) }

// Highest is a value that no plan passes, where planes can be drawn: that of opinions that are all ours.
func (t *Trials) Highest() float64 {
	highest := math.Inf(1)
	for _, e := range t.g.parts {
		highest = min(highest, e.counted(1, 0))
	}
	return highest
}

// mayAnchorByChance reports whether only chance may keep some group from being closed.
func (e *expectation) mayAnchorByChance() bool {
	return slices.ContainsFunc(e.Background, func(c problem.Chance) bool { return c.Probability < 1 && e.anchorsClosedGroup(c) })
}

func (e *expectation) anchorsClosedGroup(c problem.Chance) bool {
	return c.Changes[0].Kind == outcome.Pull && e.run != nil && e.run.Group(c.Changes[0].Node) >= 0
}

// optimistic returns realizations in which no plan does worse than it is expected to under the
// background: all of them if they are few, and else a few with a weaker opponent. It returns nil
// if there is no such stand-in.
func (e *expectation) optimistic(ctx context.Context, most int) (some []realization, err error) {
	r := e.changes(nil)
	if r.hasAtMost(float64(most)) {
		return r.patterns(), nil
	}
	var hostile []problem.Chance
	for _, c := range r.uncertain {
		switch change := c.Changes[0]; {
		case change.Kind == outcome.Pull && change.Opinion == 1:
			r.certain = append(r.certain, c.Changes...)
		case change.Kind == outcome.Pull && change.Opinion == -1, change.Kind == outcome.Persuade:
			hostile = append(hostile, c)
		default:
			return nil, nil
		}
	}
	// Any link takes a closed group over, so none is weak enough to stand in for a chance there. Such
	// chances are told apart by which is the first to come true, the likeliest first.
	slices.SortStableFunc(hostile, func(a, b problem.Chance) int { return cmp.Compare(b.Probability, a.Probability) })
	for none := 1.0; ; {
		first := problem.Chance{Probability: 1}
		if at := slices.IndexFunc(hostile, e.anchorsClosedGroup); at >= 0 && len(some)+1 < most && none > 1e-3 {
			first = hostile[at]
			hostile = slices.Delete(hostile, at, at+1)
		}
		weaker, _, err := e.weaken(ctx, first.Changes, hostile)
		some = append(some, realization{none * first.Probability, slices.Concat(r.certain, first.Changes, weaker)})
		if none *= 1 - first.Probability; none == 0 || err != nil {
			return some, err
		}
	}
}

// margin is the error to allow in a plane. Gains that add up come from one solve, and are off by
// a share of their sum; any others each by a share of the whole scale.
func (t *Trials) margin(e *expectation) float64 {
	moves := 0.0
	if e.Gains() != lever.Additive {
		moves = min(float64(t.g.moves.Count()), t.longest)
	}
	return 4 * (moves + 2) * e.backend.Accuracy()
}

// Planes draws F(A) ≤ F(S) + Σ_{v ∈ A} p_v (gain of v after S), for a plan S. They hold for every plan
// that contains it, and where gains diminish for all others too. Where the refusals are too many
// to go through, all of S is taken to accept.
func (t *Trials) Planes(ctx context.Context, plan, moves []int, add func(base float64, gain []float64)) error {
	for _, e := range t.g.partsOf(t.lowest) {
		most := e.mostGradients(len(t.lowest))
		some, all, err := e.representatives(ctx, e.changes(plan), most)
		if err == nil && !all {
			some, err = e.optimistic(ctx, most)
			for i := range some {
				some[i].changes = slices.Concat(some[i].changes, problem.ChangesOf(e.moves, e.effective(plan)))
			}
		}
		bases, gains := make([]float64, len(t.lowest)), make([][]float64, len(t.lowest))
		if err == nil {
			err = e.eachGradient(ctx, t.lowest, some, func(i int, weight float64, gradient lever.Gradient) {
				if bases[i] += weight * min(1, gradient.Objective.Mean); gains[i] == nil {
					gains[i] = make([]float64, len(moves))
				}
				t.addGains(gains[i], t.lowest[i], moves, weight, gradient, func(move int) bool { return !slices.Contains(plan, move) })
			})
		}
		if err != nil {
			return err
		}
		for i, gain := range gains {
			if gain != nil {
				add(e.counted(bases[i]+t.margin(e), 0), gain)
			}
		}
	}
	return nil
}

// addGains adds the bound on the expected gain of each move that counts, times a weight.
func (t *Trials) addGains(gains []float64, c int, moves []int, weight float64, gradient lever.Gradient, counts func(move int) bool) {
	e, bounds := t.g.partOf(c), t.g.gainBounds[c]
	score := e.moves.Scorer(gradient)
	for at, move := range moves {
		gain := score(move)
		if bounds != nil {
			gain = min(gain, bounds[e.person(move)])
		}
		if gain > 0 && counts(move) {
			gains[at] += weight * e.Scale * e.acceptance(move) * gain
		}
	}
	e.work += float64(10 * len(moves))
}

// Tangent says that for every plan A,
//
//	F(A) ≤ Top − Rest·exp((Here − Σ_A Slope)/Rest) + Σ_A Flat.
type Tangent struct {
	Top, Rest, Here float64
	Slope, Flat     []float64 // Flat may be nil
}

// Tangents draws the log-convex bounds that touch where the moves at some places have some shares. A link
// multiplies each walk by exp(−span) at every visit, where span = log(1 + ω/D), so 1 − F is log-convex in the
// shares, at a horizon too. By Jensen's inequality, a link that may be refused does no more than that share of
// a certain one. Someone whom the weakest link takes over has no span, and is charged their gain before any link.
func (t *Trials) Tangents(ctx context.Context, moves []int, shares map[int]float64) (tangents []Tangent, err error) {
	for _, e := range t.g.partsOf(t.lowest) {
		most := 1
		if !e.Lever.Links || e.Gains() != lever.Diminishing {
			continue
		} else if e.mayAnchorByChance() {
			most = max(8, e.mostGradients(1))
		}
		some, err := e.optimistic(ctx, most)
		if err != nil {
			return nil, err
		}
		for _, c := range t.lowest {
			if !e.owns(c) || some == nil {
				continue
			}
			// An average of log-convex functions is log-convex.
			average := Tangent{Top: e.counted(1, 0), Slope: make([]float64, len(moves)), Flat: make([]float64, len(moves))}
			for k, one := range some {
				if err := t.addTangent(ctx, &average, [2]int{c, k}, one, moves, shares); err != nil {
					return nil, err
				}
			}
			tangents = append(tangents, average)
		}
	}
	return tangents, nil
}

// addTangent adds to a sum the tangent of a case in one realization.
func (t *Trials) addTangent(ctx context.Context, sum *Tangent, key [2]int, one realization, moves []int, shares map[int]float64) (err error) {
	e, before := t.g.partOf(key[0]), t.unlinked[key]
	gradientAfter := func(changes []outcome.Change) (found lever.Gradient, err error) {
		err = e.eachGradient(ctx, key[:1], []realization{{1, changes}}, func(_ int, _ float64, gradient lever.Gradient) { found = gradient })
		return found, err
	}
	if before.Gradients == nil {
		if before, err = gradientAfter(one.changes); err != nil {
			return err
		}
		t.unlinked[key] = before
	}
	span := func(move int) (v int, span float64) {
		link := e.moves.Change(move)
		if before.Unanchored(link.Node) {
			return link.Node, 0
		}
		return link.Node, math.Log1p(link.Weight/before.Heard[link.Node]) * e.acceptance(move)
	}
	exponents := map[int]float64{}
	for _, at := range slices.Sorted(maps.Keys(shares)) {
		if v, span := span(moves[at]); span*shares[at] > 1e-200 {
			exponents[v] += span * shares[at]
		}
	}
	nodes, changes := slices.Sorted(maps.Keys(exponents)), slices.Clone(one.changes)
	for _, v := range nodes {
		changes = append(changes, outcome.Change{Kind: outcome.Pull, Node: v, Weight: before.Heard[v] * math.Expm1(exponents[v]), Opinion: 1})
	}
	t.addGains(sum.Flat, key[0], moves, one.probability, before, func(move int) bool { return before.Unanchored(e.moves.Change(move).Node) })
	after, err := gradientAfter(changes)
	if err != nil {
		return err
	}
	// Weight and Held are found as differences from what they were before any link.
	weight, allowance := one.probability*e.Scale, 16*e.backend.Accuracy()
	rate := func(v int, allowance float64) float64 {
		if math.IsInf(after.Heard[v], 1) || before.Unanchored(v) {
			return 0
		}
		return weight * max(0, after.Objective.Weight[v]-after.Objective.Held[v]+allowance*before.Objective.Weight[v]) * after.Heard[v]
	}
	for i, move := range moves {
		v, span := span(move)
		sum.Slope[i] += rate(v, allowance) * span
	}
	for _, v := range nodes {
		sum.Here += rate(v, -allowance) * exponents[v]
	}
	sum.Rest += weight * (1 - after.Objective.Mean - t.margin(e))
	return nil
}
