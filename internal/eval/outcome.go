package eval

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/ranking"
	"github.com/netsway/netsway/internal/eval/outcome"
	"github.com/netsway/netsway/internal/problem"
	"github.com/netsway/netsway/internal/tuning"
)

// Outcome is all that is reported of one plan. Under a hedge, it is that in the first question.
type Outcome struct {
	// If everyone accepts and nobody replies. Where the opponent is uncertain these are expectations.
	Opinions []float64
	Mean     float64
	Division *Division // nil unless the opponent is uncertain

	Value         float64
	WorstGroup    int         // its place in the names, from 1; 0 unless the objective is the least of the groups
	Range         *[2]float64 // holds nine outcomes in ten; nil if nothing is left to chance
	StandardError *float64    // nil unless the value comes from a sample

	Reply *Reply // nil unless the other side replies
	Steps []Step // for each move, if they were asked for
}

// Division is how divided opinions are expected to be.
type Division struct{ Polarization, Disagreement float64 }

// Reply is the worst that the other side was found to have, and the opinions after it if everyone accepts.
type Reply struct {
	Nodes    []int
	Mean     float64
	Opinions []float64
}

// Step is what a move adds after those before it: to the mean, and to the value.
type Step struct {
	Gain, ValueGain float64
	Reply           []int // as in [Figure], of the plan up to this move
	Estimated       bool
}

// Detail says how much to find out about a plan.
type Detail struct {
	Before *Outcome // that of the empty plan, which the steps start from and those who are removed stay at
	Steps  bool
	Rough  bool // it is only a comparison, which on a large network is not worth a solver of its own

	// IfTime, unless nil, is handed the work on the steps, and may stop it. The outcome then has none.
	IfTime func(steps func(context.Context) error) error
}

func (d Detail) steps(ctx context.Context, find func(context.Context) error) error {
	if !d.Steps {
		return nil
	} else if d.IfTime != nil {
		return d.IfTime(find)
	}
	return find(ctx)
}

func (g *general) Outcome(ctx context.Context, plan []int, _ State, detail Detail) (*Outcome, error) {
	e, o := g.parts[0], new(Outcome)
	confirm, accepted := !detail.Rough || e.isQuick(), e.accepted(plan)
	err := e.findOpinions(ctx, o, accepted, confirm)
	if err != nil {
		return nil, err
	}
	last, changes := o.Opinions, accepted.certain
	var hostile []outcome.Change
	if e.Reply > 0 {
		now, err := g.expect(ctx, plan)
		if err != nil {
			return nil, err
		}
		own := now[0].cases[:len(e.replies)*e.width()]
		o.Reply = new(Reply)
		o.Reply.Nodes, _ = e.split(slices.Index(own, slices.Min(own)))
		hostile = e.hostileLinks(o.Reply.Nodes)
		changes = slices.Concat(changes, hostile)
		if last, err = e.opinionsAfter(ctx, changes, detail.Before != nil && e.isQuick()); err != nil {
			return nil, err
		}
		o.Reply.Opinions, o.Reply.Mean = last, e.weighing.After(changes).Means(last)[0]
	}
	var v values
	if r := e.changes(plan); len(e.Background) == 0 && len(r.certain) == len(accepted.certain) {
		v = e.ofOpinions(last, changes)
	} else if v, err = e.judgeChance(ctx, o, r, hostile); err != nil {
		return nil, err
	}
	if o.Value = v.least(); e.Objective.LeastMean {
		o.WorstGroup = slices.Index(v.cases, o.Value) + 1
	}
	if o.Value < noValue/2 {
		return nil, message.New("nobody-left", "the plan removes everyone, so there is no outcome").Try("remove fewer people")
	}
	for _, gone := range outcome.Removed(problem.ChangesOf(e.moves, plan)) {
		if detail.Before == nil {
			break
		} else if o.Opinions[gone] = detail.Before.Opinions[gone]; o.Reply != nil {
			o.Reply.Opinions[gone] = detail.Before.Reply.Opinions[gone]
		}
	}
	return o, detail.steps(ctx, func(ctx context.Context) error { return g.findSteps(ctx, o, plan, detail.Before) })
}

// findOpinions fills in the opinions, their mean and their division.
func (e *expectation) findOpinions(ctx context.Context, o *Outcome, r randomChanges, confirm bool) (err error) {
	if len(e.Background) == 0 {
		o.Opinions, err = e.opinionsAfter(ctx, r.certain, confirm)
	} else {
		all, _ := r.realizations(&e.sampler, judging(), e.opinionsCost(r)+float64(e.Entries()))
		o.Division = new(Division)
		o.Opinions, err = e.average(ctx, all, func(one realization, x []float64) {
			view := e.view(x, one.changes)
			o.Division.Polarization += one.probability * view.Polarization()
			o.Division.Disagreement += one.probability * view.Disagreement(nil)
		})
	}
	if err == nil {
		o.Mean = e.weighing.After(r.certain).Means(o.Opinions)[0]
	}
	return err
}

// judgeChance returns the expected cases under one reply, and fills in how the least of them varies.
func (e *expectation) judgeChance(ctx context.Context, o *Outcome, r randomChanges, hostile []outcome.Change) (values, error) {
	const tail = 0.05
	cost := e.cost(r)
	if e.apart == nil {
		cost = max(cost, e.backend.FoldCost(r.all(), e.Function.Means() == nil))
	}
	all, sampled := r.realizations(&e.sampler, judging(), cost)
	sets, each := setsOf(all, hostile), make([]values, len(all))
	if err := e.measure(ctx, sets, func(i int, v values) { each[i] = v }); err != nil {
		return values{}, err
	}
	if !sampled && !e.isExact(r) {
		e.patterns = cmp.Or(e.patterns, &patternTable{ids: map[outcome.Change]int{}, values: map[string]values{}})
		e.patterns.allowance += tuning.FinalSampleWork
		for i, set := range sets {
			e.patterns.values[e.patterns.key(set)] = each[i]
		}
	}
	sum := expected(all, func(i int) values { return each[i] })
	if sampled && e.apart.covers(r) { // the sample is then only for the range
		exact, err := e.expectApart(ctx, r, hostile)
		if err != nil {
			return values{}, err
		}
		sum, sampled = exact, false
	}
	if o.Reply != nil {
		o.Reply.Mean = sum.mean
	} else if e.Accepts == nil {
		o.Mean = sum.mean // this sample may be larger than that of the opinions
	}
	worst, below, variance := slices.Index(sum.cases, sum.least()), 0.0, 0.0
	o.Range = new([2]float64)
	for _, i := range ranking.Nodes(len(all), len(all), func(i int) float64 { return -each[i].cases[worst] }, nil) {
		value, p := each[i].cases[worst], all[i].probability
		if below <= tail {
			o.Range[0] = value
		}
		if below < 1-tail {
			o.Range[1] = value
		}
		below, variance = below+p, variance+p*(value-sum.cases[worst])*(value-sum.cases[worst])
	}
	if sampled {
		// As for independent draws, which a Latin hypercube does no worse than.
		o.StandardError = new(math.Sqrt(variance / float64(len(all)-1)))
	}
	return sum, nil
}

// findSteps gives each move what it adds after those before it.
func (g *general) findSteps(ctx context.Context, o *Outcome, plan []int, before *Outcome) error {
	e, prefixes := g.parts[0], Prefixes(plan)
	figures, err := g.figures(ctx, prefixes, nil, true)
	if err != nil {
		return err
	}
	means, assured := figures, e.Accepts == nil && e.Reply == 0
	if !assured {
		plain := *e
		plain.Question, plain.replies, plain.patterns = e.OfMean(), [][]int{nil}, nil
		plain.Accepts, plain.everyAcceptance, plain.measured = nil, 1, nil
		other, err := g.of(ctx, []*expectation{&plain})
		if err == nil {
			means, err = other.figures(ctx, prefixes, nil, false)
		}
		if err != nil {
			return err
		}
	}
	gains, valueGains := make([]float64, len(plan)), make([]float64, len(plan))
	for i := range plan {
		gains[i], valueGains[i] = means[i+1].mean-means[i].mean, figures[i+1].Value-figures[i].Value
		if math.Abs(valueGains[i]) < 2*e.Objective.DrawBreak {
			valueGains[i] = 0
		}
	}
	reconcile(gains, 0, o.Mean-before.Mean)
	// The steps before the first that was sampled are right as they are.
	reconcile(valueGains, max(1, slices.IndexFunc(figures, func(f Figure) bool { return f.Estimated }))-1, o.Value-before.Value)
	if e.Objective.IsMean && assured {
		gains = valueGains
	}
	for i, f := range figures[1:] {
		o.Steps = append(o.Steps, Step{gains[i], valueGains[i], f.Reply, f.Estimated})
	}
	return nil
}

// reconcile makes gains that come from the search add up to a total that was confirmed, or taken
// from a fresh sample. Each from some place on takes a part of the difference by its size.
func reconcile(gains []float64, from int, total float64) {
	size := 0.0
	for i, gain := range gains {
		if total -= gain; i >= from {
			size += math.Abs(gain)
		}
	}
	for i := from; size > 0 && i < len(gains); i++ {
		gains[i] += total * math.Abs(gains[i]) / size
	}
}
