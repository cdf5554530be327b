package netsway

import "context"

// Degree is the paper's Algorithm 1: it links the nodes of highest degree, the lowest
// node first on a tie, and evaluates nothing. In general the degree is the total weight
// of a node's listeners. Under a [Budget] it passes over what it cannot afford.
func Degree() Method {
	return Method{"degree", func(ctx context.Context, p *Planner) error {
		return p.linkByScore(ctx, p.problem.listeners().RowSum)
	}}
}

// DegreeByLot is [Degree] with ties settled by lot, from [Options.Seed], as in the paper.
func DegreeByLot() Method {
	return Method{"degree" + randomTies, func(ctx context.Context, p *Planner) error {
		return p.linkByLot(ctx, p.problem.listeners().RowSum)
	}}
}
