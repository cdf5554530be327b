package search

import (
	"cmp"
	"context"
	"slices"
)

// Cheapen looks for cheaper and cheaper plans that reach the limit's goal, from one that
// does. Even with an error, it returns the cheapest so far.
func (s *Swapper) Cheapen(ctx context.Context, plan Plan, limit Limit) (Plan, error) {
	if s.Exhausted() || len(plan.Moves) == 0 {
		return plan, nil
	}
	d, fixed, err := s.resume(ctx, plan.Moves, limit)
	for err == nil && !s.Exhausted() && len(d.Plan()) > fixed {
		limit.Amount = limit.Cheaper(d.Plan()).Amount
		if d, err = s.cheaper(ctx, d.With(limit, d.State), fixed); d == nil || !d.Reached() {
			break
		}
		plan = d.Snapshot()
	}
	return plan, err
}

// cheaper takes a draft that is just over its limit. It returns one within the limit that
// reaches the goal, or else the nearest that it found, or nil. It drops or exchanges one
// target, the dearest first, and if none of that is enough it goes on by swaps.
func (s *Swapper) cheaper(ctx context.Context, d *Draft, fixed int) (*Draft, error) {
	limit, targets := d.Limit, slices.Clone(d.Plan()[fixed:])
	slices.Reverse(targets)
	slices.SortStableFunc(targets, func(u, v int) int { return cmp.Compare(limit.Price(v), limit.Price(u)) })
	var nearest *Draft
	for _, move := range targets {
		if s.Exhausted() {
			break
		}
		next, err := s.replace(ctx, d, move, nil, -infinity)
		if err != nil {
			return nil, err
		}
		if !limit.Obeys(next.Plan()) || next.Spent() == d.Spent() {
			continue
		}
		if next.Reached() {
			return next, nil
		}
		if nearest == nil || s.beats(next, nearest) {
			nearest = next
		}
	}
	if nearest == nil {
		return nil, nil
	}
	return s.swap(ctx, nearest, fixed)
}
