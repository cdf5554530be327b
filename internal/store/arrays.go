package store

import (
	"slices"
	"strconv"

	"github.com/netsway/netsway/internal/base/message"
)

// Arrays is a network as the entries of a sparse matrix: tie i runs from node Rows[i] to
// node Columns[i], both counted from 0.
type Arrays struct {
	Nodes         int
	IDs           []string // one for each node, or nil for 0 to Nodes−1
	Rows, Columns []int32
	Weights       []float64 // one for each tie, or nil
}

// FromArrays makes a graph by the rules of [Builder.Build]; options.Default says whether the
// ties are edges, arcs or the entries of a matrix. It keeps none of the arrays.
func FromArrays(a Arrays, options Options) (*Graph, []*message.Message, error) {
	if err := a.check(); err != nil {
		return nil, nil, err
	}
	b := Builder{Options: options}
	var keys []Key
	for v, id := range a.IDs {
		keys = append(keys, b.KeyString(id))
		b.Declare(keys[v])
	}
	if a.IDs == nil && a.Nodes > 0 {
		b.Declare(0)
		b.DeclareNumbered(a.Nodes - 1)
	}
	if err := a.addTies(&b, keys); err != nil {
		return nil, nil, err
	}
	g, notes, err := b.Build()
	if err == nil && g.Nodes() < a.Nodes {
		return nil, nil, a.repeatedID()
	}
	return g, notes, err
}

func (a Arrays) check() error {
	switch {
	case a.Nodes > MaxNodes:
		return tooLarge("nodes", MaxNodes)
	case a.Nodes < 0 || a.IDs != nil && len(a.IDs) != a.Nodes:
		return message.New("array-lengths", "there are %d ids for %d nodes", len(a.IDs), a.Nodes).Try("give one id for each node")
	case len(a.Columns) != len(a.Rows) || a.Weights != nil && len(a.Weights) != len(a.Rows):
		return message.New("array-lengths", "there are %d rows, %d columns and %d weights", len(a.Rows), len(a.Columns), len(a.Weights)).
			Try("give one of each for every tie")
	case slices.Contains(a.IDs, ""):
		return message.New("empty-id", "a node's id is empty").Try("give every node an id")
	}
	return nil
}

// addTies takes the key of each node, or nil if that is its number.
func (a Arrays) addTies(b *Builder, keys []Key) error {
	for i, row := range a.Rows {
		u, v := Key(row), Key(a.Columns[i])
		if u < 0 || v < 0 || int(max(u, v)) >= a.Nodes {
			return message.New("node-out-of-range", "tie %d joins nodes %d and %d, but there are %d nodes", i, u, v, a.Nodes).
				Try("count the nodes from 0")
		}
		if keys != nil {
			u, v = keys[u], keys[v]
		}
		if a.Weights == nil {
			b.Add(u, v, Undeclared)
		} else if err := b.AddWeighted(u, v, Undeclared, a.Weights[i]); err != nil {
			return message.New(message.Of(err).Code, "tie from %q to %q: %w", a.ID(int(row)), a.ID(int(a.Columns[i])), err)
		}
	}
	return nil
}

// ID returns the id of a node.
func (a Arrays) ID(node int) string {
	if a.IDs == nil {
		return strconv.Itoa(node)
	}
	return a.IDs[node]
}

// repeatedID names the first id that comes again. There must be one.
func (a Arrays) repeatedID() error {
	seen, i := map[string]bool{}, 0
	for ; !seen[a.IDs[i]]; i++ {
		seen[a.IDs[i]] = true
	}
	return message.New("repeated-id", "two nodes have the id %q", a.IDs[i]).Try("give each node an id of its own")
}
