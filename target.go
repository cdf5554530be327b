package netsway

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/netsway/netsway/internal/engine"
	"github.com/netsway/netsway/internal/linalg"
)

// Target chooses the nodes to link to, within the limit.
//
// Cancelling ctx stops it promptly, with ctx's error. If [Best] or [Exact] has by then a
// plan and a valid bound, that plan is returned along with the error.
func Target(ctx context.Context, problem *Problem, limit Limit, options Options) (*Plan, error) {
	if options.Method.Choose == nil && options.Method.Name == "" {
		options.Method = Best()
	}
	return run(ctx, problem, limit, options, nil)
}

// run plans with options.Method. The likely nodes are solved first; nil is a guess.
func run(ctx context.Context, problem *Problem, limit Limit, options Options, likely []int) (*Plan, error) {
	began := time.Now()
	p, err := newPlanner(ctx, problem, limit, options, likely)
	if err != nil {
		return nil, err
	}
	if err = p.checkGoal(ctx); err == nil {
		err = p.complete(ctx)
	}
	if err != nil && (ctx.Err() == nil || p.proof == nil) {
		return nil, err
	}
	plan := p.plan(options.Method.Name)
	if p.baseline != nil {
		plan.Baseline = p.baseline.plan("degree")
	}
	plan.Solves, plan.Elapsed = p.engine.Solves(), time.Since(began)
	return plan, err
}

func newPlanner(ctx context.Context, problem *Problem, limit Limit, options Options, likely []int) (*Planner, error) {
	for _, err := range []error{limit.check(), options.check(), problem.check()} {
		if err != nil {
			return nil, err
		}
	}
	s := &setting{problem: problem, options: options, model: problem.model(), allowed: slices.Clone(problem.Eligible)}
	if options.TimeLimit > 0 {
		s.deadline = time.Now().Add(options.TimeLimit)
	}
	if s.allowed == nil {
		s.allowed = slices.Repeat([]bool{true}, problem.Graph.Nodes())
	}
	for _, v := range s.model.Ours {
		s.allowed[v] = false
	}
	for _, allowed := range s.allowed {
		if allowed {
			s.free++
		}
	}
	if likely == nil && limit != Links(0) {
		likely = s.likelyTargets()
	}
	options.report("finding the equilibrium", 0, 0)
	var err error
	if s.engine, err = engine.New(ctx, s.model, options.engineOptions(likely)); err != nil {
		return nil, err
	}
	return s.start(limit), nil
}

// likelyTargets guesses what plans are mostly made of: hubs, and the rival's own nodes.
func (s *setting) likelyTargets() []int {
	const fewRivals = 3
	free := func(v int) bool { return s.allowed[v] }
	hubs := topNodes(len(s.allowed), linalg.Lanes, s.problem.listeners().RowSum, free)
	if len(s.model.Opponent) > fewRivals {
		return hubs
	}
	return slices.DeleteFunc(slices.Concat(s.model.Opponent, hubs), func(v int) bool { return !free(v) })
}

// checkGoal finds out, before any search, whether targeting everyone reaches the goal.
func (p *Planner) checkGoal(ctx context.Context) error {
	if p.limit.kind != byGoal || p.reaches(p.state.Mean()) {
		return nil
	}
	var pulls []engine.Pull
	for v, open := range p.open {
		if open {
			pulls = append(pulls, engine.Pull{Node: v, Resistance: p.model.Resistance})
		}
	}
	all, err := p.engine.Relax(ctx, pulls)
	if err != nil || p.reaches(1-all.Phi) {
		return err
	}
	return &UnreachableError{p.limit.amount, signed(1-all.Phi, p.problem.Side.sign()), p.free}
}

// complete runs the method, then adds the bound and the baseline if they are wanted.
func (p *Planner) complete(ctx context.Context) error {
	if err := p.options.Method.Choose(ctx, p); errors.Is(err, errOutOfTime) {
		p.warnOfTimeLimit()
	} else if err != nil {
		return err
	}
	p.deadline = time.Time{}
	if p.options.Certify && p.proof == nil {
		if err := p.certify(ctx); err != nil {
			return err
		}
	}
	if p.options.Baseline && p.baseline == nil {
		return p.addBaseline(ctx)
	}
	return nil
}

func (p *Planner) warnOfTimeLimit() {
	reached := "with the best plan so far"
	if !p.Done() {
		reached = "with only " + count(len(p.state.Plan()), "link", "links")
	}
	p.warn("stopped at the time limit of %v %s; raise --time-limit to finish", p.options.TimeLimit, reached)
}

// addBaseline spends what the plan spent on the most listened-to nodes.
func (p *Planner) addBaseline(ctx context.Context) error {
	limit := Links(len(p.state.Plan()))
	if p.limit.kind == byBudget {
		limit = p.limit
	} else if p.limit.kind == byGoal && p.problem.Cost != nil {
		limit = Budget(p.spent)
	}
	baseline := p.start(limit)
	if err := baseline.linkByScore(ctx, p.problem.listeners().RowSum); err != nil {
		return err
	}
	p.baseline = baseline
	return nil
}
