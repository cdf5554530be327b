package netsway

import (
	"cmp"
	"context"
	"errors"
	"runtime/debug"
	"slices"
	"sync"
	"time"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/engine"
	"github.com/netsway/netsway/internal/linalg/sparse"
	"github.com/netsway/netsway/internal/plan"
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
	networks []preparedNetwork // the last used comes last
}

type preparedNetwork struct {
	ties     *sparse.Matrix
	prepared *engine.Prepared
}

// once is the workspace of the package's functions.
var once *Workspace

func (w *Workspace) prepare(m engine.Model) *engine.Prepared {
	const kept = 4
	if w == nil {
		return nil
	}
	w.lock.Lock()
	defer w.lock.Unlock()
	network := preparedNetwork{m.W, engine.Prepare(m.W, m.Symmetric, m.Connected)}
	if at := slices.IndexFunc(w.networks, func(n preparedNetwork) bool { return n.ties == m.W }); at >= 0 {
		network = w.networks[at]
		w.networks = slices.Delete(w.networks, at, at+1)
	} else if len(w.networks) == kept {
		w.networks = slices.Delete(w.networks, 0, 1)
	}
	w.networks = append(w.networks, network)
	return network.prepared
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
	return w.evaluate(ctx, problem, pairsOf(pairs), options)
}

func (w *Workspace) evaluate(ctx context.Context, problem *Problem, people []plan.Pair, options Options) (*Plan, error) {
	if err := problem.checkFields(); err != nil {
		return nil, err
	}
	likely, k := []int{}, len(people)
	for _, pair := range people {
		if err := problem.checkNodes(pair[:]); err != nil {
			return nil, err
		}
		likely = append(likely, pair[0])
	}
	// Where the limit holds in each group, it is the most that the plan has in any.
	if groups, err := problem.Attribute(problem.Per); problem.Per != "" && err == nil {
		counts := map[string]int{}
		k = 0
		for _, pair := range people {
			for _, group := range slices.Compact([]string{groups.Values[pair[0]], groups.Values[pair[1]]}) {
				counts[group]++
				k = max(k, counts[group])
			}
		}
	}
	return w.answer(ctx, problem, Links(k), options, likely)
}

// answer plans with options.Method. Given is the nodes of a plan that is only evaluated, or nil.
func (w *Workspace) answer(ctx context.Context, problem *Problem, limit Limit, options Options, given []int) (_ *Plan, err error) {
	defer recoverAs(&err)
	began := time.Now()
	if err := cmp.Or(limit.check(), options.check(), problem.check()); err != nil {
		return nil, err
	}
	if err := problem.CheckCosts(limit); err != nil {
		return nil, err
	}
	q, err := problem.question(limit)
	if err != nil {
		return nil, err
	}
	inner := options.inner(began)
	inner.Method = (&Planner{problem: problem, limit: limit}).foreign(options.Method)
	inner.Prepared, inner.Engine.Likely, inner.Evaluating = w.prepare(q.Model), given, given != nil
	result, err := plan.Answer(ctx, q, inner)
	if short, ok := errors.AsType[*plan.Unreachable](err); ok {
		unreachable := &UnreachableError{Goal: limit.amount, Reachable: short.Reachable, Nodes: short.Nodes, ceiling: q.Reply > 0}
		if q.Aim.Grouped {
			unreachable.phrase = q.Aim.Phrase
		}
		err = unreachable
	}
	if result == nil {
		return nil, err
	}
	answer := newPlan(problem, limit, q, result)
	answer.Elapsed = time.Since(began)
	return answer, err
}

// recoverAs makes a panic, which may have come from any of the request's workers, its error.
func recoverAs(err *error) {
	if cause := recover(); cause != nil {
		*err = message.New("panic", "panic: %v\n%s", cause, debug.Stack()).Try("unless it comes from a method of your own, this is a fault in netsway")
	}
}
