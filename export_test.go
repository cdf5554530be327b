package netsway

import "context"

// ExactFrom is Exact from the plan of another method, so that the search itself has to
// find the optimum.
func ExactFrom(start Method) Method {
	return Method{"exact", func(ctx context.Context, p *Planner) error {
		if err := start.Choose(ctx, p); err != nil {
			return err
		}
		return p.conclude(ctx, p.prove(ctx))
	}}
}

// Perturbed lets the tests see the data of a trial.
var Perturbed = (*Problem).perturbed
