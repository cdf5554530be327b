package cli

import (
	"slices"
	"strconv"
	"strings"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/show/verdict"
	"github.com/netsway/netsway/internal/store"
)

// aimHeading heads a column of the objective's values.
func aimHeading(plan *netsway.Plan) string {
	if plan.Reply != nil {
		return verdict.Aim(plan) + " after reply"
	}
	return verdict.Aim(plan)
}

func targetTable(plan *netsway.Plan) *textTable {
	p, digits := plan.Problem, verdict.ScoreDigits(plan)
	heading, listeners := "ties", store.Of(p.Graph).Out()
	second := "and"
	if !p.Graph.Symmetric() {
		heading = "listeners"
		if p.Arcs == netsway.Follows {
			listeners = store.Of(p.Graph).In()
		}
	}
	if p.Graph.Directed() {
		second = "listens to"
	}
	t := newTable("rllllrrrrl", "#", "target", "label", second, "label", heading, "cost", "gain", aimHeading(plan), "note")
	value := plan.Objective.Before
	for i, target := range plan.Targets {
		var ties, cost, toLabel, notes string
		if target.ToID == "" {
			ties, notes = wording.Int(len(listeners.Row(target.Node))), targetNotes(plan, target.Node)
		} else {
			toLabel = labelOf(p.Graph, target.To)
		}
		if p.Cost != nil {
			cost = wording.Amount(target.Cost)
		}
		value += target.ObjectiveGain
		t.add(strconv.Itoa(i+1), target.ID, labelOf(p.Graph, target.Node), target.ToID, toLabel, ties, cost,
			verdict.Change(plan, target.ObjectiveGain, digits), verdict.Figure(plan, value, digits), notes)
	}
	return t
}

func targetNotes(plan *netsway.Plan, v int) string {
	p := plan.Problem
	rival, rivals := "the opponent's", p.Opponent
	if p.Side == netsway.OpponentSide {
		rival, rivals = "ours", p.Ours
	}
	var notes []string
	if slices.Contains(p.Agreed, v) {
		notes = append(notes, "agreed")
	}
	if slices.Contains(rivals, v) {
		notes = append(notes, "also "+rival)
	}
	if standing := plan.Standing[v]; standing != netsway.Listening {
		notes = append(notes, standing.String())
	}
	return strings.Join(notes, "; ")
}

func exposureTable(f *verdict.Findings) *textTable {
	digits := wording.Decimals(f.Plan.Objective.Value - f.Exposure[0].Worst.Objective.Value)
	t := newTable("rrrl", "hostile links", "at random", "worst found", "through")
	for _, attack := range f.Exposure {
		through := ""
		if attack.Worst.Reply != nil {
			through = namesText(f.Plan.Problem.Graph, attack.Worst.Reply.Targets)
		}
		t.add(wording.Int(attack.Links), verdict.Figure(f.Plan, attack.Random, digits), verdict.Figure(f.Plan, attack.Worst.Objective.Value, digits), through)
	}
	return t
}
