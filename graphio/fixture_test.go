package graphio

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/internal/base/message"
)

// fixture is a file and what reading it must give.
type fixture struct {
	name, text string // the name's extension is the file's
	opts       Options
	want       string   // as describe writes it
	warns      []string // a phrase from each warning, in order
	fails      string   // a phrase from "line: message; hint"
}

// describe lists edges (a-b) or arcs (a>b) with any weight (a-b=2), then isolated nodes.
// A label follows its id in brackets, and self-weights come last (a@2).
func describe(g *graph.Graph) string {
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

func (f fixture) check(t *testing.T) {
	t.Helper()
	g, notes, err := Read(t.Context(), strings.NewReader(f.text), f.name, f.opts)
	f.judge(t, g, notes, err)
}

func (f fixture) judge(t *testing.T, g *graph.Graph, notes Notes, err error) {
	t.Helper()
	if asked := message.Asked(err); asked != nil {
		got := asked.Error()
		for _, answer := range message.Word(err, message.Plain).Questions[0].Answers {
			got += "; " + answer.Text + " " + answer.Paste
		}
		if f.fails == "" || !strings.Contains(got, f.fails) {
			t.Fatalf("asked %q; want %q", got, f.fails+f.want)
		}
		return
	}
	if err != nil {
		refusal, ok := errors.AsType[*ParseError](err)
		if !ok || refusal.Hint() == "" {
			t.Fatalf("error without a position or remedy: %v", err)
		}
		if got := fmt.Sprintf("%d: %s; %s", refusal.Line, refusal.Msg, refusal.Hint()); f.fails == "" || !strings.Contains(got, f.fails) {
			t.Fatalf("refused with %q; want %q", got, f.fails+f.want)
		}
		return
	}
	if got := describe(g); got != f.want || f.fails != "" {
		t.Fatalf("read %q as %s, warning %q; want %q", got, notes.Format, said(notes), f.fails+f.want)
	}
	matches := len(said(notes)) == len(f.warns)
	for i := 0; matches && i < len(f.warns); i++ {
		matches = strings.Contains(said(notes)[i], f.warns[i])
	}
	if !matches {
		t.Fatalf("warnings %q; want %q", said(notes), f.warns)
	}
}

func checkAll(t *testing.T, fixtures []fixture) {
	for _, f := range fixtures {
		t.Run(f.name, f.check)
		// Line ends and a byte-order mark must change nothing.
		for variant, text := range map[string]string{
			"CRLF": "\ufeff" + strings.ReplaceAll(f.text, "\n", "\r\n"),
			"CR":   strings.ReplaceAll(f.text, "\n", "\r"),
		} {
			f.text = text
			if !t.Failed() && !strings.Contains(f.name, "bytes") {
				t.Run(f.name+" "+variant, f.check)
			}
		}
	}
}

func warns(phrases ...string) []string { return phrases }

// said words the notes, and then the details, but for the two that say where any survey has its names.
func said(notes Notes) []string {
	all := slices.DeleteFunc(slices.Concat(notes.Coded, notes.Details), func(note *Note) bool { return note.Code == "survey" || note.Code == "layout-flags" })
	return message.Sentences(all, message.Plain)
}
