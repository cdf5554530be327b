package eval

import (
	"context"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/problem"
	"github.com/netsway/netsway/internal/problem/lever"
	"github.com/netsway/netsway/internal/tuning"
)

// general is the [Evaluator] of any question. A plan's value is the least of some cases: one for each
// question of a hedge, each known reply in it, and each mean of its objective. Its work counts entries read.
type general struct {
	question *problem.Question
	moves    lever.Lever
	parts    []*expectation // one for each question, in the order of the cases
	softness float64        // see [Evaluator.Softened]

	known       map[string]values
	none        values            // of the empty plan
	gainBounds  map[int][]float64 // by case, then by node
	judgements  map[int]judgement // by move
	listed      int               // how many moves were scored when everyone was open
	lastScores  *scores           // since reasons ask several things of one plan
	firstScores *scores           // of the empty plan, if they are worth keeping
	oneReply    map[int]*general  // see against
}

// values is a plan's expected value in each case.
type values struct {
	cases []float64
	mean  float64 // in the first question, under its first reply
}

func (v values) least() float64 { return slices.Min(v.cases) }

func newGeneral(ctx context.Context, q *problem.Question, moves lever.Lever, options Options) (*general, error) {
	var parts []*expectation
	options.Engine.Several = true
	shared := &session{options: options, hedged: q.Hedge != nil, sampler: sampler{seed: options.Seed}}
	for _, c := range q.Cases() {
		own := moves
		if c.Question != q {
			own = c.Lever.New(c.Setup)
		}
		if c.Lever != q.Lever || c.Lever.Pairs && c.Directed != q.Directed {
			own = translated{moves, own}
		}
		part, err := newExpectation(ctx, c, own, shared)
		if err != nil {
			return nil, err
		}
		parts = append(parts, part)
	}
	return (&general{question: q, moves: moves}).of(ctx, parts)
}

// of returns an evaluator of the same moves with other parts, which it takes over.
func (g *general) of(ctx context.Context, parts []*expectation) (*general, error) {
	for i := 1; i < len(parts); i++ {
		parts[i].first = parts[i-1].first + len(parts[i-1].replies)*parts[i-1].width()
	}
	g = &general{question: g.question, moves: g.moves, parts: parts, known: map[string]values{}, judgements: map[int]judgement{}, gainBounds: map[int][]float64{}, oneReply: map[int]*general{}}
	none, err := g.expect(ctx, []int{})
	if err == nil {
		g.none = none[0]
	}
	return g, err
}

// partOf returns the part that a case belongs to.
func (g *general) partOf(c int) *expectation {
	return g.parts[slices.IndexFunc(g.parts, func(e *expectation) bool { return e.owns(c) })]
}

func (g *general) sum(of func(*expectation) float64) (sum float64) {
	for _, e := range g.parts {
		sum += of(e)
	}
	return sum
}

func (g *general) Start() State { return &state{g: g, values: g.none} }
func (g *general) Samples() int { return g.parts[0].samples }

// IsLong is also true where a large network leaves a plan of many scopes only the smallest sample. That has each
// target accept a tenth too often or too seldom, which swaps would take for a gain. New ties gain more than that.
func (g *general) IsLong(plan []int) bool {
	e := g.parts[0]
	if len(plan) <= tuning.ExactChances || len(g.none.cases) > 1 || e.Reply > 0 || e.hedged || e.Entries() <= tuning.ThoroughEntries {
		return false
	}
	if e.standsIn {
		return len(plan) > tuning.SampledPlan
	}
	r := e.changes(plan)
	return len(e.Scopes.Names) > 1 && e.mayRefuse() && (e.options.Bare || !e.Lever.Pairs || e.Lever.Cuts) &&
		!e.isExact(r) && searching().powerOfTwo(e.searchCost(r)) == searching().fewest
}

func (g *general) Work() float64 {
	return g.parts[0].work + g.sum(func(e *expectation) float64 { return e.backend.Work() })
}

func (g *general) Traits() Traits {
	run := g.parts[0].run
	return Traits{
		Monotone: g.question.Gains() == lever.Diminishing && len(g.none.cases) == 1, Noise: g.noise(),
		Direct: run != nil && run.Direct(), ClosedGroup: g.question.ClosedGroupOf(run),
	}
}

// noise allows for the size of the objective. What settles draws is far below that, but what it is added
// to then changes only in steps.
func (g *general) noise() (noise float64) {
	for _, e := range g.parts {
		own := max(1e-12, 4*e.backend.Accuracy()) * max(1, math.Abs(g.none.cases[e.first]/e.Scale+e.Offset))
		if e.Objective.DrawBreak > 0 {
			own = 1e-14
		}
		noise = max(noise, own*e.Scale)
	}
	return noise
}

func (g *general) Resume(ctx context.Context, plan []int, _ []float64) (State, int, error) {
	s := g.Start()
	return s, 0, s.Add(ctx, plan...)
}

func (g *general) Loosen(ctx context.Context, plan []int, _ int) (State, int, error) {
	s := g.Start()
	return s, len(plan), s.Add(ctx, plan...)
}

func (g *general) Hastily(ctx context.Context, plan []int) (State, error) {
	g.parts[0].sampler.most = max(2, tuning.HastySampleWork/g.question.Entries())
	s := g.Start()
	return s, s.Add(ctx, plan...)
}

func (g *general) SwapEffort(length int) (tries int, until float64) {
	if slices.ContainsFunc(g.parts, func(e *expectation) bool {
		return e.nextCost(e.changes(nil)) > tuning.DearPlanWork*float64(len(e.replies))
	}) {
		return 0, 0
	}
	return 40*length + 40, 1.5*g.Work() + tuning.SwapWork
}

// evaluate returns the values of so many plans, given the changes that each makes in each part.
func (g *general) evaluate(ctx context.Context, count int, changes func(e *expectation, i int) randomChanges) (all []values, err error) {
	for _, e := range g.parts {
		own, err := e.expect(ctx, count, func(i int) randomChanges { return changes(e, i) })
		if err != nil {
			return nil, err
		} else if all == nil {
			all = own
			continue
		}
		for i := range all {
			all[i].cases = append(all[i].cases, own[i].cases...)
		}
	}
	return all, nil
}

// expect returns the values of each plan, and remembers them.
func (g *general) expect(ctx context.Context, plans ...[]int) ([]values, error) {
	results, keys := make([]values, len(plans)), make([]string, len(plans))
	var missing []int
	for i, plan := range plans {
		keys[i] = Key(plan)
		if results[i] = g.known[keys[i]]; results[i].cases == nil {
			missing = append(missing, i)
		}
	}
	found, err := g.evaluate(ctx, len(missing), func(e *expectation, at int) randomChanges { return e.changes(plans[missing[at]]) })
	if err != nil {
		return nil, err
	}
	for at, v := range found {
		if len(g.known) >= min(tuning.RememberedPlans, tuning.RememberedBytes/(len(keys[missing[at]])+8*len(v.cases))) {
			clear(g.known)
		}
		results[missing[at]], g.known[keys[missing[at]]] = v, v
	}
	return results, nil
}

// extend returns the values of a plan, whose own are given, with each of the moves added. A move
// that may be refused is judged as if accepted, and then weighed by its chance: that halves the
// work, and keeps its own chance out of a sample.
func (g *general) extend(ctx context.Context, plan []int, now values, moves []int) ([]values, error) {
	repeats := g.question.Copies > 1 || g.question.Lever.Pairs && g.question.Hedge != nil // two moves may be one in some case
	if !slices.ContainsFunc(g.parts, (*expectation).mayRefuse) || repeats || slices.ContainsFunc(g.parts, (*expectation).sharesChances) {
		plans := make([][]int, len(moves))
		for i, move := range moves {
			plans[i] = append(slices.Clip(plan), move)
		}
		return g.expect(ctx, plans...)
	}
	var base randomChanges
	results, err := g.evaluate(ctx, len(moves), func(e *expectation, i int) randomChanges {
		if i == 0 {
			base = e.changes(plan)
		}
		return randomChanges{append(slices.Clip(base.certain), e.moves.Change(moves[i])), base.uncertain}
	})
	for i, accepted := range results {
		for c := range accepted.cases {
			p := g.partOf(c).acceptance(moves[i])
			accepted.cases[c] = p*accepted.cases[c] + (1-p)*now.cases[c]
		}
		p := g.parts[0].acceptance(moves[i])
		results[i].mean = p*accepted.mean + (1-p)*now.mean
	}
	return results, err
}

// repeats reports whether a move is a mere copy of a lower one that the plan lacks.
func (g *general) repeats(plan []int, move int) bool {
	for lower := move - g.question.Nodes(); g.question.Copies > 1 && lower >= 0; lower -= g.question.Nodes() {
		if g.moves.Free(lower) && !slices.Contains(plan, lower) {
			return true
		}
	}
	return false
}

// state is the [State] of [general].
type state struct {
	g    *general
	plan []int
	values
}

func (s *state) Plan() []int                         { return s.plan }
func (s *state) Value() float64                      { return s.g.valueOf(s.values) }
func (s *state) Clone() State                        { return new(*s) }
func (s *state) Expect(context.Context, []int) error { return nil }

func (s *state) Add(ctx context.Context, moves ...int) error {
	plan := slices.Concat(s.plan, moves)
	found, err := s.g.expect(ctx, plan)
	if err == nil {
		s.plan, s.values = plan, found[0]
	}
	return err
}

func (s *state) Without(ctx context.Context, move int) (State, error) {
	// Swaps take out each target in turn, and at a horizon a whole set of lanes costs little more than one.
	e, out := s.g.parts[0], []int{move}
	if at := slices.Index(s.plan, move); at >= 0 && e.Horizon > 0 && len(e.changes(s.plan).uncertain) == 0 && !e.isQuick() {
		first := at / linalg.Lanes * linalg.Lanes
		out = s.plan[first:min(len(s.plan), first+linalg.Lanes)]
	}
	plans := make([][]int, len(out))
	for i := range out {
		plans[i] = slices.DeleteFunc(slices.Clone(s.plan), func(other int) bool { return other == out[i] })
	}
	found, err := s.g.expect(ctx, plans...)
	if err != nil {
		return nil, err
	}
	at := slices.Index(out, move)
	return &state{s.g, plans[at], found[at]}, nil
}

func (s *state) Gain(ctx context.Context, move int) (float64, error) {
	extended, err := s.g.extend(ctx, s.plan, s.values, []int{move})
	if err != nil {
		return 0, err
	}
	return s.g.valueOf(extended[0]) - s.Value(), nil
}

func (s *state) Opinions(ctx context.Context, reply []int) ([]float64, error) {
	e := s.g.parts[0]
	typical, _, err := e.representatives(ctx, e.accepted(s.plan), 1)
	if err != nil {
		return nil, err
	}
	return e.opinionsAfter(ctx, slices.Concat(typical[0].changes, e.hostileLinks(reply)), false)
}

func (s *state) Expected(ctx context.Context, reply []int) (opinions []float64, mean float64, err error) {
	e := s.g.parts[0]
	r := e.changes(s.plan)
	r.certain = append(slices.Clip(r.certain), e.hostileLinks(reply)...)
	all, _ := r.realizations(&e.sampler, drawing(), e.opinionsCost(r))
	opinions, err = e.average(ctx, all, func(one realization, x []float64) {
		mean += one.probability * e.weighing.After(one.changes).Means(x)[0]
	})
	return opinions, mean, err
}
