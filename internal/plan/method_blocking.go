package plan

import (
	"context"
	"slices"

	"github.com/netsway/netsway/internal/base/ranking"
	"github.com/netsway/netsway/internal/eval"
	"github.com/netsway/netsway/internal/plan/search"
)

// Block links the opponent's own nodes, or only its hubs, if we can outnumber it. The test is that of the
// complete graph, k > q − p, where q nodes are linked to the opponent only and p to us only.
func (j *Job) Block(ctx context.Context, hubs bool) error {
	// q − p, as the nodes linked to both agents cancel.
	lead := len(j.Model.Opponent) - len(j.Model.Ours) - len(j.Plan())
	k := j.expectedLinks(lead)
	if k <= max(lead, 0) {
		return nil
	}
	degree, threshold := j.Listeners().RowSum, 0.0
	if hubs {
		top := ranking.Nodes(j.Nodes(), k, degree, nil)
		threshold = degree(top[len(top)-1]) / 2
	}
	nodes := slices.DeleteFunc(slices.Clone(j.Model.Opponent), func(v int) bool { return !j.Can(v) || degree(v) < threshold })
	// A goal may be met by only some of them.
	if len(nodes) == 0 || j.Limit.Kind != search.Goal && j.Limit.Left(slices.Concat(j.Plan(), nodes)) >= 0 {
		return j.AddInOrder(ctx, nodes)
	}
	return j.Grow(ctx, func(only func(int) bool) (eval.Choice, error) {
		return j.Best(ctx, eval.Query{Among: nodes, Allowed: only})
	})
}

// expectedLinks returns the k of the blocking rule, given the opponent's lead in links. Under a
// budget that is what it buys at the average price. Under a goal we mean to outnumber the
// opponent if the goal is on our side of 0.
func (j *Job) expectedLinks(lead int) int {
	free, price := 0, 0.0
	for move := range j.Moves.Moves() {
		if j.Can(move) {
			free, price = free+1, price+j.Limit.Price(move)
		}
	}
	left := j.Limit.Left(j.Plan())
	switch {
	case j.Limit.Kind == search.Count:
		return min(free, j.Room())
	case j.Limit.Kind == search.Budget && price <= left:
		return free
	case j.Limit.Kind == search.Budget:
		return int(left / price * float64(free))
	case j.Limit.Goal <= 0:
		return 0
	}
	return min(free, max(lead, 0)+1)
}
