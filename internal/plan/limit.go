package plan

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/plan/search"
	"github.com/netsway/netsway/internal/problem"
	"github.com/netsway/netsway/internal/problem/lever"
)

// limitOn restates the limit for a lever's moves: copies of a person cost and count as they do.
func (w *work) limitOn(moves lever.Lever) search.Limit {
	limit, rows, n := w.stated, slices.Clone(w.stated.Rows), w.Nodes()
	limit.Full = limit.Kind == search.Count && w.Gains() == lever.Diminishing
	if limit.Kind != search.Goal {
		limit.Amount = min(limit.Amount*float64(max(1, len(w.Scopes.Names))), math.MaxFloat64/2)
	}
	if w.Lever.Removes {
		rows = append(rows, w.survivors(moves, limit.Longest())...)
	}
	if w.Lever.Pairs {
		for i, row := range rows {
			if row.OfMoves {
				move, _ := moves.Move(row.Nodes[0], row.Nodes[1], func(int) bool { return false })
				rows[i].Nodes = slices.DeleteFunc([]int{move}, func(move int) bool { return !moves.Free(move) })
			}
		}
		return limit.WithPairRows(rows, n, func(v int) bool { return w.Eligible == nil || w.Eligible[v] }, moves)
	}
	copies := max(1, w.Copies)
	if copies > 1 && limit.Cost != nil {
		limit.Cost = slices.Repeat(limit.Cost, copies)
	}
	for i, row := range rows {
		rows[i].Nodes = slices.Repeat(row.Nodes, copies)
		for at := range rows[i].Nodes {
			rows[i].Nodes[at] += at / len(row.Nodes) * n
		}
	}
	return limit.WithRows(rows, n*copies, moves.Free)
}

// survivors returns the rows that leave someone in the network, and in each group of the objective, wherever so
// many removals could take them all. A group is not helped by having nobody left.
func (w *work) survivors(moves lever.Lever, longest float64) []search.Row {
	rows := []search.Row{{Name: "someone left in the network"}}
	for _, group := range w.Groups.Names {
		rows = append(rows, search.Row{Name: fmt.Sprintf("someone left in %s %q", w.Groups.Attribute, group)})
	}
	if w.Groups.Of == nil && longest < float64(w.Nodes()) {
		return nil
	}
	for v := range w.Nodes() {
		if rows[0].Nodes = append(rows[0].Nodes, v); w.Groups.Of != nil && w.Groups.Of[v] > 0 {
			rows[w.Groups.Of[v]].Nodes = append(rows[w.Groups.Of[v]].Nodes, v)
		}
	}
	for i := range rows {
		rows[i].AtMost = float64(len(rows[i].Nodes) - 1)
	}
	return slices.DeleteFunc(rows, func(row search.Row) bool {
		return longest <= row.AtMost || slices.ContainsFunc(row.Nodes, func(v int) bool { return !moves.Free(v) })
	})
}

// CheckQuotas refuses quotas that no plan can meet, naming the first that is too much.
func (j *Job) CheckQuotas() error {
	broken := j.Limit.Unmeetable()
	if broken < 0 {
		return nil
	}
	row := j.Limit.Rows[broken]
	free := len(slices.DeleteFunc(slices.Clone(row.Nodes), func(move int) bool { return !j.Lever.Pairs && !j.Moves.Free(move) }))
	switch {
	case row.OfMoves && free == 0:
		return message.New("agreed-pair-not-free", "no plan has %s: {lever=%s} has no move on them", row.Name, j.Lever.Name).
			Try("name with {agreed-pair} two eligible people among the {candidates}: for a new tie two who have none, for a cut two who have one")
	case float64(free) < row.AtLeast && (!j.Lever.Pairs || free == 0):
		return message.New("quota-short-of-people", "no plan has %s: only %d of them can be targeted", row.Name, free).
			Try("lower {at-least}, or make more people eligible")
	case !j.Limit.SearchIsComplete():
		return message.New("quota-unmet", "no plan was found within %s and the other quotas that has %s; one may exist, as there are too many ways to try them all",
			describe(j.Question, j.stated), row.Name).Try("raise the limit, or give fewer quotas with {at-least} and {at-most}")
	}
	return message.New("quota-unmet", "no plan within %s and the other quotas has %s", describe(j.Question, j.stated), row.Name).
		Try("raise the limit, or loosen {at-least} or {at-most}")
}

// Reachable returns the value of making every move, before any search. It is +Inf unless the limit is
// a goal that is not met yet and no move can hurt, as only then does that settle anything.
func (j *Job) Reachable(ctx context.Context) (float64, error) {
	if j.Limit.Kind != search.Goal || j.Reached() || j.Gains() == lever.Unknown || j.Message != 1 {
		return math.Inf(1), nil
	}
	figures, err := j.Evaluator.Figures(ctx, [][]int{slices.Collect(j.Moves.Moves())}, nil)
	if err != nil {
		return 0, err
	}
	return figures[0].Value, nil
}

// Target makes the moves on some people, all or none. With lenient set, a target that is not
// eligible or breaks a quota draws a note and not an error.
func (j *Job) Target(ctx context.Context, people []lever.Pair, lenient bool) error {
	moves, err := j.MovesOn(j.Moves, people, j.Has)
	if err != nil {
		return err
	}
	barred := slices.DeleteFunc(slices.Clone(moves), j.Moves.Free)
	whole := slices.Concat(j.Plan(), moves)
	switch over := j.Limit.Exceeded(whole); {
	case j.Limit.Left(whole) < 0 && j.Limit.Kind == search.Count:
		return message.New("plan-too-long", "the plan has more than %s", describe(j.Question, j.Limit)).Try("raise {k}, or shorten the plan")
	case j.Limit.Left(whole) < 0:
		return message.New("plan-too-dear", "the plan costs more than %s", describe(j.Question, j.Limit)).Try("raise {budget}, or shorten the plan")
	case len(barred) > 0 && !lenient:
		return j.NotFree(j.People(barred[0]), "is not eligible")
	case over >= 0 && !lenient:
		return message.New("quota-exceeded", "the plan breaks a quota: %s", j.Limit.Rows[over].Name).Try("ask CanLink before each target")
	case len(barred) > 0:
		j.Note(message.New("targets-not-eligible", "the plan has %s not eligible, such as %s",
			wording.Count(len(barred), "target that is", "targets that are"), j.Name(j.People(barred[0]))))
	}
	return j.Add(ctx, moves...)
}

// outlay returns the limit that the plan's bound is about: under a goal, the plans that cost no more.
func (j *Job) outlay() search.Limit {
	switch j.Limit.Kind {
	case search.Goal:
		return j.Limit.Within(j.Spent())
	case search.Count:
		return j.Limit.Within(min(j.Limit.Amount, float64(j.Moves.Count())))
	}
	return j.Limit.Within(j.Limit.Amount)
}

// comparable returns the limit under which other plans are compared with this one.
func (j *Job) comparable() search.Limit {
	limit := j.outlay()
	if limit.Kind == search.Budget && limit.Cost == nil && j.Limit.Kind == search.Goal {
		limit.Kind = search.Count
	}
	if j.Limit.Kind == search.Count && j.Limit.Full {
		limit.Amount = float64(len(j.Plan()))
	}
	return limit
}

// wanted is how many of the highest moves a plan could need. Where costs or quotas can pass
// over any number of them, that is all.
func (j *Job) wanted() int {
	if j.Limit.Rows != nil {
		return j.Moves.Count()
	}
	return j.Room()
}

// GoalRounding is how far short of a goal a value may fall and still reach it.
const GoalRounding = 1e-10

// describe words a limit, as in "5 links" or "a budget of 250".
func describe(q *problem.Question, limit search.Limit) string {
	switch limit.Kind {
	case search.Budget:
		return "a budget of " + wording.Amount(limit.Amount)
	case search.Goal:
		return "a goal of " + wording.Amount(q.Stated(limit.Goal+GoalRounding))
	}
	return wording.Count(int(limit.Amount), q.Lever.One, q.Lever.Many)
}
