package netsway

import "context"

// Random links nodes drawn uniformly from [Options.Seed]. It is the floor for a comparison.
func Random() Method {
	return Method{"random", func(ctx context.Context, p *Planner) error {
		return p.linkByLot(ctx, func(int) float64 { return 0 })
	}}
}

// linkByLot is linkByScore with the nodes shuffled first.
func (p *Planner) linkByLot(ctx context.Context, score func(int) float64) error {
	shuffled := p.Rand().Perm(len(p.open))
	nodes := topNodes(len(shuffled), p.room(),
		func(i int) float64 { return score(shuffled[i]) },
		func(i int) bool { return p.CanLink(shuffled[i]) })
	for rank, i := range nodes {
		nodes[rank] = shuffled[i]
	}
	return p.linkInOrder(ctx, nodes)
}
