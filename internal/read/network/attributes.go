package network

import (
	"slices"
	"strings"

	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/store"
)

// maxBlankCells limits the cells of a table of attributes that the file does not fill,
// beyond eight for each node and each value that it gives.
const maxBlankCells = 5_000_000

// Attribute is one thing that a file says of a node.
type Attribute struct{ Name, Value string }

// attributes collects them by name, until the nodes have their numbers.
type attributes struct {
	columns []*attributeColumn // in the order of the file
	byName  map[string]*attributeColumn
	values  int
}

type attributeColumn struct {
	name, fallback string
	ids, values    []string
}

func (a *attributes) column(name string) *attributeColumn {
	column := a.byName[name]
	if column == nil {
		column = &attributeColumn{name: name}
		a.columns, a.byName[name] = append(a.columns, column), column
	}
	return column
}

// Describe records the attributes of a node. Of two values under one name, the first is kept.
func (r *Reader) Describe(id string, attributes []Attribute) {
	for _, attribute := range attributes {
		if value := strings.TrimSpace(attribute.Value); value != "" && attribute.Name != "" {
			column := r.attributes.column(attribute.Name)
			column.ids, column.values = append(column.ids, id), append(column.values, value)
			r.attributes.values++
		}
	}
}

// DescribeAll gives an attribute to every node that has no value of its own.
func (r *Reader) DescribeAll(attribute Attribute) {
	if value := strings.TrimSpace(attribute.Value); value != "" && attribute.Name != "" {
		r.attributes.column(attribute.Name).fallback = value
	}
}

// tabulateAttributes fills Nodes with a row for each node, if there are any attributes.
func (r *Reader) tabulateAttributes(g *store.Graph) {
	t := &graph.NodeTable{Name: r.Name}
	for _, column := range r.commonestAttributes(g.Nodes()) {
		cells := slices.Repeat([]string{column.fallback}, g.Nodes())
		for i, id := range slices.Backward(column.ids) {
			if v, found := g.Lookup(id); found {
				cells[v] = column.values[i]
			}
		}
		if !repeatsNames(g, column.name, cells) {
			t.Headings, t.Other = append(t.Headings, column.name), append(t.Other, cells)
		}
	}
	if t.Headings == nil {
		return
	}
	t.IDs = make([]string, g.Nodes())
	for v := range t.IDs {
		t.IDs[v] = g.ID(v)
	}
	r.Nodes = t
}

// commonestAttributes returns as many columns as the limit allows, in the order of the file.
func (r *Reader) commonestAttributes(nodes int) []*attributeColumn {
	columns := r.attributes.columns
	most := (maxBlankCells + 8*(nodes+r.attributes.values)) / nodes
	if len(columns) <= most {
		return columns
	}
	ranked := slices.SortedStableFunc(slices.Values(columns), func(a, b *attributeColumn) int { return len(b.ids) - len(a.ids) })
	for _, rare := range ranked[most:] {
		delete(r.attributes.byName, rare.name)
	}
	r.Note(message.New("rare-attributes", "the nodes have %d attributes between them, over the limit of %d, so the rarest were left out, such as %s",
		len(columns), most, input.Quote(ranked[most].name)))
	return slices.DeleteFunc(columns, func(column *attributeColumn) bool { return r.attributes.byName[column.name] == nil })
}

// repeatsNames recognises an attribute that has served as the nodes' ids or labels.
func repeatsNames(g *store.Graph, heading string, cells []string) bool {
	if !slices.Contains([]string{"id", "key", "index", "name", "label"}, strings.ToLower(heading)) {
		return false
	}
	for v, cell := range cells {
		if cell != "" && cell != g.Label(v) && cell != g.ID(v) {
			return false
		}
	}
	return true
}
