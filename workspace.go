package netsway

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"time"

	"github.com/hashicorp/golang-lru/v2/simplelru"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/engine"
	"github.com/netsway/netsway/internal/linalg/sparse"
	"github.com/netsway/netsway/internal/plan"
	"github.com/netsway/netsway/internal/tuning"
)

// Target chooses the targets, within the limit.
//
// Cancelling ctx stops it promptly, with ctx's error. If [Best] or [Exact] has by then a
// plan, that plan is returned along with the error, with any bound that is quick to find.
func Target(ctx context.Context, problem *Problem, limit Limit, options Options) (*Plan, error) {
	return once.Target(ctx, problem, limit, options)
}

// Evaluate returns the outcome of targeting the given nodes, and the gain of each after those before
// it. With [Options.Certify] it also says how much better a plan of as many moves could do.
// Options.Method is ignored. It costs one solve for each target.
func Evaluate(ctx context.Context, problem *Problem, targets []int, options Options) (*Plan, error) {
	return once.Evaluate(ctx, problem, targets, options)
}

// EvaluatePairs is [Evaluate] for a lever on pairs.
func EvaluatePairs(ctx context.Context, problem *Problem, pairs []Pair, options Options) (*Plan, error) {
	return once.EvaluatePairs(ctx, problem, pairs, options)
}

// Workspace answers many questions about the same few networks, and keeps what they have in
// common: the solver, and the solutions that do not depend on the two sides' links. Each answer is
// that of a new Workspace, whatever was asked before, and is as exact as those of the package's functions.
//
// The zero value is ready to use, and is safe for concurrent use. A nil Workspace keeps nothing.
// It holds on to the last four networks, each within [Options.Memory].
type Workspace struct {
	lock     sync.Mutex
	networks *simplelru.LRU[*sparse.Matrix, *engine.Prepared] // by their ties
}

// once is the workspace of the package's functions.
var once *Workspace

func (w *Workspace) prepare(m engine.Model) *engine.Prepared {
	if w == nil {
		return nil
	}
	w.lock.Lock()
	defer w.lock.Unlock()
	if w.networks == nil {
		w.networks, _ = simplelru.NewLRU[*sparse.Matrix, *engine.Prepared](tuning.KeptNetworks, nil) // its size is positive
	}
	prepared, kept := w.networks.Get(m.W)
	if !kept {
		prepared = engine.Prepare(m.W, m.Symmetric, m.Connected)
		w.networks.Add(m.W, prepared)
	}
	return prepared
}

// Target is the function [Target].
func (w *Workspace) Target(ctx context.Context, problem *Problem, limit Limit, options Options) (*Plan, error) {
	if options.Method.Choose == nil && options.Method.Name == "" {
		options.Method = Best()
	}
	return w.answer(ctx, problem, limit, options, nil)
}

// Evaluate is the function [Evaluate].
func (w *Workspace) Evaluate(ctx context.Context, problem *Problem, targets []int, options Options) (*Plan, error) {
	options.Method = Given("given", targets)
	return w.evaluate(ctx, problem, peopleOf(targets), options)
}

// EvaluatePairs is the function [EvaluatePairs].
func (w *Workspace) EvaluatePairs(ctx context.Context, problem *Problem, pairs []Pair, options Options) (*Plan, error) {
	options.Method = GivenPairs("given", pairs)
	return w.evaluate(ctx, problem, pairs, options)
}

func (w *Workspace) evaluate(ctx context.Context, p *Problem, people []Pair, options Options) (*Plan, error) {
	if err := p.checkFields(); err != nil {
		return nil, err
	}
	if err := p.checkPairs(people); err != nil {
		return nil, err
	}
	k := len(people)
	// Where the limit holds in each group, it is the most that the plan has in any.
	if groups, err := p.Attribute(p.Per); p.Per != "" && err == nil {
		counts := map[string]int{}
		k = 0
		for _, pair := range people {
			for _, group := range slices.Compact([]string{groups.Values[pair.Node], groups.Values[pair.To]}) {
				counts[group]++
				k = max(k, counts[group])
			}
		}
	}
	return w.answer(ctx, p, Links(k), options, append([]Pair{}, people...))
}

// answer plans with options.Method. Given is the people of a plan that is only evaluated, which has an
// outcome whatever the quotas, or nil.
func (w *Workspace) answer(ctx context.Context, p *Problem, limit Limit, options Options, given []Pair) (result *Plan, err error) {
	defer message.Recover(&err)
	began := time.Now()
	if err := cmp.Or(limit.check(), options.check(), p.check()); err != nil {
		return nil, err
	}
	if err := p.CheckCosts(limit); err != nil {
		return nil, err
	}
	forJob := options.forJob(given)
	q, within, err := p.question(limit)
	if err != nil {
		return nil, err
	}
	forJob.Prepared = w.prepare(q.Model)
	job, err := plan.Start(ctx, q, within, forJob)
	if err == nil && given == nil {
		err = job.CheckQuotas()
	}
	if err != nil {
		return nil, err
	}
	if most, err := job.Reachable(ctx); err != nil {
		return nil, err
	} else if most < within.Goal {
		return nil, &UnreachableError{limit.amount, q.Stated(most), job.Moves.Count() / q.Copies, q.Objective.Phrase, q.Reply > 0}
	}
	planner := &Planner{job: job, problem: p, limit: limit, method: options.Method.Name}
	result, err = planner.result(ctx, options.Method.Choose(ctx, planner), options)
	if err != nil && ctx.Err() != nil && job.Searched && !options.bare && len(job.Plan()) > 0 {
		result, _ = planner.interrupted(context.WithoutCancel(ctx))
		err = ctx.Err()
	}
	if result != nil {
		result.Elapsed = time.Since(began)
	}
	return result, err
}
