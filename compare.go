package netsway

import (
	"context"
	"math"
	"runtime"
	"slices"
	"time"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/plan"
	"github.com/netsway/netsway/internal/plan/search"
	"github.com/netsway/netsway/internal/store"
	"github.com/netsway/netsway/internal/tuning"
)

// Result is one row of a comparison: a plan, or why the method gave none.
type Result struct {
	Method string
	Plan   *Plan // nil if Err is set
	Err    error // such as a [NotApplicableError], or a given plan that breaks the limit
}

// Compare runs each method on the same problem, and returns the results in the same order.
// With no methods it runs the [Contenders]. Add your own as a [Method], or a finished plan
// through [Given].
//
// The methods run one after another and share no solve, so each plan's Solves and Elapsed
// are what [Target] would report. Every plan gets the lowest bound of any that covers its own
// limit. The options apply to each in turn, but a time limit to all together: each may take half
// of what is left. Options.Method is ignored. A method that fails costs only its own row. A bad
// problem or a cancelled ctx is an error, which comes with the rows so far, the last of them
// perhaps a search that was cut short.
func Compare(ctx context.Context, problem *Problem, limit Limit, options Options, methods ...Method) ([]Result, error) {
	return once.Compare(ctx, problem, limit, options, methods...)
}

// Compare is the function [Compare], except that later methods take less time for what earlier ones solved.
func (w *Workspace) Compare(ctx context.Context, problem *Problem, limit Limit, options Options, methods ...Method) (results []Result, err error) {
	if err := problem.check(); err != nil {
		return nil, err
	}
	if err := problem.CheckCosts(limit); err != nil {
		return nil, err
	}
	if len(methods) == 0 {
		methods = Contenders(problem, limit)
	}
	// The graph keeps these once they are made, which must not count against the first method.
	store.Of(problem.Graph).In()
	store.Of(problem.Graph).Components()

	defer func() { shareProofs(results) }()
	deadline := time.Now().Add(options.TimeLimit)
	for i, method := range methods {
		options.report(message.New("comparing", "comparing: %s", method.Name), i, len(methods))
		each, started := options, false
		each.Progress, each.Method = nil, method
		if method.Choose != nil {
			each.Method.Choose = func(ctx context.Context, p *Planner) error {
				started = true
				return method.Choose(ctx, p)
			}
		}
		if options.TimeLimit > 0 {
			each.TimeLimit = max(1, time.Until(deadline)/time.Duration(min(2, len(methods)-i)))
		}
		if w == nil {
			runtime.GC() // nor must one method's garbage count against the next
		}
		plan, err := w.Target(ctx, problem, limit, each)
		if err != nil && (!started || ctx.Err() != nil) {
			if plan != nil {
				results = append(results, Result{Method: method.Name, Plan: plan})
			}
			return results, err
		}
		results = append(results, Result{method.Name, plan, err})
	}
	return results, nil
}

// shareProofs gives each plan what any other's proof shows about it.
func shareProofs(results []Result) {
	for _, own := range results {
		for _, other := range results {
			if own.Plan == nil || other.Plan == nil {
				continue
			}
			upper := other.Plan.upperBound()
			if _, byGoal := own.Plan.Limit.Goal(); byGoal && own.Plan.Cost() > other.Plan.Cost()*(1+search.Rounding) {
				upper = math.Inf(1) // it covers only plans that cost no more
			}
			own.Plan.certify(upper, other.Plan.cheapest)
		}
	}
}

// Contenders returns the built-in methods, and the ways to block in front of [Greedy] and
// [TreeLike]. [Exact] is among them only if the problem is small enough to try every plan.
// The lever's own simple rules are among them, and for a lever on pairs no method that picks people is.
func Contenders(problem *Problem, limit Limit) []Method {
	methods := []Method{Best()}
	if problem.hasFewPlans(limit) {
		methods = append(methods, Exact())
	}
	if problem.LeverInUse().OnPairs() {
		return slices.Concat(methods, []Method{Greedy()}, problem.ownRules(), []Method{Random()})
	}
	methods = append(methods,
		Greedy(), Blocking(), BlockFirst(BlockHubs, Greedy()),
		TreeLike(), BlockFirst(BlockAll, TreeLike()), BlockFirst(BlockHubs, TreeLike()),
		Tree(), ClosedForm(), Auto(), AutoCheap(), Degree(), GroupDegree(), PageRank(),
		Betweenness(), Closeness(), Eigenvector(), Core(),
	)
	return slices.Concat(methods, problem.ownRules(), []Method{Random()})
}

// ownRules returns the simple rules that the problem's lever brings with it.
func (p *Problem) ownRules() (methods []Method) {
	kind := p.Lever.kind()
	if kind == nil { // which Compare refuses
		return nil
	}
	for _, rule := range kind.Rules {
		if rule.Person != nil || rule.Pair != nil {
			methods = append(methods, byRule(plan.RuleOf(rule)))
		}
	}
	return methods
}

// hasFewPlans reports whether [Exact] would end soon even if it had to try every plan.
func (p *Problem) hasFewPlans(limit Limit) bool {
	moves, few := p.Graph.Nodes(), tuning.ComparedPlans
	if p.LeverInUse().OnPairs() {
		moves *= moves / 2
	}
	if q, _, err := p.question(limit); err != nil || q.BeyondLinks() != "" {
		few /= 100
	}
	k, counted := limit.Links()
	if !counted || p.Per != "" {
		k = moves
	}
	return search.Limit{Amount: float64(k)}.Plans(nil, moves) <= 1.1*few
}
