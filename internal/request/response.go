package request

import (
	"slices"
	"strings"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/request/output"
	"github.com/netsway/netsway/internal/show/digest"
	"github.com/netsway/netsway/internal/show/export"
	"github.com/netsway/netsway/internal/show/verdict"
)

// Response is all that there is to say in answer to a request. [Response.Document] gives it
// as plain data. Nothing changes it once it is made.
type Response struct {
	Request     Request // in standard form, with the files that were read
	Scene       *Scene
	Notes       []*message.Message
	Interrupted bool

	// One of these three is set.
	Findings    *verdict.Findings // by target, evaluate and compare
	Simulation  *Simulation
	Description *Description // by info

	Outcomes Outcomes // of the plan, the first of those compared, or the simulation

	options netsway.Options // that made the plan
	kept    output.Kept
}

// Outcomes are the spread and leanings of everyone, and of the groups in each column asked for.
type Outcomes struct {
	Neutral  float64
	Everyone netsway.Outcome
	By       []Grouping
}

// Grouping is the outcome for each group in a column of the node table.
type Grouping struct {
	Column string
	Groups []netsway.Outcome
}

func (r *Response) answered() bool {
	return r.Findings != nil || r.Simulation != nil || r.Description != nil
}

// Verdict returns the sentences that sum up the response, the most important first.
func (r *Response) Verdict(style message.Style) []verdict.Sentence {
	switch {
	case r.Findings != nil:
		return r.answer(style).Sentences(style)
	case r.Simulation != nil:
		return verdict.Course(r.Simulation.Course, r.Simulation.Without, onColumnsUsed(r.Notes, r.groupings()), style)
	}
	return nil
}

// Columns returns what is known of each node, starting with its id. For a plan they are
// those of the exports, less the coordinates.
func (r *Response) Columns() []graphio.Column {
	if r.Findings != nil {
		return export.Columns(r.answer(message.Plain))
	}
	p := r.Scene.Problem
	columns := []graphio.Column{{Name: "id", Values: IDs(p.Graph, allNodes(p))}}
	if s := r.Simulation; s != nil {
		columns = append(columns, graphio.Column{Name: "opinion_start", Values: s.Start},
			graphio.Column{Name: "opinion_end", Values: s.Course.Final}, graphio.Column{Name: "equilibrium", Values: s.Course.Equilibrium})
		if s.Without != nil {
			columns = append(columns, graphio.Column{Name: "opinion_without_plan", Values: s.Without.Final})
		}
	}
	return columns
}

// Answer returns what the report, the exports and the workbench are made from.
func (r *Response) Answer(style message.Style) (digest.Answer, error) {
	if r.Findings == nil {
		return digest.Answer{}, message.New("no-plan", "%s gives no plan to write", r.Request.Command).Try("ask with target, evaluate or compare")
	}
	return r.answer(style), nil
}

func (r *Response) answer(style message.Style) digest.Answer {
	f := *r.Findings
	f.Notes = slices.Concat(r.Notes, f.Notes)
	answer := digest.Answer{Findings: &f, Style: style, Groupings: r.groupings()}
	var used []string
	for _, attribute := range answer.UsedAttributes() {
		used = append(used, attribute.Name)
	}
	f.Notes = onColumnsUsed(f.Notes, used)
	return answer
}

func (r *Response) groupings() (columns []string) {
	for _, grouping := range r.Outcomes.By {
		columns = append(columns, grouping.Column)
	}
	return columns
}

// onColumnsUsed leaves out the notes that quote from a column that plays no part, as it may be private.
func onColumnsUsed(notes []*message.Message, used []string) []*message.Message {
	return slices.DeleteFunc(slices.Clone(notes), func(note *message.Message) bool {
		return note.Code == "groups-spelt-apart" && !slices.ContainsFunc(used, func(name string) bool { return slices.Contains(note.Args, any(name)) })
	})
}

// CommandLine spells a command so that a POSIX shell runs it again.
func CommandLine(args []string) string {
	special := func(r rune) bool {
		return !strings.ContainsRune("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_.,/:=@+", r)
	}
	words := []string{"netsway"}
	for _, arg := range args {
		if arg == "" || strings.ContainsFunc(arg, special) {
			arg = "'" + strings.ReplaceAll(arg, "'", `'\''`) + "'"
		}
		words = append(words, arg)
	}
	return strings.Join(words, " ")
}

// IDs returns the ids of some nodes. It is never nil.
func IDs(g *graph.Graph, nodes []int) []string {
	names := make([]string, len(nodes))
	for i, v := range nodes {
		names[i] = g.ID(v)
	}
	return names
}
