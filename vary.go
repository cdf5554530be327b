package netsway

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/contagion"
	"github.com/netsway/netsway/internal/problem/lever"
	"github.com/netsway/netsway/internal/problem/objective"
	"github.com/netsway/netsway/internal/tuning"
)

// Scenarios is how a plan fares if one assumption at a time is changed.
type Scenarios struct {
	List []Scenario // the question as stated comes first
	// Omitted are those for which there was not the time, or the work. They have only their names and words.
	Omitted []Scenario
	// Throughout are the plan's targets that are in the best plan of every scenario that has a share.
	Throughout []Link
	Notes      []*Note
}

// Scenario is the stated question with one assumption changed. A gain is how much better the objective is
// than with no plan in that scenario. In a contagion it is the share of all value that adopts because of the plan.
type Scenario struct {
	Variation        // its Key is "stated" for the question itself
	Words     string // what is assumed, as a clause to follow "if"
	Contagion bool   // the targets are seeds; there is then no best plan

	Gain           float64
	StandardError  *float64 // of Gain, if that comes from a sample
	SimpleRuleGain float64  // of the stated question's simple rule

	// BestGain is that of the best plan found for this scenario, which has the targets Best. It is never
	// below the other two gains. Proved is set if no plan passes it.
	BestGain *float64
	Best     []Pair
	Proved   bool
	Share    *float64 // Gain over BestGain; nil where nothing gains
}

// Vary judges a plan and its simple rule under other assumptions, beside the best plan for each. Pass the
// options that made the plan. Their method finds each best plan, or else [Best] does, within the plan's limit;
// under a [Goal], within what the plan spends.
//
// Each scenario costs about a [Target] without its bound. The time limit covers them all.
func Vary(ctx context.Context, plan *Plan, options Options, variations ...Variation) (*Scenarios, error) {
	return once.Vary(ctx, plan, options, variations...)
}

// Vary is the function [Vary].
func (w *Workspace) Vary(ctx context.Context, plan *Plan, options Options, variations ...Variation) (*Scenarios, error) {
	t, err := w.newTrial(plan, options, variations)
	if err != nil {
		return nil, err
	}
	return t.run(ctx, plan)
}

// VaryBriefly is [Vary] with [Usual] and [Best], for a fixed count of work: a few seconds. The scenarios that
// would pass that are omitted, and on a large network that is all of them. So is one whose search turns out
// to take far more than was expected.
func (w *Workspace) VaryBriefly(ctx context.Context, plan *Plan, options Options) (*Scenarios, error) {
	options.Method, options.TimeLimit = Best(), 0
	t, err := w.newTrial(plan, options, []Variation{Usual()})
	if err != nil {
		return nil, err
	}
	left := tuning.ScenarioWork
	for i, v := range t.variants {
		if work := v.problem.planningWork(len(plan.Targets)); work <= left && (i == 0 || !t.variants[0].omitted) {
			left, v.mostWork = left-work, max(work, tuning.ScenarioWork/4)
		} else {
			v.omitted = true
		}
	}
	return t.run(ctx, plan)
}

// CheckVariations returns, before any plan is made, the error that [Vary] would give for a variation that does
// not go with the problem or the limit.
func (p *Problem) CheckVariations(limit Limit, variations ...Variation) error {
	named := slices.DeleteFunc(slices.Clone(variations), Variation.isUsual) // those give way
	_, err := once.newTrial(&Plan{Problem: p, Limit: limit}, Options{}, named)
	return err
}

// planningWork is about how many entries of the matrix [Best] reads to make a plan of some length.
func (p *Problem) planningWork(length int) float64 {
	entries := float64(p.Graph.Nodes() + len(p.listens().Index))
	step := 2 * entries * float64(cmp.Or(4*p.Horizon, tuning.TypicalPasses))
	if p.Lever.kind().Gains == lever.Unknown || p.Objective.kind().Unit != objective.Opinion || p.Message != nil {
		step += min(tuning.SearchStepWork, entries*entries*10)
	}
	if p.Accepts != nil || p.OpponentChance != nil {
		step *= min(tuning.TypicalSample, math.Exp2(float64(length)/2))
	}
	if p.Reply > 0 {
		step *= tuning.TypicalRounds * (1 + float64(p.Reply)/float64(length+1))
	}
	return step * float64(length+4)
}

// trial is the work on the scenarios of one question.
type trial struct {
	*Workspace
	options  Options
	deadline time.Time  // or zero
	limit    Limit      // of each best plan
	variants []*variant // the question as stated comes first
	rule     []Pair     // the simple rule that has been judged
}

func (w *Workspace) newTrial(plan *Plan, options Options, variations []Variation) (*trial, error) {
	if plan == nil {
		return nil, message.New("no-plan", "there is no plan to test").Try("make one with Target or Evaluate")
	}
	variants, err := plan.Problem.variants(variations)
	if err = cmp.Or(err, options.check()); err != nil {
		return nil, err
	}
	t := &trial{Workspace: cmp.Or(w, new(Workspace)), options: options, limit: plan.Limit, variants: variants}
	if options.TimeLimit > 0 {
		t.deadline = time.Now().Add(options.TimeLimit)
	}
	if _, byGoal := plan.Limit.Goal(); byGoal && plan.Problem.Per != "" {
		return nil, message.New("vary-clash", "{vary} does not go with a {goal} in each group of {per}, which gives no limit to compare plans within").
			Try("give {k} or {budget} in place of the goal")
	} else if byGoal && plan.Problem.Cost != nil {
		t.limit = Budget(plan.Cost())
	} else if byGoal {
		t.limit = Links(len(plan.Targets))
	}
	return t, nil
}

func (t *trial) run(ctx context.Context, plan *Plan) (*Scenarios, error) {
	if err := t.findBests(ctx, plan); err != nil {
		return nil, err
	}
	for _, v := range t.variants { // the others mean nothing without the question as stated
		v.omitted = v.omitted || t.variants[0].omitted
	}
	if err := t.judge(ctx, plan); err != nil {
		return nil, err
	}
	return t.sumUp(plan), nil
}

// each works on the variants that are not left out, side by side. An error ends it, unless it only says that
// one of the usual scenarios cannot be asked.
func (t *trial) each(ctx context.Context, plan *Plan, stage *Note, work func(i int, v *variant) error) error {
	errs := make([]error, len(t.variants))
	sideBySide(ctx, plan, t.options, stage, len(errs), func(i int) {
		v := t.variants[i]
		if v.omitted || v.unfit {
			return
		}
		switch err := work(i, v); {
		case err == nil || ctx.Err() != nil:
		case i == 0:
			errs[i] = err
		case v.optional && message.Of(err) != nil && message.Of(err).Code != "panic":
			v.unfit = true
		default:
			errs[i] = v.failure(err)
		}
	})
	return cmp.Or(ctx.Err(), cmp.Or(errs...))
}

// findBests plans for each scenario. The plan itself serves for the stated question, if the same method made it
// for that question alone.
func (t *trial) findBests(ctx context.Context, plan *Plan) error {
	return t.each(ctx, plan, message.New("varying", "planning for other assumptions"), func(i int, v *variant) (err error) {
		best, options := plan, t.options.outcomeOnly()
		if v.contagion != nil {
			return nil
		}
		if !t.deadline.IsZero() {
			if options.TimeLimit = time.Until(t.deadline) / time.Duration(len(t.variants)-i+1); options.TimeLimit <= 0 && i > 0 {
				v.omitted = true
				v.note(message.New("time-limit", "stopped at the time limit without some of the scenarios").Try("raise {time-limit} to finish"))
				return nil
			}
			options.TimeLimit = max(1, options.TimeLimit)
		}
		ctx, giveUp := context.WithCancel(ctx)
		defer giveUp()
		if v.mostWork > 0 {
			options.worked = func(work float64) {
				if work > v.mostWork {
					v.omitted = true
					giveUp()
				}
			}
		}
		if i > 0 || plan.Hedge != nil || plan.Method != cmp.Or(options.Method.Name, Best().Name) || plan.Limit != t.limit {
			best, err = t.Target(ctx, v.problem, t.limit, options)
			if _, unfit := errors.AsType[*NotApplicableError](err); unfit {
				v.note(message.New("scenarios-use-best", "method %s does not apply in every scenario, so the others use best", options.Method.Name))
				options.Method = Best()
				best, err = t.Target(ctx, v.problem, t.limit, options)
			}
			if v.omitted {
				return nil
			} else if err != nil {
				return err
			}
			if slices.ContainsFunc(best.Notes, func(note *Note) bool { return note.Code == "time-limit" }) {
				v.note(message.New("time-limit", "the search for the best plan of some scenarios was stopped at the time limit, so the shares may be too high").
					Try("raise {time-limit} to finish"))
			}
		}
		v.BestGain, v.Best, v.Proved, v.before = new(best.gain()), best.Pairs(), best.Optimal, best.Objective.Before
		return nil
	})
}

func (v *variant) note(note *Note) { v.notes = append(v.notes, note) }

// gain is how much better the objective is than with no plan.
func (p *Plan) gain() float64 {
	return p.Objective.Name.Direction(p.Problem.Side)*(p.Objective.Value-p.Objective.Before) + 0
}

// judge gives each scenario the gains of a plan and of its simple rule, and the share.
func (t *trial) judge(ctx context.Context, plan *Plan) error {
	rule := plan.SimpleRule
	if rule == nil && len(plan.Targets) > 0 && !t.variants[0].omitted {
		options := t.options.outcomeOnly()
		options.Method, options.Baseline = GivenPairs("given", plan.Pairs()), true
		compared, err := t.Target(ctx, plan.Problem, t.limit, options)
		if err != nil {
			return err
		}
		rule = compared.SimpleRule
	}
	if rule != nil {
		defer func() { t.rule = rule.Pairs() }()
	}
	return t.each(ctx, plan, message.New("judging", "judging the plan under other assumptions"), func(_ int, v *variant) (err error) {
		if v.Gain, v.StandardError, err = t.gainOf(ctx, v, plan); err != nil {
			return err
		}
		if rule != nil && !slices.Equal(rule.Pairs(), t.rule) {
			v.SimpleRuleGain, _, err = t.gainOf(ctx, v, rule)
			v.admit(v.SimpleRuleGain, rule)
		}
		v.admit(v.Gain, plan)
		if v.Share = nil; v.gains() {
			v.Share = new(v.Gain / *v.BestGain)
		}
		return err
	})
}

// noGain is a gain that solver error could explain.
const noGain = 1e-8

func (s *Scenario) gains() bool { return s.BestGain != nil && *s.BestGain > noGain }

// admit makes a plan the scenario's best, unless that is clearly better.
func (v *variant) admit(gain float64, plan *Plan) {
	if v.BestGain != nil && gain >= *v.BestGain*(1-noGain) {
		v.BestGain, v.Best = new(max(gain, *v.BestGain)), v.problem.possible(plan.Pairs())
	}
}

// gainOf returns the gain in one scenario of a plan for the stated question.
func (t *trial) gainOf(ctx context.Context, v *variant, plan *Plan) (gain float64, standardError *float64, err error) {
	switch {
	case v.contagion != nil:
		q, _, err := v.problem.question(t.limit)
		if err != nil {
			return 0, nil, err
		}
		return contagion.Gain(ctx, q, *v.contagion, plan.Nodes(), t.options.Seed)
	case v != t.variants[0]:
		plan, err = t.keep(ctx, *v.problem, plan, t.options.outcomeOnly())
	}
	if err != nil {
		return 0, nil, err
	}
	return plan.gain(), plan.Objective.StandardError, nil
}

func (t *trial) sumUp(plan *Plan) *Scenarios {
	result := &Scenarios{Throughout: slices.Clone(plan.Targets)}
	for i, v := range t.variants {
		result.Notes = append(result.Notes, v.notes...)
		switch {
		case v.omitted:
			result.Omitted = append(result.Omitted, Scenario{Variation: v.Variation, Words: v.Words, Contagion: v.Contagion})
		case !v.unfit:
			result.List = append(result.List, v.Scenario)
			result.Throughout = slices.DeleteFunc(result.Throughout, func(target Link) bool {
				turned := !v.problem.Graph.Directed() && slices.Contains(v.Best, Pair{Node: target.To, To: target.Node})
				return v.Share != nil && !turned && !slices.Contains(v.Best, Pair{Node: target.Node, To: target.To})
			})
			if i > 0 && !v.Contagion && v.Restate == nil && plan.Problem.asksTheSame(v.problem) {
				result.Notes = append(result.Notes, message.New("same-scenario", "{vary=%s} is the question as stated", v.String()))
			}
		}
	}
	if !slices.ContainsFunc(result.List, func(s Scenario) bool { return s.Share != nil }) {
		result.Throughout = nil
	} else if method := cmp.Or(t.options.Method.Name, Best().Name); !searches(method) {
		result.Notes = append(result.Notes, message.New("weak-bests", "each scenario's best plan is only that of method %s, so the shares may be too high", method).
			Try("judge the same targets with evaluate, which searches for each"))
	}
	result.Notes = inOrder(result.Notes)
	return result
}
