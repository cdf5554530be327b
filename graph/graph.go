// Package graph holds a network: compact, immutable and under the user's own ids.
//
// Nodes are numbered from 0 in the order of their ids: by value if every id is an
// integer, otherwise by bytes. Two spellings of one integer, such as 007 and 7, are two
// nodes, ordered by bytes. [Graph.Find] and [Graph.ID] go between names and numbers.
//
// Make a graph with a [Builder], read one with package graphio, or draw one with package gen.
package graph

import (
	"iter"

	"github.com/netsway/netsway/internal/store"
)

// Graph is a network with positive weights and no repeated ties. A self-loop is not a tie,
// but its node's [Graph.SelfWeight]. A graph never changes, so it is safe for concurrent
// use. Like a slice, it panics if it is given a node number that is out of range.
type Graph store.Graph

func init() {
	store.Of = func(g store.PublicGraph) *store.Graph { return g.(*Graph).data() }
}

func (g *Graph) data() *store.Graph { return (*store.Graph)(g) }

// Nodes returns the number of nodes.
func (g *Graph) Nodes() int { return g.data().Nodes() }

// Edges returns the number of distinct unordered pairs of nodes that are tied.
func (g *Graph) Edges() int { return g.data().Edges() }

// Ties returns the number of ties as they were given. In a directed graph each one-way tie
// counts once, and those of [Graph.InferredTies] do not count.
func (g *Graph) Ties() int { return g.data().Ties() }

// InferredTies returns the number of one-way ties that were added for people who did not answer a survey.
func (g *Graph) InferredTies() int { return g.data().InferredTies() }

// Directed reports whether g was read or built as directed, even if every arc has its reverse.
func (g *Graph) Directed() bool { return g.data().Directed() }

// Symmetric reports whether every arc has its reverse, with the same weight.
// An undirected graph is always symmetric.
func (g *Graph) Symmetric() bool { return g.data().Symmetric() }

// Weighted reports whether weights were given, even if all are 1, or arose from counting
// repeated ties. If not, every tie weighs 1.
func (g *Graph) Weighted() bool { return g.data().Weighted() }

// ID returns the id of node v, as its source spelt it.
func (g *Graph) ID(v int) string { return g.data().ID(v) }

// Label returns the label of node v, or "" if it has none.
func (g *Graph) Label(v int) string { return g.data().Label(v) }

// Find returns the node of each name. A name is looked up as an id first, then as a label
// if only one node has it. The error for an unknown name has a method Hint() string
// that offers the nearest names.
//
// An id costs a binary search; all the labels in one call share one pass over the nodes.
func (g *Graph) Find(names ...string) ([]int, error) { return g.data().Find(names...) }

// Degree returns the number of v's neighbours; in a directed graph, of the arcs that leave v.
func (g *Graph) Degree(v int) int { return len(g.data().Out().Row(v)) }

// Strength returns the total weight of the ties that [Graph.Degree] counts.
func (g *Graph) Strength(v int) float64 { return g.data().Out().RowSum(v) }

// SelfWeight returns how much v listens to itself: the weight of its self-loop, or 0. It
// slows v's change of mind, and is no part of [Graph.Degree] or [Graph.Strength].
func (g *Graph) SelfWeight(v int) float64 { return g.data().SelfWeight(v) }

// Neighbors yields the far end and the weight of each tie that [Graph.Degree] counts,
// in rising order of node.
func (g *Graph) Neighbors(v int) iter.Seq2[int, float64] {
	m := g.data().Out()
	return func(yield func(int, float64) bool) {
		for p := m.Start[v]; p < m.Start[v+1]; p++ {
			if !yield(int(m.Index[p]), m.At(p)) {
				return
			}
		}
	}
}

// Components returns the connected component of each node, ignoring direction, and how
// many there are. They are numbered from 0 in the order of their lowest nodes.
func (g *Graph) Components() (label []int, count int) {
	shared, count := g.data().Components()
	label = make([]int, len(shared))
	for v, c := range shared {
		label[v] = int(c)
	}
	return label, count
}

// LargestComponent returns the component with the most nodes, ignoring direction; of
// several, the one that holds the lowest id. Nodes keep their ids and are numbered
// afresh. If g is connected, the result is g itself.
func (g *Graph) LargestComponent() *Graph { return (*Graph)(g.data().LargestComponent()) }

// Without returns g less the given nodes and their ties. The other nodes keep their ids
// and are numbered afresh.
func (g *Graph) Without(nodes []int) *Graph { return (*Graph)(g.data().Without(nodes)) }

// Undirected returns g with each arc as an edge. A pair tied both ways keeps the larger
// weight. If g is undirected, the result is g itself.
func (g *Graph) Undirected() *Graph { return (*Graph)(g.data().Undirected()) }
