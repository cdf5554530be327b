package outcome

import (
	"cmp"
	"context"
	"slices"

	"github.com/netsway/netsway/internal/engine"
	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/tuning"
)

// invert makes the model's G ready, whose columns the engine keeps. A closed group has none, so its
// lowest member is grounded: anchored to the opinion that the group settles on anyway. A change that
// opens the group takes that anchor away again, as one more term of its update.
func (s *Settled) invert(ctx context.Context) (err error) {
	if s.inverse != nil {
		return nil
	}
	if s.consensus, err = s.run.Consensus(ctx); err != nil {
		return err
	}
	run := s.run
	if s.consensus != nil {
		var anchors []Change
		for v, opinion := range s.x {
			if s.run.Group(v) == v {
				anchors = append(anchors, Change{Kind: Pull, Node: v, Weight: s.grounding(v), Opinion: opinion})
			}
		}
		grounded, _ := Apply(s.model, anchors, nil)
		if run, err = engine.New(ctx, grounded, s.options); err != nil {
			return err
		}
		s.work += rebuildWork(run)
	}
	s.inverse, s.h = run, make([][]float64, len(s.means))
	s.h[0] = run.Start().Influence()
	run.Keep(max(s.room(), 4*s.mostRank(false)))
	return nil
}

// room is how many columns fit in their share of memory.
func (s *Settled) room() int {
	return int(min(s.inverse.SpareBytes()/2, tuning.CacheBytes) / int64(16*len(s.x)))
}

// grounding is the weight of the anchor at the head of a closed group.
func (s *Settled) grounding(head int) float64 { return cmp.Or(s.model.W.RowSum(head), 1) }

// fewPersuaded is how many persuasions have their opinions taken from columns, and not from a solve.
const fewPersuaded = linalg.Batch

// missing appends the nodes whose columns a set needs, and which are not solved or listed yet.
func (s *Settled) missing(nodes []int, set []Change, opinions bool) []int {
	need := func(v int) {
		if !s.inverse.Pinned(v) && !slices.Contains(nodes, v) {
			nodes = append(nodes, v)
		}
	}
	for _, c := range set {
		if c.Kind == Tie {
			need(c.To)
		}
		if c.Kind != Persuade || opinions && len(set) <= fewPersuaded {
			need(c.Node)
		}
	}
	return nodes
}

// charge counts the work of the solves since there were so many.
func (s *Settled) charge(before int) { s.work += float64(s.inverse.Solves()-before) * s.FirstCost() }

func (s *Settled) columns(ctx context.Context, nodes []int) ([]engine.Column, error) {
	defer s.charge(s.inverse.Solves())
	return s.inverse.Columns(ctx, nodes)
}

func (s *Settled) solve(ctx context.Context, columns, rows [][]float64) error {
	defer s.charge(s.inverse.Solves())
	return s.inverse.Solve(ctx, columns, rows)
}

// influence returns h = Gᵀc for some of the means.
func (s *Settled) influence(ctx context.Context, means []int) (h [][]float64, err error) {
	defer s.charge(s.inverse.Solves())
	var values, solved [][]float64
	for _, mean := range means {
		if s.h[mean] == nil {
			values = append(values, s.weighing.Weights(mean, len(s.x)))
		}
	}
	if values != nil {
		if solved, err = s.inverse.Influence(ctx, values); err != nil {
			return nil, err
		}
	}
	h = make([][]float64, len(means))
	for i, mean := range means {
		if h[i] = s.h[mean]; h[i] == nil {
			h[i], solved = solved[0], solved[1:]
		}
		if mean <= tuning.UpdatedGroups || len(s.h) <= s.room() {
			s.h[mean] = h[i]
		}
	}
	return h, nil
}
