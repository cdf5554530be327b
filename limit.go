package netsway

import (
	"cmp"
	"fmt"
	"math"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/plan"
	"github.com/netsway/netsway/internal/plan/search"
	"github.com/netsway/netsway/internal/problem"
	"github.com/netsway/netsway/internal/problem/objective"
)

// Limit says when a plan is complete: [Links], [Budget] or [Goal]. The zero Limit is Links(0).
type Limit struct {
	kind   search.Kind
	links  int
	amount float64
}

// Links allows k moves. Links and recruits that raise a mean use them all, or one for every free node
// if there are fewer; any other plan stops when no move helps.
func Links(k int) Limit { return Limit{kind: search.Count, links: k} }

// Budget allows targets whose [Problem.Cost] adds up to at most amount.
func Budget(amount float64) Limit { return Limit{kind: search.Budget, amount: amount} }

// Goal asks for a cheap plan that takes the objective to a level or beyond: by default the mean opinion
// to at least mean, or on the [OpponentSide] to at most mean. If it is proved that no plan does, [Target]
// returns an [UnreachableError]. If none is found, it returns the nearest; see [Plan.MeetsGoal].
func Goal(mean float64) Limit { return Limit{kind: search.Goal, amount: mean} }

// Links returns k, if the limit is one of [Links].
func (l Limit) Links() (k int, ok bool) { return l.links, l.kind == search.Count }

// Budget returns the amount, if the limit is a [Budget].
func (l Limit) Budget() (amount float64, ok bool) { return l.amount, l.kind == search.Budget }

// Goal returns the level, if the limit is a [Goal].
func (l Limit) Goal() (mean float64, ok bool) { return l.amount, l.kind == search.Goal }

// String words the limit, as in "5 links" or "a budget of 250".
func (l Limit) String() string {
	switch l.kind {
	case search.Budget:
		return fmt.Sprintf("a budget of %.10g", l.amount)
	case search.Goal:
		return fmt.Sprintf("a goal of %.10g", l.amount)
	}
	return count(l.links, "link", "links")
}

func (l Limit) check() error {
	switch {
	case l.links < 0:
		return message.New("bad-k", "k is %d, but cannot be negative", l.links).Try("give the number of links to add, such as {k=5}")
	case l.kind == search.Budget && (!(l.amount >= 0) || math.IsInf(l.amount, 1)):
		return message.New("bad-budget", "the budget is %v", l.amount).Try("give a number that is 0 or more")
	}
	return nil
}

func (l Limit) checkGoal(kind *objective.Kind) error {
	if l.kind != search.Goal || l.amount >= kind.Low && l.amount <= kind.High {
		return nil
	}
	bad := message.New("bad-goal", "the goal is %v", l.amount)
	if kind.High > 1 {
		return bad.Try("give a %s that is 0 or more", kind.Phrase)
	}
	return bad.Try("give a %s from %v to %v", kind.Phrase, kind.Low, kind.High)
}

// on states the limit for a question, whose objective is set.
func (l Limit) on(q *problem.Question, cost []float64) search.Limit {
	switch l.kind {
	case search.Budget:
		return search.Limit{Kind: l.kind, Cost: cost, Amount: l.amount}
	case search.Goal:
		return search.Limit{Kind: l.kind, Cost: cost, Amount: math.Inf(1), Goal: q.Stated(l.amount) - plan.GoalRounding}
	}
	return search.Limit{Amount: float64(min(l.links, math.MaxInt32))}
}

// UnreachableError says that even targeting everyone who is free falls short of a [Goal].
type UnreachableError struct {
	Goal      float64
	Reachable float64 // the objective with every free node targeted
	Nodes     int     // how many those are

	phrase  string // for the objective
	replied bool   // a reply may leave even less
}

func (e *UnreachableError) Error() string { return e.Message().Error() }

// Hint returns the remedy.
func (e *UnreachableError) Hint() string { return e.Message().Hint() }

// Message returns the error with its code.
func (e *UnreachableError) Message() *Note {
	reaches := "reaches"
	if e.replied {
		reaches = "reaches at best"
	}
	return message.New("goal-unreachable", "no plan reaches a %s of %.10g: targeting everyone who is free (%s) "+reaches+" %.6f",
		cmp.Or(e.phrase, objective.Mean.Phrase), e.Goal, count(e.Nodes, "node", "nodes"), e.Reachable).
		Try("set a nearer {goal}, make more people eligible, or try stronger links or {lever=recruit}")
}

func count(n int, one, many string) string { return wording.Count(n, one, many) }
