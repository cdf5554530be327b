package plan

import (
	"fmt"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/plan/search"
	"github.com/netsway/netsway/internal/problem/lever"
)

// Constraint narrows the plans that are allowed. Constraints apply in order.
type Constraint interface {
	Constrain(*Rules)
}

// Rules is what the constraints come to.
type Rules struct {
	Limit    search.Limit
	Eligible []bool // nil if all are; replaced, never changed in place

	// Scopes is where the limit and each quota hold: in every one of its groups, or if it
	// has none, on the whole network.
	Scopes Grouping

	rows  []search.Row
	names []string // of each row
}

// Add adds a row, with what to call it in a message.
func (r *Rules) Add(row search.Row, name string) {
	r.rows, r.names = append(r.rows, row), append(r.names, name)
}

// byScope sorts the members among so many nodes into a list for each scope.
func (r *Rules) byScope(nodes int, member func(v int) bool) [][]int {
	lists := make([][]int, max(1, len(r.Scopes.Names)))
	for v := range nodes {
		switch {
		case !member(v):
		case r.Scopes.Of == nil:
			lists[0] = append(lists[0], v)
		case r.Scopes.Of[v] > 0:
			lists[r.Scopes.Of[v]-1] = append(lists[r.Scopes.Of[v]-1], v)
		}
	}
	return lists
}

// where names a scope, as in ` in village "3"`.
func (r *Rules) where(scope int) string {
	if r.Scopes.Of == nil {
		return ""
	}
	return fmt.Sprintf(" in %s %q", r.Scopes.Attribute, r.Scopes.Names[scope])
}

// Per makes the limit, and each quota after it, hold in every group. Those who are in no group
// are not eligible.
type Per struct{ Grouping }

// Constrain implements [Constraint].
func (p Per) Constrain(r *Rules) {
	r.Scopes = p.Grouping
	eligible := make([]bool, len(p.Of))
	for v, group := range p.Of {
		eligible[v] = group > 0 && (r.Eligible == nil || r.Eligible[v])
	}
	r.Eligible = eligible
	if r.Limit.Kind == search.Goal {
		return // the objective is then the worst group's
	}
	for scope, members := range r.byScope(len(p.Of), func(int) bool { return true }) {
		r.Add(search.Row{Nodes: members, Priced: r.Limit.Cost != nil, AtMost: r.Limit.Amount}, "the limit"+r.where(scope))
	}
	r.Limit.Amount = min(r.Limit.Amount*float64(len(p.Names)), math.MaxFloat64/2)
}

// Quota asks for at least, or at most, so many targets among some people.
type Quota struct {
	Name    string // of those people, as in sex=F
	Members []bool
	Count   int
	AtMost  bool
}

// Constrain implements [Constraint].
func (q Quota) Constrain(r *Rules) {
	for scope, members := range r.byScope(len(q.Members), func(v int) bool { return q.Members[v] }) {
		row, bound := search.Row{Nodes: members, AtLeast: float64(q.Count), AtMost: math.Inf(1)}, "least"
		if q.AtMost {
			row.AtLeast, row.AtMost, bound = 0, row.AtLeast, "most"
		}
		r.Add(row, fmt.Sprintf("at %s %d with %s%s", bound, q.Count, q.Name, r.where(scope)))
	}
}

// Agreed puts some people in every plan, eligible or not.
type Agreed struct {
	Nodes []int
	Name  func(v int) string
}

// Constrain implements [Constraint].
func (a Agreed) Constrain(r *Rules) {
	r.Eligible = slices.Clone(r.Eligible)
	for _, v := range a.Nodes {
		if r.Eligible != nil {
			r.Eligible[v] = true
		}
		r.Add(search.Row{Nodes: []int{v}, AtLeast: 1, AtMost: math.Inf(1)}, fmt.Sprintf("a place for %q, who has agreed", a.Name(v)))
	}
}

// AgreedPairs puts some pairs in every plan.
type AgreedPairs struct {
	Pairs []Pair
	Name  func(v int) string
}

// Constrain implements [Constraint]. Each row has the two people, until [Job.limitOnMoves] knows their move.
func (a AgreedPairs) Constrain(r *Rules) {
	for _, pair := range a.Pairs {
		r.Add(search.Row{Nodes: pair[:], OfMoves: true, AtLeast: 1, AtMost: math.Inf(1)},
			fmt.Sprintf("a place for the pair %q, who have agreed", a.Name(pair[0])+","+a.Name(pair[1])))
	}
}

// hasAgreed reports whether a pair is sure to accept.
func (q *Question) hasAgreed(u, v int) bool {
	return slices.Contains(q.AgreedPairs, Pair{u, v}) || !q.Directed && slices.Contains(q.AgreedPairs, Pair{v, u})
}

// keepSomeone leaves someone to have an outcome, where a plan could otherwise remove everyone.
func (r *Rules) keepSomeone(nodes int) {
	if r.Limit.Longest() < float64(nodes) || slices.Contains(r.Eligible, false) {
		return
	}
	everyone := make([]int, nodes)
	for v := range everyone {
		everyone[v] = v
	}
	r.Add(search.Row{Nodes: everyone, AtMost: float64(nodes - 1)}, "someone left in the network")
}

// rules applies the constraints.
func (q *Question) rules() *Rules {
	r := &Rules{Limit: q.Limit, Eligible: q.Eligible}
	if r.Limit.Kind != search.Count {
		r.Limit.Cost = q.Cost
	}
	for _, constraint := range q.Constraints {
		constraint.Constrain(r)
	}
	if q.Lever.Removes {
		r.keepSomeone(q.nodes())
	}
	return r
}

// limitOnMoves restates the rules for a lever's moves: copies of a person cost and count as they do.
func (j *Job) limitOnMoves() search.Limit {
	limit, rows, n := j.rules.Limit, slices.Clone(j.rules.rows), j.nodes()
	limit.Full = limit.Kind == search.Count && j.gains() == lever.Diminishing
	if j.Lever.Pairs {
		for i, row := range rows {
			if row.OfMoves {
				move, _ := j.moves.Move(row.Nodes[0], row.Nodes[1], func(int) bool { return false })
				rows[i].Nodes = slices.DeleteFunc([]int{move}, func(move int) bool { return !j.moves.Free(move) })
			}
		}
		return limit.WithPairRows(rows, n, func(v int) bool { return j.rules.Eligible == nil || j.rules.Eligible[v] }, j.moves)
	}
	copies := max(1, j.Copies)
	if copies > 1 && limit.Cost != nil {
		limit.Cost = slices.Repeat(limit.Cost, copies)
	}
	for i, row := range rows {
		rows[i].Nodes = slices.Repeat(row.Nodes, copies)
		for at := range rows[i].Nodes {
			rows[i].Nodes[at] += at / len(row.Nodes) * n
		}
	}
	return limit.WithRows(rows, n*copies, j.moves.Free)
}

// checkQuotas refuses quotas that no plan can meet, naming the first that is too much.
func (j *Job) checkQuotas() error {
	broken := j.limit.Unmeetable()
	if broken < 0 {
		return nil
	}
	if row := j.limit.Rows[broken]; row.OfMoves && len(row.Nodes) == 0 {
		return message.New("agreed-pair-not-free", "no plan has %s: {lever=%s} has no move on them", j.rules.names[broken], j.Lever.Name).
			Try("name with {agreed-pair} two eligible people among the {candidates}: for a new tie two who have none, for a cut two who have one")
	}
	free := 0
	for _, move := range j.limit.Rows[broken].Nodes {
		if j.Lever.Pairs || j.moves.Free(move) {
			free++
		}
	}
	if float64(free) < j.limit.Rows[broken].AtLeast && (!j.Lever.Pairs || free == 0) {
		return message.New("quota-short-of-people", "no plan has %s: only %d of them can be targeted", j.rules.names[broken], free).
			Try("lower {at-least}, or make more people eligible")
	}
	return message.New("quota-unmet", "no plan within %s and the other quotas has %s", j.describe(j.Limit), j.rules.names[broken]).
		Try("raise the limit, or loosen {at-least} or {at-most}")
}
