package netsway

import (
	"context"
	"runtime"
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
// are what [Target] would report. The options, a time limit too, apply to each in turn;
// Options.Method is ignored. A method that fails costs only its own row. A bad problem or
// a cancelled ctx is an error, which comes with the rows so far, the last of them perhaps
// a search that was cut short.
func Compare(ctx context.Context, problem *Problem, limit Limit, options Options, methods ...Method) ([]Result, error) {
	if err := problem.check(); err != nil {
		return nil, err
	}
	if len(methods) == 0 {
		methods = Contenders(problem, limit)
	}
	// The graph keeps these once they are made, which must not count against the first method.
	problem.listeners()
	problem.listens()
	problem.isConnected()

	var results []Result
	for i, method := range methods {
		options.report("comparing: "+method.Name, i, len(methods))
		each, started := options, false
		each.Progress, each.Method = nil, method
		if method.Choose != nil {
			each.Method.Choose = func(ctx context.Context, p *Planner) error {
				started = true
				return method.Choose(ctx, p)
			}
		}
		runtime.GC() // nor must one method's garbage count against the next
		plan, err := Target(ctx, problem, limit, each)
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

// Contenders returns the built-in methods, and the ways to block in front of [Greedy] and
// [TreeLike]. [Exact] is among them only if the problem is small enough to try every plan.
func Contenders(problem *Problem, limit Limit) []Method {
	methods := []Method{Best()}
	if problem.hasFewPlans(limit) {
		methods = append(methods, Exact())
	}
	return append(methods,
		Greedy(), Blocking(), BlockFirst(BlockHubs, Greedy()),
		TreeLike(), BlockFirst(BlockAll, TreeLike()), BlockFirst(BlockHubs, TreeLike()),
		Tree(), ClosedForm(), Auto(), AutoCheap(), Degree(), PageRank(), Random(),
	)
}
