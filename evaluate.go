package netsway

import (
	"context"
	"iter"
	"slices"
)

// Evaluate returns the outcome of linking the given nodes, and the gain of each after
// those before it. With [Options.Certify] it also says how much better a plan of as
// many links could do. Options.Method is ignored. It costs one solve for each target.
func Evaluate(ctx context.Context, problem *Problem, targets []int, options Options) (*Plan, error) {
	likely, err := checkTargets(problem, targets)
	if err != nil {
		return nil, err
	}
	options.Method = Given("given", targets)
	return run(ctx, problem, Links(len(targets)), options, likely)
}

// checkTargets returns a copy of the targets that is never nil.
func checkTargets(problem *Problem, targets []int) ([]int, error) {
	if err := problem.check(); err != nil {
		return nil, err
	}
	return append([]int{}, targets...), problem.checkNodes(targets)
}

// Given is the method that links the given nodes, so that a plan from elsewhere can
// be compared with others. A target that is not eligible draws a warning; one that is
// repeated or already linked is an error.
func Given(name string, targets []int) Method {
	targets = slices.Clone(targets)
	return Method{name, func(ctx context.Context, p *Planner) error {
		if err := p.admit(targets); err != nil {
			return err
		}
		return p.Link(ctx, targets...)
	}}
}

// admit opens the targets that only their eligibility shuts out.
func (p *Planner) admit(targets []int) error {
	if err := p.problem.checkNodes(targets); err != nil {
		return err
	}
	var ineligible []int
	for _, v := range distinct(targets) {
		if _, linked := slices.BinarySearch(p.model.Ours, v); !p.allowed[v] && !linked {
			p.open[v], ineligible = true, append(ineligible, v)
		}
	}
	if len(ineligible) > 0 {
		p.warn("the plan has %s not eligible, such as %q",
			count(len(ineligible), "target that is", "targets that are"), p.problem.Graph.ID(ineligible[0]))
	}
	return nil
}

// Trace yields everyone's final opinion with none of the targets linked, then with the
// first, the first two, and so on. After an error it yields nothing more.
func Trace(ctx context.Context, problem *Problem, targets []int, options Options) iter.Seq2[[]float64, error] {
	return func(yield func([]float64, error) bool) {
		var p *Planner
		likely, err := checkTargets(problem, targets)
		if err == nil {
			p, err = newPlanner(ctx, problem, Links(len(targets)), options, likely)
		}
		if err == nil {
			err = p.admit(targets)
		}
		for i := 0; err == nil; i++ {
			if !yield(p.opinions(p.state), nil) || i == len(targets) {
				return
			}
			if err = p.state.Expect(ctx, targets[i:]); err == nil {
				err = p.Link(ctx, targets[i])
			}
		}
		yield(nil, err)
	}
}
