// Package readtest reads small files through package graphio, for the tests of internal/read.
package readtest

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/base/message"
)

// Fixture is a file and what reading it must give.
type Fixture struct {
	Name, Text string // the name's extension is the file's
	Opts       graphio.Options
	Want       string   // as Describe writes it
	Warns      []string // a phrase from each warning, in order
	Fails      string   // a phrase from "line: message; hint"
}

// Describe lists edges (a-b) or arcs (a>b) with any weight (a-b=2), then isolated nodes.
// A label follows its id in brackets, and self-weights come last (a@2).
func Describe(g *graph.Graph) string {
	name := func(v int) string {
		if g.Label(v) != "" {
			return g.ID(v) + "(" + g.Label(v) + ")"
		}
		return g.ID(v)
	}
	var parts []string
	tied := map[int]bool{}
	for u := range g.Nodes() {
		for v, weight := range g.Neighbors(u) {
			tied[u], tied[v] = true, true
			part := name(u) + ">" + name(v)
			if !g.Directed() && u > v {
				continue
			} else if !g.Directed() {
				part = name(u) + "-" + name(v)
			}
			if g.Weighted() {
				part += fmt.Sprint("=", weight)
			}
			parts = append(parts, part)
		}
	}
	for v := range g.Nodes() {
		if !tied[v] {
			parts = append(parts, name(v))
		}
	}
	for v := range g.Nodes() {
		if weight := g.SelfWeight(v); weight != 0 {
			parts = append(parts, fmt.Sprint(g.ID(v), "@", weight))
		}
	}
	return strings.Join(parts, " ")
}

func (f Fixture) Check(t *testing.T) {
	t.Helper()
	g, notes, err := graphio.Read(t.Context(), strings.NewReader(f.Text), f.Name, f.Opts)
	f.Judge(t, g, notes, err)
}

func (f Fixture) Judge(t *testing.T, g *graph.Graph, notes graphio.Notes, err error) {
	t.Helper()
	if asked := message.Asked(err); asked != nil {
		got := asked.Error()
		for _, answer := range message.Word(err, message.Plain).Questions[0].Answers {
			got += "; " + answer.Text + " " + answer.Paste
		}
		if f.Fails == "" || !strings.Contains(got, f.Fails) {
			t.Fatalf("asked %q; want %q", got, f.Fails+f.Want)
		}
		return
	}
	if err != nil {
		refusal, ok := errors.AsType[*graphio.ParseError](err)
		if !ok || refusal.Hint() == "" {
			t.Fatalf("error without a position or remedy: %v", err)
		}
		if got := fmt.Sprintf("%d: %s; %s", refusal.Line, refusal.Msg, refusal.Hint()); f.Fails == "" || !strings.Contains(got, f.Fails) {
			t.Fatalf("refused with %q; want %q", got, f.Fails+f.Want)
		}
		return
	}
	if got := Describe(g); got != f.Want || f.Fails != "" {
		t.Fatalf("read %q as %s, warning %q; want %q", got, notes.Format, Said(notes), f.Fails+f.Want)
	}
	matches := len(Said(notes)) == len(f.Warns)
	for i := 0; matches && i < len(f.Warns); i++ {
		matches = strings.Contains(Said(notes)[i], f.Warns[i])
	}
	if !matches {
		t.Fatalf("warnings %q; want %q", Said(notes), f.Warns)
	}
}

func CheckAll(t *testing.T, fixtures []Fixture) {
	for _, f := range fixtures {
		t.Run(f.Name, f.Check)
		// Line ends and a byte-order mark must change nothing.
		for variant, text := range map[string]string{
			"CRLF": "\ufeff" + strings.ReplaceAll(f.Text, "\n", "\r\n"),
			"CR":   strings.ReplaceAll(f.Text, "\n", "\r"),
		} {
			f.Text = text
			if !t.Failed() && !strings.Contains(f.Name, "bytes") {
				t.Run(f.Name+" "+variant, f.Check)
			}
		}
	}
}

func Warns(phrases ...string) []string { return phrases }

// Said words the notes, and then the details, but for the two that say where any survey has its names.
func Said(notes graphio.Notes) []string {
	all := slices.DeleteFunc(slices.Concat(notes.Coded, notes.Details), func(note *graphio.Note) bool { return note.Code == "survey" || note.Code == "layout-flags" })
	return message.Sentences(all, message.Plain)
}

// DescribeNodes lists the columns that the table fills.
func DescribeNodes(p *graph.NodeTable) string {
	var parts []string
	for i, column := range []any{p.IDs, p.Labels, p.Value, p.Cost, p.Stubbornness, p.Innate, p.Eligible, p.Opponent, p.Ours, p.Accepts, p.Susceptibility} {
		if text := fmt.Sprint(column); text != "[]" {
			parts = append(parts, graphio.NodeColumns()[i], text)
		}
	}
	if p.OpponentChance != nil {
		parts = append(parts, "chance", fmt.Sprint(p.OpponentChance))
	}
	if p.Headings != nil {
		parts = append(parts, "other", fmt.Sprint(p.Headings, p.Other))
	}
	return strings.Join(parts, " ")
}

var Western = graphio.Options{Encoding: "windows-1252"}

// OutcomeOf words an error with its remedy and all the answers that it offers.
func OutcomeOf(err error) string {
	worded := message.Word(err, message.Plain)
	text := worded.Text + "; " + worded.Remedy
	for _, question := range worded.Questions {
		for _, answer := range question.Answers {
			text += "; " + answer.Paste
		}
	}
	return text
}

var Trusting = graphio.Options{DropNegative: true}

// CodesOf returns the codes of a refusal, or else of the notes, and the options that they propose.
func CodesOf(notes []*graphio.Note, err error) (codes string, proposed []string) {
	if err != nil {
		notes = []*graphio.Note{message.Of(err)}
	}
	var list []string
	for _, note := range notes {
		switch {
		case note.Answers != nil:
			list = append(list, note.Code+"?")
		case note.Code != "survey" && note.Code != "layout-flags" && note.Code != "other-columns":
			list = append(list, note.Code)
		}
		for _, m := range message.Mentions(note) {
			proposed = append(proposed, m.Option+"="+m.Value)
		}
	}
	return strings.Join(list, " "), proposed
}

var AsSurvey = graphio.Options{Format: "nominations"}
