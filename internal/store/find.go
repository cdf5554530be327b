package store

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/parallel"
	"github.com/netsway/netsway/internal/base/wording"
)

const (
	suggestions = 3  // names offered in an error
	comparedLen = 48 // bytes of a name that are compared in looking for them
)

// Holders returns for each name the node with that id, or else those with that label.
func (g *Graph) Holders(names []string) [][]int {
	holders, nodes := make([][]int, len(names)), make([]int, len(names))
	labelled := map[string][]int{} // for each name that is not an id
	for i, name := range names {
		var ok bool
		if nodes[i], ok = g.Lookup(name); ok {
			holders[i] = nodes[i : i+1]
		} else {
			labelled[name] = nil
		}
	}
	if len(labelled) == 0 {
		return holders
	}
	for v, label := range g.labels {
		if found, wanted := labelled[label]; wanted && label != "" {
			labelled[label] = append(found, v)
		}
	}
	for i, name := range names {
		if holders[i] == nil {
			holders[i] = labelled[name]
		}
	}
	return holders
}

// SharesLabel reports whether another node has the label of v.
func (g *Graph) SharesLabel(v int) bool {
	g.namesakes.once.Do(func() {
		met := make(map[string]bool, len(g.labels))
		g.namesakes.shared = map[string]bool{}
		for _, label := range g.labels {
			if met[label] {
				g.namesakes.shared[label] = true
			}
			met[label] = label != ""
		}
	})
	return g.labels != nil && g.namesakes.shared[g.labels[v]]
}

// Find returns the node of each name: the one with that id, or else the only one with that label.
func (g *Graph) Find(names ...string) ([]int, error) {
	nodes := make([]int, len(names))
	for i, found := range g.Holders(names) {
		switch name := names[i]; {
		case len(found) == 1:
			nodes[i] = found[0]
		case len(found) > 1:
			return nil, message.New("shared-label", "%d nodes have the label %q", len(found), name).
				Try("name one by its id, such as %s", g.quoteIDs(found[:min(len(found), suggestions)]))
		default:
			return nil, message.New("unknown-node", "unknown node %q", name).Try("%s", g.suggest(name))
		}
	}
	return nodes, nil
}

// Ambiguity words a warning if some of the names are one node's id and another's label.
// Otherwise it returns "".
func (g *Graph) Ambiguity(names []string) string {
	if len(names) == 0 || !g.Labelled() {
		return ""
	}
	place := make(map[string]int, len(names))
	for i, name := range slices.Backward(names) {
		place[name] = i
	}
	first, other, ambiguous := len(names), 0, 0
	for v, label := range g.labels {
		i, named := place[label]
		if !named {
			continue
		}
		if u, isID := g.Lookup(label); isID && g.labels[u] != label {
			delete(place, label)
			ambiguous++
			if i < first {
				first, other = i, v
			}
		}
	}
	if ambiguous == 0 {
		return ""
	}
	warning := fmt.Sprintf("%q was taken as an id, but is also the label of node %s; to mean that node, give its id",
		names[first], g.quoteIDs([]int{other}))
	if ambiguous > 1 {
		warning += " (likewise for " + wording.Count(ambiguous-1, "other name", "other names") + ")"
	}
	return warning
}

func (g *Graph) quoteIDs(nodes []int) string {
	quoted := make([]string, len(nodes))
	for i, v := range nodes {
		quoted[i] = strconv.Quote(g.ID(v))
	}
	return strings.Join(quoted, ", ")
}

// suggest words the remedy for an unknown name.
func (g *Graph) suggest(name string) string {
	n := g.Nodes()
	if n == 0 {
		return "the graph has no nodes"
	}
	var near []string
	if g.ids.texts == nil && isInteger(name) {
		near = g.nearestNumbers(name)
	} else {
		near = nearestTexts(name, g.ids.texts, g.labels)
	}
	span := "ids run from " + g.quoteIDs([]int{0}) + " to " + g.quoteIDs([]int{n - 1})
	if len(near) == 0 {
		return span
	}
	for i := range near {
		near[i] = strconv.Quote(near[i])
	}
	return "did you mean " + strings.Join(near, " or ") + "? (" + span + ")"
}

// nearestNumbers returns the ids on either side of an integer, or the one of equal value.
func (g *Graph) nearestNumbers(name string) []string {
	value, _ := strconv.ParseInt(name, 10, 64) // out of range gives the nearest int64
	v, found := slices.BinarySearch(g.ids.numbers, value)
	var near []string
	if v > 0 && !found {
		near = append(near, g.ID(v-1))
	}
	if v < g.Nodes() {
		near = append(near, g.ID(v))
	}
	return near
}

type match struct {
	distance int
	text     string
}

// nearestTexts returns the few texts that are the fewest edits from name, if any is close.
func nearestTexts(name string, lists ...[]string) []string {
	name = strings.ToLower(name[:min(len(name), comparedLen)])
	var best []match
	for _, list := range lists {
		best = append(best, slices.Concat(parallel.Map(len(list), 1<<16, func(lo, hi int) []match {
			var found []match
			limit := max(1, len(name)/2)
			for _, text := range list[lo:hi] {
				head := text[:min(len(text), comparedLen)]
				if text == "" || max(len(head)-len(name), len(name)-len(head)) > limit {
					continue
				}
				if d := levenshtein.ComputeDistance(name, strings.ToLower(head)); d <= limit {
					if found = closest(append(found, match{d, text})); len(found) == suggestions {
						limit = found[suggestions-1].distance - 1
					}
				}
			}
			return found
		})...)...)
	}
	var texts []string
	for _, m := range closest(best) {
		texts = append(texts, m.text)
	}
	return texts
}

func closest(matches []match) []match {
	slices.SortFunc(matches, func(a, b match) int {
		return cmp.Or(cmp.Compare(a.distance, b.distance), strings.Compare(a.text, b.text))
	})
	matches = slices.Compact(matches)
	return matches[:min(len(matches), suggestions)]
}
