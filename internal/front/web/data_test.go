package web

import (
	"archive/zip"
	"bytes"
	"encoding/base64"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/netsway/netsway/internal/request"
	"github.com/netsway/netsway/internal/testkit/testenv"
)

func (p *preview) roles() string {
	var roles []string
	for _, c := range p.Sheets[0].Columns {
		roles = append(roles, c.Role)
	}
	return strings.Join(roles, ",")
}

func (b *tab) point(heading, role string) events {
	b.t.Helper()
	columns := b.try("read", "").Preview.Sheets[0].Columns
	return b.tryEdit(edit{Do: "point", Column: slices.IndexFunc(columns, func(c column) bool { return c.Heading == heading }), Name: role})
}

func TestEachMenuDoesWhatItSaysAndStaysSo(t *testing.T) {
	const (
		ties    = "a,b,n\nAnn,Bo,2\nAnn,Cy,1\nBo,Cy,3\nCy,Di,1\n"
		unclear = "x,y,z\nAnn,tea,Di\nBo,milk,Ed\nCy,cake,Flo\n"
		roster  = "name,Ann,Bo,Cy,Di,age\nAnn,0,1,1,0,30\nBo,1,0,0,1,41\nCy,0,1,0,1,52\nDi,1,0,0,0,63\n"
		grid    = ",Ann,Bo,Cy,Di\nAnn,0,1,1,0\nBo,1,0,0,1\nCy,0,1,0,1\nDi,1,0,0,0\n"
		survey  = "id,friend1,friend2,fee,price\nAnn,Bo,Cy,2.5,4\nBo,Cy,Di,3.5,5\nCy,Ann,,1.5,6\nDi,Ann,Bo,7.5,9\n"
	)
	b := start(t)
	for _, try := range []struct{ file, steps, roles, says string }{
		{ties, "a=listener", "listener,speaker,", "4 one-way ties For example, “Ann” listens to “Bo” and “Cy”."},
		{ties, "a=speaker", "speaker,listener,", "4 one-way ties For example, “Bo” listens to “Ann”."},
		{ties, "a=listener b=listener n=weight", "speaker,listener,weight", "“Bo” listens to “Ann”."},
		{ties, "n=weight b=speaker n= a=end", "end,end,", "4 mutual ties"},
		{roster, "Di=", "respondent,names,names,names,,", "5 one-way ties"},
		{roster, "Di= Cy= Di=names", "respondent,names,names,,names,", "6 one-way ties"},
		{roster, "Bo=names age=cost", "respondent,names,names,names,names,cost", "7 one-way ties"},
		{grid, "", "respondent,names,names,names,names", "7 one-way ties"},
		{grid, "Di=", "respondent,names,names,names,", "5 one-way ties"},
		{grid, "Di= Di=names", "respondent,names,names,names,names", "7 one-way ties"},
		{unclear, "x=listener z=speaker", "listener,,speaker", "3 one-way ties"},
		{unclear, "z=names x=respondent y=", "respondent,,names", "3 one-way ties"},
		{survey, "friend2= fee=cost", "respondent,names,,cost,", "4 one-way ties"},
		{survey, "fee=cost price=cost", "respondent,names,names,,cost", "7 one-way ties"},
		{survey, "friend1=speaker", "listener,speaker,,,", "4 one-way ties"},
	} {
		b.begin("data.csv", try.file, nil)
		for step := range strings.FieldsSeq(try.steps) {
			heading, role, _ := strings.Cut(step, "=")
			if e := b.point(heading, role); e.Error != nil {
				t.Errorf("%s in %s: %+v", step, try.steps, e.Error)
			}
		}
		e := b.try("read", "")
		if p := e.Preview; e.Error != nil || strings.TrimSuffix(p.roles(), "weight") != strings.TrimSuffix(try.roles, "weight") || !strings.Contains(p.Summary+" "+p.Instance, try.says) {
			t.Errorf("%s gives %s: %s %s (%+v); want %s: %s", try.steps, p.roles(), p.Summary, p.Instance, e.Error, try.roles, try.says)
		}
	}
}

func TestLookingAtVillagesMergesNobody(t *testing.T) {
	b := start(t)
	b.begin("korea.csv", contentOf(t, testenv.Shared(t, "networks/korean_villages.csv")), nil)
	b.set(map[string]any{"by": []string{"village"}})
	if p := b.reading(); !strings.Contains(p.Summary, "1,413 people in 25 groups by village, with 4,561 one-way ties") {
		t.Error(p.Summary)
	}
}

func workbookOf(t *testing.T, sheets map[string]string) string {
	book := excelize.NewFile()
	for name, rows := range sheets {
		_, err := book.NewSheet(name)
		check(t, err)
		for i, row := range strings.Fields(rows) {
			check(t, book.SetSheetRow(name, fmt.Sprint("A", i+1), new(strings.Split(row, ","))))
		}
	}
	workbook, err := book.WriteToBuffer()
	check(t, err)
	return workbook.String()
}

func TestPartsAndAttributesAreChosenByPointing(t *testing.T) {
	workbook := workbookOf(t, map[string]string{"Sheet1": "source,target\nAnn,Bo", "Later": line, "People": "id,cost\nAnn,5\nBo,1\nCy,1\nDi,1"})
	var archive bytes.Buffer
	packer := zip.NewWriter(&archive)
	for name, content := range map[string]string{"Earlier": "source,target\nAnn,Bo\n", "Later": line, "People": "id,cost\nAnn,5\nBo,1\nCy,1\nDi,1\n"} {
		member, err := packer.Create(name + ".csv")
		check(t, err)
		fmt.Fprint(member, content)
	}
	check(t, packer.Close())
	b := start(t)
	for ending, file := range map[string][2]string{"": {"book.xlsx", workbook}, ".csv": {"all.zip", archive.String()}} {
		b.begin(file[0], file[1], nil)
		if p := b.try("read", "").Preview; len(p.Sheets) == 0 || len(p.Sheets[0].Parts) != 3 {
			t.Fatalf("%s shows %+v", file[0], p)
		}
		b.do(edit{Do: "part", Name: "Later" + ending})
		b.do(edit{Do: "part", Key: "nodes", Name: "People" + ending})
		if p := b.reading(); !strings.Contains(p.Summary, "4 people, with 3 mutual ties") || p.Sheets[0].Part != "Later"+ending || p.Sheets[1].Columns[1].Role != "cost" {
			t.Errorf("%s shows %+v", file[0], p)
		}
		b.do(edit{Do: "remove-file", Key: "nodes"})
		if p := b.reading(); len(p.Sheets) != 1 {
			t.Errorf("without its people, %s shows %+v", file[0], p)
		}
		b.do(edit{Do: "use-file", File: b.upload("renamed-"+file[0], file[1])})
		kept := b.reading().Sheets[0].Part
		b.do(edit{Do: "use-file", File: b.upload("mended.csv", line+"Di,Ed\n")})
		if p := b.reading(); kept != "Later"+ending || !strings.Contains(p.Summary, "5 people") {
			t.Errorf("corrected, %s shows the part %q, and then %+v", file[0], kept, p)
		}
	}

	b.begin("club.gml", `graph [ node [ id 1 fee 2 ] node [ id 2 fee 7 ] edge [ source 1 target 2 calls 3 years 9 ] ]`, map[string]any{"opponent": "1", "k": 1})
	b.must(b.point("fee", "cost"))
	b.set(map[string]any{"weight_column": "years"})
	if s := b.reading().Sheets[0]; !slices.Equal(s.Weights, []string{"calls", "years"}) || s.Weight != "years" || b.plan().Targets[0].Cost == "" {
		t.Errorf("the graph file shows %+v", s)
	}
}

const (
	advice     = "id,friend1,friend2,view\n1,2,3,5\n2,3,4,1\n3,1,5,2\n4,5,6,4\n5,6,1,3\n6,4,2,5\n"
	peopleList = "id,ward,fee\n1,North,2\n2,North,1\n3,North,1\n4,South,3\n5,South,1\n6,South,1\n"
)

func (b *tab) offered(name, content string) []use {
	b.t.Helper()
	return b.must(b.read(b.send(b.t.Context(), "offer", call{Edit: edit{File: b.upload(name, content)}}))).Uses
}

func TestADroppedFileIsAskedAboutWithTheLikelyAnswerFirst(t *testing.T) {
	b := start(t)
	b.begin("survey.csv", advice, map[string]any{"k": 2, "stubbornness": 1})
	b.record("6", true)
	version := b.shown.Version
	for _, try := range []struct{ name, content, kind string }{
		{"people.csv", peopleList, "people"},
		{"survey.csv", peopleList, "people"},
		{"mended.csv", strings.Replace(advice, "2,3,4", "2,3,5", 1), "correction"},
		{"survey.csv", "id,friend1,friend2,view\n1,4,6,5\n2,1,5,1\n3,2,6,2\n4,1,3,4\n5,2,3,3\n6,5,3,5\n", "new"},
		{"ties.csv", line, "new"},
	} {
		if uses := b.offered(try.name, try.content); len(uses) != 3 || uses[0].Kind != try.kind {
			t.Errorf("%s is offered as %+v, want %s first", try.name, uses, try.kind)
		}
	}
	if b.ask("open", b.shown.Project.ID); b.shown.Version != version {
		t.Fatal("a file changed the project unasked")
	}
	old := b.shown.Project.ID
	b.do(b.offered("survey.csv", line)[0].Edit)
	if p := b.shown.Project; p.ID == old || len(p.Answers)+len(p.Options) > 0 || len(b.store.Recent()) != 2 {
		t.Errorf("the new project is %+v", p)
	}
}

func TestACorrectionThatLacksSomeoneSaysWhoAndGoesOn(t *testing.T) {
	b := start(t)
	b.begin("ties.csv", line+"Di,Ed\nEd,Fay\nFay,Gus\nBo,Di\nAnn,Cy\n", map[string]any{"k": 2, "opponent": []string{"Ann", "Gus"}})
	b.record("Fay", true)
	b.do(edit{Do: "target", Who: request.Name{ID: "Ed"}, On: true, Shown: request.NamesOf([]string{"Bo", "Fay"})})
	correction := b.offered("later.csv", line+"Bo,Di\nAnn,Cy\n")[0]
	b.do(correction.Edit)
	a, e := b.plan(), b.ask("compare", "")
	if said := textOf(a.Cautions); !strings.Contains(correction.About, "lacks Fay and Ed") || a.names() != "Bo" || !slices.Equal(e.Standings, []string{"not in your data"}) ||
		!strings.Contains(said, "Gus") || !strings.Contains(said, "Ed") || !strings.Contains(said, "Fay, who had agreed") {
		t.Errorf("after %q the plan is %s, with %s and %q", correction.About, a.names(), said, e.Standings)
	}
	if p := b.shown.Project; len(p.Files) != 1 || p.Network != "later.csv" || len(p.Answers) != 1 {
		t.Errorf("the project is %+v", p)
	}
}

func TestRemovingTheTableOfPeopleRemovesJustThat(t *testing.T) {
	b := start(t)
	b.begin("survey.csv", advice, map[string]any{"k": 2, "stubbornness": 1, "column": map[string]string{"innate": "view"}, "scale": "1:5"})
	want := b.shown.Project.Options
	b.do(edit{Do: "use-file", Key: "nodes", File: b.upload("people.csv", peopleList)})
	b.do(edit{Do: "point", Key: "nodes", Column: 2, Name: "cost"})
	b.set(map[string]any{"by": []string{"ward"}, "at_least": []string{"ward=South:1"}})
	b.do(edit{Do: "keep", Shown: b.plan().shown()})
	stored := base64.StdEncoding.EncodeToString([]byte(peopleList))
	had := strings.Contains(contentOf(t, b.shown.Path), stored)
	b.do(edit{Do: "remove-file", Key: "nodes"})
	if p := b.shown.Project; !had || fmt.Sprint(p.Options) != fmt.Sprint(want) || strings.Contains(contentOf(t, b.shown.Path), stored) || len(b.shown.Said) != 1 {
		t.Errorf("the options are %v, want %v; it said %q", p.Options, want, b.shown.Said)
	}
	b.do(edit{Do: "go-back", ID: b.shown.Project.Kept[0].ID})
	if a := b.plan(); len(a.Targets) != 2 {
		t.Errorf("the kept plan is %s", a.names())
	}
}

func TestACorrectionKeepsTheSheetOfPeopleThatItLacks(t *testing.T) {
	b := start(t)
	for name, content := range map[string]string{"mended.csv": advice, "book.xlsx": workbookOf(t, map[string]string{"Sheet1": advice, "Notes": "none"})} {
		b.begin("book.xlsx", workbookOf(t, map[string]string{"Sheet1": advice, "People": peopleList}), map[string]any{"k": 1, "stubbornness": 1, "per": "ward"})
		b.do(edit{Do: "part", Name: "Sheet1"})
		b.do(edit{Do: "part", Key: "nodes", Name: "People"})
		likely := b.offered(name, content)[0]
		if b.do(likely.Edit); likely.Kind != "correction" || !strings.Contains(likely.About, "no part called “People”") || len(b.plan().Targets) != 2 {
			t.Errorf("%s is offered as %+v", name, likely)
		}
		if b.do(edit{Do: "remove-file", Key: "nodes"}); len(b.shown.Project.Files) != 1 {
			t.Errorf("the project still has %v", b.shown.Project.Files)
		}
	}
}

func TestATableOfPeopleThatCannotBeReadCanBeGivenAgain(t *testing.T) {
	b := start(t)
	b.begin("survey.csv", advice, nil)
	b.do(edit{Do: "use-file", Key: "nodes", File: b.upload("people.csv", "id,cost\n1,dear\n2,1\n")})
	if b.try("read", "").Error == nil {
		t.Fatal("the table can be read")
	}
	if table, survey := b.offered("people.csv", peopleList)[0], b.offered("survey.csv", advice+"7,1,2,3\n")[0]; table.Kind != "people" || survey.Kind != "correction" {
		t.Errorf("the likely uses are %+v and %+v", table, survey)
	}
}

func TestSettingsGoWithTheirColumnsAndSaySo(t *testing.T) {
	b := start(t)
	give := func(key, content string) func() {
		return func() { b.do(edit{Do: "use-file", Key: key, File: b.upload("other.csv", content)}) }
	}
	point := func(key string, column int, role string) func() {
		return func() { b.do(edit{Do: "point", Key: key, Column: column, Name: role}) }
	}
	for i, try := range []struct {
		change      func()
		says, keeps string
	}{
		{give("", regexp.MustCompile(`(?m),\w+$`).ReplaceAllString(advice, "")), "“Scale of opinions” and “Their own opinion from view”", "names"},
		{give("", strings.ReplaceAll(advice, "friend", "adviser")), "under other headings", "scale"},
		{give("nodes", "id,age\n1,20\n2,30\n"), "“Look at groups by: ward”, “At least: 1 whose ward is South” and “Cost to reach them from fee”", "scale"},
		{point("", 3, ""), "“Scale of opinions”", "by"},
		{point("nodes", 1, "label"), "“Look at groups by: ward”", "scale"},
		{point("", 3, "cost"), "“fee” is no longer “Cost to reach them”", "by"},
	} {
		b.begin("survey.csv", advice, map[string]any{"k": 2, "stubbornness": 1})
		b.do(edit{Do: "use-file", Key: "nodes", File: b.upload("people.csv", strings.Replace(peopleList, "id", "who", 1))})
		b.set(map[string]any{"by": []string{"ward"}, "at_least": []string{"ward=South:1"}, "scale": "1:5", "column": map[string]string{"id": "who", "innate": "view", "cost": "fee"}})
		b.must(b.point("friend2", names)) // which pins every column
		try.change()
		if said, e := strings.Join(b.shown.Said, " "), b.try("answer", whole); e.Error != nil || !strings.Contains(said, try.says) || b.shown.Project.Options[try.keeps] == nil {
			t.Errorf("change %d says %q, leaves %v and gives %+v", i, said, b.shown.Project.Options, e.Error)
		}
	}
}

func TestAnExampleIsNoButtonThatSetsIt(t *testing.T) {
	b := start(t)
	b.begin("survey.csv", "id,friend1,friend2,view\n1,2,3,keen\n2,3,1,wary\n3,1,2,keen\n", map[string]any{"column": map[string]string{"innate": "view"}})
	fixes := b.try("read", "").Error.Fixes
	if len(fixes) == 0 || fixes[0].Key != "scale" || fixes[0].Edit != nil {
		t.Errorf("the fixes are %+v", fixes)
	}
}

func TestAPlanWithNoOpinionsToWorkWithSaysWhatToAdd(t *testing.T) {
	b := start(t)
	for lever, blank := range map[string]bool{"tie": true, "cut": true, "harden": true, "remove": true, "link": false, "persuade": false} {
		b.begin("survey.csv", advice, map[string]any{"k": 1, "stubbornness": 1, "lever": lever})
		if said := textOf(b.plan().Cautions); strings.Contains(said, "which column holds opinions") != blank {
			t.Errorf("%s has the cautions %q", lever, said)
		}
	}
	b.ask("example", "town") // where the opponent has won everyone
	b.set(map[string]any{"lever": "tie"})
	if said := textOf(b.plan().Cautions); !strings.Contains(said, "Already with us") {
		t.Errorf("the town has the cautions %q", said)
	}
}

// The known answers have a file for each kind of question, note and refusal.
func TestEveryQuestionIsPlainAndItsButtonsSettleIt(t *testing.T) {
	paths, err := filepath.Glob(filepath.Join(testenv.Shared(t, "questions/files"), "*.*"))
	check(t, err)
	b, asked, quotedData := start(t), 0, regexp.MustCompile(`^\S+|"[^"]*"`)
	for _, path := range paths {
		b.begin(filepath.Base(path), contentOf(t, path), nil)
		e, version := b.try("read", ""), b.shown.Version
		if e.Error == nil || len(e.Error.Questions) == 0 {
			continue
		}
		asked++
		for _, q := range e.Error.Questions {
			for place, r := range q.Replies {
				if text := q.Text + " " + r.Text; jargon.MatchString(quotedData.ReplaceAllString(text, "")) {
					t.Errorf("%s asks %q", path, text)
				}
				if r.Edit == nil {
					continue
				}
				b.must(b.read(b.send(t.Context(), "edit", call{Version: version, Edit: *r.Edit})))
				if again := b.try("read", "").Error; again != nil && (place == 0 && r.Key != "part" && len(again.Questions) == 0 || slices.ContainsFunc(again.Questions, func(other question) bool { return other.Text == q.Text })) {
					t.Errorf("%s: %q leads to %+v", path, r.Text, again)
				}
				b.do(edit{Do: "restore", ID: version})
			}
		}
	}
	if asked < 5 {
		t.Errorf("only %d files raised a question", asked)
	}
}
