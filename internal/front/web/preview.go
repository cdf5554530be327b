package web

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/show/verdict"
	"github.com/netsway/netsway/internal/store"
)

const (
	previewRows    = 5
	previewColumns = 300
	mostGroups     = 60 // of an attribute, for a quota
)

// preview is what was understood of a project's files.
type preview struct {
	Sheets     []sheet        `json:"sheets"`
	Summary    string         `json:"summary"`  // "" if they could not be read
	Instance   string         `json:"instance"` // one person's ties in words, by which to check their direction
	Survey     bool           `json:"survey"`
	Attributes []attribute    `json:"attributes"`
	Notes      []note         `json:"notes"`
	First      map[string]any `json:"first"` // options that make a first question
}

// sheet is the top of a table.
type sheet struct {
	File     string     `json:"file"`
	OfPeople bool       `json:"ofPeople"`
	Parts    []string   `json:"parts"` // a workbook's sheets
	Part     string     `json:"part"`  // the one that was asked for, if any
	Columns  []column   `json:"columns"`
	Rows     [][]string `json:"rows"`
}

type column struct {
	Heading   string `json:"heading"`
	Question  string `json:"question"`
	Reference string `json:"reference"` // by which an option names it
	Role      string `json:"role"`
}

type attribute struct {
	Name   string   `json:"name"`
	Values []string `json:"values"` // none if there are too many to choose from
}

// preview sends the tables even if they cannot be read as a network, so that they can be corrected.
func (s *Server) preview(ctx context.Context, c *call, out *stream) error {
	p := &c.Project
	b, err := s.shelf.benchFor(p)
	if err != nil {
		return err
	}
	out.send("progress", map[string]any{"stage": "reading " + p.Network})
	shown := preview{Sheets: []sheet{}, Attributes: []attribute{}}
	ties, people, err := b.session.Preview(ctx, p.read(), previewRows)
	if err != nil {
		return err // a field holds nonsense, and the page keeps the tables that it has
	}
	if ties != nil && ties.Columns != nil {
		shown.Sheets, shown.Survey = append(shown.Sheets, s.sheetOf(ctx, ties, p, p.Network, false)), ties.Format == "nominations"
	}
	if people != nil {
		shown.Sheets = append(shown.Sheets, s.sheetOf(ctx, people, p, fmt.Sprint(p.Options["nodes"]), true))
	}
	scene, notes, err := b.session.Pose(ctx, p.read())
	shown.Notes = notesOf(notes, p)
	if err == nil {
		shown.describe(scene.Problem)
	}
	out.send("preview", shown)
	return err
}

func (s *Server) sheetOf(ctx context.Context, table *graphio.Preview, p *Project, path string, ofPeople bool) sheet {
	t := sheet{File: path, OfPeople: ofPeople, Rows: [][]string{}, Columns: []column{}}
	if colon := strings.LastIndexByte(path, ':'); p.Files[path] == "" && colon > 0 {
		t.File, t.Part = path[:colon], path[colon+1:]
	}
	contents, _ := s.shelf.contents(p) // the bench has them
	t.Parts = sheetNames(ctx, t.File, contents[t.File])
	for i, c := range table.Columns[:min(len(table.Columns), previewColumns)] {
		isTwin := func(other graphio.PreviewColumn) bool { return other.Heading == c.Heading }
		reference := c.Heading
		if _, notNumber := strconv.Atoi(reference); reference == "" || notNumber == nil || strings.ContainsAny(reference, `,:"`) || slices.ContainsFunc(table.Columns[:i], isTwin) {
			reference = strconv.Itoa(i + 1)
		}
		t.Columns = append(t.Columns, column{cmp.Or(c.Heading, "Column "+reference), c.Question, reference, roleOf(c, p, ofPeople)})
	}
	for _, row := range table.Rows {
		t.Rows = append(t.Rows, row[:len(t.Columns)])
	}
	return t
}

// roleOf is the choice in a column's menu.
func roleOf(c graphio.PreviewColumn, p *Project, ofPeople bool) string {
	if c.Use != "attribute" {
		role, renamed := map[string]string{"respondent": "source", "group": "within"}[c.Use]
		if renamed {
			return role
		}
		return c.Use
	}
	roles, _ := p.Options["column"].(map[string]any)
	for _, role := range graphio.NodeColumns() {
		if heading, given := roles[role].(string); strings.EqualFold(heading, c.Heading) && given || !given && !ofPeople && isOwnRole(role, c.Heading) {
			return role
		}
	}
	if groups, _ := p.Options["by"].([]any); slices.Contains(groups, any(c.Heading)) {
		return "group"
	}
	return ""
}

// isOwnRole reports whether a survey's column plays a role by its heading alone.
func isOwnRole(role, heading string) bool {
	return strings.EqualFold(role, heading) && !slices.Contains([]string{"id", "accepts", "susceptibility"}, role)
}

// sheetNames is empty unless the file is a workbook.
func sheetNames(ctx context.Context, name string, content []byte) []string {
	if !bytes.HasPrefix(content, []byte("PK")) {
		return []string{}
	}
	file, err := input.New(ctx, bytes.NewReader(content), name, input.Options{})
	if err != nil {
		return []string{}
	}
	defer file.Close()
	if file.Kind != input.Excel {
		return []string{}
	}
	book, err := excelize.OpenReader(file.Data)
	if err != nil {
		return []string{}
	}
	defer book.Close()
	return book.GetSheetList()
}

func (shown *preview) describe(p *netsway.Problem) {
	g, way := p.Graph, "mutual"
	if g.Directed() {
		way = "one-way"
	}
	shown.Summary = fmt.Sprintf("netsway found %s, with %s", wording.Count(g.Nodes(), "person", "people"), wording.Count(g.Edges(), way+" tie", way+" ties"))
	shown.Instance = instance(p)
	shown.First = map[string]any{"k": max(1, min(5, g.Nodes()/5))}
	if len(p.Opponent) == 0 && p.Stubbornness == nil {
		shown.First["stubbornness"] = 0.2 // with nothing to hold them, one link would win everyone
	}
	for _, a := range p.Attributes {
		values := groupsIn(a.Values)
		shown.Attributes = append(shown.Attributes, attribute{a.Name, values})
		if shown.First["by"] == nil && 2 <= len(values) && len(values) <= 12 && 5*len(values) <= g.Nodes() {
			shown.First["by"] = []string{a.Name}
		}
	}
}

// groupsIn returns the distinct entries that are not blank, or none if there are too many.
func groupsIn(entries []string) []string {
	seen := map[string]bool{}
	for _, entry := range entries {
		seen[entry] = true
		if len(seen) > mostGroups {
			return []string{}
		}
	}
	delete(seen, "")
	return append([]string{}, slices.Sorted(maps.Keys(seen))...)
}

// instance words the ties of the first person who listens to anyone.
func instance(p *netsway.Problem) string {
	const named = 4
	listens := store.Of(p.Graph).Out()
	if p.Arcs == netsway.Influences {
		listens = store.Of(p.Graph).In()
	}
	for v := range p.Graph.Nodes() {
		heard := listens.Row(v)
		var names []string
		for _, u := range heard[:min(len(heard), named)] {
			names = append(names, "“"+verdict.Name(p, int(u))+"”")
		}
		if len(heard) > named {
			names = append(names, wording.Int(len(heard)-named)+" more")
		}
		if names != nil {
			return fmt.Sprintf("For example, “%s” listens to %s. If that is right, go on.", verdict.Name(p, v), wording.List(names, "and"))
		}
	}
	return ""
}
