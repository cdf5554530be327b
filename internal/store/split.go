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
	largest := largestOf(label, count)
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
	partOf := func(c int32) int { return int(min(1, c^s.largest)) }
	var nodes [2][]int32
	for v, c := range label {
		nodes[partOf(c)] = append(nodes[partOf(c)], int32(v))
	}
	size := len(s.parts[0].Index) + len(s.parts[1].Index)
	m := &sparse.Matrix{Start: make([]int32, 1, len(label)+1), Index: make([]int32, 0, size)}
	weighted := s.parts[0].Weight != nil || s.parts[1].Weight != nil
	var row [2]int
	for _, c := range label {
		part := partOf(c)
		from := s.parts[part]
		for p := from.Start[row[part]]; p < from.Start[row[part]+1]; p++ {
			if m.Index = append(m.Index, nodes[part][from.Index[p]]); weighted {
				m.Weight = append(m.Weight, from.At(p))
			}
		}
		m.Start, row[part] = append(m.Start, int32(len(m.Index))), row[part]+1
	}
	if g.out.CompareAndSwap((*sparse.Matrix)(nil), m) {
		return m
	}
	return g.Out()
}
