package netsway

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"sync"
	"time"

	"github.com/netsway/netsway/internal/base/message"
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
	t.mostWork = make([]float64, len(t.variants))
	for i, v := range t.variants {
		if work := v.problem.planningWork(len(plan.Targets)); work <= left && (i == 0 || !t.omitted[0]) {
			left, t.mostWork[i] = left-work, max(work, tuning.ScenarioWork/4)
		} else {
			t.omitted[i] = true
		}
	}
	return t.run(ctx, plan)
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
	deadline time.Time // or zero
	limit    Limit     // of each best plan
	variants []variant

	// By variant.
	scenarios []Scenario
	before    []float64 // the objective with no plan
	mostWork  []float64 // for its best plan; nil if there is no limit
	omitted   []bool    // for want of time or work
	unfit     []bool    // it is one of the usual, and cannot be asked

	rule []Pair // the simple rule that has been judged

	lock  sync.Mutex
	notes []*Note
}

func (w *Workspace) newTrial(plan *Plan, options Options, variations []Variation) (*trial, error) {
	if plan == nil {
		return nil, message.New("no-plan", "there is no plan to test").Try("make one with Target or Evaluate")
	}
	variants, err := plan.Problem.variants(variations)
	if err = cmp.Or(err, options.check()); err != nil {
		return nil, err
	}
	t := &trial{
		Workspace: cmp.Or(w, new(Workspace)), options: options, limit: plan.Limit, variants: variants,
		scenarios: make([]Scenario, len(variants)), before: make([]float64, len(variants)),
		omitted: make([]bool, len(variants)), unfit: make([]bool, len(variants)),
	}
	if options.TimeLimit > 0 {
		t.deadline = time.Now().Add(options.TimeLimit)
	}
	for i, v := range variants {
		t.scenarios[i] = Scenario{Variation: v.Variation, Words: v.words, Contagion: v.contagion != nil}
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
	for i := range t.omitted { // the others mean nothing without the question as stated
		t.omitted[i] = t.omitted[i] || t.omitted[0]
	}
	if err := t.judge(ctx, plan); err != nil {
		return nil, err
	}
	return t.sumUp(plan), nil
}

// each works on the variants that are not left out, side by side. An error ends it, unless it only says that
// one of the usual scenarios cannot be asked.
func (t *trial) each(ctx context.Context, plan *Plan, stage *Note, work func(ctx context.Context, i int) error) error {
	errs, done := make([]error, len(t.variants)), 0
	t.options.report(stage, done, len(errs))
	eachTrial(plan, t.options, len(errs), func(i int) {
		if t.omitted[i] || t.unfit[i] || ctx.Err() != nil {
			return
		}
		switch err := work(ctx, i); {
		case err == nil || ctx.Err() != nil:
		case i == 0:
			errs[i] = err
		case t.variants[i].optional && message.Of(err) != nil && message.Of(err).Code != "panic":
			t.unfit[i] = true
		default:
			errs[i] = t.variants[i].failure(err)
		}
		t.lock.Lock()
		defer t.lock.Unlock()
		done++
		t.options.report(stage, done, len(errs))
	})
	return cmp.Or(ctx.Err(), cmp.Or(errs...))
}

// bare returns the options for a plan of which only the outcome is wanted.
func (t *trial) bare() Options {
	return Options{Method: t.options.Method, Seed: t.options.Seed, Engine: t.options.Engine, Memory: t.options.Memory, bare: true}
}

// findBests plans for each scenario. The plan itself serves for the stated question, if the same method made it
// for that question alone.
func (t *trial) findBests(ctx context.Context, plan *Plan) error {
	return t.each(ctx, plan, message.New("varying", "planning for other assumptions"), func(ctx context.Context, i int) (err error) {
		v, best, options := t.variants[i], plan, t.bare()
		if v.contagion != nil {
			return nil
		}
		if !t.deadline.IsZero() {
			if options.TimeLimit = time.Until(t.deadline) / time.Duration(len(t.variants)-i+1); options.TimeLimit <= 0 && i > 0 {
				t.omitted[i] = true
				t.note(message.New("time-limit", "stopped at the time limit without some of the scenarios").Try("raise {time-limit} to finish"))
				return nil
			}
			options.TimeLimit = max(1, options.TimeLimit)
		}
		ctx, giveUp := context.WithCancel(ctx)
		defer giveUp()
		if t.mostWork != nil {
			options.worked = func(work float64) {
				if work > t.mostWork[i] {
					t.omitted[i] = true
					giveUp()
				}
			}
		}
		if i > 0 || plan.Hedge != nil || plan.Method != cmp.Or(options.Method.Name, Best().Name) || plan.Limit != t.limit {
			best, err = t.Target(ctx, v.problem, t.limit, options)
			if _, unfit := errors.AsType[*NotApplicableError](err); unfit {
				t.note(message.New("scenarios-use-best", "method %s does not apply in every scenario, so the others use best", options.Method.Name))
				options.Method = Best()
				best, err = t.Target(ctx, v.problem, t.limit, options)
			}
			if t.omitted[i] {
				return nil
			} else if err != nil {
				return err
			}
			if slices.ContainsFunc(best.Notes, func(note *Note) bool { return note.Code == "time-limit" }) {
				t.note(message.New("time-limit", "the search for the best plan of some scenarios was stopped at the time limit, so the shares may be too high").
					Try("raise {time-limit} to finish"))
			}
		}
		s := &t.scenarios[i]
		s.BestGain, s.Best, s.Proved, t.before[i] = new(best.gain()), best.Pairs(), best.Optimal, best.Objective.Before
		return nil
	})
}

func (t *trial) note(note *Note) {
	t.lock.Lock()
	defer t.lock.Unlock()
	if !message.Has(t.notes, note) {
		t.notes = append(t.notes, note)
	}
}

// gain is how much better the objective is than with no plan.
func (p *Plan) gain() float64 {
	return p.Objective.Name.Direction(p.Problem.Side)*(p.Objective.Value-p.Objective.Before) + 0
}

// judge gives each scenario the gains of a plan and of its simple rule, and the share.
func (t *trial) judge(ctx context.Context, plan *Plan) error {
	rule := plan.SimpleRule
	if rule == nil && len(plan.Targets) > 0 && !t.omitted[0] {
		options := t.bare()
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
	return t.each(ctx, plan, message.New("judging", "judging the plan under other assumptions"), func(ctx context.Context, i int) (err error) {
		s := &t.scenarios[i]
		if s.Gain, s.StandardError, err = t.gainOf(ctx, i, plan); err != nil {
			return err
		}
		if rule != nil && !slices.Equal(rule.Pairs(), t.rule) {
			s.SimpleRuleGain, _, err = t.gainOf(ctx, i, rule)
			s.admit(s.SimpleRuleGain, t.variants[i].problem.possible(rule.Pairs()))
		}
		s.admit(s.Gain, t.variants[i].problem.possible(plan.Pairs()))
		if s.Share = nil; s.gains() {
			s.Share = new(s.Gain / *s.BestGain)
		}
		return err
	})
}

// noGain is a gain that solver error could explain.
const noGain = 1e-8

func (s *Scenario) gains() bool { return s.BestGain != nil && *s.BestGain > noGain }

// admit makes a plan the scenario's best, unless that is clearly better.
func (s *Scenario) admit(gain float64, targets []Pair) {
	if s.BestGain != nil && gain >= *s.BestGain*(1-noGain) {
		s.BestGain, s.Best = new(max(gain, *s.BestGain)), targets
	}
}

// gainOf returns the gain in one scenario of a plan for the stated question.
func (t *trial) gainOf(ctx context.Context, i int, plan *Plan) (gain float64, standardError *float64, err error) {
	switch v := t.variants[i]; {
	case v.contagion != nil:
		return v.problem.spread(ctx, v.contagion, plan.Nodes(), t.options.Seed)
	case i > 0:
		plan, err = t.keep(ctx, *v.problem, plan, t.bare())
	}
	if err != nil {
		return 0, nil, err
	}
	return plan.gain(), plan.Objective.StandardError, nil
}

// possible leaves out the targets of another scenario's plan on whom there is no move here, and who so change
// nothing: a pair that is tied already once ties are mutual, a tie that is gone, or someone who has as many links as they may.
func (p *Problem) possible(targets []Pair) (kept []Pair) {
	kind, moves, own := p.Lever.kind(), map[Pair]int{}, p.Ours
	if p.Side == OpponentSide {
		own = p.opponent()
	}
	for i := 0; kind.Gains == lever.Diminishing && i < len(own); i++ {
		moves[Pair{own[i], own[i]}] = 1
	}
	for _, target := range targets {
		target = p.ordered(target)
		if moves[target]++; moves[target] <= max(1, p.LinksEach) && (!kind.Pairs || p.listens().Entry(target.Node, target.To) > 0 == kind.Cuts) {
			kept = append(kept, target)
		}
	}
	return kept
}

// ordered puts the lower node first, where ties are mutual.
func (p *Problem) ordered(pair Pair) Pair {
	if p.Graph.Directed() {
		return pair
	}
	return Pair{min(pair.Node, pair.To), max(pair.Node, pair.To)}
}

func (t *trial) sumUp(plan *Plan) *Scenarios {
	result := &Scenarios{Throughout: slices.Clone(plan.Targets), Notes: t.notes}
	for i, s := range t.scenarios {
		switch p := t.variants[i].problem; {
		case t.omitted[i]:
			result.Omitted = append(result.Omitted, Scenario{Variation: s.Variation, Words: s.Words, Contagion: s.Contagion})
		case !t.unfit[i]:
			result.List = append(result.List, s)
			result.Throughout = slices.DeleteFunc(result.Throughout, func(target Link) bool {
				return s.Share != nil && !slices.Contains(s.Best, p.ordered(Pair{target.Node, target.To}))
			})
			if i > 0 && !s.Contagion && s.Restate == nil && plan.Problem.asksTheSame(p) {
				result.Notes = append(result.Notes, message.New("same-scenario", "{vary=%s} is the question as stated", s.String()))
			}
		}
	}
	if !slices.ContainsFunc(result.List, func(s Scenario) bool { return s.Share != nil }) {
		result.Throughout = nil
	}
	slices.SortStableFunc(result.Notes, func(a, b *Note) int { return cmp.Compare(a.Error(), b.Error()) })
	return result
}
