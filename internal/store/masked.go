package store

// Masked returns g with other ids, one for each node, and no labels. The nodes keep their
// numbers, so the ids need not be in order, and Lookup is then of no use: it is only to be shown.
func (g *Graph) Masked(ids []string) *Graph {
	return &Graph{
		out: g.out, ids: idList{texts: ids}, self: g.self, edges: g.edges, inferred: g.inferred,
		directed: g.directed, symmetric: g.symmetric, weighted: g.weighted,
	}
}
