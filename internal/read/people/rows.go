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
	for row, holders := range data.Holders(t.IDs) {
		switch {
		case t.IDs[row] == "":
			return nil, message.New("no-id", "%s: the row has no id", t.place(row)).Try("give every row an id")
		case holders == nil:
			t.added = append(t.added, row)
		case len(holders) > 1:
			return nil, message.New("shared-label", "%s: %q is the label of several nodes", t.place(row), t.IDs[row]).Try("name the node by its id")
		default:
			t.ids[row] = g.ID(holders[0])
		}
	}
	t.matchSlips(g, note)
	if len(t.added) > 0 && len(t.added) == len(t.ids) && g.Nodes() > 0 {
		return nil, t.nothingMatches(g)
	}
	if len(t.added) > 0 || t.Labels != nil {
		data = data.WithNodes(t.ids, t.Labels)
	}
	return (*graph.Graph)(data), nil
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

// role is a part that a column can play in the model.
type role struct {
	name, fallback string // what someone with no row takes; "" if a table need not list everyone
	stem, synonyms string // of a heading that may be meant for it; the synonyms count only above numbers
	given          bool
}

// roles lists them all, and marks those that the table gives.
func (t *rows) roles() []role {
	return []role{
		{"value", "value 1", "value", "", t.Value != nil},
		{"cost", "a blank cost", "cost", "price fee wage incentive", t.Cost != nil},
		{"stubbornness", "the general stubbornness", "stubb", "firmness conviction resistance", t.Stubbornness != nil},
		{"innate", map[bool]string{false: "innate 0", true: "the mean opinion"}[t.InnateAsked], "innate", "opinion opinions view attitude belief stance leaning", t.Innate != nil},
		{"eligible", "eligible", "elig", "", t.Eligible != nil},
		{"opponent", "", "oppon", "", t.Opponent != nil || t.OpponentChance != nil},
		{"ours", "", "ours", "", t.Ours != nil},
		{"accepts", "the general chance of accepting", "accepts", "accept acceptance", t.Accepts != nil},
		{"susceptibility", "the general susceptibility", "susceptib", "", t.Susceptibility != nil},
	}
}

// defaults words what someone takes who has no row in the table, by role.
func (t *rows) defaults() (roles, words []string) {
	for _, role := range t.roles() {
		if role.given && role.fallback != "" {
			roles, words = append(roles, role.name), append(words, role.fallback)
		}
	}
	return roles, words
}
