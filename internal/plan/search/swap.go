package search

import (
	"context"
	"fmt"
	"slices"

	"github.com/netsway/netsway/internal/eval"
)

// Swapper improves plans by local search. Its effort is shared by all of them.
type Swapper struct {
	*Draft // counts its evaluations. It has no deadline; the context may.

	report  func()
	noise   float64
	tries   int             // left, of taking a target out and filling its place
	until   float64         // the evaluator's work at which to stop
	settled map[string]bool // plans that swaps have already started from or passed through
}

// NewSwapper returns a swapper for plans like a draft's, which calls report at each try.
func NewSwapper(d *Draft, report func()) *Swapper {
	s := &Swapper{Draft: d.Apart(), report: report, noise: d.Evaluator.Traits().Noise, settled: map[string]bool{}}
	s.tries, s.until = d.Evaluator.SwapEffort(len(d.Plan()))
	return s
}

// Exhausted reports whether no effort remains.
func (s *Swapper) Exhausted() bool { return s.tries <= 0 || s.Evaluator.Work() >= s.until }

func (s *Swapper) beats(d, other *Draft) bool { return d.State.Value() > other.State.Value()+s.noise }

// Improve swaps one target at a time for whatever best fills its place, while that helps
// and effort remains. Even with an error, it returns a plan no worse than the start.
func (s *Swapper) Improve(ctx context.Context, start Plan, limit Limit) (Plan, error) {
	if s.Exhausted() || !s.unsettled(start.Moves, limit) {
		return start, nil
	}
	d, fixed, err := s.resume(ctx, start.Moves, limit)
	if err != nil {
		return start, err
	}
	d, err = s.swap(ctx, d, fixed)
	if d.State.Value() > start.Value+s.noise {
		return d.Snapshot(), err
	}
	return start, err
}

func (s *Swapper) resume(ctx context.Context, plan []int, limit Limit) (*Draft, int, error) {
	state, fixed, err := s.Evaluator.Resume(ctx, plan, limit.Cost)
	if err != nil {
		return nil, 0, err
	}
	return s.With(limit, state), fixed, nil
}

// unsettled reports whether swaps have yet to meet this plan under this limit.
func (s *Swapper) unsettled(plan []int, limit Limit) bool {
	key := fmt.Sprint(limit.Amount, eval.Key(plan))
	seen := s.settled[key]
	s.settled[key] = true
	return !seen
}

// swap improves a draft until a whole pass changes nothing or its goal is reached. It
// returns the best so far even with an error.
func (s *Swapper) swap(ctx context.Context, d *Draft, fixed int) (*Draft, error) {
	if d.Room() > 0 {
		filled := d.Clone()
		if err := s.fill(ctx, filled, -1); err != nil {
			return d, err
		}
		if filled.Limit.Obeys(filled.Plan()) {
			d = filled
		}
	}
	var queue []int
	for changed := true; !s.Exhausted() && !d.Reached(); queue = queue[1:] {
		if len(queue) == 0 {
			if queue = slices.Clone(d.Plan()[fixed:]); !changed || len(queue) == 0 {
				break
			}
			slices.Reverse(queue)
			changed = false
		}
		s.report()
		next, err := s.replace(ctx, d, queue[0], queue[1:], d.State.Value())
		if err != nil {
			return d, err
		}
		if !s.beats(next, d) || !next.Limit.Obeys(next.Plan()) {
			continue
		}
		if d, changed = next, true; !s.unsettled(d.Plan(), d.Limit) {
			break
		}
	}
	return d, nil
}

// replace takes a move out and fills the room in the best way that it finds. It may leave
// the room empty if filling it would not beat the value given. With no value and equal costs, a goal is
// being made cheaper, and there is no room. Next are the moves whose turn follows.
func (s *Swapper) replace(ctx context.Context, d *Draft, move int, next []int, value float64) (*Draft, error) {
	s.tries--
	without, err := d.Without(ctx, move)
	if err != nil || without.Reached() && without.openings.owed == 0 || d.Limit.Cost == nil && value == -infinity {
		return without, err
	}
	query := eval.Query{Allowed: func(other int) bool { return other != move }, Next: next}
	if d.Limit.Cost == nil {
		query.Above = value - without.State.Value()
	}
	single, err := without.Largest(ctx, query)
	if err != nil || single.Node < 0 || single.Gain <= 0 && without.openings.owed == 0 {
		return without, err
	}
	if d.Limit.Cost == nil {
		return without, without.Add(ctx, single.Node)
	}
	// With costs, the best single move and the best value for money may each win.
	thrifty := without.Clone()
	if err := s.fill(ctx, thrifty, move); err != nil {
		return nil, err
	}
	if err := without.Add(ctx, single.Node); err != nil {
		return nil, err
	}
	if err := s.fill(ctx, without, -1); err != nil {
		return nil, err
	}
	if thrifty.Reached() || !without.Reached() && !s.beats(without, thrifty) {
		return thrifty, nil
	}
	return without, nil
}

// fill is greedy without one move, for as long as effort remains.
func (s *Swapper) fill(ctx context.Context, d *Draft, barred int) error {
	return d.Grow(ctx, func(only func(int) bool) (eval.Choice, error) {
		if s.Exhausted() {
			return eval.Choice{Node: -1}, nil
		}
		choice, err := d.Best(ctx, eval.Query{Allowed: func(move int) bool { return move != barred && (only == nil || only(move)) }})
		if choice.Gain > 0 {
			s.tries--
		}
		return choice, err
	})
}
