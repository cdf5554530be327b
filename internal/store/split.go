package store

import "github.com/netsway/netsway/internal/linalg/sparse"

// split is a graph's ties as those of its largest component and those of the rest.
type split struct {
	largest int32
	parts   [2]*sparse.Matrix
}

// SplitOff frees the ties that g shares with component, which must be its [Graph.LargestComponent].
// They are put together again if they are ever asked for.
func (g *Graph) SplitOff(component *Graph) {
	label, count := g.Components()
	if count <= 1 || g.ids.texts != nil { // a part may order such ids otherwise
		return
	}
	largest, _ := Largest(label, count)
	rest := g.induced(func(v int) bool { return label[v] != largest }, true)
	g.split.Store(&split{largest, [2]*sparse.Matrix{component.Out(), rest.Out()}})
	g.out.Store((*sparse.Matrix)(nil))
}

func (g *Graph) rejoin() *sparse.Matrix {
	s := g.split.Load()
	if s == nil {
		return nil
	}
	label, _ := g.Components()
	var inside, outside []Key
	for v, c := range label {
		if c == s.largest {
			inside = append(inside, Key(v))
		} else {
			outside = append(outside, Key(v))
		}
	}
	arcs := append(rekeyed(arcsOf(s.parts[0]), inside), rekeyed(arcsOf(s.parts[1]), outside)...)
	m := assemble(len(label), arcs, false, s.parts[0].Weight != nil || s.parts[1].Weight != nil, &tally{})
	if g.out.CompareAndSwap((*sparse.Matrix)(nil), m) {
		return m
	}
	return g.Out()
}
