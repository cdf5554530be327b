package page

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/findings"
	"github.com/netsway/netsway/internal/show/digest"
	"github.com/netsway/netsway/internal/show/verdict"
)

// nodeTable is the page's table, by column. The drawn nodes come first.
type nodeTable struct {
	All       int       `json:"all"` // nodes in the network
	ID        []string  `json:"id"`
	Label     []string  `json:"label"`
	Before    []float64 `json:"before"`
	After     []float64 `json:"after"`
	Listeners []int     `json:"listeners"`
	Standing  []int     `json:"standing"`
	Main      []int     `json:"main"`      // the place in the plan, from 0, of the move that moves each most, or −1; null if unknown
	Standings []string  `json:"standings"` // the words for each standing

	// These list rows.
	Opponent []int  `json:"opponent"`
	Ours     []int  `json:"ours"`
	Reply    []int  `json:"reply"`
	Barred   []int  `json:"barred"` // not eligible
	Moves    []move `json:"moves"`

	Given  []column `json:"given"` // the problem's own numbers, as JavaScript's Number reads them
	Groups []column `json:"groups"`
}

// move is a target that the table has a row for.
type move struct {
	Rank int     `json:"rank"` // from 1
	Row  int     `json:"row"`
	To   int     `json:"to"`   // the row of the second of a pair, or else Row
	Gain float64 `json:"gain"` // in the objective, and positive if it helps
	Text string  `json:"text"` // the same, as the table of targets has it
}

type column struct {
	Name   string   `json:"name"`
	Values []string `json:"values"`
}

// tabulate leaves out what was given of each person if the answer is anonymous.
func tabulate(a digest.Answer, c verdict.Contrast, drawn []int) nodeTable {
	plan, p, n, order := a.Plan, a.Plan.Problem, len(a.Plan.After), a.Order
	nodes := listed(plan, drawn, order)
	t := nodeTable{
		All: n, Barred: []int{}, Moves: []move{}, Given: []column{}, Groups: []column{},
		Standings: []string{"", netsway.Immovable.String(), netsway.ListensToNobody.String(), netsway.InClosedGroup.String()},
	}
	listeners, rows := listenersOf(p), rowsOf(nodes)
	round := func(x float64) float64 { return math.Round(x*1e8) / 1e8 }
	for row, v := range nodes {
		t.ID, t.Label = append(t.ID, p.Graph.ID(v)), append(t.Label, p.Graph.Label(v))
		t.Before, t.After = append(t.Before, round(c.Without.Opinions[v])), append(t.After, round(c.With.Opinions[v]))
		t.Listeners, t.Standing = append(t.Listeners, len(listeners.Row(v))), append(t.Standing, int(plan.Standing[v]))
		if p.Eligible != nil && !p.Eligible[v] && order == nil {
			t.Barred = append(t.Barred, row)
		}
	}
	for i, target := range plan.Targets[:min(len(plan.Targets), listedMoves)] {
		row, hasOne := rows[target.Node]
		if to, hasOther := rows[target.To]; hasOne && hasOther {
			t.Moves = append(t.Moves, move{i + 1, row, to, round(c.Direction * target.ObjectiveGain), wording.Typeset(c.Gain(target.ObjectiveGain))})
		}
	}
	t.Opponent, t.Ours, t.Reply = rowsIn(rows, distinct(p.Opponent)), rowsIn(rows, distinct(p.Ours)), rowsIn(rows, replied(plan))
	if len(plan.Targets) > 0 {
		t.Main = list.Gather(plan.MainTarget, nodes)
	}
	if order == nil {
		t.addGiven(a, nodes)
	}
	return t
}

func (t *nodeTable) addGiven(a digest.Answer, nodes []int) {
	p := a.Plan.Problem
	for _, given := range findings.Given(p) {
		if values, numeric := given.Values.([]float64); numeric {
			texts := list.Map(nodes, func(v int) string {
				return strings.Replace(strconv.FormatFloat(values[v], 'g', -1, 64), "+Inf", "Infinity", 1)
			})
			t.Given = append(t.Given, column{verdict.Capitalised(strings.ReplaceAll(given.Name, "_", " ")), texts})
		}
	}
	for _, by := range a.Groupings[:min(len(a.Groupings), groupColumns)] {
		if attribute, err := p.Attribute(by); err == nil { // the groups' own table reports an error
			t.Groups = append(t.Groups, column{clipped(attribute.Name, nameBytes), list.Gather(attribute.Values, nodes)})
		}
	}
}

// clip shortens the longest names until all fit in the report.
func (t *nodeTable) clip() {
	names := [][]string{t.ID, t.Label}
	for _, group := range t.Groups {
		names = append(names, group.Values)
	}
	clipNames(names...)
}

func (t *nodeTable) givenBytes() (bytes int) {
	for _, c := range t.Given {
		for _, value := range c.Values {
			bytes += len(value) + len(`"",`)
		}
	}
	return bytes
}

// listed returns the table's nodes: those drawn, the other marked ones, and then the rest
// if all of them fit.
func listed(plan *netsway.Plan, drawn, order []int) []int {
	n := len(plan.After)
	others := marked(plan)
	if n <= listedNodes {
		others = list.Upto[int](n)
	}
	nodes, taken := slices.Clone(drawn), list.Marks(n, drawn)
	for _, v := range inOrder(others, order) {
		if !taken[v] && len(nodes) < listedNodes {
			nodes, taken[v] = append(nodes, v), true
		}
	}
	return nodes
}

// inOrder arranges some nodes as order has them, unless that is nil.
func inOrder(nodes, order []int) []int {
	if order == nil {
		return nodes
	}
	wanted := list.Marks(len(order), nodes)
	return slices.DeleteFunc(slices.Clone(order), func(v int) bool { return !wanted[v] })
}
