package eval

import (
	"context"
	"slices"

	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/problem/lever"
	"github.com/netsway/netsway/internal/tuning"
)

// bestInTurn returns the best move in the scopes that have had none since the last gradient, which then hardly
// needs taking again. It returns none if the scores are too old, or are cheap to make anew.
func (c *selection) bestInTurn(ctx context.Context) (Choice, error) {
	last, scopes := c.g.lastScores, c.g.question.Scopes.Of
	if last == nil || last.ordering || !list.IsPrefix(last.plan, c.plan) || len(c.plan) == len(last.plan) || len(c.plan)-len(last.plan) >= tuning.ScopeTurns ||
		len(c.cases) > 1 || c.judgingWork(c.shortlist(false)) == 0 {
		return Choice{Node: -1}, nil
	}
	open := slices.Clone(c.openPeople())
	if open == nil {
		open = slices.Repeat([]bool{true}, len(scopes))
	}
	served := make([]bool, len(c.g.question.Scopes.Names)+1)
	for _, move := range c.plan[len(last.plan):] {
		u, v := c.g.moves.Ends(move)
		served[scopes[u]], served[scopes[v]] = true, true
	}
	for v, scope := range scopes {
		open[v] = open[v] && !served[scope]
	}
	turn := c.newSelection(c.Query)
	turn.open, turn.given = open, last
	turn.Allowed = func(move int) bool {
		u, v := c.g.moves.Ends(move)
		return open[u] && open[v] && (c.Allowed == nil || c.Allowed(move))
	}
	return turn.choose(ctx)
}

// sharedScores returns scores that serve several queries, each for the substitute of one move, or nil. They are
// those of the plan without all of these moves, which lie in different scopes that are otherwise full.
func (c *selection) sharedScores(ctx context.Context) (s *scores, err error) {
	open, scopes := c.openPeople(), c.g.question.Scopes.Of
	if c.Next == nil || open == nil || scopes == nil || len(c.cases) > 1 || c.g.question.Gains() != lever.Unknown ||
		c.g.question.Entries() <= tuning.ThoroughEntries || c.judgingWork(c.shortlist(false)) == 0 {
		return nil, nil
	}
	isOpen := func(move int) bool { u, v := c.g.moves.Ends(move); return open[u] || open[v] }
	without := func(moves []int) []int {
		return slices.DeleteFunc(slices.Clone(c.plan), func(move int) bool { return slices.Contains(moves, move) })
	}
	if last := c.g.lastScores; last != nil && !last.ordering {
		if more := without(last.plan); len(last.plan)+len(more) == len(c.plan) && len(more) < tuning.ScopeTurns && !slices.ContainsFunc(more, isOpen) {
			return last, nil
		}
	}
	var absent []int
	met := map[int32]bool{}
	for _, move := range c.Next[:min(len(c.Next), tuning.ScopeTurns-1)] {
		u, v := c.g.moves.Ends(move)
		if isOpen(move) || met[scopes[u]] || met[scopes[v]] {
			break
		}
		absent, met[scopes[u]], met[scopes[v]] = append(absent, move), true, true
	}
	plan := without(absent)
	if s, err = c.g.score(ctx, plan, c.lowest.cases); err == nil {
		c.g.lastScores, s.plan = s, plan
	}
	return s, err
}
