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

// Random links nodes drawn uniformly from [Options.Seed]. It is the floor for a comparison.
func Random() Method {
	return Method{"random", func(ctx context.Context, p *Planner) error {
		return p.linkByLot(ctx, func(int) float64 { return 0 })
	}}
}

// linkByLot is linkByScore with the nodes shuffled first.
func (p *Planner) linkByLot(ctx context.Context, score func(int) float64) error {
	shuffled := p.Rand().Perm(len(p.open))
	wanted := len(shuffled)
	if k, ok := p.limit.Links(); ok {
		wanted = k - len(p.state.Plan())
	}
	nodes := topNodes(len(shuffled), wanted,
		func(i int) float64 { return score(shuffled[i]) },
		func(i int) bool { return p.CanLink(shuffled[i]) })
	for rank, i := range nodes {
		nodes[rank] = shuffled[i]
	}
	return p.linkInOrder(ctx, nodes)
}
