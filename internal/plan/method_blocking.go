package plan

import (
	"context"
	"slices"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/plan/ranking"
	"github.com/netsway/netsway/internal/plan/search"
	"github.com/netsway/netsway/internal/problem/lever"
)

// BlockFirst links the opponent's own nodes, or only its hubs, if we can outnumber it, and leaves
// the rest of the plan to another method.
func BlockFirst(hubs bool, then Method) Method {
	name := then.Name + blockAll
	if hubs {
		name = then.Name + blockHubs
	} else if then.Name == "greedy" {
		name = "blocking"
	}
	return Method{
		Name: name, Foreign: then.Foreign,
		Supports: func(q *Question) *NotApplicable {
			if q.Lever.Gains != lever.Diminishing {
				return &NotApplicable{Reason: "it answers links with links, and the lever is " + q.Lever.Name, Instead: "greedy"}
			}
			return nil
		},
		Run: func(ctx context.Context, p *Planner) error {
			if len(p.Model.Opponent) == 0 {
				p.note(message.New("nothing-to-block", "the other side has no link, so there is nothing to block"))
			}
			if err := p.block(ctx, hubs); err != nil {
				return err
			}
			p.following = true
			defer func() { p.following = false }()
			return then.Choose(ctx, p)
		},
	}
}

// block applies the test of the complete graph, k > q − p, where q nodes are linked to the
// opponent only and p to us only.
func (p *Planner) block(ctx context.Context, hubs bool) error {
	// q − p, as the nodes linked to both agents cancel.
	lead := len(p.Model.Opponent) - len(p.Model.Ours) - len(p.Plan())
	k := p.expectedLinks(lead)
	if k <= max(lead, 0) {
		return nil
	}
	degree, threshold := p.listeners().RowSum, 0.0
	if hubs {
		top := ranking.Nodes(p.nodes(), k, degree, nil)
		threshold = degree(top[len(top)-1]) / 2
	}
	nodes := slices.DeleteFunc(slices.Clone(p.Model.Opponent), func(v int) bool { return !p.Can(v) || degree(v) < threshold })
	// A goal may be met by only some of them.
	open := p.Limit
	open.Rows = nil
	if len(nodes) == 0 || p.Limit.Kind != search.Goal && open.Obeys(slices.Concat(p.Plan(), nodes)) {
		return p.AddInOrder(ctx, nodes)
	}
	return p.Grow(ctx, func(only func(int) bool) (search.Choice, error) {
		return p.Best(ctx, search.Query{Among: nodes, Allowed: only})
	})
}

// expectedLinks returns the k of the blocking rule, given the opponent's lead in links. Under a
// budget that is what it buys at the average price. Under a goal we mean to outnumber the
// opponent if the goal is on our side of 0.
func (p *Planner) expectedLinks(lead int) int {
	free, price := 0, 0.0
	for move := range p.Space.Moves() {
		if p.Can(move) {
			free, price = free+1, price+p.Price(p.moves.Ends(move))
		}
	}
	left := p.Limit.Amount*(1+search.Rounding) - p.Spent()
	switch {
	case p.Limit.Kind == search.Count:
		return min(free, p.Room())
	case p.Limit.Kind == search.Budget && price <= left:
		return free
	case p.Limit.Kind == search.Budget:
		return int(left / price * float64(free))
	case p.Limit.Goal <= 0:
		return 0
	}
	return min(free, max(lead, 0)+1)
}
