package netsway

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/plan/search"
	"github.com/netsway/netsway/internal/problem"
)

// Quota is a number of targets among those who have a value in an attribute. A pair counts if
// either of its people does.
type Quota struct {
	Attribute, Value string
	Count            int
}

// addQuotas gives a limit its rows, and makes those eligible who must be or cannot be targets.
func (p *Problem) addQuotas(q *problem.Question, limit *search.Limit) (err error) {
	add := func(row search.Row, member func(v int) bool) {
		rows := slices.Repeat([]search.Row{row}, max(1, len(q.Scopes.Names)))
		for scope, name := range q.Scopes.Names {
			rows[scope].Name += fmt.Sprintf(" in %s %q", q.Scopes.Attribute, name)
		}
		for v := range q.Nodes() {
			if scope := 0; member(v) && (q.Scopes.Of == nil || q.Scopes.Of[v] > 0) {
				if q.Scopes.Of != nil {
					scope = int(q.Scopes.Of[v]) - 1
				}
				rows[scope].Nodes = append(rows[scope].Nodes, v)
			}
		}
		limit.Rows = append(limit.Rows, rows...)
	}
	if p.Per != "" {
		if q.Scopes, err = p.grouping(q, p.Per, "cannot be targeted"); err != nil {
			return err
		}
		q.Eligible = make([]bool, q.Nodes())
		for v, scope := range q.Scopes.Of {
			q.Eligible[v] = scope > 0 && (p.Eligible == nil || p.Eligible[v])
		}
		if limit.Kind != search.Goal { // under which the objective is the worst group's
			add(search.Row{Name: "the limit", Priced: limit.Cost != nil, AtMost: limit.Amount}, func(int) bool { return true })
		}
	}
	for i, quota := range slices.Concat(p.AtLeast, p.AtMost) {
		column, err := p.Attribute(quota.Attribute)
		if err != nil {
			return err
		}
		members, err := column.members(quota.Value)
		if err != nil {
			return err
		}
		who := fmt.Sprintf("%d with %s=%s", quota.Count, column.Name, quota.Value)
		row := search.Row{Name: "at most " + who, AtMost: float64(quota.Count)}
		if i < len(p.AtLeast) {
			row = search.Row{Name: "at least " + who, AtLeast: float64(quota.Count), AtMost: math.Inf(1)}
		}
		add(row, func(v int) bool { return members[v] })
	}
	for i, v := range problem.Distinct(p.Agreed) {
		if i == 0 {
			q.Eligible = slices.Clone(q.Eligible)
		}
		if q.Eligible != nil {
			q.Eligible[v] = true
		}
		name := fmt.Sprintf("a place for %q, who has agreed", p.Graph.ID(v))
		limit.Rows = append(limit.Rows, search.Row{Name: name, Nodes: []int{v}, AtLeast: 1, AtMost: math.Inf(1)})
	}
	for _, pair := range q.AgreedPairs {
		name := fmt.Sprintf("a place for the pair %s, who have agreed", q.Name(pair))
		limit.Rows = append(limit.Rows, search.Row{Name: name, Nodes: []int{pair.Node, pair.To}, OfMoves: true, AtLeast: 1, AtMost: math.Inf(1)})
	}
	return nil
}

// members marks those who have a value: as it is spelt, or else in any case, or as the same number.
func (a Attribute) members(value string) ([]bool, error) {
	number, notNumber := strconv.ParseFloat(value, 64)
	for _, same := range []func(string) bool{
		func(entry string) bool { return entry == value },
		func(entry string) bool {
			x, err := strconv.ParseFloat(entry, 64)
			return strings.EqualFold(entry, value) || notNumber == nil && err == nil && x == number
		},
	} {
		members := make([]bool, len(a.Values))
		for v, entry := range a.Values {
			members[v] = same(entry)
		}
		if slices.Contains(members, true) {
			return members, nil
		}
	}
	const shown = 12
	values, _ := a.groups()
	if values = slices.DeleteFunc(values, isBlank); len(values) > shown {
		values = append(values[:shown], "…")
	}
	return nil, message.New("unknown-group", "nobody has %s=%s, which a quota names", a.Name, value).Try("its values are: %s", strings.Join(values, ", "))
}
