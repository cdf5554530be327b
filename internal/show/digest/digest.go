// Package digest arranges all that was found about a plan for a reader: what comes first,
// what should give pause, and the tables behind it. The report, the Excel summary and the
// workbench show the same [Digest], so none can lack a part.
package digest

import (
	"cmp"
	"slices"
	"strings"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/show/verdict"
)

// Answer is what every output is made from.
type Answer struct {
	*verdict.Findings
	Notes     []*message.Message // on the data and on the plan
	Style     message.Style      // in which they name options
	Groupings []string           // the attributes whose groups get an outcome each
	Neutral   float64            // opinions this near 0 lean neither way

	anonymous bool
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

// Digest holds each of the verdict's sentences once, but for the reasons, which are in [Answer.Targets].
type Digest struct {
	Headline string   // the plainest result
	Lead     []string // the outcome, the guarantee and the simple rule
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
	d := Digest{Headline: cmp.Or(a.headline(), verdict.Outcome(a.Plan)), Key: WordsFor(a.Plan.Problem).Meaning + " " + a.scale(), Sections: a.sections()}
	for _, sentence := range a.Sentences(a.Style) {
		section := slices.IndexFunc(d.Sections, func(s Section) bool { return s.Topic == sentence.Topic })
		switch {
		case section >= 0:
			d.Sections[section].Sentences = append(d.Sections[section].Sentences, sentence.Text)
		case sentence.Topic == verdict.OnCaveat:
			d.Cautions = append(d.Cautions, sentence.Text)
		case sentence.Topic != verdict.OnReason && sentence.Text != d.Headline:
			d.Lead = append(d.Lead, sentence.Text)
		}
		d.Bounded = d.Bounded || sentence.Topic == verdict.OnBound
	}
	d.Cautions = append(a.fragility(), d.Cautions...)
	return d
}

// Warnings words the notes, each once: those that undermine the plan, and the others.
func (a Answer) Warnings() (grave, others []string) {
	seen := map[string]bool{}
	for _, note := range a.Notes {
		switch text := message.Sentence(note, a.Style); {
		case seen[text]:
		case Undermines(note):
			grave, seen[text] = append(grave, Capitalised(text)+"."), true
		default:
			others, seen[text] = append(others, text), true
		}
	}
	return grave, others
}

// Undermines reports whether a note should be read before the plan is.
func Undermines(note *message.Message) bool {
	return slices.Contains([]string{
		"unreachable", "already-won", "input-changed", "interrupted", "easy-gain", "nothing-gains", "innate-unused",
		"heavy-link", "defenceless", "quota-broken", "time-limit",
	}, note.Code)
}

// Capitalised has a note start as a sentence does, unless it starts with a file's name.
func Capitalised(text string) string {
	if word, _, _ := strings.Cut(text, " "); word == "" || word == "netsway" || strings.Trim(word, "abcdefghijklmnopqrstuvwxyz,-") != "" {
		return text
	}
	return strings.ToUpper(text[:1]) + text[1:]
}

// Name is what to call a person.
func Name(p *netsway.Problem, v int) string { return cmp.Or(p.Graph.Label(v), p.Graph.ID(v)) }

// Plainly returns the answer that a bare plan is, with some notes before its own.
func Plainly(plan *netsway.Plan, notes ...*message.Message) Answer {
	return Answer{
		Findings: &verdict.Findings{Plan: plan}, Notes: slices.Concat(notes, plan.Notes), Style: message.Plain, Neutral: netsway.DefaultNeutral,
	}
}
