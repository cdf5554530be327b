package linalg

import (
	"math"
	"slices"

	"github.com/netsway/netsway/internal/linalg/lanes"
)

// laplacian is a [grounded] graph with its nodes in the order of an iteration.
type laplacian struct {
	graph        *grounded
	rows         []int32 // by node
	lower, upper lanes.Matrix
	tree         tree
	anchor       placed
	component    []int32 // by row; nil if there is only one
}

func newLaplacian(g *grounded, rows []int32, t tree) *laplacian {
	m := &laplacian{graph: g, rows: rows, tree: t, anchor: place(Source{B: g.Anchor}, rows)}
	m.lower, m.upper = g.split(rows)
	m.tree.renumber(rows)
	if g.anchored.Rows() > 1 {
		m.component = make([]int32, len(rows))
		for v, c := range g.component {
			m.component[rows[v]] = c
		}
	}
	return m
}

// bytes allows for an iteration's vectors too.
func (m *laplacian) bytes() int64 {
	return m.lower.Bytes() + m.upper.Bytes() + int64(len(m.rows))*(36+4*64)
}

// isNegligible reports whether the tree shows that no entry of M⁻¹b is further from 0 than within.
func (m *laplacian) isNegligible(b []float64, within float64) bool {
	flows, energy := Vector(len(m.rows)), 0.0
	for v, value := range b {
		flows[m.rows[v]] = value
	}
	for i, branch := range slices.Backward(m.tree.branches) {
		flow := flows[branch.node]
		flows[branch.parent] += flow
		energy += flow * m.tree.resistance(i) * flow
	}
	return math.Sqrt(energy*m.tree.furthest) <= within
}
