package eval

import (
	"context"
	"slices"

	"github.com/netsway/netsway/internal/base/ranking"
	"github.com/netsway/netsway/internal/eval/outcome"
	"github.com/netsway/netsway/internal/problem"
	"github.com/netsway/netsway/internal/tuning"
)

// Systems gives each case a run of its own, against an opponent who is certain and no stronger.
func (s *state) Systems(ctx context.Context, onlyLowest bool) (systems Systems, err error) {
	e := s.g.parts[0]
	if !s.g.question.PullsOnMeans() {
		return systems, nil
	}
	background, err := e.optimistic(ctx, 1)
	if err != nil || background == nil {
		return systems, err
	}
	most, base, options := max(8, int(tuning.SystemsWork)/(e.Entries()+20_000)), e.Model, e.options.Engine
	if options.Likely = s.plan; onlyLowest {
		most = 1
	}
	if len(background[0].changes) > 0 {
		base, _ = outcome.Apply(base, background[0].changes, nil)
	}
	for i, c := range ranking.Nodes(len(s.cases), most, func(c int) float64 { return -s.cases[c] }, nil) {
		model := base
		reply, mean := e.split(c)
		if model.Opponent = problem.Distinct(slices.Concat(model.Opponent, reply)); mean > 0 {
			model.Value = e.weighing.After(background[0].changes).Weights(mean, e.Nodes())
		}
		run, err := e.options.Prepared.Start(ctx, model, options)
		if err != nil {
			return systems, err
		}
		link := run.With
		if i > 0 && len(s.plan) > tuning.PrefixLinks {
			link = run.Folded
		}
		state, err := link(ctx, s.plan)
		if err != nil {
			return systems, err
		}
		systems.States = append(systems.States, state)
	}
	systems.Accepts, systems.Exact = e.Accepts, len(systems.States) == len(s.cases) && e.Accepts == nil && len(e.changes(nil).uncertain) == 0
	return systems, nil
}
