package network

import (
	"slices"
	"strings"

	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/table"
	"github.com/netsway/netsway/internal/store"
)

// maxBlankCells limits the cells of a table of attributes that the file does not fill,
// beyond eight for each node and each value that it gives.
const maxBlankCells = 5_000_000

// Attribute is one thing that a file says of a node.
type Attribute struct{ Name, Value string }

// attributes collects them, until the nodes have their numbers.
type attributes struct {
	columns []*Column // in the order of the file
	byName  map[string]*Column
	grouped map[string]bool // the ids that InGroup has made
}

// Column holds one attribute.
type Column struct {
	name, fallback string
	ids, values    []string
}

// Add gives a node a value, unless that is blank. Of two values, the first is kept.
func (c *Column) Add(id, value string) {
	if value = strings.TrimSpace(value); value != "" {
		c.ids, c.values = append(c.ids, id), append(c.values, value)
	}
}

// NewAttribute starts a column, even if another has its name.
func (r *Reader) NewAttribute(name string) *Column {
	column := &Column{name: name}
	r.attributes.columns, r.attributes.byName[name] = append(r.attributes.columns, column), column
	return column
}

// Attribute returns the column with a name.
func (r *Reader) Attribute(name string) *Column {
	if column := r.attributes.byName[name]; column != nil {
		return column
	}
	return r.NewAttribute(name)
}

// SetDefault gives a value to every node that has none of its own.
func (c *Column) SetDefault(value string) { c.fallback = strings.TrimSpace(value) }

// InGroup returns the id of a person within a group, which becomes their attribute.
func (r *Reader) InGroup(group, id string) string {
	if id = table.InGroup(group, id); !r.attributes.grouped[id] {
		r.attributes.grouped[id] = true
		r.Attribute(r.Within).Add(id, group)
	}
	return id
}

// tabulate fills Nodes with a row for each node if there are any attributes, and otherwise
// for those who did not answer.
func (r *Reader) tabulate(g *store.Graph, unanswered []int) {
	t := &graph.NodeTable{Name: r.Name, FromNetwork: true}
	for _, column := range r.commonestAttributes(g.Nodes()) {
		cells := slices.Repeat([]string{column.fallback}, g.Nodes())
		for i, id := range slices.Backward(column.ids) {
			if v, found := g.Lookup(id); found {
				cells[v] = column.values[i]
			}
		}
		if r.LineOf != nil || !repeatsNames(g, column.name, cells) {
			t.Headings, t.Other = append(t.Headings, column.name), append(t.Other, cells)
		}
		if column.name == r.Within && r.Groups == 0 {
			r.Groups = len(slices.Compact(slices.Sorted(slices.Values(column.values))))
		}
	}
	if r.Surveyed {
		t.Unanswered = []bool{}
	} else if t.Headings == nil {
		return
	}
	for v := range g.Nodes() {
		if _, silent := slices.BinarySearch(unanswered, v); silent || t.Headings != nil || r.LineOf != nil {
			if t.IDs = append(t.IDs, g.ID(v)); r.Surveyed {
				t.Unanswered = append(t.Unanswered, silent)
			}
			if r.LineOf != nil {
				t.Lines = append(t.Lines, r.LineOf[g.ID(v)])
			}
		}
	}
	r.Nodes = t
}

// commonestAttributes returns as many columns as the limit allows, in the order of the file.
func (r *Reader) commonestAttributes(nodes int) []*Column {
	values := 0
	columns := slices.DeleteFunc(r.attributes.columns, func(c *Column) bool {
		values += len(c.ids)
		return c.name == "" || c.ids == nil && c.fallback == ""
	})
	most := (maxBlankCells + 8*(nodes+values)) / nodes
	if len(columns) <= most {
		return columns
	}
	ranked, rare := slices.SortedStableFunc(slices.Values(columns), func(a, b *Column) int { return len(b.ids) - len(a.ids) }), map[*Column]bool{}
	for _, column := range ranked[most:] {
		rare[column] = true
	}
	r.Note(message.New("rare-attributes", "the nodes have %d attributes between them, over the limit of %d, so the rarest were left out, such as %s",
		len(columns), most, input.Quote(ranked[most].name)))
	return slices.DeleteFunc(columns, func(column *Column) bool { return rare[column] })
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
