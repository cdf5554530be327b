package eval

import (
	"context"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/engine"
	"github.com/netsway/netsway/internal/eval/outcome"
	"github.com/netsway/netsway/internal/problem"
	"github.com/netsway/netsway/internal/problem/lever"
	"github.com/netsway/netsway/internal/problem/objective"
)

// Answer keeps a list of replies for each question. A plan is judged against the worst of them, which is
// never below its true worst case: so a bound stays a bound as the list grows.
func (g *general) Answer(ctx context.Context, plan []int, solve Solver) (Evaluator, float64, error) {
	parts, lower, grown := make([]*expectation, len(g.parts)), math.Inf(1), false
	for i, e := range g.parts {
		parts[i] = new(*e)
		parts[i].patterns = nil
		for _, theirs := range e.theirQuestions(plan) {
			reply, upper, err := solve(theirs, e.Reply)
			if err != nil {
				return nil, 0, err
			}
			lower = min(lower, (-upper-e.Offset)*e.Scale)
			known := slices.DeleteFunc(slices.Clone(parts[i].replies), func(nodes []int) bool { return nodes == nil })
			if !slices.ContainsFunc(known, func(other []int) bool { return problem.SameSet(reply, other) }) {
				parts[i].replies, grown = append(known, append([]int{}, reply...)), true
			}
		}
	}
	if !grown {
		return g, lower, nil
	}
	next, err := g.of(ctx, parts)
	return next, lower, err
}

// theirQuestions returns the other side's problem after a plan, if it replies: one for each mean of the
// objective, as it need lower only one of them. Our moves are its background.
func (e *expectation) theirQuestions(plan []int) (questions []*problem.Question) {
	if e.Reply == 0 {
		return nil
	}
	ours, weighing := e.changes(plan), e.weighing
	base := problem.Question{
		Graph: e.Graph, Side: -e.Side, Lever: lever.Link, Horizon: e.Horizon,
		Setup: lever.Setup{Model: outcome.Flipped(e.Model), Listeners: e.Listeners, Message: 1},
	}.OfMean()
	if removed := outcome.Removed(ours.certain); len(removed) > 0 {
		base.Eligible = slices.Repeat([]bool{true}, e.Nodes())
		for _, v := range removed {
			base.Eligible[v] = false
		}
	}
	shaped, isShaped := e.Function.(objective.Shaped)
	if !isShaped && e.Horizon == 0 && len(ours.uncertain) == 0 {
		// The plan becomes part of the model, which leaves the paper's own question.
		base.Model, weighing = outcome.Flipped(e.modelWith(ours.certain)), weighing.After(ours.certain)
		if base.Model.W != e.Model.W {
			base.Listeners = outcome.Listeners(base.Model)
		}
	} else {
		for _, c := range append(ours.uncertain, problem.Chance{Probability: 1, Changes: ours.certain}) {
			c.Changes = outcome.Opposed(c.Changes)
			base.Background = append(base.Background, c)
		}
	}
	if isShaped {
		base.Objective, base.Function = e.Objective, objective.Adverse(shaped)
		return []*problem.Question{base}
	}
	for _, mean := range e.Function.Means() {
		q := *base
		if mean > 0 {
			q.Model.Value = weighing.Weights(mean, e.Nodes())
		}
		if mean == 0 || slices.Max(e.weighing.After(ours.certain).Weights(mean, e.Nodes())) > 0 { // else the plan removes the whole group
			questions = append(questions, &q)
		}
	}
	return questions
}

// modelWith returns the model with some changes made. Links at our own opinion stay links, so
// that the engine can share the solves of the model without them.
func (e *expectation) modelWith(changes []outcome.Change) engine.Model {
	model := e.Model
	if !e.Lever.Links || !e.PullsOnMeans() {
		model, _ = outcome.Apply(model, changes, nil)
		return model
	}
	for _, link := range changes {
		model.Ours = append(slices.Clip(model.Ours), link.Node)
	}
	model.Ours = problem.Distinct(model.Ours)
	return model
}
