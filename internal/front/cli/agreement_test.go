package cli

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/problem/lever"
	"github.com/netsway/netsway/internal/problem/objective"
	"github.com/netsway/netsway/internal/show/page"
)

// printed runs a command that must succeed, and returns its standard output.
func printed(t *testing.T, args ...string) string {
	t.Helper()
	var stdout, stderr strings.Builder
	if status := run(t.Context(), args, "", &stdout, &stderr); status != exitDone {
		t.Fatalf("%v ends with status %d: %s", args, status, &stderr)
	}
	return stdout.String()
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func writeFiles(t *testing.T, files map[string]string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, text := range files {
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

func decoded[T any](t *testing.T, text string) (value T) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &value); err != nil {
		t.Fatal(err)
	}
	return value
}

// records returns the rows of a CSV file, each by its headings.
func records(path string) (rows []map[string]string) {
	cells := must(csv.NewReader(strings.NewReader(strings.TrimPrefix(string(must(os.ReadFile(path))), "\ufeff"))).ReadAll())
	for _, line := range cells[1:] {
		row := map[string]string{}
		for i, heading := range cells[0] {
			row[heading] = line[i]
		}
		rows = append(rows, row)
	}
	return rows
}

type opinionsResult struct {
	Mean               float64
	Negative, Positive int
}

type planResult struct {
	Targets []struct {
		ID, To string
		Level  float64 `json:"objective_after"`
	}
	Objective     struct{ Before, Value float64 }
	Before, After opinionsResult
	AfterReply    *opinionsResult `json:"after_reply"`
}

// shows reports whether a printed figure is x, as far as its digits go.
func shows(text string, x float64, unit objective.Unit) bool {
	text = strings.NewReplacer("−", "-", "&#43;", "+", "%", "", "≈ ", "").Replace(text)
	if unit == objective.Fraction {
		x *= 100
	}
	_, decimals, _ := strings.Cut(text, ".")
	figure, err := strconv.ParseFloat(text, 64)
	return err == nil && math.Abs(figure-x) <= 0.51*math.Pow10(-len(decimals))
}

func near(x, y float64) bool { return math.Abs(x-y) < 1e-7 }

func TestEveryOutputHasTheSameFigureForTheSameStep(t *testing.T) {
	writeFiles(t, map[string]string{
		"ties.txt":   "a b\na c\nb c\nc d\nd e\ne f\ne g\nf g\nb f\n",
		"people.csv": "id,innate,ward\na,-0.9,x\nb,-0.3,x\nc,-0.6,x\nd,-0.1,x\ne,0.7,y\nf,0.1,y\ng,0.4,y\n",
	})
	several := 0 // plans with a step between the ends
	for _, l := range netsway.Levers() {
		for _, o := range netsway.Objectives() {
			for extras := range 8 {
				question := []string{"ties.txt", "--nodes=people.csv", "--stubbornness=0.4", "--opponent=a", "--by=ward", "--lever=" + string(l), "--objective=" + string(o)}
				for i, flag := range []string{"--horizon=3", "--accepts=0.7", "--reply=1"} {
					if extras>>i&1 == 1 {
						question = append(question, flag)
					}
				}
				t.Run(strings.Join(question[5:], ""), func(t *testing.T) {
					if checkAgreement(t, question, lever.Named(l), objective.Named(o)) > 1 {
						several++
					}
				})
			}
		}
	}
	if several < 200 && !t.Failed() {
		t.Errorf("only %d plans have several steps", several)
	}
}

var (
	terminalStep = regexp.MustCompile(`(?m)^\d+  .*?  ((?:≈ )?[-+]?\d+\.\d+) +((?:≈ )?[-+]?\d+\.\d+%?)`)
	terminalWith = regexp.MustCompile(`(?m)^ +(?:attacked, )?(?:with plan|if all accept) +(\S+) +\S+ +(\d+) +\d+ +(\d+)`)
	reportStep   = regexp.MustCompile(`<td>([^<]*)</td>\n  <td class="optional"><svg class="gain".*\n  <td>([^<]*)</td>`)
)

// checkAgreement returns how many steps the plan has.
func checkAgreement(t *testing.T, question []string, l *lever.Kind, o *objective.Kind) int {
	target := slices.Concat([]string{"target", "-k=2"}, question)
	plan := decoded[planResult](t, printed(t, append(target, "--json")...))
	terminal := printed(t, append(target, "--report=plan.html", "--out=plan.csv", "--out=plan.json", "--vary=horizon=1")...) // in place of the usual, for speed
	html := string(must(os.ReadFile("plan.html")))
	_, data, _ := strings.Cut(html, `<script id="data" type="application/json">`)
	data, _, _ = strings.Cut(data, "</script>")
	report, people := decoded[page.Report](t, data), records("plan.csv")
	saved := decoded[planResult](t, string(must(os.ReadFile("plan.json"))))
	inTerminal, inReport := terminalStep.FindAllStringSubmatch(terminal, -1), reportStep.FindAllStringSubmatch(html, -1)
	k := len(plan.Targets)
	if len(inTerminal) != k || len(inReport) != k || len(saved.Targets) != k || k > 0 && len(report.Frames) != k+1 {
		t.Fatalf("%d targets, but %d rows in the terminal, %d in the report and %d places of the slider", k, len(inTerminal), len(inReport), len(report.Frames))
	}
	scale := map[bool]float64{false: 1, true: 100}[o.Unit == objective.Fraction]
	evaluate, last := append([]string{"evaluate", "--json"}, question...), plan.Objective.Before
	for i, step := range plan.Targets {
		if l.Pairs {
			evaluate = append(evaluate, "--pair="+step.ID+","+step.To)
		} else {
			evaluate = append(evaluate, "--targets="+step.ID)
		}
		want := decoded[planResult](t, printed(t, evaluate...)).Objective.Value // the first targets, judged afresh
		frame, gain := report.Frames[i+1], o.Sign(1)*(want-last)
		_, onSlider, _ := strings.Cut(frame.Text, ": ")
		row := people[slices.IndexFunc(people, func(row map[string]string) bool { return row["id"] == step.ID })]
		for place, agrees := range map[string]bool{
			"the JSON":                   near(step.Level, want),
			"the JSON export":            near(saved.Targets[i].Level, want),
			"the CSV export":             row["target"] != strconv.Itoa(i+1) || near(must(strconv.ParseFloat(row["objective_after"], 64)), want),
			"the terminal":               shows(inTerminal[i][2], want, o.Unit),
			"the terminal's gain":        shows(inTerminal[i][1], gain, o.Unit),
			"the report's table":         shows(inReport[i][2], want, o.Unit),
			"the report's gain":          shows(inReport[i][1], gain, o.Unit),
			"the slider":                 shows(onSlider, want, o.Unit),
			"the chart":                  near(report.Outcome.Curves[0].Y[i+1]/scale, want),
			"the slider's ring on chart": near(frame.Y/scale, want),
		} {
			if !agrees {
				t.Errorf("step %d reaches %v, but not in %s: %+v, %q, %q, %q, %v", i+1, want, place, step, inTerminal[i][0], inReport[i][1:], frame.Text, row)
			}
		}
		last = want
	}
	if k > 0 {
		checkPeopleAgree(t, plan, terminal, report, people)
	}
	return k
}

// checkPeopleAgree finds the same people on each side in the end, which is after any reply.
func checkPeopleAgree(t *testing.T, plan planResult, terminal string, report page.Report, people []map[string]string) {
	want, column := plan.After, "opinion_after"
	if plan.AfterReply != nil {
		want, column = *plan.AfterReply, "opinion_after_reply"
	}
	var exported opinionsResult
	remaining := 0
	for _, row := range people {
		x, err := strconv.ParseFloat(row[column], 64)
		if err != nil { // they were removed
			continue
		}
		if shown := report.Nodes.After[slices.Index(report.Nodes.ID, row["id"])]; !near(shown, x) {
			t.Errorf("%s ends at %v in the export, and at %v in the report", row["id"], x, shown)
		}
		remaining, exported.Mean = remaining+1, exported.Mean+x
		if x < -0.1-1e-8 {
			exported.Negative++
		} else if x > 0.1+1e-8 {
			exported.Positive++
		}
	}
	if !near(exported.Mean/float64(remaining), want.Mean) || exported.Negative != want.Negative || exported.Positive != want.Positive {
		t.Errorf("the JSON has %+v, and the export's %d people add up to %+v", want, remaining, exported)
	}
	if row := terminalWith.FindStringSubmatch(terminal); row == nil || !shows(row[1], want.Mean, objective.Opinion) || fmt.Sprint(row[2:]) != fmt.Sprint([]int{want.Negative, want.Positive}) {
		t.Errorf("the JSON has %+v, and the terminal %q", want, row)
	}
	for _, h := range []page.Histogram{*report.Opinions.Before, report.Opinions.After} {
		counted := 0
		for _, count := range h.Counts {
			counted += count
		}
		if counted != remaining {
			t.Errorf("a histogram counts %d people, and %d remain", counted, remaining)
		}
	}
}
