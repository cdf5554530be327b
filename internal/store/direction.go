package store

import "github.com/netsway/netsway/internal/linalg/sparse"

// Arcs returns [Graph.Out], or [Graph.In] if they are to be reversed.
func (g *Graph) Arcs(reversed bool) *sparse.Matrix {
	if reversed {
		return g.In()
	}
	return g.Out()
}
