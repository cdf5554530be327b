package report

import (
	"math"
	"slices"
	"strconv"

	"github.com/netsway/netsway"
)

// nodeTable is the page's table, by column. The drawn nodes come first.
type nodeTable struct {
	All       int       `json:"all"` // nodes in the network
	ID        []string  `json:"id"`
	Label     []string  `json:"label"`
	Group     []string  `json:"group"`
	Before    []float64 `json:"before"`
	After     []float64 `json:"after"`
	Listeners []int     `json:"listeners"`
	Rank      []int     `json:"rank"` // among the targets, from 1; 0 for the others
	Opponent  []int     `json:"opponent"`
	Ours      []int     `json:"ours"`
	Standing  []int     `json:"standing"`
	Standings []string  `json:"standings"` // the words for each standing
	Given     []given   `json:"given"`
}

// given is a column of the problem's own numbers, as JavaScript's Number reads them.
type given struct {
	Name   string   `json:"name"`
	Values []string `json:"values"`
}

func tabulate(plan *netsway.Plan, drawn []int, groups []string) nodeTable {
	p, n := plan.Problem, len(plan.After)
	nodes := listed(plan, drawn)
	rank := make([]int, n)
	for i, target := range plan.Targets {
		rank[target.Node] = i + 1
	}
	t := nodeTable{
		All: n, Group: gather(groups, nodes), Rank: gather(rank, nodes), Opponent: []int{}, Ours: []int{}, Given: []given{},
		Standings: []string{"", netsway.Immovable.String(), netsway.ListensToNobody.String(), netsway.InClosedGroup.String()},
	}
	opponent, ours, listeners := members(n, p.Opponent), members(n, p.Ours), listenersOf(p)
	round := func(x float64) float64 { return math.Round(x*1e8) / 1e8 }
	for row, v := range nodes {
		t.ID, t.Label = append(t.ID, p.Graph.ID(v)), append(t.Label, p.Graph.Label(v))
		t.Before, t.After = append(t.Before, round(plan.Before[v])), append(t.After, round(plan.After[v]))
		t.Listeners, t.Standing = append(t.Listeners, len(listeners.Row(v))), append(t.Standing, int(plan.Standing[v]))
		if opponent[v] {
			t.Opponent = append(t.Opponent, row)
		}
		if ours[v] {
			t.Ours = append(t.Ours, row)
		}
	}
	clipNames(t.ID, t.Label, t.Group)
	t.add("Value", gather(p.Value, nodes))
	t.add("Cost", gather(p.Cost, nodes))
	t.add("Stubbornness", gather(p.Stubbornness, nodes))
	return t
}

func (t *nodeTable) add(name string, values []float64) {
	if len(values) == 0 {
		return
	}
	column := given{Name: name}
	for _, x := range values {
		text := strconv.FormatFloat(x, 'g', 6, 64)
		if math.IsInf(x, 1) {
			text = "Infinity"
		}
		column.Values = append(column.Values, text)
	}
	t.Given = append(t.Given, column)
}

// listed returns the table's nodes: those drawn, the other marked ones, and then the rest
// if all of them fit.
func listed(plan *netsway.Plan, drawn []int) []int {
	n := len(plan.After)
	others := slices.Concat(plan.Nodes(), plan.Problem.Opponent, plan.Problem.Ours)
	if n <= listedNodes {
		others = stops(n-1, n)
	}
	nodes, taken := slices.Clone(drawn), members(n, drawn)
	for _, v := range others {
		if !taken[v] && len(nodes) < listedNodes {
			nodes, taken[v] = append(nodes, v), true
		}
	}
	return nodes
}

// gather returns the values at the given places, or nil if there are no values.
func gather[T any](values []T, places []int) []T {
	if values == nil {
		return nil
	}
	result := make([]T, len(places))
	for i, place := range places {
		result[i] = values[place]
	}
	return result
}
