package store

import (
	"math"
	"slices"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/linalg/sparse"
)

// Build returns the graph, with a note for each thing that it dropped or merged, and
// empties the builder. The result does not depend on the order in which ties were added.
//
//   - Ties of weight 0 are dropped; their nodes stay.
//   - If any tie states a weight, the others weigh 1, and repeats in one direction add up.
//     Otherwise repeats are one tie, unless SumRepeats is set.
//   - The edges u–v and v–u are one tie, with the larger weight.
//   - If there are any arcs the graph is directed, and an edge is an arc each way.
//   - A loop is its node's self-weight, by the same rules; an undirected one counts once.
func (b *Builder) Build() (*Graph, []*message.Message, error) {
	defer func() { *b = Builder{Options: b.Options} }()
	if b.Directed && b.Undirected {
		return nil, nil, message.New("both-directions", "a graph cannot be both directed and undirected").
			Try("pass only one of {directed} and {undirected}")
	}
	edges, arcs, directed := b.settleKinds()
	if 2*edges.count+arcs.count > MaxArcs {
		return nil, nil, tooLarge("arcs (an edge is two)", MaxArcs)
	}
	if b.numbered > MaxNodes {
		return nil, nil, tooLarge("nodes", MaxNodes)
	}
	stated := edges.stated + arcs.stated
	g := &Graph{directed: directed, weighted: stated > 0}
	g.ids, g.labels = b.number(slices.Concat(edges.batches, arcs.batches))
	if g.Nodes() > MaxNodes {
		return nil, nil, tooLarge("nodes", MaxNodes)
	}
	notes := findings{summed: g.weighted || b.SumRepeats, weighted: g.weighted, negative: b.negative}
	if g.weighted {
		notes.unstated = edges.count + arcs.count - stated
	}
	if arcs.count > 0 && !b.Directed {
		notes.mixed = edges.count
	}
	g.setMatrix(combine(g.Nodes(), edges, arcs, &notes), arcs.count == 0)
	if g.twoWay = notes.twoWay / 2; notes.repeats == 0 {
		g.unequal = notes.unequal
	}
	g.self = selfWeights(g.Nodes(), notes.loops, notes.summed)
	if b.Default == Entry && !b.Directed && g.symmetric {
		g.directed = false
	}
	if err := g.checkSums(); err != nil {
		return nil, nil, err
	}
	return g, notes.messages(g), nil
}

// settleKinds sorts all ties into edges and arcs.
func (b *Builder) settleKinds() (edges, arcs tieList, directed bool) {
	for kind := range b.ties {
		b.ties[kind].flush()
	}
	switch b.Default {
	case Arc, Entry:
		b.ties[Arc].take(&b.ties[Undeclared])
	case Edge, Both:
		b.ties[b.Default].take(&b.ties[Undeclared])
	case Undeclared:
	}
	if b.Directed {
		if b.ties[Arc].count == 0 {
			arcs.take(&b.ties[Edge])
		}
		arcs.take(&b.ties[Undeclared])
	}
	if !b.Undirected {
		arcs.take(&b.ties[Arc])
	}
	for kind := range b.ties {
		edges.take(&b.ties[kind])
	}
	return edges, arcs, b.Directed || arcs.count > 0 || (b.Default == Arc && !b.Undirected && edges.count == 0)
}

// combine makes one matrix of edges and arcs.
func combine(n int, edges, arcs tieList, notes *findings) *sparse.Matrix {
	if arcs.count == 0 {
		return assemble(n, edges.batches, true, notes.summed, &notes.tally)
	}
	if edges.count > 0 {
		arcs.batches = append(arcs.batches, arcsOf(assemble(n, edges.batches, true, notes.summed, &notes.tally))...)
	}
	return assemble(n, arcs.batches, false, notes.summed, &notes.tally)
}

// arcsOf lists the entries of m as ties.
func arcsOf(m *sparse.Matrix) []batch {
	var batches []batch
	for lo := 0; lo < m.Rows(); lo += rowBlock {
		hi := min(lo+rowBlock, m.Rows())
		part := batch{ends: make([]Key, 0, 2*int(m.Start[hi]-m.Start[lo]))}
		for u := lo; u < hi; u++ {
			for _, v := range m.Row(u) {
				part.ends = append(part.ends, Key(u), Key(v))
			}
		}
		if m.Weight != nil {
			part.weights = m.Weight[m.Start[lo]:m.Start[hi]]
		}
		batches = append(batches, part)
	}
	return batches
}

// checkSums refuses weights whose total is not finite. Leaving room for a factor of two
// keeps every sum finite in any graph derived from g, its undirected form too.
func (g *Graph) checkSums() error {
	total := 0.0
	for _, w := range g.Out().Weight {
		total += w
	}
	if total > math.MaxFloat64/2 {
		return message.New("weights-overflow", "the weights are too large to add up: their sum overflows").
			Try("divide all the weights by one constant, or pass {unweighted}")
	}
	return nil
}

// findings is what Build has to tell the user.
type findings struct {
	tally
	unstated, mixed, negative int
	summed, weighted          bool
}

func (f *findings) messages(g *Graph) []*message.Message {
	var notes []*message.Message
	note := func(code string, count int, noun, format string) {
		if count > 0 {
			notes = append(notes, message.New(code, format, wording.Count(count, noun, noun+"s")))
		}
	}
	note("mixed-directions", f.mixed, "undirected edge", "edges and arcs are mixed: read as directed, with %s running both ways ({undirected} ignores all direction)")
	note("self-weights", len(f.loops), "self-loop", "kept %s as self-weight, which slows a node's change of mind and is not counted as a tie")
	note("negative-dropped", f.negative, "tie", "left out %s of negative weight, and kept the nodes at their ends")
	note("zero-weights", f.zeros, "tie", "dropped %s of weight 0, which means no influence ({unweighted} ignores the weights)")
	note("unstated-weights", f.unstated, "tie", "gave weight 1 to %s with no stated weight ({unweighted} ignores all weights)")
	switch {
	case f.weighted:
		note("repeats-added", f.repeats, "repeated tie", "added up the weights of %s ({unweighted} counts each tie once)")
	case !f.summed:
		note("repeats-merged", f.repeats, "repeated tie", "merged %s, so each tie counts once ({repeats=sum} adds them up)")
	}
	note("unequal-weights", f.unequal, "pair", "kept the larger weight for %s listed both ways with unequal weights ({directed} keeps both)")
	if a, b, found := g.ids.respelt(); found {
		notes = append(notes, message.New("respelt-ids", "ids %q and %q are spelt differently, so they are two nodes", a, b))
	}
	return notes
}
