package verdict

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/findings"
	"github.com/netsway/netsway/internal/problem/lever"
	"github.com/netsway/netsway/internal/store"
)

// undermining has the codes of the notes that must be read before the plan is. The value is true
// if such a note quotes nothing from the data, so that an anonymous output can have it whole.
var undermining = map[string]bool{
	// The search was cut short, or the answer is not to the question that was meant.
	"time-limit": true, "no-time": true, "interrupted": true, "goal-unreachable": true, "new-default": false, "nothing-gains": true, "input-changed": false,
	"other-lever": false, "quota-broken": false, "targets-not-eligible": false, "group-emptied": false, "ambiguous-name": false,

	// The scenarios test less than they seem to.
	"same-scenario": true, "nothing-to-hedge": true, "weak-bests": true,

	// The outcome follows from a setting, and not from the network.
	"guessed-stubbornness": true, "already-won": true, "easy-gain": true, "innate-unused": true, "heavy-link": true,
	"defenceless": true, "unit-costs": true, "blank-cells": false, "not-in-data": false, "beyond-limit": true,

	// The data may not be what its owner thinks.
	"edge-count": false, "edge-count-differs": false, "entry-count": false, "size-line-differs": false, "ids-may-be-rounded": false,
	"hyperedges": false, "signs-ignored": false, "repeated-node": false, "matrix-codes": false, "missing-value-as-node": false,
	"unmatched-names": false, "lookalike-ids": false, "groups-spelt-apart": false, "table-of-ties": false,
	"respelt-ids": false, "relations-merged": true,
}

// Undermines reports whether a note is part of the verdict.
func Undermines(note *message.Message) bool {
	_, listed := undermining[note.Code]
	return listed
}

// QuotesNoData reports whether a note that undermines the plan can be shown to anyone.
func QuotesNoData(note *message.Message) bool { return undermining[note.Code] }

// Cautions returns all that undermines the answer, each once.
func Cautions(f *findings.Findings) []*message.Message {
	return slices.Concat(gravest(f.Notes), fragility(f), caveats(f.Plan))
}

func gravest(notes []*message.Message) []*message.Message {
	return message.Once(slices.DeleteFunc(slices.Clone(notes), func(note *message.Message) bool { return !Undermines(note) }))
}

func cautionSentences(cautions []*message.Message, style message.Style) []string {
	texts := message.Sentences(cautions, style)
	for i, text := range texts {
		texts[i] = "Caution: " + text + "."
	}
	return texts
}

// cutShort reports whether the search for the plan itself did not run to its end.
func cutShort(f *findings.Findings) bool {
	return f.Stopped || hasNote(f.Plan, "time-limit")
}

func hasNote(plan *netsway.Plan, code string) bool {
	return slices.ContainsFunc(plan.Notes, func(note *message.Message) bool { return note.Code == code })
}

// fragility warns of a goal that the plan misses, as it is or in the trials.
func fragility(f *findings.Findings) []*message.Message {
	if !f.Plan.MeetsGoal() {
		return []*message.Message{message.New("goal-missed", "the plan does not reach its goal")}
	}
	if _, byGoal := f.Plan.Limit.Goal(); !byGoal || f.Robustness == nil || lostTrials(f.Robustness) == 0 {
		return nil
	}
	return []*message.Message{message.New("goal-fragile", "with slightly different data, the plan missed its goal in %s of %s",
		wording.Int(lostTrials(f.Robustness)), wording.Count(len(f.Robustness.Trials), "trial", "trials"))}
}

// caveats says where a plan leans on people whose ties or columns are guesses.
func caveats(plan *netsway.Plan) []*message.Message {
	p := plan.Problem
	var silent, unnamed, inferred, guessed []int // those who did not answer, by what is known of them
	unlisted := list.Set(p.Unlisted)
	for _, v := range p.Nonrespondents {
		switch {
		case p.Graph.Degree(v) > 0 && unlisted[v]:
			guessed = append(guessed, v)
		case p.Graph.Degree(v) > 0:
			inferred = append(inferred, v)
		case len(store.Of(p.Graph).In().Row(v)) > 0:
			silent = append(silent, v)
		default:
			unnamed = append(unnamed, v)
		}
	}
	effect := "They only seem to listen to nobody, which makes them look easy to win, so the outcome and any proof are for a network that is wrong"
	if p.Arcs == netsway.Influences || !lever.Named(p.Lever).WinsOver {
		effect = "Their own ties are missing, so the outcome and any proof are for a network that is wrong"
	}
	var found []*message.Message
	if who := leansOn(plan, silent); who != "" {
		found = append(found, message.New("targets-did-not-answer", "%s did not answer. %s", who, effect).
			Try("get their answers, or plan again with {nonresponse=reciprocate}"))
	}
	if who := leansOn(plan, unnamed); who != "" {
		found = append(found, message.New("targets-unknown", "%s did not answer, and nobody named them, so none of their ties is known", who).
			Try("get their answers, or rule them out with {exclude}"))
	}
	if who := leansOn(plan, inferred); who != "" {
		found = append(found, message.New("targets-ties-inferred", "%s did not answer, so their ties are inferred from who named them", who).
			Try("ask them before you rely on them"))
	}
	if who := leansOn(plan, guessed); who != "" {
		found = append(found, message.New("targets-ties-inferred", "%s did not answer, so their ties are inferred from who named them, and their other figures are defaults", who).
			Try("ask them before you rely on them"))
	}
	if who := leansOn(plan, onlyUnlisted(p)); who != "" {
		found = append(found, message.New("targets-unlisted", "the table of people has no row for %s, so the plan rests on default figures for them", who).
			Try("add their rows with {nodes}, or rule them out with {exclude}"))
	}
	if n := unvalued(p); n > 0 {
		found = append(found, message.New("values-unlisted", "the table of people has no row for %s, so each has a value of 1", people(n)).
			Try("add their rows with {nodes}"))
	}
	return found
}

// onlyUnlisted lists those who have no row, apart from the nonrespondents, of whom that goes without saying.
func onlyUnlisted(p *netsway.Problem) []int {
	silent := list.Set(p.Nonrespondents)
	return slices.DeleteFunc(slices.Clone(p.Unlisted), func(v int) bool { return silent[v] })
}

// unvalued counts those whose value is only the default, where others have their own.
func unvalued(p *netsway.Problem) int {
	return list.Count(p.Unlisted, func(v int) bool { return p.Value != nil && p.Value[v] == 1 })
}

// leansOn words the targets that are among some nodes, as in "2 of the 5 targets (Ann and Bo,
// with 60% of the gain)". It is "" if none is. A pair counts if either of its people does.
func leansOn(plan *netsway.Plan, nodes []int) string {
	const mostNamed = 3
	among := list.Set(nodes)
	var names []string
	count, gain, total := 0, 0.0, 0.0
	for _, target := range plan.Targets {
		total += target.ObjectiveGain
		if among[target.Node] || among[target.To] {
			count, gain = count+1, gain+target.ObjectiveGain
		}
		for _, v := range []int{target.Node, target.To} {
			if name := Name(plan.Problem, v); among[v] && len(names) <= mostNamed && !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	if count == 0 {
		return ""
	}
	if len(names) > mostNamed {
		names[mostNamed] = "others"
	}
	details := []string{wording.List(names, "and")}
	if share := gain / total; count < len(plan.Targets) && share >= 0.005 && share <= 1 {
		details = append(details, fmt.Sprintf("with %.0f%% of the gain", math.Round(100*share)))
	}
	return portion(count, len(plan.Targets), plan.Problem.LeverInUse().OnPairs()) + " (" + strings.Join(details, ", ") + ")"
}

func portion(count, of int, pairs bool) string {
	noun, someone := "target", ""
	if pairs {
		noun, someone = "pair", "someone in "
	}
	switch {
	case of == 1:
		return someone + "the " + noun
	case count == of:
		return someone + "all " + wording.Int(of) + " " + noun + "s"
	}
	return someone + wording.Int(count) + " of the " + wording.Int(of) + " " + noun + "s"
}
