package request

import (
	"context"
	"slices"
	"time"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/findings"
	"github.com/netsway/netsway/internal/tuning"
)

// showsExposure reports whether the request asks how far hostile links could move a community with no plan.
func (j *job) showsExposure() bool {
	return j.Command == Evaluate && j.response.Scene.Problem.Reply > 0 && len(j.targets)+len(j.pairs) == 0
}

// expose finds the worst attacks of fewer links than the plan's own, beside random ones.
func (j *job) expose(ctx context.Context, f *findings.Findings) error {
	workspace, sizes := j.workspace, attackSizes(f.Plan.Problem.Reply)
	if workspace == nil {
		workspace = new(netsway.Workspace)
	}
	judge := func(p *netsway.Problem) (*netsway.Plan, error) {
		options := j.plain(0.5)
		options.Progress = nil
		return workspace.Evaluate(ctx, p, nil, options)
	}
	calm := *f.Plan.Problem
	calm.Reply = 0
	if plan, err := judge(&calm); err == nil { // it has no answer where nothing at all pulls on opinions
		f.Exposure = append(f.Exposure, findings.Attack{Worst: plan, Random: plan.Objective.Value})
	}
	for i, links := range sizes {
		j.report(message.New("exposing", "trying smaller attacks"), i, len(sizes))
		attack, p := findings.Attack{Links: links, Worst: f.Plan}, calm
		var err error
		p.Reply = links
		if links < f.Plan.Problem.Reply {
			if !j.deadline.IsZero() && time.Now().After(j.deadline) {
				j.note(message.New("time-limit", "stopped at the time limit without some of the smaller attacks").Try("raise {time-limit} to finish"))
				continue
			}
			if attack.Worst, err = judge(&p); err != nil {
				return err
			}
		}
		if attack.Random, err = j.attackAtRandom(&calm, links, judge); err != nil {
			return err
		}
		f.Exposure = append(f.Exposure, attack)
	}
	return nil
}

// attackSizes are 1, 2, 3, 4, 5, 10, 20, 50 and so on, and last the most.
func attackSizes(most int) []int {
	sizes := []int{1, 2, 3, 4, 5}
	for scale := 10; scale < min(most, 1<<24); scale *= 10 {
		sizes = append(sizes, scale, 2*scale, 5*scale)
	}
	return append(slices.DeleteFunc(sizes, func(size int) bool { return size >= most }), most)
}

// attackAtRandom averages the objective over seeded draws of the other side's new links. A larger
// network gets fewer draws.
func (j *job) attackAtRandom(calm *netsway.Problem, links int, judge func(*netsway.Problem) (*netsway.Plan, error)) (mean float64, err error) {
	draws := min(20, max(3, tuning.AttackDrawEntries/(calm.Graph.Nodes()+calm.Graph.Edges())))
	for draw := range uint64(draws) {
		p := *calm
		theirs := &p.Opponent
		if p.Side == netsway.OpponentSide {
			theirs = &p.Ours
		}
		had := len(*theirs)
		linked := list.Once(slices.Concat(*theirs, p.RandomNodes(had+min(links, p.Graph.Nodes()), j.options.Seed+draw<<32)))
		*theirs = linked[:had+min(links, len(linked)-had)]
		plan, err := judge(&p)
		if err != nil {
			return 0, err
		}
		mean += plan.Objective.Value / float64(draws)
	}
	return mean, nil
}
