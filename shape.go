package netsway

import (
	"math"
	"slices"

	"github.com/netsway/netsway/internal/linalg/sparse"
	"github.com/netsway/netsway/internal/store"
)

// Shape describes a network. Weights play no part, and a node's degree is the number of
// its listeners.
type Shape struct {
	Density float64 // the share of all possible ties that are present

	MinDegree, MaxDegree     int
	MeanDegree, MedianDegree float64
	DegreeVariation          float64 // standard deviation over mean; 1 or more marks hubs

	Components, LargestComponent             int // ignoring direction; how many, and the nodes in the largest
	StrongComponents, LargestStrongComponent int // within which all hear each other, however indirectly

	Isolated       int // nodes with no tie
	ListenToNobody int // isolated ones included

	Complete, Tree, Line bool // with mutual ties; a line is also a tree
}

// Shape describes the network, in about linear time. Only Graph and Arcs need be set.
func (p *Problem) Shape() Shape {
	if p == nil || p.Graph == nil || p.Graph.Nodes() == 0 {
		return Shape{}
	}
	n, listens, listeners := p.Graph.Nodes(), p.listens(), p.listeners()
	q := (&Problem{Graph: p.Graph, Arcs: p.Arcs}).network()
	s := Shape{Complete: q.IsComplete(), Tree: q.IsTree(), Line: q.IsLine()}
	s.MeanDegree, s.DegreeVariation = degreeMoments(listeners)
	s.Density = s.MeanDegree / float64(max(n-1, 1))
	degrees := make([]int32, n)
	for v := range n {
		degrees[v] = int32(len(listeners.Row(v)))
		if len(listens.Row(v)) == 0 {
			s.ListenToNobody++
			if degrees[v] == 0 {
				s.Isolated++
			}
		}
	}
	slices.Sort(degrees)
	s.MinDegree, s.MaxDegree, s.MedianDegree = int(degrees[0]), int(degrees[n-1]), float64(degrees[(n-1)/2]+degrees[n/2])/2
	labels, components := store.Of(p.Graph).Components()
	s.Components = components
	_, s.LargestComponent = store.Largest(labels, components)
	if !p.Graph.Symmetric() {
		labels, components = sparse.StrongComponents(listens)
	}
	s.StrongComponents = components
	_, s.LargestStrongComponent = store.Largest(labels, components)
	return s
}

// degreeMoments returns the mean length of w's rows, and their standard deviation over it.
func degreeMoments(w *sparse.Matrix) (mean, variation float64) {
	if len(w.Index) == 0 {
		return 0, 0
	}
	n, squares := float64(w.Rows()), 0.0
	mean = float64(len(w.Index)) / n
	for v := range w.Rows() {
		off := float64(len(w.Row(v))) - mean
		squares += off * off
	}
	return mean, math.Sqrt(squares/n) / mean
}
