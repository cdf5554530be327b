package export

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/findings"
	"github.com/netsway/netsway/internal/show/digest"
	"github.com/netsway/netsway/internal/show/verdict"
	"github.com/netsway/netsway/internal/store"
)

// nodeColumns returns all that the exports say of each node, but for its id and label.
func nodeColumns(a digest.Answer, more []graphio.Column) []graphio.Column {
	plan, p, n, c := a.Plan, a.Plan.Problem, len(a.Plan.After), verdict.ContrastOf(a.Plan)
	after, change, standing := slices.Clone(plan.After), make([]float64, n), make([]string, n)
	for _, v := range c.Gone {
		after[v] = math.NaN()
	}
	for v := range n {
		change[v], standing[v] = after[v]-plan.Before[v], plan.Standing[v].String()
	}
	order, level := make([]int, n), slices.Repeat([]float64{math.NaN()}, n)
	for i, target := range slices.Backward(plan.Targets) {
		order[target.Node], level[target.Node] = i+1, c.Levels[i+1]
		order[target.To], level[target.To] = i+1, c.Levels[i+1]
	}
	columns := []graphio.Column{
		{Name: "opinion_before", Values: plan.Before},
		{Name: "opinion_after", Values: after},
		{Name: "change", Values: change},
		{Name: "target", Values: order},
		{Name: "gain", Values: gains(plan, func(t netsway.Link) float64 { return t.Gain })},
		{Name: "opponent", Values: list.Marks(n, p.Opponent)},
		{Name: "ours", Values: list.Marks(n, p.Ours)},
		{Name: "standing", Values: standing},
	}
	if a.Order == nil {
		columns = append(columns, findings.Given(p)...)
	}
	columns = append(columns, questionColumns(plan, c)...)
	columns = append(columns, graphio.Column{Name: "objective_after", Values: level})
	for i := range columns {
		columns[i].Name = heading(a, columns[i].Name)
	}
	for _, attribute := range p.Attributes {
		if a.Order == nil {
			columns = append(columns, graphio.Column{Name: freeName(attribute.Name, columns), Values: attribute.Values})
		}
	}
	// A table's own x and y are likely to be places on a map, and keep their names.
	taken := slices.ContainsFunc(more, func(c graphio.Column) bool { return freeName(c.Name, columns) != c.Name })
	for _, column := range more {
		if taken {
			column.Name = freeName("layout_"+column.Name, columns)
		}
		columns = append(columns, column)
	}
	return columns
}

// gains adds up each person's. That of a pair goes to its first.
func gains(plan *netsway.Plan, of func(netsway.Link) float64) []float64 {
	gain := slices.Repeat([]float64{math.NaN()}, len(plan.After))
	for _, target := range plan.Targets {
		gain[target.Node] = 0
	}
	for _, target := range plan.Targets {
		gain[target.Node] += of(target)
	}
	return gain
}

// questionColumns are those that only some questions have.
func questionColumns(plan *netsway.Plan, c verdict.Contrast) (columns []graphio.Column) {
	n := len(plan.After)
	add := func(name string, values any) { columns = append(columns, graphio.Column{Name: name, Values: values}) }
	if !verdict.JustMean(plan) {
		add("objective_gain", gains(plan, func(t netsway.Link) float64 { return t.ObjectiveGain }))
	}
	if c.Lever.Pairs {
		partners := make([]string, n)
		for _, t := range plan.Targets {
			partners[t.Node] = strings.TrimPrefix(partners[t.Node]+"; "+t.ToID, "; ")
			partners[t.To] = strings.TrimPrefix(partners[t.To]+"; "+t.ID, "; ")
		}
		add("paired_with", partners)
	}
	if plan.Reply != nil {
		replied := slices.Clone(plan.Reply.Opinions)
		for _, v := range c.Gone {
			replied[v] = math.NaN()
		}
		add("reply", list.Marks(n, plan.Reply.Targets))
		add("opinion_before_reply", plan.Reply.Before)
		add("opinion_after_reply", replied)
	}
	if plan.MainTarget != nil {
		add("main_target", list.Map(plan.MainTarget, func(place int) string {
			if place < 0 {
				return ""
			}
			return idOf(plan.Targets[place])
		}))
	}
	return columns
}

// idOf gives a person's id, or both of a pair.
func idOf(target netsway.Link) string {
	if target.ToID == "" {
		return target.ID
	}
	return target.ID + "; " + target.ToID
}

// Columns returns what [Write] writes of each node: its id, any label, its opinions, its
// part in the plan and the problem's data on it. The caller must not change the values.
func Columns(a digest.Answer, more ...graphio.Column) []graphio.Column {
	g := a.Plan.Problem.Graph
	each := func(text func(int) string) []string { return list.Map(list.Upto[int](g.Nodes()), text) }
	columns := []graphio.Column{{Name: "id", Values: each(g.ID)}}
	if store.Of(g).Labelled() {
		columns = append(columns, graphio.Column{Name: "label", Values: each(g.Label)})
	}
	if columns = append(columns, nodeColumns(a, more)...); a.Order != nil {
		return rearranged(columns, a.Order)
	}
	return columns
}

// rearranged returns the columns with the rows of the given nodes, in that order.
func rearranged(columns []graphio.Column, nodes []int) []graphio.Column {
	return list.Map(columns, func(c graphio.Column) graphio.Column {
		switch values := c.Values.(type) {
		case []float64:
			c.Values = list.Gather(values, nodes)
		case []string:
			c.Values = list.Gather(values, nodes)
		case []int:
			c.Values = list.Gather(values, nodes)
		case []bool:
			c.Values = list.Gather(values, nodes)
		}
		return c
	})
}

var plainWords = strings.NewReplacer("stand_in_to_", "stand-in's partner's ", "stand_in_to", "stand-in's partner", "stand_in_", "stand-in's ",
	"stand_in", "stand-in", "to_", "partner's ", "_", " ")

var plainHeadings = map[string]string{"to": "partner", "innate": "own opinion", "x": "across the picture", "y": "up the picture"}

// heading spells the name of one of netsway's own columns.
func heading(a digest.Answer, key string) string {
	if !a.InWords {
		return key
	}
	return cmp.Or(plainHeadings[key], plainWords.Replace(key))
}

// freeName keeps a user's column from hiding one of ours. Spreadsheets and Gephi ignore case.
func freeName(name string, columns []graphio.Column) string {
	same := func(other string) bool { return strings.EqualFold(name, other) }
	for name == "" || same("id") || same("label") ||
		slices.ContainsFunc(columns, func(c graphio.Column) bool { return same(c.Name) }) {
		name = "node_" + name
	}
	return name
}

// cell returns a column's value for node v: nil if it has none, and "inf" for infinity,
// which neither JSON nor Excel can hold as a number.
func cell(column graphio.Column, v int) any {
	switch values := column.Values.(type) {
	case []float64:
		if math.IsInf(values[v], 1) {
			return "inf"
		} else if !math.IsNaN(values[v]) {
			return values[v]
		}
	case []string:
		if values[v] != "" {
			return values[v]
		}
	case []int:
		return values[v]
	case []bool:
		return values[v]
	}
	return nil
}
