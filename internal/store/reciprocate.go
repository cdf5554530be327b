package store

// Reciprocated returns g with the reverse of each arc into the given nodes, of the same
// weight. A node that starts any tie of its own is left as it is.
func (g *Graph) Reciprocated(nodes []int) *Graph {
	in, inferred := g.In(), make([]bool, g.Nodes())
	copy(inferred, g.inferred)
	var back batch
	for _, v := range nodes {
		if inferred[v] || len(g.Out().Row(v)) > 0 {
			continue
		}
		inferred[v] = true
		for p := in.Start[v]; p < in.Start[v+1]; p++ {
			back.ends = append(back.ends, Key(v), Key(in.Index[p]))
			if in.Weight != nil {
				back.weights = append(back.weights, in.Weight[p])
			}
		}
	}
	h := g.withMatrix(assemble(g.Nodes(), append(arcsOf(g.Out()), back), false, g.Out().Weight != nil, &tally{}), false)
	h.inferred = inferred
	return h
}
