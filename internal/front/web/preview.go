package web

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/front/web/project"
	"github.com/netsway/netsway/internal/request"
	"github.com/netsway/netsway/internal/show/verdict"
)

const (
	previewRows    = 5
	previewColumns = 300
	mostGroups     = 60 // of an attribute, for a quota
)

// preview is what was understood of a project's files.
type preview struct {
	Sheets     []sheet     `json:"sheets"`
	Summary    string      `json:"summary"`  // "" if they could not be read
	Instance   string      `json:"instance"` // one person's ties in words, by which to check their direction
	Survey     bool        `json:"survey"`   // or other data in which some did not answer
	Attributes []attribute `json:"attributes"`
	Notes      []note      `json:"notes"`
}

// sheet is the top of a table, or the attributes of a graph file.
type sheet struct {
	Key     string     `json:"key"` // the option that names it, or "" for the network
	File    string     `json:"file"`
	Parts   []string   `json:"parts"` // a workbook's sheets, or an archive's members
	Part    string     `json:"part"`  // the one that is read
	Menu    []choice   `json:"menu"`  // the roles that its columns can have
	Columns []column   `json:"columns"`
	Rows    [][]string `json:"rows"`

	IsGraph bool     `json:"isGraph"` // the columns are then the attributes of its people
	Weights []string `json:"weights"` // the attributes of its ties that hold numbers
	Weight  string   `json:"weight"`  // the one that is their strength

	table *graphio.Preview
}

func (s *sheet) isSurvey() bool { return s.table.Format == "nominations" }

type column struct {
	Heading  string `json:"heading"`
	Question string `json:"question"`
	Role     string `json:"role"`
	Words    string `json:"words"` // for its role, which may be one that only the reader gives
}

type attribute struct {
	Name   string   `json:"name"`
	Groups int      `json:"groups"` // how many different entries it has
	Values []string `json:"values"` // none if there are too many to choose from
}

// preview sends the tables even if they cannot be read as a network, so that they can be corrected.
func (s *Server) preview(ctx context.Context, c *call, out *stream) error {
	p := c.project
	out.send("progress", map[string]any{"stage": "reading " + p.Network})
	sheets, err := c.bench.sheets(ctx, p)
	if err != nil {
		return err // a field holds nonsense, and the page keeps the tables that it has
	}
	shown := preview{Sheets: sheets, Attributes: []attribute{}, Survey: len(sheets) > 0 && sheets[0].isSurvey()}
	scene, notes, err := c.bench.session.Pose(ctx, readRequest(p))
	shown.Notes = notesOf(notes, p.Options)
	if err == nil {
		shown.describe(scene)
	}
	out.send("preview", shown)
	return err
}

// sheets returns the network's table and that of the people, where they can be opened.
func (b *bench) sheets(ctx context.Context, p *project.Project) ([]sheet, error) {
	ties, table, err := b.session.Preview(ctx, readRequest(p), previewRows)
	if err != nil {
		return nil, err
	}
	sheets := []sheet{}
	if ties != nil {
		switch ties.Format {
		case "":
			markPointedAt(ties, &p.Question)
		case "matrix":
			markAsRoster(ties)
		}
		sheets = append(sheets, sheetOf(ties, p, "", p.Network, b.isMutual(ctx, p)))
	}
	if table != nil {
		sheets = append(sheets, sheetOf(table, p, "nodes", p.Text("nodes"), false))
	}
	return sheets, nil
}

// isMutual reports whether the ties are read as mutual. Until that is settled, they are not
// shown to run one way.
func (b *bench) isMutual(ctx context.Context, p *project.Project) bool {
	if all, err := b.people(ctx, p); err == nil {
		return !all.Graph.Directed()
	}
	return p.Options["directed"] != true
}

func sheetOf(table *graphio.Preview, p *project.Project, key, path string, mutual bool) sheet {
	s := sheet{
		Key: key, Parts: append([]string{}, table.Parts...), Columns: []column{}, Rows: [][]string{}, table: table,
		IsGraph: table.Columns == nil, Weights: append([]string{}, table.TieAttributes...), Weight: table.Weight,
	}
	s.File, s.Part = p.Split(path)
	s.Part = cmp.Or(table.Part, s.Part)
	columns := slices.Clone(table.Columns)
	for _, name := range table.NodeAttributes {
		if s.IsGraph {
			columns = append(columns, graphio.PreviewColumn{Heading: name, Use: "attribute"})
		}
	}
	for i, c := range columns[:min(len(columns), previewColumns)] {
		role := roleOf(c, &s, p, mutual)
		s.Columns = append(s.Columns, column{cmp.Or(c.Heading, "Column "+strconv.Itoa(i+1)), c.Question, role, roleInWords(role)})
	}
	for _, row := range table.Rows {
		s.Rows = append(s.Rows, row[:len(s.Columns)])
	}
	s.Menu = menuOf(&s)
	return s
}

func (shown *preview) describe(scene *request.Scene) {
	all := people{scene.Problem}
	g, way, groups := all.Graph, "mutual", ""
	if g.Directed() {
		way = "one-way"
	}
	if source := scene.Source.Notes; source.Groups > 0 {
		groups = fmt.Sprintf(" in %s by %s", wording.Count(source.Groups, "group", "groups"), source.Within)
	}
	shown.Summary = fmt.Sprintf("netsway found %s%s, with %s", wording.Count(g.Nodes(), "person", "people"), groups, wording.Count(g.Ties(), way+" tie", way+" ties"))
	shown.Instance, shown.Survey = all.instance(), shown.Survey || len(all.Nonrespondents) > 0
	for _, a := range all.Attributes {
		shown.Attributes = append(shown.Attributes, attributeOf(a.Name, a.Values))
	}
}

func attributeOf(name string, entries []string) attribute {
	seen := list.Set(entries)
	delete(seen, "")
	a := attribute{name, len(seen), []string{}}
	if len(seen) <= mostGroups {
		a.Values = append(a.Values, slices.Sorted(maps.Keys(seen))...)
	}
	return a
}

// instance words the ties of the first person who gave any.
func (all people) instance() string {
	const named = 4
	for v := range all.Graph.Nodes() {
		heard := all.listensTo(v)
		if len(heard) == 0 || slices.Contains(all.Nonrespondents, v) {
			continue
		}
		var names []string
		for _, u := range heard[:min(len(heard), named)] {
			names = append(names, "“"+verdict.Name(all.Problem, int(u))+"”")
		}
		if len(heard) > named {
			names = append(names, wording.Int(len(heard)-named)+" more")
		}
		both := ""
		if !all.Graph.Directed() {
			both = ", who listen in return"
		}
		return fmt.Sprintf("For example, “%s” listens to %s%s. If that is right, go on.", verdict.Name(all.Problem, v), wording.List(names, "and"), both)
	}
	return ""
}
