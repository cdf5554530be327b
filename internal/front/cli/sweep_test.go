package cli

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/netsway/netsway/internal/base/spreadsheet"
)

// sweepDesk is an empty working directory, in which commands must succeed.
type sweepDesk struct{ *testing.T }

func newSweepDesk(t *testing.T, files map[string]string) sweepDesk {
	d := sweepDesk{t}
	t.Chdir(t.TempDir())
	for name, text := range files {
		d.check(os.MkdirAll(filepath.Dir(name), 0o777))
		d.check(os.WriteFile(name, []byte(text), 0o666))
	}
	return d
}

func (d sweepDesk) check(err error) {
	d.Helper()
	if err != nil {
		d.Fatal(err)
	}
}

func (d sweepDesk) netsway(args ...string) []byte {
	d.Helper()
	var stdout, stderr bytes.Buffer
	if status := run(d.Context(), args, "test", &stdout, &stderr); status != exitDone {
		d.Fatalf("netsway %q ends with status %d:\n%s", args, status, &stderr)
	}
	return stdout.Bytes()
}

// results returns the headings and rows of a sweep's results, less the seconds.
func (d sweepDesk) results(dir string) [][]string {
	d.Helper()
	text, err := os.ReadFile(filepath.Join(dir, "results.csv"))
	d.check(err)
	rows, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
	d.check(err)
	seconds := slices.Index(rows[0], "seconds")
	for i := range rows {
		rows[i] = slices.Delete(rows[i], seconds, seconds+1)
	}
	return rows
}

func TestEvaluateConfirmsEveryRowOfASweep(t *testing.T) {
	d := newSweepDesk(t, map[string]string{
		"-ties.csv": `from;to;hours
"Lee, Ann";=1+1;1,5
=1+1;@bo;2
@bo;"Lee, Ann";1
@bo;"say ""hi""";3
"say ""hi""";-x;1
-x;=1+1;1
gone;@bo;1
far;away;1
`,
		"people.csv": "id,Fee,value,stubbornness,innate\n@bo,2,3,0.5,-0.5\n-x,0.5,1,,\n",
		"spec.toml": `version = 1
methods = ["random", "best"]
k = [0, 4]
budget = 2.5
goal = -0.3
certify = true

[[network]]
file = "-ties.csv"
directed = true
arcs = "influences"
weight_column = "hours"
node_table = "people.csv"
columns = { cost = "Fee" }
blank_cost = 1
remove = ["gone"]
largest_component = true

[[network]]
kind = "erdos-renyi" # with isolated nodes
nodes = 30
degree = 1.5
ours = [4]

[[opponent]]
random = 2

[[opponent]]
top = 1

[[model]]

[[model]]
link_weight = 2
opponent_weight = 0.5
stubbornness = 0.1

[[model]]
recruit = true

[[model]]
side = -1
`})
	d.netsway("sweep", "spec.toml", "--out", "out")
	rows, confirmed := d.results("out"), 0
	for _, row := range rows[1:] {
		cell := func(heading string) string { return spreadsheet.Unguard(row[slices.Index(rows[0], heading)]) }
		if cell("goal") != "" && cell("error") != "" {
			continue // out of reach
		}
		var explained struct{ Arguments []string }
		d.check(json.Unmarshal(d.netsway("sweep", "spec.toml", "--out", "out", "--explain", cell("run"), "--json"), &explained))
		args := explained.Arguments
		if !slices.Contains(args, "--opponent="+cell("opponent")) || !slices.Contains(args, "--targets="+cell("targets")) {
			t.Fatalf("the row %q is explained by %q", row, args)
		}
		var evaluated map[string]any
		d.check(json.Unmarshal(d.netsway(append(args, "--json")...), &evaluated))
		for _, key := range []string{"mean_opinion_before", "mean_opinion"} {
			got, err := strconv.ParseFloat(cell(key), 64)
			if want, _ := evaluated[key].(float64); err != nil || !(math.Abs(got-want) <= 1e-8) {
				t.Fatalf("the %s of the row %q is not the %v of %q", key, row, want, strings.Join(args, " "))
			}
		}
		confirmed++
	}
	if len(rows) != 129 || confirmed < 112 {
		t.Errorf("%d of %d rows were confirmed", confirmed, len(rows)-1)
	}
}
