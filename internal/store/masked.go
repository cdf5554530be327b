package store

// Masked returns g with other ids, one for each node, and no labels. The nodes keep their
// numbers, so the ids need not be in order, and Lookup is then of no use: it is only to be shown.
func (g *Graph) Masked(ids []string) *Graph {
	return g.named(idList{texts: ids}, nil)
}

// Renumbered returns a masked graph with its nodes in the order of their new ids, and the number that each had.
func (g *Graph) Renumbered() (_ *Graph, was []int) {
	h, was := g.rebuilt(&Builder{}), make([]int, g.Nodes())
	for v := range was {
		now, _ := h.Lookup(g.ID(v))
		was[now] = v
	}
	return h, was
}
