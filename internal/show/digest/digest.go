// Package digest arranges all that was found about a plan for a reader: what comes first,
// what should give pause, and the tables behind it. The report, the Excel summary and the
// workbench show the same [Digest], so none can lack a part.
package digest

import (
	"slices"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/findings"
	"github.com/netsway/netsway/internal/problem/objective"
	"github.com/netsway/netsway/internal/show/verdict"
)

// Answer is what every output is made from.
type Answer struct {
	*findings.Findings
	Style     message.Style // in which notes name options
	Groupings []string      // the attributes whose groups get an outcome each

	// InWords heads netsway's own columns in plain words, for readers who never meet its keys.
	InWords bool

	// Order is set if the answer is anonymous. Whoever lists people must then keep to it, since the
	// nodes' own order is that of their real names, and must leave out what was given of each person.
	Order []int
}

// Check refuses a plan that did not come whole from package netsway.
func Check(plan *netsway.Plan) error {
	const remedy = "pass a plan from netsway.Target or netsway.Evaluate"
	if plan == nil || plan.Problem == nil || plan.Problem.Graph == nil {
		return message.New("no-plan", "there is no plan to report").Try(remedy)
	}
	if n := plan.Problem.Graph.Nodes(); len(plan.Before) != n || len(plan.After) != n || len(plan.Standing) != n {
		return message.New("no-plan", "the plan does not have an opinion for each of its %d nodes", n).Try(remedy)
	}
	return nil
}

// Digest holds each of the verdict's sentences once. The reasons are in [Answer.Targets].
type Digest struct {
	Headline string   // whom to approach, and how that compares
	Lead     []string // the main assumptions, the outcome, the guarantee and the simple rule
	Cautions []string // what undermines the plan
	Key      string   // what one move of the plan is, and how to read opinions
	Sections []Section
	Bounded  bool // the lead says how much better a plan could be, or that nobody knows
}

// Section is a finding beyond the plan itself.
type Section struct {
	Topic     verdict.Topic
	Title     string
	Intro     string
	Table     Table
	Sentences []string
}

// Digest puts each sentence in its place. One on a topic that has no section joins the lead.
func (a Answer) Digest() Digest {
	c := verdict.ContrastOf(a.Plan)
	d := Digest{Headline: verdict.Headline(a.Findings), Lead: []string{a.mainAssumptions()}, Key: a.key(c), Sections: a.sections(c)}
	compared := 1 // the lead's sentences up to the last on the plan's rivals
	for _, sentence := range verdict.Sentences(a.Findings, a.Style) {
		section := slices.IndexFunc(d.Sections, func(s Section) bool { return s.Topic == sentence.Topic })
		switch {
		case section >= 0:
			d.Sections[section].Sentences = append(d.Sections[section].Sentences, sentence.Text)
		case sentence.Topic == verdict.OnCaveat:
			d.Cautions = append(d.Cautions, sentence.Text)
		case sentence.Text != d.Headline:
			d.Lead = append(d.Lead, sentence.Text)
		}
		if sentence.Topic == verdict.OnBound || sentence.Topic == verdict.OnBaseline {
			d.Bounded, compared = d.Bounded || sentence.Topic == verdict.OnBound, len(d.Lead)
		}
	}
	if brief := a.scenariosInBrief(); brief != "" {
		d.Lead = slices.Insert(d.Lead, compared, brief)
	}
	return d
}

// key says how to read the figures.
func (a Answer) key(c verdict.Contrast) string {
	text := "Opinions run from −1, the opponent’s, to +1, ours. Someone leans to a side if more than " + wording.Amount(a.Neutral) + " towards it."
	if !c.Objective.IsMean && c.Objective.Unit != objective.Amount { // the verdict defines those
		text += " " + c.Objective.Definition
	}
	if len(a.Plan.Targets) == 0 {
		return text
	}
	return c.Lever.Meaning + " " + text
}

// Groups returns the outcome for each group of an attribute, which the problem must have.
func (a Answer) Groups(attribute string) []netsway.Outcome {
	groups, _ := a.Plan.OutcomeBy(attribute, a.Neutral) // it fails only for an unknown attribute
	return groups
}

// OtherNotes words the notes that are not in the verdict, each once.
func (a Answer) OtherNotes() []string {
	return list.Once(message.Sentences(slices.DeleteFunc(slices.Clone(a.Notes), verdict.Undermines), a.Style))
}

// Plainly returns the answer that a bare plan is, with some notes before its own.
func Plainly(plan *netsway.Plan, notes ...*message.Message) Answer {
	return Answer{Findings: &findings.Findings{Plan: plan, Notes: slices.Concat(notes, plan.Notes), Neutral: netsway.DefaultNeutral}, Style: message.Plain}
}
