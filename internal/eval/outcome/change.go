package outcome

import (
	"maps"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/engine"
	"github.com/netsway/netsway/internal/linalg/sparse"
)

// Kind is what a [Change] does.
type Kind uint8

// The kinds of change.
const (
	Pull     Kind = iota // Node also hears Opinion, with Weight; +Inf makes it theirs for good
	Persuade             // Node's innate opinion becomes Opinion
	Tie                  // Node listens to To by Weight more, and To to Node by Back more
	Remove               // Node leaves, with their ties and links
)

// Change is what one move does to a model. Its weights are on the scale of the model's W.
// Nothing but persuasion moves someone who is infinitely stubborn.
type Change struct {
	Kind                  Kind
	Node, To              int
	Weight, Back, Opinion float64
}

// Removes reports whether any of the changes removes someone.
func Removes(changes []Change) bool { return slices.ContainsFunc(changes, isRemoval) }

// Removed lists the nodes that the changes remove.
func Removed(changes []Change) (nodes []int) {
	for _, c := range changes {
		if c.Kind == Remove {
			nodes = append(nodes, c.Node)
		}
	}
	return nodes
}

// Flipped returns the model as the other agent sees it, whose new moves are links.
func Flipped(m engine.Model) engine.Model {
	m.Ours, m.Opponent, m.OursWeight, m.OpponentWeight = m.Opponent, m.Ours, m.OpponentWeight, m.OursWeight
	m.Innate, m.Resistance = Negated(m.Innate), 1/m.OursWeight
	return m
}

// Opposed returns some changes as the other agent sees them.
func Opposed(changes []Change) []Change {
	changes = slices.Clone(changes)
	for i := range changes {
		changes[i].Opinion = 0 - changes[i].Opinion
	}
	return changes
}

// Negated returns a new slice with −x, in which 0 has no sign.
func Negated(x []float64) []float64 {
	x = slices.Clone(x)
	for v := range x {
		x[v] = 0 - x[v]
	}
	return x
}

// Apply returns the model with the changes made, and the opinions at step 0 given those
// before the changes, where nil means the innate ones. A pull becomes stubbornness, and someone
// who is removed stays behind as a fixed node with no ties and no value.
func Apply(m engine.Model, changes []Change, start []float64) (engine.Model, []float64) {
	n := m.W.Rows()
	m.Stubbornness, m.Innate = filled(m.Stubbornness, n), filled(m.Innate, n)
	if start == nil {
		start = m.Innate
	}
	start = slices.Clone(start)
	for _, c := range changes {
		if c.Kind == Persuade {
			m.Innate[c.Node], start[c.Node] = c.Opinion, c.Opinion
		}
	}
	for _, c := range changes {
		v := c.Node
		switch held := m.Stubbornness[v]; {
		case c.Kind == Remove:
			m.Stubbornness[v] = math.Inf(1)
		case c.Kind != Pull || c.Weight == 0 || math.IsInf(held, 1):
		case math.IsInf(c.Weight, 1):
			m.Stubbornness[v], m.Innate[v] = c.Weight, c.Opinion
		default:
			m.Stubbornness[v], m.Innate[v] = held+c.Weight, (held*m.Innate[v]+c.Weight*c.Opinion)/(held+c.Weight)
		}
	}
	for v, held := range m.Stubbornness {
		if math.IsInf(held, 1) {
			start[v] = m.Innate[v]
		}
	}
	if e := editsOf(changes); e != nil {
		m.W, m.Symmetric, m.Connected = e.matrix(m.W), m.Symmetric && e.mutual, false
		if len(e.removed) > 0 {
			m.Value = Weighing{Value: m.Value}.After(changes).Weights(0, n)
		}
	}
	return m, start
}

func filled(x []float64, n int) []float64 {
	if x == nil {
		return make([]float64, n)
	}
	return slices.Clone(x)
}

// edits is what some changes do to W.
type edits struct {
	added   map[int32]map[int32]float64 // by listener, then by the one listened to
	removed map[int32]bool
	mutual  bool // they keep a symmetric W so
}

// editsOf returns nil if W stays as it is.
func editsOf(changes []Change) *edits {
	if !slices.ContainsFunc(changes, func(c Change) bool { return c.Kind == Tie || c.Kind == Remove }) {
		return nil
	}
	e := &edits{added: map[int32]map[int32]float64{}, removed: map[int32]bool{}, mutual: true}
	add := func(u, v int, weight float64) {
		if e.added[int32(u)] == nil {
			e.added[int32(u)] = map[int32]float64{}
		}
		e.added[int32(u)][int32(v)] += weight
	}
	for _, c := range changes {
		switch c.Kind {
		case Remove:
			e.removed[int32(c.Node)] = true
		case Tie:
			add(c.Node, c.To, c.Weight)
			add(c.To, c.Node, c.Back)
			e.mutual = e.mutual && c.Weight == c.Back
		}
	}
	return e
}

// row returns row u of W after the edits.
func (e *edits) row(w *sparse.Matrix, u int32) (index []int32, weight []float64) {
	if e.removed[u] {
		return nil, nil
	}
	row := maps.Clone(e.added[u])
	if row == nil {
		row = map[int32]float64{}
	}
	for p := w.Start[u]; p < w.Start[u+1]; p++ {
		row[w.Index[p]] += w.At(p)
	}
	for _, v := range slices.Sorted(maps.Keys(row)) {
		if row[v] > 0 && !e.removed[v] {
			index, weight = append(index, v), append(weight, row[v])
		}
	}
	return index, weight
}

// matrix returns W after the edits.
func (e *edits) matrix(old *sparse.Matrix) *sparse.Matrix {
	n, weighted := old.Rows(), old.Weight != nil
	gone, edited := make([]bool, n), make([]bool, n)
	for v := range e.removed {
		gone[v], edited[v] = true, true
	}
	for u := range e.added {
		_, weight := e.row(old, u)
		edited[u], weighted = true, weighted || slices.ContainsFunc(weight, func(w float64) bool { return w != 1 })
	}
	w := &sparse.Matrix{Start: make([]int32, n+1), Index: make([]int32, 0, len(old.Index)+len(e.added))}
	put := func(v int32, weight float64) {
		w.Index = append(w.Index, v)
		if weighted {
			w.Weight = append(w.Weight, weight)
		}
	}
	for u := range int32(n) {
		if edited[u] {
			index, weight := e.row(old, u)
			for i, v := range index {
				put(v, weight[i])
			}
		}
		for p := old.Start[u]; p < old.Start[u+1] && !edited[u]; p++ {
			if !gone[old.Index[p]] {
				put(old.Index[p], old.At(p))
			}
		}
		w.Start[u+1] = int32(len(w.Index))
	}
	return w
}
