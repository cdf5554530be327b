package cli

import (
	"fmt"
	"maps"
	"os"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/problem/lever"
)

// clinic is 24 people in three wards. All that is private or a name has Zq in it: the teams are named
// after their leaders.
func clinic(t *testing.T) []string {
	ties, people := "source,target\n", "id,label,ward,sex,team,diagnosis,phone\n"
	for v := range 24 {
		ward := v / 8
		ties += fmt.Sprintf("Zq%02d,Zq%02d\nZq%02[1]d,Zq%02[3]d\n", v, 8*ward+(v+1)%8, (v*v+9)%24)
		people += fmt.Sprintf("Zq%02d,Zq-name-%c,%s,%c,Zq%02d's team,%s,Zq-phone-%[1]d\n",
			v, 'a'+v, []string{"10", "9", "North"}[ward], "FMM"[v%3], v%2, []string{"Zq-ill", "Zq-Ill", "Zq-ill-not"}[v%3])
	}
	writeFiles(t, map[string]string{"Zq-ties.csv": ties, "Zq-people.csv": people})
	return []string{"Zq-ties.csv", "--undirected", "--nodes=Zq-people.csv", "--stubbornness=0.3", "--opponent=Zq03,Zq12"}
}

// textIn returns a file's text, or all the cells of a workbook.
func textIn(path string) string {
	if !strings.HasSuffix(path, ".xlsx") {
		return regexp.MustCompile(`"opinions":"[^"]*"|sha256-\S*`).ReplaceAllString(string(must(os.ReadFile(path))), "")
	}
	book, text := must(excelize.OpenFile(path)), ""
	defer book.Close()
	for _, name := range book.GetSheetList() {
		text += fmt.Sprintln(name, must(book.GetRows(name)))
	}
	return text
}

func TestFieldListGoesByGroupWithStandInsOfTheirOwn(t *testing.T) {
	question := slices.Concat([]string{"target"}, clinic(t), []string{"--per=ward", "-k=2", "--at-least=sex=F:1", "--agreed=Zq01"})
	printed(t, append(question, "--field-list=list.csv", "--field-columns=phone")...)
	rows, people, seen := records("list.csv"), map[string]map[string]string{}, map[string]bool{}
	for _, row := range records("Zq-people.csv") {
		people[row["id"]] = row
	}
	const headings = "answer id name note order phone reason sex stand_in stand_in_name stand_in_phone ward"
	if got := strings.Join(slices.Sorted(maps.Keys(rows[0])), " "); got != headings || len(rows) != 6 {
		t.Fatalf("%d rows under %s", len(rows), got)
	}
	for i, row := range rows {
		own, other, partner := people[row["id"]], people[row["stand_in"]], rows[i^1]
		if want := []string{"9", "10", "North"}[i/2]; row["ward"] != want || own["ward"] != want || row["phone"] != own["phone"] || row["name"] != own["label"] {
			t.Errorf("row %d is %v", i+1, row)
		}
		if row["id"] == "Zq01" { // who has agreed, and so needs none
			row["stand_in"] = "none"
		} else if other["ward"] != own["ward"] || other["sex"] != "F" && partner["sex"] != "F" || row["stand_in_phone"] != other["phone"] || !strings.Contains(row["reason"], other["label"]) {
			t.Errorf("%v has the stand-in %v", row, other)
		}
		if (row["answer"] == "agreed") != (row["id"] == "Zq01") {
			t.Errorf("%s has the answer %q", row["id"], row["answer"])
		}
		seen[row["id"]], seen[row["stand_in"]] = true, true
	}
	if len(seen) != 12 {
		t.Errorf("targets share stand-ins: %v", rows)
	}
	printed(t, append(question, "--field-list=list.xlsx", "--report=plan.html")...)
	for _, path := range []string{"list.xlsx", "plan.html"} {
		if text := textIn(path); !strings.Contains(text, "Zq-name-b") || regexp.MustCompile(`Zq-ill|Zq-phone|s team`).MatchString(text) {
			t.Errorf("%s lacks a target, or has a column that nobody asked for", path)
		}
	}
}

func TestFieldListOfPairsSaysWhoIsToListen(t *testing.T) {
	writeFiles(t, map[string]string{"ties.txt": "a b\nb c\nc a\nd c\n"})
	for flags, want := range map[string]string{
		"--directed --lever=tie --pair=a,d":   "a d a is to listen to d",
		"--undirected --lever=tie --pair=a,d": "a d a and d are to listen to each other",
		"--directed --lever=cut --pair=d,c":   "d c d is to stop listening to c",
	} {
		printed(t, append(strings.Fields(flags), "evaluate", "ties.txt", "--opponent=c", "--stubbornness=1", "--field-list=list.csv")...)
		if row := records("list.csv")[0]; row["id"]+" "+row["to"]+" "+row["who_listens"] != want || row["stand_in_to"] == "" {
			t.Errorf("%s gives %v", flags, row)
		}
	}
}

func TestAnonymizeCoversEveryFile(t *testing.T) {
	data := clinic(t)
	files := map[string]string{
		"r.html": "report", "f.xlsx": "field-list", "p.svg": "plot", "d.svg": "draw",
		"o.csv": "out", "o.tsv": "out", "o.json": "out", "o.xlsx": "out", "o.graphml": "out", "o.gexf": "out",
	}
	for _, flags := range []string{
		"target -k=2 --by=team --by=phone --objective=worst-group --remove=Zq07 --robust=2 --at-most=team=Zq01's\u00a0team:1",
		"target -k=1 --per=team --lever=tie --reply=1",
		"evaluate --reply=2 --by=team",
		"evaluate --targets=Zq04,Zq05 --exclude=Zq04 --at-least=diagnosis=Zq-ill:1",
		"compare -k=2 --method=greedy,degree,random --by=team",
	} {
		args := slices.Concat(strings.Split(flags, " "), data)
		for i := range args {
			args[i] = strings.ReplaceAll(args[i], "\u00a0", " ")
		}
		printed(t, append(slices.Clone(args), "--out=open.csv")...)
		for path, flag := range files {
			args = append(args, "--"+flag+"="+path)
		}
		printed(t, append(args, "--anonymize")...)
		for path := range files {
			text := textIn(path)
			if at := strings.Index(text, "Zq"); at >= 0 {
				t.Errorf("%s: %s has %.100q", flags, path, text[max(0, at-60):])
			}
		}
		opinions := func(path string) (column []string) {
			for _, row := range records(path) {
				column = append(column, row["opinion_after"]+row["target"])
			}
			return column
		}
		open, closed := opinions("open.csv"), opinions("o.csv")
		if slices.Equal(open, closed) || !slices.Equal(slices.Sorted(slices.Values(open)), slices.Sorted(slices.Values(closed))) {
			t.Errorf("%s: the rows should be the same, in another order: %v and %v", flags, open, closed)
		}
		// The anonymous network, read back, has the ties of the right people.
		if flags == "evaluate --reply=2 --by=team" {
			var opponent []string
			for _, row := range records("o.csv") {
				if row["opponent"] == "TRUE" {
					opponent = append(opponent, row["id"])
				}
			}
			printed(t, "evaluate", "o.graphml", "--stubbornness=0.3", "--opponent="+strings.Join(opponent, ","), "--out=again.csv")
			again := map[string]string{}
			for _, row := range records("again.csv") {
				again[row["id"]] = row["opinion_before"]
			}
			for _, row := range records("o.csv") {
				if !near(must(strconv.ParseFloat(again[row["id"]], 64)), must(strconv.ParseFloat(row["opinion_before"], 64))) {
					t.Errorf("%s has %s, but %s on the exported network", row["id"], row["opinion_before"], again[row["id"]])
				}
			}
		}
	}
}

func TestWhatUnderminesAnAnswerSurvivesQuietAndAnonymize(t *testing.T) {
	question := slices.Concat([]string{"target", "-k=3", "--lever=remove"}, clinic(t))
	if err := os.WriteFile("saved.json", []byte(printed(t, append(question, "--json")...)), 0o600); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile("Zq-ties.csv", append(must(os.ReadFile("Zq-ties.csv")), "Zq00,Zq23\n"...), 0o600); err != nil {
		t.Fatal(err)
	}
	for want, args := range map[string][]string{
		"has changed since the request was saved": {"run", "saved.json"},
		"stopped at the time limit":               append(question, "--time-limit=1ns"),
	} {
		args = slices.Concat(args, []string{"--quiet", "--anonymize", "--report=r.html", "--field-list=f.xlsx", "--out=o.json", "--plot=p.svg", "--draw=d.svg"})
		outputs := map[string]string{"the terminal": printed(t, args...)}
		outputs["the JSON"] = fmt.Sprint(decoded[struct{ Verdict any }](t, printed(t, append(args, "--json")...)))
		for _, path := range []string{"r.html", "f.xlsx", "o.json", "p.svg", "d.svg"} {
			outputs[path] = textIn(path)
		}
		for name, text := range outputs {
			if !strings.Contains(text, want) || strings.Contains(want, "time") && strings.Contains(text, "just as well") {
				t.Errorf("%s does not say %q, or says that the simple rule does just as well", name, want)
			}
		}
	}
}

func TestBlankCostIsNotShownAsAPrice(t *testing.T) {
	writeFiles(t, map[string]string{"ties.csv": "source,target\nAnn,Bo\nBo,Cy\n", "people.csv": "id,cost\nAnn,30\nBo,\nCy,50\n"})
	question := []string{"evaluate", "ties.csv", "--undirected", "--nodes=people.csv", "--stubbornness=1", "--targets=Ann,Bo"}
	text := printed(t, append(question, "--field-list=list.csv", "--out=all.csv")...)
	if !strings.Contains(text, "at a cost of at least 30.") || !strings.Contains(text, "not given") {
		t.Error(text)
	}
	for _, name := range []string{"list.csv", "all.csv"} {
		if rows := records(name); rows[0]["cost"] != "30" || rows[1]["cost"] != "" {
			t.Errorf("%s has %v", name, rows)
		}
	}
	result := decoded[struct {
		Cost    float64
		Targets []struct{ Cost *float64 }
	}](t, printed(t, append(question, "--json")...))
	if result.Cost != 30 || result.Targets[0].Cost == nil || result.Targets[1].Cost != nil {
		t.Errorf("the JSON has %+v", result)
	}
}

func TestValueForWantOfARowIsInTheVerdict(t *testing.T) {
	writeFiles(t, map[string]string{"ties.csv": "source,target\nAnn,Bo\nBo,Cy\n", "people.csv": "id,value\nAnn,300\nBo,500\n"})
	text := printed(t, "evaluate", "ties.csv", "--undirected", "--nodes=people.csv", "--stubbornness=1", "--targets=Ann", "--quiet")
	if !strings.Contains(text, "no row for 1 person, so each has a value of 1") {
		t.Error(text)
	}
}

func TestSimulationQuotesNoUnusedColumn(t *testing.T) {
	question := slices.Concat([]string{"simulate"}, clinic(t), []string{"--quiet"})
	if text := printed(t, question...); strings.Contains(text, "Zq-ill") {
		t.Error(text)
	}
	if text := printed(t, append(question, "--by=diagnosis")...); !strings.Contains(text, "count as two groups") {
		t.Error(text)
	}
}

func TestComparisonHasTheSimpleRuleOfEveryLever(t *testing.T) {
	type rule struct{ Method string }
	data := clinic(t)
	for _, name := range netsway.Levers() {
		got := decoded[struct {
			Results []struct {
				rule
				Simple rule `json:"simple_rule"`
			}
		}](t, printed(t, slices.Concat([]string{"compare"}, data, []string{"--lever", fmt.Sprint(name), "-k=4", "--json"})...))
		listed := map[string]bool{}
		for _, row := range got.Results {
			listed[row.Method] = true
		}
		for _, own := range lever.Named(name).Rules {
			if !listed[own.Method] || !listed[got.Results[0].Simple.Method] {
				t.Errorf("for %s, the comparison lacks %s: %v", name, own.Method, listed)
			}
		}
	}
}

func TestMutualTiesAreNoRepeatOfADirectedQuestion(t *testing.T) {
	question := slices.Concat([]string{"target"}, clinic(t), []string{"-k=1", "--vary=undirected=true", "--json"})
	question[slices.Index(question, "--undirected")] = "--directed"
	if text := printed(t, question...); strings.Contains(text, "same-scenario") {
		t.Error(text)
	}
}

func TestRemovalIsAlsoToldOfTheSamePeople(t *testing.T) {
	writeFiles(t, map[string]string{
		"ties.csv":   "source,target\nAnn,Bo\nBo,Cy\n",
		"people.csv": "id,innate,ward\nAnn,-1,North\nBo,0.5,North\nCy,0.5,North\n",
	})
	// Nobody moves, so the whole gain comes of not counting Ann.
	text := printed(t, "evaluate", "ties.csv", "--undirected", "--nodes=people.csv", "--stubbornness=inf", "--lever=remove", "--targets=Ann", "--by=ward")
	if !strings.Contains(text, "leaves the mean opinion of the 2 people left at +0.5000.") || !regexp.MustCompile(`North +2 +1 +no plan`).MatchString(text) {
		t.Error(text)
	}
}

func TestDrawingHasNoBoxesForLettersThatTheFontLacks(t *testing.T) {
	writeFiles(t, map[string]string{"ties.csv": "source,target\n민준,서연\n서연,Žofie\nŽofie,דוד\n"})
	printed(t, "evaluate", "ties.csv", "--undirected", "--opponent=דוד", "--targets=서연,Žofie", "--draw=plan.svg")
	svg := textIn("plan.svg")
	if strings.ContainsAny(svg, "서ד…") || !strings.Contains(svg, ">#1<") || !strings.Contains(svg, "#2 Žofie") || !strings.Contains(svg, "Linking to 2 people") {
		t.Error(regexp.MustCompile(`>[^<>]+</text>`).FindAllString(svg, -1))
	}
}

func TestFieldListPrintsOnePageWide(t *testing.T) {
	printed(t, slices.Concat([]string{"target"}, clinic(t), []string{"-k=2", "--field-list=list.xlsx"})...)
	book := must(excelize.OpenFile("list.xlsx"))
	defer book.Close()
	const sheet = "field list"
	last := must(excelize.CoordinatesToCellName(len(must(book.GetRows(sheet))[0]), 2))
	reason := must(book.GetStyle(must(book.GetCellStyle(sheet, last))))
	if reason.Alignment == nil || !reason.Alignment.WrapText || !*must(book.GetSheetProps(sheet)).FitToPage || len(book.GetDefinedName()) == 0 {
		t.Error("the reasons are not wrapped, or the page is not set up")
	}
	if height := must(book.GetRowHeight(sheet, 2)); height < 30 {
		t.Errorf("a row of %v points has no room for its reason", height)
	}
}

func TestASavedRequestIsAnInputToo(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("files have no modes")
	}
	writeFiles(t, map[string]string{"saved.json": printed(t, "target", town(t), "-k=1", "--opponent=Ada", "--json")})
	printed(t, "run", "saved.json", "--out=people.csv")
	if mode := must(os.Stat("people.csv")).Mode().Perm(); mode != 0o600 {
		t.Errorf("the export has mode %o, though only its owner can read the request", mode)
	}
}
