// Package models states the dense models of package reference as the planner takes them.
package models

import (
	"math"
	"slices"

	"github.com/netsway/netsway/internal/engine"
	"github.com/netsway/netsway/internal/eval/outcome"
	"github.com/netsway/netsway/internal/linalg/sparse"
	"github.com/netsway/netsway/internal/problem"
	"github.com/netsway/netsway/internal/problem/lever"
	"github.com/netsway/netsway/internal/testkit/reference"
)

// Question asks for the links, or if they weigh +Inf the recruits, that most raise a model's mean at a horizon.
func Question(m reference.Model, horizon int) *problem.Question {
	w := &sparse.Matrix{Start: []int32{0}}
	for _, row := range m.W {
		for j, weight := range row {
			if weight > 0 {
				w.Index, w.Weight = append(w.Index, int32(j)), append(w.Weight, weight)
			}
		}
		w.Start = append(w.Start, int32(len(w.Index)))
	}
	model := engine.Model{W: w, Symmetric: m.Symmetric(), Stubbornness: m.Stubbornness, Innate: m.Innate, Resistance: 1 / m.LinkWeight}
	model.Value = outcome.Weighing{Value: m.Value}.Weights(0, len(m.W))
	model.Ours, model.OursWeight = reference.Linked(m.Ours)
	model.Opponent, model.OpponentWeight = reference.Linked(m.Opponent)
	kind := lever.Recruit
	if !math.IsInf(m.LinkWeight, 1) {
		kind, model.OursWeight = lever.Link, m.LinkWeight
	}
	setup := lever.Setup{Model: model, Listeners: outcome.Listeners(model), Directed: !model.Symmetric, Message: 1}
	return problem.Question{Side: 1, Lever: kind, Setup: setup, Horizon: horizon}.OfMean()
}

// Mean is the value of some targets in that question.
func Mean(m reference.Model, horizon int, targets []int) (mean float64) {
	if horizon == 0 {
		return m.Mean(targets)
	}
	m.Ours, m.Stubbornness, m.Innate = slices.Clone(m.Ours), slices.Clone(m.Stubbornness), slices.Clone(m.Innate)
	for _, v := range targets {
		if !math.IsInf(m.LinkWeight, 1) {
			m.Ours[v] += m.LinkWeight
		} else if !math.IsInf(m.Stubbornness[v], 1) {
			m.Stubbornness[v], m.Innate[v] = m.LinkWeight, 1
		}
	}
	return outcome.Weighing{Value: m.Value}.Means(m.At(horizon))[0]
}
