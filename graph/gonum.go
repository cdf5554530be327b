package graph

import (
	"strconv"

	gonum "gonum.org/v1/gonum/graph"

	"github.com/netsway/netsway/internal/store"
)

// FromGonum copies a gonum graph, by the rules of [Builder.Build]. The result is directed
// if from is a [gonum.Directed], and weighted if it is a [gonum.Weighted]. A node's id is
// its gonum ID in decimal.
func FromGonum(from gonum.Graph) (g *Graph, notes []*Note, err error) {
	var b Builder
	b.ties.Default = store.Edge
	if _, directed := from.(gonum.Directed); directed {
		b.ties.Default = store.Arc
	}
	weights, weighted := from.(gonum.Weighted)
	for nodes := from.Nodes(); nodes.Next(); {
		u := nodes.Node().ID()
		id := strconv.FormatInt(u, 10)
		b.AddNode(id)
		for ends := from.From(u); ends.Next(); {
			v := ends.Node().ID()
			if other := strconv.FormatInt(v, 10); weighted {
				b.add(id, other, store.Undeclared, weights.WeightedEdge(u, v).Weight())
			} else {
				b.ties.Add(b.key(id), b.key(other), store.Undeclared)
			}
		}
	}
	return b.Build()
}
