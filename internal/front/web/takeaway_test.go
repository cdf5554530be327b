package web

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"html"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/request"
	"github.com/netsway/netsway/internal/testkit/testenv"
)

const clinic = "id,friend1,friend2,ward,diagnosis,phone\nAnn,Bo,Cy,North,measles,555-0101\nBo,Cy,=1+1,North,mumps,555-0102\nCy,Ann,Ed,North,measles,555-0103\n" +
	"=1+1,Ed,Zoë,South,mumps,555-0104\nEd,Zoë,Ann,South,measles,555-0105\nZoë,=1+1,Bo,South,mumps,555-0106\n"

// cellsOf returns all the text of a workbook, a row on each line.
func cellsOf(t *testing.T, content []byte) (text string) {
	book, err := excelize.OpenReader(bytes.NewReader(content))
	check(t, err)
	defer book.Close()
	for _, name := range book.GetSheetList() {
		rows, err := book.GetRows(name)
		check(t, err)
		for _, row := range rows {
			text += strings.Join(row, "|") + "\n"
		}
	}
	return text
}

func TestDownloadsHoldOnlyTheColumnsThatAreUsedOrPicked(t *testing.T) {
	b := start(t)
	b.begin("clinic.csv", clinic, nil)
	b.do(edit{Do: "begin"})
	private := regexp.MustCompile("measles|mumps|555-01|North|South")
	list := func(kind string) string { return cellsOf(t, b.ask("download", kind).content) }
	if found := private.FindString(list("field-list") + list("everyone") + string(b.ask("download", "report").content) + b.plan().Details); found != "" || b.shown.Project.Options["by"] != nil {
		t.Errorf("unasked, the outputs have %q, and the options are %v", found, b.shown.Project.Options)
	}
	if cautions := textOf(b.plan().Cautions); !strings.Contains(cautions, "guessed a stubbornness of 0.2") {
		t.Errorf("the cautions are %s", cautions)
	}
	b.do(edit{Do: "field-column", Name: "phone", On: true})
	b.set(map[string]any{"per": "ward", "stubbornness": "0.2"})
	for _, kind := range []string{"everyone", "field-list"} {
		if text := list(kind); !strings.Contains(text, "555-01") || !strings.Contains(text, "North") || strings.Contains(text, "mumps") || strings.Contains(text, "guessed") {
			t.Errorf("%s is\n%s", kind, text)
		}
	}
}

// byHandWithAnswers leaves a plan of "=1+1", who agreed, and Zoë. Ann was in it, and refused.
func byHandWithAnswers(t *testing.T) *tab {
	b := start(t)
	b.begin("clinic.csv", clinic, map[string]any{"k": 2, "stubbornness": 1})
	b.record("=1+1", true)
	b.do(edit{Do: "target", Who: request.Name{ID: "Zoë"}, On: true, Shown: request.NamesOf([]string{"Ann", "=1+1"})})
	b.record("Ann", false)
	return b
}

func TestTheFieldListObeysAndShowsTheAnswers(t *testing.T) {
	b := byHandWithAnswers(t)
	book, err := excelize.OpenReader(bytes.NewReader(b.ask("download", "field-list").content))
	check(t, err)
	defer book.Close()
	rows, err := book.GetRows(book.GetSheetName(0))
	check(t, err)
	checkFieldList(t, rows)

	b.set(map[string]any{"lever": "tie", "opponent": "Bo"})
	first := b.plan().shown()
	b.do(edit{Do: "answer", Who: first[0]})
	b.do(edit{Do: "answer", Who: request.Name{ID: "Zoë", To: "Cy"}, On: true})
	a, text := b.plan(), cellsOf(t, b.ask("download", "field-list").content)
	if slices.Contains(a.shown(), first[0]) || strings.Contains(a.names(), "Ann") || !regexp.MustCompile(`Zoë.*Cy.*agreed`).MatchString(text) ||
		!regexp.MustCompile(regexp.QuoteMeta(first[0].To)+`.*refused`).MatchString(text) {
		t.Errorf("%v refused, but the plan is %s, and the list\n%s", first[0], a.names(), text)
	}
}

func checkFieldList(t *testing.T, rows [][]string) {
	t.Helper()
	id, answer := slices.Index(rows[0], "id"), slices.Index(rows[0], "answer")
	var got []string
	for _, row := range rows[1:] {
		row = append(row, make([]string, len(rows[0]))...)
		got = append(got, row[max(id, 0)]+":"+row[max(answer, 0)])
	}
	if slices.Sort(got); !slices.Equal(got, []string{"=1+1:agreed", "Zoë:"}) {
		t.Errorf("the field list is %q", rows)
	}
}

func TestWorkbooksOpenInLibreOffice(t *testing.T) {
	office, folder, b := testenv.Program(t, "soffice", "libreoffice"), t.TempDir(), byHandWithAnswers(t)
	for _, kind := range []string{"field-list", "everyone"} {
		check(t, os.WriteFile(filepath.Join(folder, kind+".xlsx"), b.ask("download", kind).content, 0o600))
	}
	const everySheetAsUTF8 = "csv:Text - txt - csv (StarCalc):44,34,76,1,,0,false,true,false,false,false,-1"
	command := exec.CommandContext(t.Context(), office, "-env:UserInstallation=file://"+filepath.ToSlash(t.TempDir()), "--headless", "--convert-to", everySheetAsUTF8, "field-list.xlsx", "everyone.xlsx")
	command.Dir = folder
	if said, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, said)
	}
	sheet := func(name string) [][]string {
		rows, err := csv.NewReader(strings.NewReader(contentOf(t, filepath.Join(folder, name+".csv")))).ReadAll()
		check(t, err)
		return rows
	}
	checkFieldList(t, sheet("field-list-field list"))
	if answers := fmt.Sprint(sheet("field-list-answers")); !regexp.MustCompile(`Ann[^\]]* refused`).MatchString(answers) {
		t.Errorf("the answers are %s", answers)
	}
	if everyone := sheet("everyone-nodes"); len(everyone) != 7 || everyone[1][0] != "=1+1" {
		t.Errorf("everyone is %q", everyone)
	}
}

// jargon finds a flag, a key or a placeholder.
var jargon = regexp.MustCompile("(^|[\\s(“|])(--[a-z]|-k\\b|@[a-z])|\\b[a-z]+_[a-z_]+\\b|\\b[a-z-]+=[a-z0-9]|[`{}]|%!|" + strings.Replace(placeholder.String(), "|[CNKWXTSP]", "", 1))

func TestNoWordIsAFlagAKeyOrAPlaceholder(t *testing.T) {
	plain := func(where, text string) {
		t.Helper()
		for line := range strings.Lines(text) {
			if jargon.MatchString(line) {
				t.Errorf("%s says %q", where, line)
			}
		}
	}
	for _, f := range fields() {
		plain(f.Key, f.Label+"\n"+f.Hint+"\n"+valueInWords(f.Key, nil))
		for _, c := range f.Choices {
			plain(f.Key, c.Words)
			if c.Words == c.Value && (f.Key == "column" || f.Key == "format" || strings.Contains(c.Value, "-")) {
				t.Errorf("labels.go has no words for %s=%s", f.Key, c.Value)
			}
		}
	}
	markup := regexp.MustCompile(`(?s)<script.*?</script>|<style.*?</style>|<[^>]*>`)
	b := start(t)
	for i, lever := range netsway.Levers() {
		b.ask("example", "villages")
		b.set(map[string]any{"lever": lever, "objective": netsway.Objectives()[i%len(netsway.Objectives())], "k": 2, "opponent_top": 2, "stubbornness": 0.2, "by": "village", "at_least": "sex=F:1"})
		a := b.plan()
		plain("the data page", textOf(b.reading().Notes))
		plain("the plan", strings.Join(a.Lead, "\n")+"\n"+textOf(a.Cautions)+textOf(a.Notes))
		plain("the report", html.UnescapeString(markup.ReplaceAllString(string(b.ask("download", "report").content), "\n")))
		plain("the field list", cellsOf(t, b.ask("download", "field-list").content))
		plain("the workbook of everyone", cellsOf(t, b.ask("download", "everyone").content))
		if t.Failed() {
			return
		}
	}
	for key, value := range map[string]any{"scale": "1", "k": "many", "at_least": "sex", "time_limit": "soon", "where": "wave", "horizon": "0"} {
		b.ask("example", "town")
		b.set(map[string]any{key: value})
		plain("a bad "+key, textOf([]note{*b.try("answer", whole).Error}))
	}
}

func TestThePagesWordsLeaveTheUsersOwn(t *testing.T) {
	if got := forPage(`my nodes.csv has 3 nodes and 2 edges in "lymph nodes"`); got != `my nodes.csv has 3 people and 2 ties in "lymph nodes"` {
		t.Error(got)
	}
}

func TestTheFieldListHasTheAnswersOfThoseWhomThePlanCannotHave(t *testing.T) {
	b := start(t)
	b.begin("ties.csv", line+"Di,Ed\nEd,Flo\n", map[string]any{"k": 1, "stubbornness": 1, "remove": "Ed"})
	b.record("Ed", true)
	b.record("Flo", false)
	b.do(edit{Do: "use-file", File: b.upload("ties.csv", line+"Di,Ed\n")})
	if text := cellsOf(t, b.ask("download", "field-list").content); !regexp.MustCompile(`Ed\|agreed.*left out.*\n.*Flo\|refused.*not in your data`).MatchString(text) {
		t.Errorf("the field list is\n%s", text)
	}
}
