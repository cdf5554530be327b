package report

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"html"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/front/output"
	"github.com/netsway/netsway/internal/request"
	"github.com/netsway/netsway/internal/show/export"
)

// answered asks a question of a survey of 24, whose names all start with Zq. The last four did not answer.
func answered(t *testing.T, command request.Command, options map[string]any) *request.Response {
	t.Helper()
	table := "respondent,friend1,friend2,ward,phone\n"
	for v := range 20 {
		table += fmt.Sprintf("Zq%02d,Zq%02d,Zq%02d,%s,Zq-phone-%d\n", v, (v+1)%20, 20+v%4, []string{"Zq-own", "East", "West"}[min(v, 1+v%2)], v)
	}
	var session request.Session
	session.GiveFile("Zq.csv", []byte(table))
	options["names"], options["stubbornness"], options["opponent"] = "friend1:friend2", 0.3, []string{"Zq03", "Zq11"}
	response, err := session.Answer(t.Context(), request.Request{Command: command, Network: "Zq.csv", Options: options}, request.Caller{Baseline: true, Explain: true})
	check(t, err)
	return response
}

func writerOf(response *request.Response) output.Writer { return output.For(response, request.Flag) }

func reportOf(t *testing.T, o output.Writer) string {
	var text strings.Builder
	check(t, o.Write(t.Context(), &text, output.Report, "html"))
	return text.String()
}

// words returns what a page says outside its scripts.
func words(page string) string {
	_, body, _ := strings.Cut(page, "<main>")
	body, _, _ = strings.Cut(body, "</main>")
	return html.UnescapeString(body)
}

func richResponses(t *testing.T) map[string]*request.Response {
	return map[string]*request.Response{
		"trials and removal": answered(t, request.Target, map[string]any{"goal": 0.42, "robust": 8, "remove": "Zq07", "by": []string{"ward", "phone"}}),
		"exposure":           answered(t, request.Evaluate, map[string]any{"reply": 2}),
		"refusals and reply": answered(t, request.Target, map[string]any{"k": 2, "reply": 1, "accepts": 0.8, "at_least": "phone=Zq-phone-4:1", "horizon": 3}),
		"worst group":        answered(t, request.Target, map[string]any{"k": 1, "objective": "worst-group", "by": "ward"}),
		"cuts":               answered(t, request.Target, map[string]any{"k": 2, "lever": "cut", "objective": "polarization", "robust": 2}),
		"comparison":         answered(t, request.Compare, map[string]any{"k": 2, "method": []string{"greedy", "degree", "random", "tree"}}),
	}
}

func TestReportAndExcelSayAllThatTheTerminalDoes(t *testing.T) {
	for name, response := range richResponses(t) {
		var file bytes.Buffer
		check(t, writerOf(response).Write(t.Context(), &file, output.Export, "xlsx"))
		book, err := excelize.OpenReader(&file)
		check(t, err)
		rows, err := book.GetRows("summary")
		check(t, err)
		summary, page := strings.Join(slices.Concat(rows...), "\n"), words(reportOf(t, writerOf(response)))
		wanted := append(message.Sentences(response.Notes, request.Flag), response.Findings.Removed...)
		for _, sentence := range writerOf(response).Verdict() {
			wanted = append(wanted, sentence.Text)
		}
		for _, plan := range response.Findings.Ranked {
			wanted = append(wanted, plan.Method)
		}
		for _, text := range wanted {
			if text = text[1:]; !strings.Contains(page, wording.Typeset(text)) && !strings.Contains(page, text) || !strings.Contains(summary, text) {
				t.Errorf("%s: the report or the summary lacks %q", name, text)
			}
		}
	}
}

func TestFirstScreenWarnsOfWhatUnderminesThePlan(t *testing.T) {
	response, missed := richResponses(t)["trials and removal"], 0
	for _, trial := range response.Findings.Robustness.Trials {
		if trial.Kept < 0.42 {
			missed++
		}
	}
	top, _, _ := strings.Cut(words(reportOf(t, writerOf(response))), "</header>")
	headline, _, _ := strings.Cut(top, "</h1>")
	for _, want := range []string{fmt.Sprintf("missed its goal in %d of 8 trials", missed), "did not answer", "A link is", "than the simple rule"} {
		if !strings.Contains(top, want) || strings.Contains(headline, "meets the goal") {
			t.Errorf("the first screen lacks %q: %.900s", want, top)
		}
	}
	for text, options := range map[string]map[string]any{"cheaper plan": {"targets": "Zq01", "goal": 0.3, "certify": true}, "0 links": {}} {
		if page := words(reportOf(t, writerOf(answered(t, request.Evaluate, options)))); strings.Contains(page, text) {
			t.Errorf("evaluate with %v speaks of %q", options, text)
		}
	}
}

func TestAnonymousReportHasNoNameAndTheSameFigures(t *testing.T) {
	for name, response := range richResponses(t) {
		anonymous := writerOf(response)
		anonymous.Anonymize = true
		open, closed := reportOf(t, writerOf(response)), reportOf(t, anonymous)
		if at := strings.Index(regexp.MustCompile(`"opinions":"[^"]*"|sha256-\S*`).ReplaceAllString(closed, ""), "Zq"); at >= 0 {
			t.Errorf("%s: the page has %q", name, regexp.MustCompile(`.{0,80}Zq.{0,20}`).FindAllString(closed, 3))
		}
		real, masked := dataIn(t, open).Nodes, dataIn(t, closed).Nodes
		if slices.Equal(real.After, masked.After) || !slices.Equal(slices.Sorted(slices.Values(real.After)), slices.Sorted(slices.Values(masked.After))) {
			t.Errorf("%s: the opinions should be the same, in another order: %v and %v", name, real.After, masked.After)
		}
		for i, move := range masked.Moves {
			if id := masked.ID[move.Row]; id != fmt.Sprint("Person ", move.Row+1) || masked.After[move.Row] != real.After[real.Moves[i].Row] || !strings.Contains(words(closed), "<bdi>"+id) {
				t.Errorf("%s: target %d is %s", name, i+1, id)
			}
		}
	}
}

func TestComparisonHasACurveForEachPlan(t *testing.T) {
	results, err := netsway.Compare(t.Context(), villages(t), netsway.Links(2), netsway.Options{}, netsway.Random(), netsway.Greedy(), netsway.Degree())
	check(t, err)
	var svg strings.Builder
	check(t, PlotComparison(&svg, results, "svg"))
	curves := dataIn(t, render(t, results[1].Plan, Options{Compared: results})).Outcome.Curves
	for _, result := range results {
		label := result.Method + ": " + shown(result.Plan.Mean)
		if result.Method == "random" {
			label = "At random, on average: " + shown(result.Plan.AtRandom.Mean)
		}
		if !strings.Contains(svg.String(), ">"+label) || len(curves) != 3 || curves[0].Name != "greedy" {
			t.Errorf("no curve %q, or the page has %v", label, curves)
		}
	}
}

func TestExportsFitTheQuestion(t *testing.T) {
	columnsOf := func(plan *netsway.Plan) map[string][]string {
		rows, err := csv.NewReader(exported(t, plan, "csv")).ReadAll()
		check(t, err)
		columns := map[string][]string{}
		for _, row := range rows[1:] {
			for i, name := range rows[0] {
				columns[name] = append(columns[name], row[i])
			}
		}
		return columns
	}
	plan := planned(t, villages(t), netsway.Links(3), netsway.Options{Explain: true})
	for i, target := range plan.Targets {
		named := slices.DeleteFunc(columnsOf(plan)["main_target"], func(id string) bool { return id != target.ID })
		if len(named) != target.Reason.Followers || len(named) == 0 {
			t.Errorf("target %d is the main one of %d people, but has %d followers", i+1, len(named), target.Reason.Followers)
		}
	}
	kinds := kindsOfPlan(t)
	tie, removal, reply := kinds["ties for conflict"].plan, kinds["removal"].plan, kinds["reply"].plan
	if first, c := tie.Targets[0], columnsOf(tie); !strings.HasPrefix(c["paired_with"][first.Node], first.ToID) || c["target"][first.To] != "1" {
		t.Errorf("the first tie is %+v, but the columns are %v and %v", first, c["paired_with"], c["target"])
	}
	if after := columnsOf(removal)["opinion_after"][removal.Targets[0].Node]; after != "" {
		t.Errorf("someone who was removed has the opinion %s", after)
	}
	if marked := columnsOf(reply)["reply"]; marked[reply.Reply.Targets[0]] != "TRUE" || strings.Count(fmt.Sprint(marked), "TRUE") != 2 {
		t.Errorf("the reply is %v, but the column is %v", reply.Reply.Targets, marked)
	}
}

func TestFieldListInWordsHasTheAnswersAndNoKey(t *testing.T) {
	response := answered(t, request.Target, map[string]any{"k": 2, "lever": "tie"})
	how := output.For(response, func(string, string) string { return "a setting" })
	first := response.Findings.Plan.Targets[0]
	how.InWords, how.Command, how.Field.Answers = true, "", []export.Answered{
		{ID: "Zq01", ToID: "Zq09", Answer: "refused", Note: "moving away"}, {ID: first.ID, ToID: first.ToID, Answer: "agreed"},
	}
	var list, everyone bytes.Buffer
	check(t, how.Write(t.Context(), &list, output.FieldList, "xlsx"))
	check(t, how.Write(t.Context(), &everyone, output.Export, "xlsx"))
	sheets := map[string][][]string{}
	for _, file := range []*bytes.Buffer{&list, &everyone} {
		book, err := excelize.OpenReader(file)
		check(t, err)
		for _, name := range book.GetSheetList() {
			sheets[name], err = book.GetRows(name)
			check(t, err)
		}
	}
	if key := regexp.MustCompile(`\w+_\w+|--\w+|\{\w`).FindString(fmt.Sprint(sheets) + regexp.MustCompile(`<[^>]*>`).ReplaceAllString(words(reportOf(t, how)), " ")); key != "" {
		t.Errorf("a download has %q", key)
	}
	rows := sheets["field list"]
	if at := slices.Index(rows[0], "answer"); rows[1][at] != "agreed" || rows[2][at] != "" || !strings.Contains(fmt.Sprint(sheets["answers"]), "Zq01; Zq09 refused  moving away") {
		t.Errorf("the list is %q, and the answers are %q", rows, sheets["answers"])
	}
}
