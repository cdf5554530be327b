// Package store holds a graph's arrays, and the one builder that makes them. Package
// graph is its public form; other packages of this module reach the arrays through [Of].
package store

import (
	"slices"
	"sync"
	"sync/atomic"

	"github.com/netsway/netsway/internal/base/parallel"
	"github.com/netsway/netsway/internal/linalg/sparse"
)

// rowBlock is the number of rows in one piece of parallel work.
const rowBlock = 1 << 12

// Graph is an immutable graph whose nodes are numbered from 0 in the order of their ids.
type Graph struct {
	out    atomic.Value // a *sparse.Matrix, nil while split; unlike an atomic.Pointer, it compares deeply
	split  atomic.Pointer[split]
	ids    idList
	labels []string  // nil when no node has one
	self   []float64 // each node's weight on itself; nil when no node has one
	edges  int

	inferred        []bool // the nodes whose ties were all added by Reciprocated; or nil
	twoWay, unequal int    // see ListedBothWays

	directed, symmetric, weighted bool

	in struct {
		once   sync.Once
		matrix *sparse.Matrix
	}
	namesakes struct {
		once   sync.Once
		shared map[string]bool // only the labels that several have
	}
	parts struct {
		once  sync.Once
		label []int32
		count int
	}
}

// Out returns the matrix whose row u holds the arcs u→v; an undirected edge is two arcs.
func (g *Graph) Out() *sparse.Matrix {
	if m, _ := g.out.Load().(*sparse.Matrix); m != nil {
		return m
	}
	return g.rejoin()
}

// In returns the transpose of Out, built on first use. It is Out itself when g is symmetric.
func (g *Graph) In() *sparse.Matrix {
	if g.symmetric {
		return g.Out()
	}
	g.in.once.Do(func() { g.in.matrix = g.Out().Transpose() })
	return g.in.matrix
}

// SelfWeights returns how much each node listens to itself, or nil if none does. These
// are the diagonal that Out leaves empty. Do not change them.
func (g *Graph) SelfWeights() []float64 { return g.self }

// Nodes returns the number of nodes.
func (g *Graph) Nodes() int { return g.ids.len() }

// Edges returns the number of distinct unordered pairs that are tied.
func (g *Graph) Edges() int { return g.edges }

// Ties returns the number of ties as they were given: each arc of a directed graph, but for
// those that [Graph.InferredTies] counts, or each edge of an undirected one.
func (g *Graph) Ties() int {
	if !g.directed {
		return g.edges
	}
	return len(g.Out().Index) - g.InferredTies()
}

// Tie is an arc, an edge or a loop.
type Tie struct {
	From, To int
	Weight   float64
}

// EachTie yields each arc of a directed graph, or each edge of an undirected one once, and then each self-weight as a loop.
func (g *Graph) EachTie(yield func(Tie) bool) {
	m := g.Out()
	for u := range g.Nodes() {
		for p := m.Start[u]; p < m.Start[u+1]; p++ {
			if v := int(m.Index[p]); (u < v || g.directed) && !yield(Tie{u, v, m.At(p)}) {
				return
			}
		}
	}
	for v, weight := range g.self {
		if weight > 0 && !yield(Tie{v, v, weight}) {
			return
		}
	}
}

// InferredTies returns the number of arcs that [Graph.Reciprocated] added.
func (g *Graph) InferredTies() (count int) {
	for v, inferred := range g.inferred {
		if inferred {
			count += len(g.Out().Row(v))
		}
	}
	return count
}

// ListedBothWays counts the edges that the builder of g was given as both u–v and v–u, and
// those of them whose two weights differed, unless repeats may be the cause.
func (g *Graph) ListedBothWays() (pairs, unequal int) { return g.twoWay, g.unequal }

// Directed reports whether g was read as directed.
func (g *Graph) Directed() bool { return g.directed }

// Symmetric reports whether every arc has its reverse, with the same weight.
func (g *Graph) Symmetric() bool { return g.symmetric }

// Weighted reports whether weights were stated and used, or arose from counting repeats.
func (g *Graph) Weighted() bool { return g.weighted }

// ID returns the id of node v.
func (g *Graph) ID(v int) string { return g.ids.at(v) }

// AppendID appends the id of node v to text.
func (g *Graph) AppendID(text []byte, v int) []byte { return g.ids.appendAt(text, v) }

// Lookup returns the node with the given id, by binary search. Labels play no part.
func (g *Graph) Lookup(id string) (v int, ok bool) { return g.ids.search(id) }

// Names returns the ids, or nil if they are kept as integers. Do not change them.
func (g *Graph) Names() []string { return g.ids.texts }

// Labelled reports whether any node has a label.
func (g *Graph) Labelled() bool {
	return slices.ContainsFunc(g.labels, func(label string) bool { return label != "" })
}

// Label returns the label of node v, or "".
func (g *Graph) Label(v int) string {
	if g.labels == nil {
		return ""
	}
	return g.labels[v]
}

// Components returns each node's component, ignoring direction, numbered in the order
// of their lowest nodes. The result is computed once and shared: do not change it.
func (g *Graph) Components() (label []int32, count int) {
	g.parts.once.Do(func() {
		find := sparse.Components
		if g.symmetric {
			find = sparse.SymmetricComponents
		}
		g.parts.label, g.parts.count = find(g.Out())
	})
	return g.parts.label, g.parts.count
}

// setMatrix gives g its ties. The caller may know that they are symmetric.
func (g *Graph) setMatrix(m *sparse.Matrix, symmetric bool) {
	if !slices.ContainsFunc(m.Weight, func(w float64) bool { return w != 1 }) {
		m.Weight = nil
	}
	g.weighted = g.weighted || m.Weight != nil
	g.out.Store(m)
	g.edges, g.symmetric = len(m.Index)/2, true
	if !symmetric {
		mutual, equal := mutualPairs(m)
		g.edges, g.symmetric = len(m.Index)-mutual, equal && 2*mutual == len(m.Index)
	}
}

// mutualPairs counts the pairs that are tied both ways, and reports whether the two
// weights are equal in all of them.
func mutualPairs(m *sparse.Matrix) (pairs int, equal bool) {
	var total atomic.Int64
	var differ atomic.Bool
	parallel.Blocks(m.Rows(), rowBlock, func(lo, hi int) {
		count, same := int64(0), true
		for u := int32(lo); u < int32(hi); u++ {
			for p := m.Start[u]; p < m.Start[u+1] && m.Index[p] < u; p++ {
				v := m.Index[p]
				if q, ok := slices.BinarySearch(m.Row(int(v)), u); ok {
					count++
					same = same && m.At(p) == m.At(m.Start[v]+int32(q))
				}
			}
		}
		total.Add(count)
		if !same {
			differ.Store(true)
		}
	})
	return int(total.Load()), !differ.Load()
}
