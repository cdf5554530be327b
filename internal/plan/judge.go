package plan

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/engine/outcome"
	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/plan/search"
)

// judge gives the outcome of a draft's plan, by a route that does not share the search's errors.
// A comparison takes what it has in common from the main result.
func (p *Planner) judge(ctx context.Context, method string, d *search.Draft, main *Result) (*Result, error) {
	r := p.unjudged(method, d.Plan(), main)
	if linked, ok := d.State.(search.Linked); ok {
		return r, p.judgeLinks(ctx, r, linked)
	}
	return r, p.general.judge(ctx, r, d.Plan(), main)
}

// unjudged returns a result with no gain and no outcome yet.
func (p *Planner) unjudged(method string, moves []int, main *Result) *Result {
	r := &Result{Method: method, Limit: p.Question.Limit, Targets: p.peopleOf(moves), Bound: math.Inf(1)}
	r.Direct = p.run() != nil && p.run().Direct()
	if main != nil {
		r.Before, r.MeanBefore, r.ValueBefore, r.Standing = main.Before, main.MeanBefore, main.ValueBefore, main.Standing
	} else {
		r.Standing = p.standings()
	}
	return r
}

// judgeOther judges a plan to compare with the main one. If its value beats best it becomes
// the new best, and otherwise the result is nil.
func (p *Planner) judgeOther(ctx context.Context, method string, moves []int, main *Result, best *float64) (r *Result, err error) {
	short, err := p.links.FallsShort(ctx, moves, *best)
	if short || err != nil {
		return nil, err
	}
	if p.options.Brief && p.links.IsLong(moves) {
		r = p.unjudged(method, moves, main)
		r.After, r.Mean, err = p.links.Outcome(ctx, moves)
		r.Value, *best = r.Mean, r.Mean
	} else {
		var d *search.Draft
		if d, err = p.holding(ctx, moves); err != nil || d.State.Value() <= *best+p.Space.Noise() {
			return nil, err
		}
		r, err = p.judge(ctx, method, d, main)
		*best = d.State.Value()
	}
	if p.options.Brief && err == nil {
		r.Gains, r.ValueGains = make([]float64, len(moves)), make([]float64, len(moves))
	}
	return r, err
}

func (p *Planner) judgeLinks(ctx context.Context, r *Result, linked search.Linked) error {
	if r.Before == nil {
		start := p.links.Run.Start()
		if err := start.Confirm(ctx); err != nil {
			return err
		}
		r.Before, r.MeanBefore, r.ValueBefore = start.Opinions(), start.Mean(), start.Mean()
	}
	if err := linked.Confirm(ctx); err != nil {
		return err
	}
	r.After, r.Mean, r.Value = linked.Opinions(), linked.Mean(), linked.Mean()
	for _, gain := range linked.Gains() {
		r.Gains = append(r.Gains, max(gain, 0))
	}
	r.ValueGains = r.Gains
	return nil
}

func (g *general) judge(ctx context.Context, r *Result, plan []int, main *Result) (err error) {
	// A comparison on a large network is not worth a solver of its own.
	confirm := main == nil || g.job.isSmall()
	var divisions [2]Division
	var attack *Reply // the reply to no plan
	if main != nil {
		attack = main.ReplyBefore
	}
	if main == nil {
		before, err := g.snapshot(ctx, nil, confirm)
		if err != nil {
			return err
		}
		r.Before, r.MeanBefore, divisions[0] = before.x, before.mean, before.Division
		var none Result
		if err := g.assess(ctx, &none, nil, before, false); err != nil {
			return err
		}
		r.ValueBefore, attack = none.Value, none.Reply
	} else if main.Divisions != nil {
		divisions[0] = main.Divisions[0]
	}
	after, err := g.snapshot(ctx, plan, confirm)
	if err != nil {
		return err
	}
	r.After, r.Mean, divisions[1] = after.x, after.mean, after.Division
	if len(g.job.Background) > 0 {
		r.Divisions = &divisions
	}
	for _, v := range outcome.Removed(g.job.changesOf(plan)) {
		r.After[v] = r.Before[v]
	}
	if err := g.assess(ctx, r, plan, after, confirm); err != nil {
		return err
	}
	if r.ReplyBefore = attack; attack != nil {
		for _, v := range outcome.Removed(g.job.changesOf(plan)) {
			r.Reply.Opinions[v] = attack.Opinions[v]
		}
	}
	if r.Value < noValue/2 {
		return message.New("nobody-left", "the plan removes everyone, so there is no outcome").Try("remove fewer people")
	}
	if main != nil && g.job.options.Brief {
		return nil
	}
	return g.apportion(ctx, r, plan)
}

// snapshot is the expected opinions if the whole plan is accepted and nobody replies.
type snapshot struct {
	x    []float64
	mean float64
	Division
	changes []outcome.Change // nil unless they are certain
}

func (g *general) opinionsAfter(ctx context.Context, changes []outcome.Change, confirm bool) (x []float64, err error) {
	if confirm {
		return g.forecaster.Confirm(ctx, changes)
	}
	err = g.forecaster.Opinions(ctx, [][]outcome.Change{changes}, func(_ int, opinions []float64) { x = slices.Clone(opinions) })
	return x, err
}

func (g *general) snapshot(ctx context.Context, plan []int, confirm bool) (s snapshot, err error) {
	l := g.acceptedLottery(plan)
	if len(g.job.Background) == 0 {
		if s.x, err = g.opinionsAfter(ctx, l.certain, confirm); err == nil {
			s.mean, s.changes = g.weighing.After(l.certain).Means(s.x)[0], append([]outcome.Change{}, l.certain...)
		}
		return s, err
	}
	scenarios, _ := l.scenarios(&g.dice, judging, g.forecaster.Cost(l.all(), true)+float64(g.job.entries()))
	s.x = linalg.Vector(g.job.nodes())
	sets := make([][]outcome.Change, len(scenarios))
	for i, scenario := range scenarios {
		sets[i] = scenario.changes
	}
	err = g.forecaster.Opinions(ctx, sets, func(i int, x []float64) {
		p, view := scenarios[i].probability, g.view(x, sets[i])
		linalg.AddScaled(s.x, p, x)
		s.Polarization, s.Disagreement = s.Polarization+p*view.Polarization(), s.Disagreement+p*view.Disagreement(nil)
	})
	s.mean = g.weighing.After(l.certain).Means(s.x)[0]
	return s, err
}

// assess fills in the objective's value, its luck and the reply.
func (g *general) assess(ctx context.Context, r *Result, plan []int, assured snapshot, confirm bool) error {
	l := g.lottery(plan)
	worst := func(parts []float64) {
		r.Value = slices.Min(parts)
		if g.job.Aim.LeastMean {
			r.WorstGroup = slices.Index(parts, r.Value) + 1
		}
	}
	reply := 0
	if g.job.Reply > 0 {
		now, err := g.expect(ctx, [][]int{plan})
		if err != nil {
			return err
		}
		reply = g.worstReply(now[0])
		// The opinions after the reply are those if everyone accepts, as are the plan's own.
		changes := slices.Concat(g.job.changesOf(plan), g.replies[reply])
		x, err := g.opinionsAfter(ctx, changes, confirm && g.job.isSmall())
		if err != nil {
			return err
		}
		r.Reply = &Reply{Nodes: g.job.contest.replies[reply], Opinions: x, Floor: math.Inf(-1)}
		r.Reply.Mean, assured = g.weighing.After(changes).Means(x)[0], snapshot{x: x, changes: append([]outcome.Change{}, changes...)}
	}
	if len(l.uncertain) == 0 && assured.changes != nil && len(l.certain)+len(g.replies[reply]) == len(assured.changes) {
		parts, _ := g.partsAt(assured.x, assured.changes)
		worst(parts)
		return nil
	}
	scenarios, sampled := l.scenarios(&g.dice, judging, g.cost(l)/float64(len(g.replies)))
	sets := make([][]outcome.Change, len(scenarios))
	for i, s := range scenarios {
		sets[i] = slices.Concat(s.changes, g.replies[reply])
	}
	expected, each, mean := make([]float64, g.width()), make([][]float64, len(sets)), 0.0
	means := make([]float64, len(sets))
	err := g.measure(ctx, sets, func(i int, parts []float64, here float64) {
		linalg.AddScaled(expected, scenarios[i].probability, parts)
		each[i], means[i], mean = parts, here, mean+scenarios[i].probability*here
	})
	if err != nil {
		return err
	}
	worst(expected)
	if !sampled && !l.isExact(searching, g.cost(l)) {
		if g.patterns == nil {
			g.patterns = newPatternTable()
		}
		for i, set := range sets {
			g.patterns.outcomes[g.patterns.key(set)] = outlook{each[i], means[i]}
		}
		g.patterns.allowance += judging.sample
	}
	r.Luck = luckOf(scenarios, each, slices.Index(expected, r.Value), sampled)
	if r.Reply != nil {
		r.Reply.Mean = mean
	} else if g.accepts == nil {
		r.Mean = mean // this sample may be larger than that of the opinions
	}
	return nil
}

// luckOf describes the spread of one part of the objective.
func luckOf(scenarios []scenario, parts [][]float64, part int, sampled bool) *Luck {
	const tail = 0.05
	order, mean, variance := make([]int, len(parts)), 0.0, 0.0
	for i, s := range scenarios {
		order[i], mean = i, mean+s.probability*parts[i][part]
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(parts[a][part], parts[b][part]) })
	luck, below := &Luck{Sampled: sampled}, 0.0
	for _, i := range order {
		value, p := parts[i][part], scenarios[i].probability
		if below <= tail {
			luck.Low = value
		}
		if below < 1-tail {
			luck.High = value
		}
		below, variance = below+p, variance+p*(value-mean)*(value-mean)
	}
	if sampled {
		// As for independent draws, which a Latin hypercube does no worse than.
		luck.StandardError = math.Sqrt(variance / float64(len(parts)-1))
	}
	return luck
}

// apportion gives each target what it adds after those before it.
func (g *general) apportion(ctx context.Context, r *Result, plan []int) error {
	prefixes := prefixesOf(plan)
	values, err := g.figures(ctx, prefixes)
	if err != nil {
		return err
	}
	assured, err := g.assured(ctx)
	if err != nil {
		return err
	}
	means := values
	if assured != g {
		if means, err = assured.figures(ctx, prefixes); err != nil {
			return err
		}
	}
	for i := range plan {
		r.Gains = append(r.Gains, means[i+1].mean-means[i].mean)
		gain := values[i+1].value - values[i].value
		if g.job.Aim.DrawBreak > 0 && math.Abs(gain) < 2*g.job.Aim.DrawBreak {
			gain = 0
		}
		r.ValueGains = append(r.ValueGains, gain)
		r.Steps = append(r.Steps, Step{values[i+1].reply, values[i+1].isEstimate()})
	}
	reconcile(r.Gains, r.Mean-r.MeanBefore)
	// The steps before the first that was sampled are right as they are.
	exact, rest := max(1, slices.IndexFunc(values, func(f figure) bool { return f.sampled }))-1, r.Value-r.ValueBefore
	for _, gain := range r.ValueGains[:exact] {
		rest -= gain
	}
	reconcile(r.ValueGains[exact:], rest)
	if g.job.Aim.IsMean && assured == g {
		r.Gains = r.ValueGains
	}
	return nil
}

func prefixesOf(plan []int) [][]int {
	prefixes := make([][]int, len(plan)+1)
	for i := range prefixes {
		prefixes[i] = plan[:i]
	}
	return prefixes
}

// reconcile makes gains that come from the search add up to a total that was confirmed, or
// taken from a fresh sample. Each takes a part of the difference by its size.
func reconcile(gains []float64, total float64) {
	size := 0.0
	for _, gain := range gains {
		total, size = total-gain, size+math.Abs(gain)
	}
	for i := 0; size > 0 && i < len(gains); i++ {
		gains[i] += total * math.Abs(gains[i]) / size
	}
}

// Standing marks the nodes that the rest of the network cannot move.
type Standing uint8

// The standings. The first that fits applies.
const (
	Listening Standing = iota
	Immovable
	ListensToNobody
	InClosedGroup
)

func (j *Job) standings() []Standing {
	standings, groupOf := make([]Standing, j.nodes()), j.closedGroupOf(j.run())
	for v := range standings {
		switch {
		case j.Model.Stubbornness != nil && math.IsInf(j.Model.Stubbornness[v], 1):
			standings[v] = Immovable
		case len(j.Model.W.Row(v)) == 0:
			standings[v] = ListensToNobody
		case groupOf(v) >= 0:
			standings[v] = InClosedGroup
		}
	}
	return standings
}
