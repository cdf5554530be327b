package graph

import (
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/store"
)

// Note is something that a [Builder] dropped or merged, with a Code that outlives any rewording.
// Its method Error returns the text.
type Note = message.Message

// Builder makes a graph in memory, by the same rules as the file readers. A tie adds its
// two nodes if they are new. Mistakes are reported by Build. The zero value is ready for
// use; it is not safe for concurrent use.
type Builder struct {
	ties store.Builder
	err  error // the first mistake
}

// AddNode adds a node, which need have no ties.
func (b *Builder) AddNode(id string) { b.ties.Declare(b.key(id)) }

// SetLabel gives a node a label to be shown beside its id, and adds the node if it is new.
func (b *Builder) SetLabel(id, label string) { b.ties.SetLabel(b.key(id), label) }

// AddEdge ties u and v both ways.
func (b *Builder) AddEdge(u, v string) { b.ties.Add(b.key(u), b.key(v), store.Edge) }

// AddArc ties u to v one way, and makes the graph directed.
func (b *Builder) AddArc(u, v string) { b.ties.Add(b.key(u), b.key(v), store.Arc) }

// AddWeightedEdge is AddEdge with a weight, which must be finite and not negative.
func (b *Builder) AddWeightedEdge(u, v string, weight float64) { b.add(u, v, store.Edge, weight) }

// AddWeightedArc is AddArc with a weight, which must be finite and not negative.
func (b *Builder) AddWeightedArc(u, v string, weight float64) { b.add(u, v, store.Arc, weight) }

// Build returns the graph, with a note for each thing that it dropped or merged, and
// empties the builder. The order in which ties were added makes no difference.
//
//   - Ties of weight 0 are dropped; their nodes stay.
//   - If no tie has a weight, repeats are one tie. Otherwise a missing weight is 1, and
//     repeats in one direction add up.
//   - The edges (u, v) and (v, u) are one tie, with the larger weight.
//   - In a graph that has arcs too, an edge is an arc each way.
//   - A self-loop, by the same rules, is its node's [Graph.SelfWeight]. As an edge it counts once.
func (b *Builder) Build() (g *Graph, notes []*Note, err error) {
	defer func() { *b = Builder{} }()
	if b.err != nil {
		return nil, nil, b.err
	}
	built, notes, err := b.ties.Build()
	return (*Graph)(built), notes, err
}

func (b *Builder) add(u, v string, kind store.Kind, weight float64) {
	if err := b.ties.AddWeighted(b.key(u), b.key(v), kind, weight); err != nil && b.err == nil {
		b.err = message.New(message.Of(err).Code, "tie from %q to %q: %w", u, v, err).Try("give every tie a finite weight of 0 or more")
	}
}

func (b *Builder) key(id string) store.Key {
	if id == "" && b.err == nil {
		b.err = message.New("empty-id", "a node's id is empty").Try("give every node an id")
	}
	return b.ties.KeyString(id)
}
