package people

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/read/table"
	"github.com/netsway/netsway/internal/store"
)

// rows is one table on its way onto a graph.
type rows struct {
	*graph.NodeTable
	name  string
	ids   []string // of each row's node, where the row itself may have a label
	nodes []int    // of each row
	added []int    // the rows that the network lacks
}

// match finds each row's node, and returns g with the table's labels and extra people.
func (t *rows) match(g *graph.Graph, note func(*message.Message)) (*graph.Graph, error) {
	if err := t.checkShape(); err != nil {
		return nil, err
	}
	data := store.Of(g)
	t.ids = slices.Clone(t.IDs)
	var labelled map[string]int
	for row, id := range t.IDs {
		if _, ok := data.Lookup(id); ok {
			continue
		}
		if labelled == nil {
			labelled = nodesByLabel(g)
		}
		switch v, ok := labelled[id]; {
		case id == "":
			return nil, message.New("no-id", "%s: the row has no id", t.place(row)).Try("give every row an id")
		case !ok:
			t.added = append(t.added, row)
		case v < 0:
			return nil, message.New("shared-label", "%s: %q is the label of several nodes", t.place(row), id).Try("name the node by its id")
		default:
			t.ids[row] = g.ID(v)
		}
	}
	t.matchSlips(g, note)
	if len(t.added) > 0 && len(t.added) == len(t.ids) && g.Nodes() > 0 {
		return nil, t.nothingMatches(g)
	}
	if len(t.added) > 0 || t.Labels != nil {
		data = data.WithNodes(t.ids, t.Labels)
	}
	return store.Public[graph.Graph](data), nil
}

// matchSlips gives a row that has no node the one node without a row whose id differs from its
// own only in case, or in the leading zeros that a spreadsheet drops.
func (t *rows) matchSlips(g *graph.Graph, note func(*message.Message)) {
	if len(t.added) == 0 || t.FromNetwork {
		return
	}
	plain := func(id string) string { return table.WithoutZeros(strings.ToLower(id)) }
	rows, nodes := map[string]int{}, map[string][]string{}
	for _, id := range t.ids {
		rows[plain(id)]++
	}
	for v := range g.Nodes() {
		if key := plain(g.ID(v)); rows[key] == 1 {
			nodes[key] = append(nodes[key], g.ID(v))
		}
	}
	first, before := len(t.ids), len(t.added)
	t.added = slices.DeleteFunc(t.added, func(row int) bool {
		alike := nodes[plain(t.ids[row])]
		if len(alike) == 1 {
			t.ids[row], first = alike[0], min(first, row)
		}
		return len(alike) == 1
	})
	if len(t.added) < before {
		note(message.New("ids-matched", "%s: took %q for the network's %q, as they differ only in letter case or leading zeros (%s in all)",
			t.place(first), t.IDs[first], t.ids[first], wording.Count(before-len(t.added), "such row", "such rows")))
	}
}

// number looks the rows up in the final graph, and refuses two rows for one node.
func (t *rows) number(g *graph.Graph) error {
	t.nodes = make([]int, len(t.ids))
	seen := make([]bool, g.Nodes())
	for row, id := range t.ids {
		v, _ := store.Of(g).Lookup(id)
		if seen[v] {
			return message.New("repeated-row", "%s: node %q already has a row, at %s", t.place(row), id, t.place(slices.Index(t.nodes, v))).
				Try("keep one row for each person")
		}
		t.nodes[row], seen[v] = v, true
	}
	return nil
}

// nodesByLabel maps each label to its node, or to −1 if several have it.
func nodesByLabel(g *graph.Graph) map[string]int {
	nodes := map[string]int{}
	for v := range g.Nodes() {
		label := g.Label(v)
		if _, taken := nodes[label]; taken {
			nodes[label] = -1
		} else if label != "" {
			nodes[label] = v
		}
	}
	return nodes
}

func (t *rows) checkShape() error {
	n := len(t.IDs)
	fits := len(t.Other) == len(t.Headings) && absentOr(n, t.Labels) && absentOr(n, t.Lines) &&
		absentOr(n, t.Value, t.Cost, t.Stubbornness, t.Innate, t.Accepts, t.Susceptibility, t.OpponentChance) &&
		absentOr(n, t.Eligible, t.Opponent, t.Ours, t.Unanswered) && absentOr(n, t.Other...)
	if !fits {
		return message.New("uneven-columns", "the columns of %s differ in length", t.name).
			Try("give each column an entry for every id, and each of Other a heading")
	}
	return nil
}

func absentOr[T any](length int, columns ...[]T) bool {
	return !slices.ContainsFunc(columns, func(column []T) bool { return column != nil && len(column) != length })
}

func (t *rows) place(row int) string {
	if t.Lines == nil {
		return fmt.Sprintf("%s, row %d", t.name, row+1)
	}
	return fmt.Sprintf("%s:%d", t.name, t.Lines[row])
}

func (t *rows) marked(column []bool) []int {
	var nodes []int
	for row, yes := range column {
		if yes {
			nodes = append(nodes, t.nodes[row])
		}
	}
	return nodes
}

// isPlaceholder reports whether a row stands for someone who filled none in.
func (t *rows) isPlaceholder(row int) bool {
	stated := func(column []float64) bool { return column != nil && !math.IsNaN(column[row]) }
	return t.Unanswered != nil && t.Unanswered[row] &&
		!slices.ContainsFunc([][]float64{t.Value, t.Cost, t.Stubbornness, t.Innate, t.Accepts, t.Susceptibility}, stated)
}

// roles lists the table's columns for which a person without a row takes a default.
func (t *rows) roles() []string {
	var roles []string
	for _, role := range []struct {
		name  string
		given bool
	}{
		{"value", t.Value != nil}, {"cost", t.Cost != nil}, {"stubbornness", t.Stubbornness != nil}, {"innate", t.Innate != nil},
		{"eligible", t.Eligible != nil}, {"accepts", t.Accepts != nil}, {"susceptibility", t.Susceptibility != nil},
	} {
		if role.given {
			roles = append(roles, role.name)
		}
	}
	return roles
}
