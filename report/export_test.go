package report

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"math"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/internal/base/spreadsheet"
	"github.com/netsway/netsway/internal/front/output"
	"github.com/netsway/netsway/internal/request"
	"github.com/netsway/netsway/internal/show/chart"
	"github.com/netsway/netsway/internal/show/digest"
	"github.com/netsway/netsway/internal/show/page"
	"github.com/netsway/netsway/internal/testkit/testenv"
)

func TestCSVKeepsNamesAsTextAndNumbersExact(t *testing.T) {
	plan := hostile(t)
	for format, separator := range map[string]rune{".CSV": ',', "tsv": '\t'} {
		reader := csv.NewReader(exported(t, plan, format))
		reader.Comma = separator
		rows, err := reader.ReadAll()
		check(t, err)
		const headings = "id label opinion_before opinion_after change target gain opponent ours standing stubbornness objective_after '=<b> node_Change x y"
		if got := strings.Join(rows[0], " "); got != headings || len(rows) != 1+len(plan.After) {
			t.Fatalf("%d rows under %s", len(rows), got)
		}
		for v, row := range rows[1:] {
			if id := spreadsheet.Unguard(row[0]); id != plan.Problem.Graph.ID(v) {
				t.Errorf("row %d has the id %q", v, id)
			}
			if after, err := strconv.ParseFloat(row[3], 64); err != nil || after != plan.After[v] {
				t.Errorf("row %d has the opinion %q, want %v", v, row[3], plan.After[v])
			}
			if i := slices.IndexFunc(row, func(cell string) bool { return strings.IndexAny(cell, "=@") == 0 }); i >= 0 {
				t.Errorf("%q would run as a formula", row[i])
			}
		}
		if rows[1][0] != "-3" || rows[1][10] != "inf" || !strings.HasPrefix(rows[2][2], "-0.") {
			t.Errorf("numbers were changed: %q", rows[1:3])
		}
	}
}

func TestJSONHoldsThePlan(t *testing.T) {
	problem := villages(t)
	problem.Side, problem.Ours = netsway.OpponentSide, []int{50}
	for _, plan := range []*netsway.Plan{hostile(t), planned(t, problem, netsway.Links(2), netsway.Options{})} {
		var file struct {
			Version int      `json:"format_version"`
			Mean    float64  `json:"mean_opinion"`
			Lower   *float64 `json:"lower_bound"`
			Nodes   []struct {
				ID       string
				After    float64 `json:"opinion_after"`
				Target   int
				Gain     *float64
				Opponent bool
			}
		}
		check(t, json.Unmarshal(exported(t, plan, "json").Bytes(), &file))
		if file.Version != 2 || file.Mean != plan.Mean || len(file.Nodes) != len(plan.After) ||
			(file.Lower != nil) != (plan.Objective.Bound != nil) || (plan.Objective.Bound != nil && *file.Lower != *plan.Objective.Bound) {
			t.Fatalf("got %+v", file)
		}
		for v, node := range file.Nodes {
			order := 1 + slices.Index(plan.Nodes(), v)
			if node.ID != plan.Problem.Graph.ID(v) || node.After != plan.After[v] || node.Target != order ||
				(node.Gain != nil) != (order > 0) || node.Opponent != slices.Contains(plan.Problem.Opponent, v) {
				t.Errorf("node %d is %+v", v, node)
			}
		}
	}
}

func TestExcelRunsNothing(t *testing.T) {
	plan := hostile(t)
	file, err := excelize.OpenReader(exported(t, plan, "xlsx"), excelize.Options{RawCellValue: true})
	check(t, err)
	defer file.Close()
	sheets := file.GetSheetList()
	if !slices.Equal(sheets, []string{"nodes", "summary"}) {
		t.Fatalf("the sheets are %q", sheets)
	}
	for v := range plan.After {
		read := func(column string) (value string, isText bool) {
			sheet, at := sheets[0], fmt.Sprint(column, 2+v)
			if formula, err := file.GetCellFormula(sheet, at); formula != "" || err != nil {
				t.Errorf("%s has the formula %q (%v)", at, formula, err)
			}
			kind, err := file.GetCellType(sheet, at)
			check(t, err)
			value, err = file.GetCellValue(sheet, at)
			check(t, err)
			return value, kind == excelize.CellTypeInlineString || kind == excelize.CellTypeSharedString
		}
		if id, isText := read("A"); id != plan.Problem.Graph.ID(v) || !isText {
			t.Errorf("node %d has the id %q; text: %v", v, id, isText)
		}
		before, isText := read("C")
		if x, err := strconv.ParseFloat(before, 64); err != nil || !(math.Abs(x-plan.Before[v]) < 1e-14) || isText {
			t.Errorf("node %d has the opinion %q, want the number %v", v, before, plan.Before[v])
		}
	}
}

func TestExcelRefusesToCutANameShort(t *testing.T) {
	problem := &netsway.Problem{Graph: crowd(t, 3, 1, "%040000d"), Opponent: []int{0}}
	err := Export(t.Context(), io.Discard, planned(t, problem, netsway.Links(1), netsway.Options{}), "xlsx")
	if !strings.Contains(netsway.Hint(err), ".csv") {
		t.Errorf("got %v", err)
	}
}

func TestExcelKeepsIDsApartThatDifferInAControlCharacter(t *testing.T) {
	ids := []string{"a\x01", "a\x02", "a_x0001_", "a_x0041\x01", "a\uFDD0", "a\uFFFD", "a\uFFFF"}
	var b graph.Builder
	for _, id := range ids[1:] {
		b.AddEdge(ids[0], id)
	}
	g, _, err := b.Build()
	check(t, err)
	plan := planned(t, &netsway.Problem{Graph: g, Opponent: []int{0}}, netsway.Links(1), netsway.Options{})
	file, err := excelize.OpenReader(exported(t, plan, "xlsx"))
	check(t, err)
	defer file.Close()
	columns, err := file.GetCols("nodes")
	check(t, err)
	if !slices.Equal(columns[0][1:], ids) {
		t.Errorf("the ids are %q", columns[0][1:])
	}
}

func pythonWithNetworkX(t *testing.T) string {
	for _, python := range []string{"python3", "/usr/bin/python3"} {
		if exec.CommandContext(t.Context(), python, "-c", "import networkx").Run() == nil {
			return python
		}
	}
	testenv.Missing(t, "Python with networkx")
	return ""
}

type networkXGraph struct {
	Directed bool
	Nodes    map[string]map[string]any
	Arcs     map[string]map[string]float64
}

func TestNetworkXReadsTheSameGraphAndOpinions(t *testing.T) {
	python := pythonWithNetworkX(t)
	for _, plan := range []*netsway.Plan{hostile(t), planned(t, villages(t), netsway.Links(2), netsway.Options{})} {
		for _, format := range []string{"graphml", "gexf"} {
			command := exec.CommandContext(t.Context(), python, "testdata/read_graph.py", format)
			command.Stdin, command.Stderr = exported(t, plan, format), t.Output()
			output, err := command.Output()
			check(t, err)
			var found networkXGraph
			check(t, json.Unmarshal(output, &found))
			t.Run(format, func(t *testing.T) { found.compare(t, plan) })
		}
	}
}

func (found networkXGraph) compare(t *testing.T, plan *netsway.Plan) {
	g, attribute := plan.Problem.Graph, plan.Problem.Attributes[0]
	if found.Directed != g.Directed() || len(found.Nodes) != g.Nodes() {
		t.Fatalf("directed %v, with %d nodes", found.Directed, len(found.Nodes))
	}
	for v := range g.Nodes() {
		for name, want := range map[string]any{
			"opinion_before": plan.Before[v], "opinion_after": plan.After[v], "label": g.Label(v),
			"target": float64(1 + slices.Index(plan.Nodes(), v)), "opponent": slices.Contains(plan.Problem.Opponent, v),
			"standing": plan.Standing[v].String(), attribute.Name: attribute.Values[v],
		} {
			if got := found.Nodes[g.ID(v)][name]; got != want && (got != nil || want != "") {
				t.Errorf("%s of %q is %v, want %v", name, g.ID(v), got, want)
			}
		}
		arcs := map[string]float64{}
		for u, weight := range g.Neighbors(v) {
			arcs[g.ID(u)] = weight
		}
		if !maps.Equal(found.Arcs[g.ID(v)], arcs) {
			t.Errorf("%q has the ties %v, want %v", g.ID(v), found.Arcs[g.ID(v)], arcs)
		}
	}
}

func TestDrawingHasTheExportsCoordinates(t *testing.T) {
	plan := planned(t, villages(t), netsway.Links(2), netsway.Options{})
	sketch, err := output.Writer{Response: &request.Response{Findings: digest.Plainly(plan).Findings}, Style: request.Flag, Drawings: new(page.Drawings)}.Sketch(t.Context())
	check(t, err)
	rows, err := csv.NewReader(exported(t, plan, "csv")).ReadAll()
	check(t, err)
	picture, x := dataIn(t, render(t, plan, Options{})).Picture, slices.Index(rows[0], "x")
	for v, dot := range sketch.Nodes {
		if want := fmt.Sprint(dot.X, dot.Y); strings.Join(rows[v+1][x:x+2], " ") != want || math.Abs(20*dot.X-float64(picture.X[v])) > 1e-6 || dot.Opinion != plan.After[v] {
			t.Fatalf("node %d is drawn as %+v, exported as %v, and at %d in the report", v, dot, rows[v+1], picture.X[v])
		}
		if place := slices.Index(plan.Nodes(), v); dot.Rank != place+1 || slices.Contains(dot.Marks, chart.Diamond) != slices.Contains(plan.Problem.Opponent, v) {
			t.Errorf("node %d has the rank %d and the marks %v", v, dot.Rank, dot.Marks)
		}
	}
	if len(sketch.Nodes) != 60 || len(sketch.Ties) != plan.Problem.Graph.Edges() {
		t.Errorf("%d nodes and %d ties are drawn", len(sketch.Nodes), len(sketch.Ties))
	}
	for format, want := range map[string]string{"svg": ">#1 " + plan.Targets[0].ID + "<", "png": "PNG", ".PDF": "%PDF"} {
		var file strings.Builder
		if check(t, Draw(t.Context(), &file, plan, format, Options{})); !strings.Contains(file.String(), want) {
			t.Errorf("the drawing as %s lacks %q", format, want)
		}
	}
	for name, kind := range kindsOfPlan(t) {
		var svg strings.Builder
		if check(t, Draw(t.Context(), &svg, kind.plan, "svg", Options{})); strings.Contains(svg.String(), "NaN") {
			t.Errorf("the drawing of %s has something that is not a number", name)
		}
		check(t, FieldList(t.Context(), io.Discard, kind.plan, "xlsx", Options{}))
	}
}

func TestExportCanBeAnonymous(t *testing.T) {
	plan := hostile(t)
	var text strings.Builder
	check(t, Options{Anonymize: true}.Export(t.Context(), &text, plan, "csv"))
	rows, err := csv.NewReader(strings.NewReader(text.String())).ReadAll()
	check(t, err)
	if len(rows) != 1+len(plan.After) || slices.Contains(rows[0], "label") || slices.Contains(rows[0], "node_Change") {
		t.Fatalf("%d rows under %v", len(rows), rows[0])
	}
	for i, row := range rows[1:] {
		if row[0] != fmt.Sprint("Person ", i+1) {
			t.Errorf("row %d is of %q", i+1, row[0])
		}
	}
}
