package netsway

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/netsway/netsway/internal/eval"
	"github.com/netsway/netsway/internal/eval/outcome"
	"github.com/netsway/netsway/internal/plan"
	"github.com/netsway/netsway/internal/plan/bound"
	"github.com/netsway/netsway/internal/plan/search"
	"github.com/netsway/netsway/internal/tuning"
)

// result finishes the work that the options ask for, after a method that may have been stopped.
func (p *Planner) result(ctx context.Context, stopped error, options Options) (*Plan, error) {
	// With quotas that no plan can meet, there is nothing to bound or to compare with.
	job := p.job
	thorough, feasible := job.Searched && !options.bare, job.Limit.Unmeetable() < 0
	certify, compare := feasible && (thorough || options.Certify), feasible && (thorough || options.Baseline)
	lower, err := job.Conclude(ctx, stopped, certify, compare)
	if err != nil {
		return nil, err
	}
	return p.judge(ctx, lower, job.Searched || options.Certify, func(main *Plan, before *eval.Outcome) error {
		byChance := p.method == Random().Name
		if compare {
			err = job.IfTime(ctx, plan.TheComparisons, func(ctx context.Context) error { return p.addComparisons(ctx, main, before) })
		}
		// Random plans take more solves than a search does, so they wait to be asked for.
		if err == nil && feasible && !options.bare && (byChance || options.Baseline || compare && options.Explain) {
			wanted := byChance || options.Explain && (job.Entries() <= tuning.ThoroughEntries || options.Baseline && !plan.Skips(ctx, plan.RandomPlans))
			err = job.IfTime(ctx, plan.TheComparisons, func(ctx context.Context) error { return p.addDraws(ctx, main, wanted) })
		}
		if err == nil && options.Explain {
			err = job.IfTime(ctx, "the reasons", func(ctx context.Context) error { return p.addReasons(ctx, main) })
		}
		return err
	})
}

// interrupted judges the plan of a search that was cancelled.
func (p *Planner) interrupted(ctx context.Context) (*Plan, error) {
	lower, err := p.job.Interrupt(ctx)
	if err != nil {
		return nil, err
	}
	return p.judge(ctx, lower, true, func(*Plan, *eval.Outcome) error { return nil })
}

// judge describes the planner's own plan, which no reply takes below some value, and lets more be added to it.
func (p *Planner) judge(ctx context.Context, lower float64, proved bool, add func(main *Plan, before *eval.Outcome) error) (*Plan, error) {
	job := p.job
	before, err := job.Outcome(ctx, nil, eval.Detail{})
	if err != nil {
		return nil, err
	}
	o, err := job.OwnOutcome(ctx, before)
	if err != nil {
		return nil, err
	}
	main := &Plan{Problem: p.problem, Limit: p.limit, Method: p.method, Before: signed(before.Opinions, job.Side), Standing: standings(job)}
	p.describe(main, job.Plan(), before, o)
	// The other side's own search is as tolerant as ours.
	if main.sure = min(lower, o.Value); o.Reply != nil && !math.IsInf(lower, -1) {
		main.Objective.Guaranteed = new(job.Stated(main.sure))
	}
	main.outside = !job.Limit.Obeys(job.Plan()) || slices.ContainsFunc(job.SearchNotes(), func(note *Note) bool { return note.Code == "targets-not-eligible" })
	if o.StandardError != nil || main.outside || job.Limit.Kind == search.Goal && !job.Reached() {
		main.sure = math.Inf(-1)
	} else if bound.Closes(o.Value, lower+2*job.Objective.DrawBreak) {
		main.sure = o.Value
	}
	upper, cheapest := job.Bounds(o.Value)
	if main.cheapest = -1; !proved {
		cheapest = -1
	}
	main.certify(upper, cheapest)
	if err := add(main, before); err != nil {
		return nil, err
	}
	main.Slack, main.Evaluations, main.Solves, main.Notes = job.Slack, job.Evaluations, job.Solves(), append(job.AllNotes(before, o), job.GivenUp()...)
	return main, nil
}

// describe fills in what every plan has, a comparison too, with opinions and values in their true signs.
func (p *Planner) describe(plan *Plan, moves []int, before, o *eval.Outcome) {
	job, side := p.job, p.job.Side
	plan.MeanBefore, plan.Mean, plan.After = side*before.Mean+0, side*o.Mean+0, signed(o.Opinions, side)
	if plan.Engine, plan.divisions = IterativeEngine, [2]*eval.Division{before.Division, o.Division}; job.Evaluator.Traits().Direct {
		plan.Engine = DirectEngine
	}
	for _, move := range moves {
		plan.Targets = append(plan.Targets, p.problem.linkTo(job.People(move)))
	}
	for i, step := range o.Steps {
		link := &plan.Targets[i]
		link.Gain, link.ObjectiveGain, link.Estimated = side*step.Gain+0, job.Stated(step.ValueGain), step.Estimated
		plan.replies = append(plan.replies, step.Reply)
	}
	plan.Objective = Score{Name: Objective(job.Objective.Name), Before: job.Stated(before.Value), Value: job.Stated(o.Value), StandardError: o.StandardError}
	if o.WorstGroup > 0 {
		plan.Objective.Group = job.Groups.Names[o.WorstGroup-1]
	}
	if o.Range != nil {
		low, high := job.Stated(o.Range[0]), job.Stated(o.Range[1])
		plan.Objective.Range = &[2]float64{min(low, high), max(low, high)}
	}
	if o.Reply != nil {
		plan.Reply = &Reply{
			o.Reply.Nodes, side*o.Reply.Mean + 0, signed(o.Reply.Opinions, side),
			before.Reply.Nodes, side*before.Reply.Mean + 0, signed(before.Reply.Opinions, side),
		}
	}
}

func (p *Planner) addComparisons(ctx context.Context, main *Plan, before *eval.Outcome) error {
	beside := func(name string, moves []int, limit Limit) (*Plan, error) {
		o, err := p.job.Outcome(ctx, moves, eval.Detail{Before: before, Steps: !plan.Skips(ctx, plan.ComparisonGains), Rough: true})
		if err != nil {
			return nil, err
		}
		other := &Plan{Problem: p.problem, Limit: limit, Method: name, Before: main.Before, Standing: main.Standing}
		p.describe(other, moves, before, o)
		return other, nil
	}
	name, moves, within, err := p.job.SimpleRule(ctx)
	if limit := Budget(within.Amount); err == nil && name != "" {
		if within.Kind == search.Count {
			limit = Links(int(within.Amount))
		}
		main.SimpleRule, err = beside(name, moves, limit)
	}
	if moves := p.job.Unaware(); err == nil && moves != nil {
		main.Unaware, err = beside("unaware", moves, p.limit)
	}
	return err
}

func (p *Planner) addDraws(ctx context.Context, main *Plan, wanted bool) error {
	figures, err := p.job.AtRandom(ctx, wanted)
	if err != nil || len(figures) == 0 {
		return err
	}
	d, values := &Draws{Count: len(figures)}, make([]float64, len(figures))
	for i, f := range figures {
		values[i], d.Estimated = p.job.Stated(f.Value), d.Estimated || f.Estimated
	}
	d.Mean, d.Spread = stat.MeanStdDev(values, nil)
	d.Low, d.High, main.AtRandom = slices.Min(values), slices.Max(values), d
	return nil
}

func (p *Planner) addReasons(ctx context.Context, main *Plan) error {
	var reply []int
	if main.Reply != nil {
		reply = main.Reply.Targets
	}
	e, err := p.job.Explain(ctx, reply)
	if err != nil {
		return err
	}
	linkOf := func(x plan.Exchange) *Link {
		if x.Move < 0 {
			return nil
		}
		return new(p.problem.linkTo(p.job.People(x.Move)))
	}
	for i := range main.Targets {
		dropped, substitute, standIn := e.Dropped[i], e.Substitutes[i], e.StandIns[i]
		main.Targets[i].Reason = &Reason{
			LossIfDropped: dropped.Loss, Substitute: linkOf(substitute), SubstituteLoss: substitute.Loss, StandIn: linkOf(standIn),
			StandInLoss: standIn.Loss, Estimated: dropped.Estimated || substitute.Estimated || standIn.Estimated,
		}
	}
	for _, target := range e.MainTarget {
		if target >= 0 {
			main.Targets[target].Reason.Followers++
		}
	}
	main.MainTarget = e.MainTarget
	return nil
}

func standings(job *plan.Job) []Standing {
	standings, groupOf := make([]Standing, job.Nodes()), job.Evaluator.Traits().ClosedGroup
	for v := range standings {
		switch {
		case job.Model.Stubbornness != nil && math.IsInf(job.Model.Stubbornness[v], 1):
			standings[v] = Immovable
		case len(job.Model.W.Row(v)) == 0:
			standings[v] = ListensToNobody
		case groupOf(v) >= 0:
			standings[v] = InClosedGroup
		}
	}
	return standings
}

func (p *Problem) linkTo(people Pair) Link {
	u, v := people.Node, people.To
	link := Link{Node: u, ID: p.Graph.ID(u), Label: p.Graph.Label(u), To: v, Cost: 1}
	if p.Cost != nil {
		link.Cost = (p.Cost[u] + p.Cost[v]) / 2
	}
	if u != v {
		link.ToID, link.ToLabel = p.Graph.ID(v), p.Graph.Label(v)
	}
	return link
}

// signed returns opinions with their true signs.
func signed(x []float64, side float64) []float64 {
	if side < 0 {
		return outcome.Negated(x)
	}
	return x
}
