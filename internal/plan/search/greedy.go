package search

import (
	"context"
	"iter"
	"slices"

	"github.com/netsway/netsway/internal/eval"
)

// Chooser returns the next move among those that pass a filter, which may be nil. It gives
// −1 if it has none.
type Chooser func(only func(move int) bool) (eval.Choice, error)

// Grow is the greedy loop. It adds what is chosen until the draft is done or nothing gains,
// and then whatever the quotas still ask for.
func (d *Draft) Grow(ctx context.Context, choose Chooser) error {
	for gaining := true; !d.Done(); {
		var only func(int) bool
		if !gaining || d.Reached() {
			only = d.openings.helps
		}
		choice, err := choose(only)
		if err == nil && choice.Node < 0 {
			choice, only = eval.Choice{Node: d.openings.owedPair()}, d.openings.helps
		}
		if err != nil || choice.Node < 0 {
			return err
		}
		if choice.Gain <= 0 && !d.Limit.Full && only == nil {
			gaining = false
			if d.openings.owed == 0 {
				return nil
			}
			continue
		}
		if err := d.Add(ctx, choice.Node); err != nil || !gaining && d.openings.owed == 0 {
			return err
		}
	}
	return nil
}

// Greedy adds the best answer to the query, again and again.
func (d *Draft) Greedy(ctx context.Context, q eval.Query) error {
	return d.Grow(ctx, func(only func(int) bool) (eval.Choice, error) {
		q.Allowed, q.Ahead = only, d.Room()
		return d.Best(ctx, q)
	})
}

// Selection is some moves that are picked to follow a draft's plan, with nothing solved.
type Selection struct {
	draft *Draft
	open  *openings
	Moves []int
	shut  bool // no person has room for another pair
}

// Selection returns an empty one.
func (d *Draft) Selection() *Selection {
	return &Selection{draft: d, open: d.openings}
}

// Allows is [Draft.Can] after the moves so far.
func (s *Selection) Allows(move int) bool {
	return s.draft.Moves.Free(move) && s.open.allows(move) && !s.open.taken[move]
}

// Full reports whether the limit leaves no room for any move.
func (s *Selection) Full() bool { return s.shut || s.open.Cost == nil && s.open.room < 1 }

// Take picks a move that is allowed.
func (s *Selection) Take(move int) {
	if s.Moves = append(s.Moves, move); s.open.Rows != nil || s.open == s.draft.openings {
		s.open = s.draft.Limit.openings(slices.Concat(s.draft.Plan(), s.Moves))
		s.shut = s.open.pairs != nil && !slices.ContainsFunc(s.open.pairs.eligible, s.open.hasRoom)
	} else {
		s.open.room, s.open.taken[move] = s.open.room-s.open.Price(move), true
	}
}

// Fitting returns those of the moves that could be added in their order, whatever they gain, and then any pairs that
// the quotas still ask for. A rule on people needs none, as it ranks them all.
func (d *Draft) Fitting(moves iter.Seq[int]) []int {
	s := d.Selection()
	for move := range moves {
		if s.Full() {
			break
		}
		if s.Allows(move) {
			s.Take(move)
		}
	}
	for move := s.open.owedPair(); move >= 0; move = s.open.owedPair() {
		s.Take(move)
	}
	return s.Moves
}

// AddInOrder adds the moves that still can be, until the draft is done. Unless the limit is a
// goal, which depends on their outcome, it adds them all at once, which is faster.
func (d *Draft) AddInOrder(ctx context.Context, moves []int) error {
	if d.Limit.Kind != Goal {
		return d.Add(ctx, d.Fitting(slices.Values(moves))...)
	}
	return d.Grow(ctx, func(only func(int) bool) (eval.Choice, error) {
		at := slices.IndexFunc(moves, func(move int) bool { return d.Can(move) && (only == nil || only(move)) })
		if at < 0 {
			return eval.Choice{Node: -1}, nil
		}
		move := moves[at]
		moves = moves[at+1:]
		return eval.Choice{Node: move, Gain: infinity}, nil
	})
}

// Ordered returns a draft of the moves in the order in which greedy would pick them, by gain
// per cost. Where that is safe, it leaves out those that would then gain nothing.
func (d *Draft) Ordered(ctx context.Context, moves []int) (*Draft, error) {
	all := Limit{Kind: Budget, Cost: d.Limit.Cost, Ends: d.Limit.Ends, Amount: infinity, Full: !d.Evaluator.Traits().Monotone || d.Limit.Rows != nil}
	ordered := d.Apart().With(all, d.Evaluator.Start())
	err := ordered.Grow(ctx, func(func(int) bool) (eval.Choice, error) {
		if len(ordered.Plan()) == len(moves) {
			return eval.Choice{Node: -1}, nil
		}
		return ordered.Best(ctx, eval.Query{Among: moves, Ahead: len(moves) - len(ordered.Plan())})
	})
	return d.With(d.Limit, ordered.State), err
}
