package engine

import (
	"context"
	"slices"

	"github.com/netsway/netsway/internal/tuning"
)

// Draw is the relative distance within which gains are equal, and the lowest node wins.
const Draw = 1e-9

// Query says which node [State.Best] should find.
type Query struct {
	Among   []int            // the candidates; nil is every node
	Allowed func(v int) bool // a filter on them, called from many goroutines; nil allows all
	Cost    []float64        // if set, nodes are ranked by gain per cost
	Above   float64          // if positive, only a rank that beats it by more than a draw counts

	// HasRoom, unless nil, is false for the classes of people who are in no allowed move, and need no score.
	HasRoom func(class int32) bool
	// Takes, unless nil, multiplies the cost of a move on a pair, by how many groups' limits it takes from.
	Takes func(move int) float64

	// Ahead is how many links the caller means to choose like this, this one included.
	// Spare lanes of a solve then go to the nodes that those choices will need.
	Ahead int

	// InTurns lets the scopes take turns, as each will get its moves whatever their order.
	InTurns bool

	// Next lists moves of the plan that the following queries will lack, in place of the one that this lacks.
	Next []int

	// Hurry takes the best of the gains that are known, if any is, and reports the slack.
	Hurry bool
}

// Choice is the answer to a [Query].
type Choice struct {
	Node  int // −1 if there is none
	Gain  float64
	Slack float64 // how much more another candidate may gain; 0 if the choice is proved
}

// Best returns the candidate with the largest gain, never one of the plan. It pins the
// nodes with the highest bounds until none can beat the best exact gain. Where very
// many gain almost the same it stops early and reports the slack.
func (s *State) Best(ctx context.Context, q Query) (Choice, error) {
	if q.Among != nil {
		q.Among = slices.Sorted(slices.Values(q.Among))
	}
	if err := s.prepareFor(ctx, q); err != nil {
		return Choice{}, err
	}
	b := s.basis
	effort, cost := &b.engine.effort, b.solver.BatchCost()
	for pinned, before := 0, 0; ; pinned += tuning.ColumnsPerRound {
		r := s.rank(q)
		if r.contenders > 0 && !q.Hurry && b.sys.Symmetric {
			r = s.tightenLocally(ctx, q, r, pinned)
		}
		if err := ctx.Err(); err != nil {
			return Choice{}, err
		}
		if r.contenders == 0 || r.leader.node >= 0 && (q.Hurry || !effort.allows(pinned, r.contenders, before, cost)) {
			choice := s.choice(q, r)
			return choice, s.pinWinner(ctx, q, choice.Node)
		}
		if err := b.pinAll(ctx, s.prefetch(ctx, q, nodesOf(r.strongest)), s.links.pins); err != nil {
			return Choice{}, err
		}
		if err := b.refresh(ctx); err != nil {
			return Choice{}, err
		}
		before = r.contenders
		effort.pinnedRound(cost)
	}
}

// prepareFor is prepare, but gives the spare lanes of a fold to the likeliest choices.
func (s *State) prepareFor(ctx context.Context, q Query) error {
	if s.needsFold() && s.basis.lower != nil {
		s.updateDrop()
		if err := s.fold(ctx, s.likeliest(q, true)); err != nil {
			return err
		}
	}
	return s.prepare(ctx)
}

func (s *State) choice(q Query, r ranking) Choice {
	choice, secured := Choice{Node: -1}, q.Above
	if v := r.leader.node; v >= 0 && (q.Above <= 0 || r.leader.rank > q.Above*(1+Draw)) {
		choice.Node, secured = v, r.leader.rank
		if head := s.basis.sys.head(v); s.moves(head) {
			choice.Gain = s.bound(head)
		}
	}
	if r.contenders > 0 {
		contender := slices.MaxFunc(r.strongest, byRank)
		choice.Slack = max(contender.rank*(1+Draw)-secured, Draw*secured) * q.cost(contender.node)
	}
	return choice
}

// Rank returns what a choice was ranked by, which a later query can give as Above.
func (q Query) Rank(c Choice) float64 { return c.Gain / q.cost(c.Node) }

func (q Query) cost(v int) float64 {
	if q.Cost == nil {
		return 1
	}
	const free = 1e-200 // ranks what costs nothing first, and among those by gain
	return max(q.Cost[v], free)
}

// pinWinner solves the column that linking v will need, if its gain was known without it.
func (s *State) pinWinner(ctx context.Context, q Query, v int) error {
	b := s.basis
	if q.Ahead < 2 || v < 0 || b.solver.Direct() || b.hasColumn(v) {
		return nil
	}
	return b.pinAll(ctx, s.prefetch(ctx, q, []int{v}), s.links.pins)
}
