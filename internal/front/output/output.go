// Package output is how every front end shows a response: as sentences, as JSON, or in files. It has the
// request do any solves that a file needs beyond the plan, hides the names if asked to, and hands the finished
// figures to the packages under show.
package output

import (
	"slices"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/request"
	"github.com/netsway/netsway/internal/show/digest"
	"github.com/netsway/netsway/internal/show/export"
	"github.com/netsway/netsway/internal/show/page"
	"github.com/netsway/netsway/internal/show/verdict"
)

// Writer shows one response.
type Writer struct {
	*request.Response
	Style    message.Style
	Drawings *page.Drawings
	Progress func(netsway.Progress) // may be nil

	Title, Command, Version string // that a report gives
	Anonymize               bool
	InWords                 bool // headings are plain words, and not keys
	Field                   export.Field
	Punctual                bool     // files do without the reasons if the time limit left no time for them
	AlsoRead                []string // inputs that the request does not name, such as the file that held it
}

// For returns a writer whose report names the network and gives the request as a command line.
func For(r *request.Response, style message.Style) Writer {
	return Writer{Response: r, Style: style, Drawings: new(page.Drawings), Title: r.Scene.Name, Command: request.CommandLine(r.Request.Arguments())}
}

// Verdict returns the sentences that sum up the response, the most important first.
func (o Writer) Verdict() []verdict.Sentence {
	switch {
	case o.Findings != nil:
		return verdict.Sentences(o.Answer().Findings, o.Style)
	case o.Simulation != nil:
		return verdict.Course(o.Simulation.Course, o.Simulation.Without, onColumnsUsed(o.Notes, o.groupings()), o.Style)
	}
	return nil
}

// Columns returns what is known of each node, starting with its id. For a plan they are
// those of the exports, less the coordinates.
func (o Writer) Columns() []graphio.Column {
	if o.Findings != nil {
		return export.Columns(o.Answer())
	}
	columns := request.People(o.Scene.Problem)[:1]
	if s := o.Simulation; s != nil {
		columns = append(columns, graphio.Column{Name: "opinion_start", Values: s.Start},
			graphio.Column{Name: "opinion_end", Values: s.Course.Final}, graphio.Column{Name: "equilibrium", Values: s.Course.Equilibrium})
		if s.Without != nil {
			columns = append(columns, graphio.Column{Name: "opinion_without_plan", Values: s.Without.Final})
		}
	}
	return columns
}

// Answer returns what the report, the exports and the workbench are made from. The response must have findings.
func (o Writer) Answer() digest.Answer {
	answer := digest.Answer{Findings: new(*o.Findings), Style: o.Style, Groupings: o.groupings(), InWords: o.InWords}
	used := list.Map(answer.UsedAttributes(), func(attribute netsway.Attribute) string { return attribute.Name })
	answer.Notes = onColumnsUsed(slices.Concat(o.Notes, answer.Notes), used)
	return answer
}

func (o Writer) groupings() []string {
	return list.Map(o.Outcomes.By, func(by request.Grouping) string { return by.Column })
}

// onColumnsUsed leaves out the notes that quote from a column that plays no part, as it may be private.
func onColumnsUsed(notes []*message.Message, used []string) []*message.Message {
	return slices.DeleteFunc(slices.Clone(notes), func(note *message.Message) bool {
		return note.Code == "groups-spelt-apart" && !slices.ContainsFunc(used, func(name string) bool { return slices.Contains(note.Args, any(name)) })
	})
}
