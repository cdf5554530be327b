package plan

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/engine"
	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/plan/ranking"
	"github.com/netsway/netsway/internal/plan/search"
	"github.com/netsway/netsway/internal/problem/lever"
)

// Options say how to answer a question.
type Options struct {
	Method Method
	Seed   uint64

	// What to add to the plan. Best and Exact add the first two anyway, unless Bare is set.
	Certify, Compare, Explain bool
	Bare                      bool
	// Brief leaves out the gains of the plans that are compared with it.
	Brief bool
	// Evaluating is set if the method gives a plan from elsewhere, which has an outcome whatever the quotas.
	Evaluating bool

	Deadline time.Time // zero if there is none
	Prepared *engine.Prepared
	Engine   engine.Options
	Progress func(stage *message.Message, done, total int)
}

// Job is the work on one question, which all of its planners share.
type Job struct {
	*Question
	options Options
	rules   *Rules
	moves   lever.Lever
	limit   search.Limit // on the moves

	// One of these is the space of plans.
	links   *search.Links
	general *general

	contest  *contest // nil unless the other side replies
	notes    []*message.Message
	followed map[string][]int // the plans of the simple rules, by name and outlay
	solves   int              // by other jobs and runs that served this one
}

// Answer plans by the options' method. If ctx ends after Best or Exact has a plan, that plan
// is returned along with the error.
func Answer(ctx context.Context, q *Question, options Options) (*Result, error) {
	p, err := Start(ctx, q, options)
	if err != nil {
		return nil, err
	}
	if !options.Evaluating {
		if err := p.checkQuotas(); err != nil {
			return nil, err
		}
	}
	if err := p.checkGoal(ctx); err != nil {
		return nil, err
	}
	stopped := options.Method.Choose(ctx, p)
	if errors.Is(stopped, search.ErrOutOfTime) {
		p.noteTimeLimit()
		stopped = nil
	}
	// The search for a way to meet very many quotas may give up on the way.
	if broken := p.Limit.Broken(p.Plan()); stopped == nil && p.builtIn && broken >= 0 {
		return nil, message.New("quota-unmet", "no plan was found within %s and the other quotas that has %s", p.describe(q.Limit), p.rules.names[broken]).
			Try("raise the limit, loosen {at-least} or {at-most}, or try {method=exact}")
	}
	if stopped == nil {
		result, err := p.result(ctx)
		stopped = err
		if err == nil {
			return result, nil
		}
	}
	if ctx.Err() == nil || !p.searched || len(p.Plan()) == 0 {
		return nil, stopped
	}
	result, err := p.interrupted(context.WithoutCancel(ctx))
	if err != nil {
		return nil, stopped
	}
	return result, ctx.Err()
}

// Start returns a planner with no move yet.
func Start(ctx context.Context, q *Question, options Options) (*Planner, error) {
	// A question that takes several runs of the engine shares their solves.
	if options.Prepared == nil && (q.Reply > 0 || q.pullsOnMeans() && !q.IsPlain()) {
		options.Prepared = engine.Prepare(q.Model.W, q.Model.Symmetric, q.Model.Connected)
	}
	j := newJob(q, options)
	j.report(message.New("solving", "finding the equilibrium"), 0, 0)
	if err := j.open(ctx); err != nil {
		return nil, err
	}
	p := j.newPlanner(j.limit)
	p.Deadline = options.Deadline
	p.Added = func(length int) {
		total := 0
		if j.limit.Kind == search.Count {
			total = int(min(j.limit.Amount, float64(j.moves.Count())))
		}
		j.report(message.New("choosing", "choosing %s", j.Lever.Many), length, total)
	}
	if q.Reply > 0 {
		j.contest = &contest{answers: map[string]answer{}}
		_, err := p.learnReply(ctx, nil, q.Limit.Amount == 0)
		return p, err
	}
	return p, nil
}

func newJob(q *Question, options Options) *Job {
	j := &Job{Question: q, options: options, rules: q.rules(), followed: map[string][]int{}}
	setup := q.Setup
	setup.Eligible = j.rules.Eligible
	j.moves = q.Lever.New(setup)
	j.limit = j.limitOnMoves()
	return j
}

// open makes the space of plans.
func (j *Job) open(ctx context.Context) (err error) {
	options := j.options.Engine
	if options.Likely == nil && j.Limit.Amount > 0 && j.Lever.Gains == lever.Diminishing {
		options.Likely = j.likelyTargets()
	}
	if !j.IsPlain() {
		j.general, err = newGeneral(ctx, j, options)
		return err
	}
	run, err := j.start(ctx, j.Model, options)
	if err == nil {
		j.links = search.NewLinks(run, j.freeNodes())
	}
	return err
}

// start begins a run of the engine. With nothing prepared, it keeps nothing for later.
func (j *Job) start(ctx context.Context, model engine.Model, options engine.Options) (*engine.Run, error) {
	if j.options.Prepared == nil {
		return engine.New(ctx, model, options)
	}
	return j.options.Prepared.Start(ctx, model, options)
}

// freeNodes marks the nodes that may be targets of a lever on people.
func (j *Job) freeNodes() []bool {
	free := make([]bool, j.nodes())
	for v := range free {
		free[v] = j.moves.Free(v)
	}
	return free
}

// likelyTargets guesses what plans are mostly made of: hubs, and the rival's own nodes.
func (j *Job) likelyTargets() []int {
	const fewRivals = 3
	hubs := ranking.Nodes(j.nodes(), linalg.Lanes, j.listeners().RowSum, j.moves.Free)
	if len(j.Model.Opponent) > fewRivals {
		return hubs
	}
	return slices.DeleteFunc(slices.Concat(j.Model.Opponent, hubs), func(v int) bool { return !j.moves.Free(v) })
}

func (j *Job) space() search.Space {
	if j.links != nil {
		return j.links
	}
	return j.general
}

// run returns the engine's run for the model with no move, or nil at a horizon.
func (j *Job) run() *engine.Run {
	if j.links != nil {
		return j.links.Run
	}
	return j.general.run
}

func (j *Job) totalSolves() int {
	if j.links != nil {
		return j.solves + j.links.Run.Solves()
	}
	return j.solves + j.general.forecaster.Solves()
}

// isSmall reports whether the network is so small that thoroughness costs no noticeable time.
func (j *Job) isSmall() bool { return j.entries()*max(1, j.Horizon/20) <= 30_000 }

// aside answers another question on the same network, with nothing added to the plan.
func (j *Job) aside(ctx context.Context, q *Question, work func(*Planner) error) (*Planner, error) {
	options := j.options
	options.Progress, options.Engine.Likely = nil, nil
	p, err := Start(ctx, q, options)
	if err != nil {
		return nil, err
	}
	err = work(p)
	j.solves += p.totalSolves()
	return p, err
}

func (j *Job) report(stage *message.Message, done, total int) {
	if j.options.Progress != nil {
		j.options.Progress(stage, done, total)
	}
}

func (j *Job) note(note *message.Message) {
	if !slices.ContainsFunc(j.notes, func(other *message.Message) bool { return other.Error() == note.Error() }) {
		j.notes = append(j.notes, note)
	}
}

// Unreachable says that even targeting everyone who is free falls short of a goal.
type Unreachable struct {
	Goal, Reachable float64
	Nodes           int
}

func (u *Unreachable) Error() string { return "the goal is out of reach" }

// checkGoal finds out, before any search, whether making every move reaches the goal. That
// settles it only where no move can hurt.
func (p *Planner) checkGoal(ctx context.Context) error {
	if p.Limit.Kind != search.Goal || p.Reached() || p.gains() == lever.Unknown || p.Message != 1 {
		return nil
	}
	everyone := slices.Collect(p.moves.Moves())
	var best float64
	if p.links != nil {
		pulls := make([]engine.Pull, len(everyone))
		for i, v := range everyone {
			pulls[i] = engine.Pull{Node: v, Resistance: p.links.Run.Resistance(v)}
		}
		all, err := p.links.Run.Relax(ctx, pulls)
		best = 1 - all.Phi
		if err != nil {
			return err
		}
	} else {
		all, err := p.general.expect(ctx, [][]int{everyone})
		if err != nil {
			return err
		}
		best = all[0].value()
	}
	if best >= p.Limit.Goal {
		return nil
	}
	return &Unreachable{p.StatedGoal(), p.Stated(best), len(everyone) / max(1, p.Copies)}
}
