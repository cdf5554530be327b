package netsway

import (
	"context"

	"github.com/netsway/netsway/internal/plan/bound"
)

// ExactFrom is Exact from the plan of another method, so that the search itself has to
// find the optimum.
func ExactFrom(start Method) Method {
	return Method{Name: "exact", Choose: func(ctx context.Context, p *Planner) error {
		if err := start.Choose(ctx, p); err != nil {
			return err
		}
		p.job.Searched = true
		return p.job.Prove(ctx, bound.ByAllMeans)
	}}
}

// Perturbed lets the tests see the data of a trial.
var Perturbed = (*Problem).perturbed
