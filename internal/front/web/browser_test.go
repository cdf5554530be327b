package web_test

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/testkit/browser"
)

// trials run one at a time, in each browser, each with a server and a folder of its own.
var trials = []struct {
	name string
	try  func(user)
}{
	{"survey to field list", tryASurvey}, {"answers", tryAnswers}, {"pairs", tryPairs},
	{"killed server", tryAKilledServer}, {"failure to save", tryAFailureToSave}, {"other windows", tryOtherWindows}, {"stop", tryStop},
	{"dropped files", tryDroppedFiles}, {"reading", tryTheReading}, {"hidden state", tryHiddenState},
	{"phone", tryAPhone}, {"keyboard", tryTheKeyboard}, {"names", tryHostileNames}, {"scenarios", tryScenarios},
}

// attempt makes a trial. Only those that look at the whole page need its scenarios.
func (u user) attempt(name string, try func(user)) {
	if !slices.Contains([]string{"phone", "names", "scenarios", "stop"}, name) {
		u.skipScenarios()
	}
	try(u)
}

func TestInFirefox(t *testing.T) {
	downloads := t.TempDir()
	firefox := browser.OpenInFirefox(t, "about:blank", downloads)
	for _, trial := range trials {
		t.Run(trial.name, func(t *testing.T) {
			u := user{t, firefox.For(t), serve(t, t.TempDir()), downloads}
			u.Resize(1200, 900)
			u.Visit(u.address)
			u.attempt(trial.name, trial.try)
			u.Visit("about:blank")
		})
	}
}

func TestInChromium(t *testing.T) {
	chromium := browser.Start(t)
	for _, trial := range trials {
		t.Run(trial.name, func(t *testing.T) {
			s, downloads := serve(t, t.TempDir()), t.TempDir()
			tab := browser.Open(t, chromium, s.address)
			tab.SaveIn(downloads)
			user{t, tab, s, downloads}.attempt(trial.name, trial.try)
		})
	}
}

const (
	town   = "town.csv --opponent Ada,Ben,Cleo"
	survey = "villages.csv --column innate=view --scale 1:5 --missing 0,99 --stubbornness 0.2"
)

func labelled(label string) string { return "#targets [aria-label='" + label + "']" }

func tryASurvey(u user) {
	u.gives("examples/villages.csv")
	u.enter("#option-missing", "0,99")
	u.enter("[data-column=view]", "innate")
	u.click("#reading-error [data-reply=scale]")
	u.click("#continue")
	u.enter("#when", "horizon")
	u.unfold()
	u.enter("#option-per", "village")
	u.enter("#option-k", "2")
	u.expect("#option-method", "Rank by “village”")
	u.enter("#quota-group", "sex=F")
	u.click("#add-quota")
	targets := u.agreesWith("target -k 2 --horizon 6 --per village --at-least sex=F:1 " + survey)
	u.click(labelled("Agreed: " + targets[0]))
	u.click(labelled("Drop: " + targets[1]))
	targets = strings.Split(u.reads(who), "|")

	u.click("#finish")
	book, err := excelize.OpenReader(strings.NewReader(u.takes("#download-field-list", "villages-field-list.xlsx")))
	check(u.t, err)
	defer book.Close()
	columns, err := book.GetCols("field list")
	check(u.t, err)
	column := func(heading string) []string {
		return slices.Sorted(slices.Values(columns[slices.IndexFunc(columns, func(c []string) bool { return c[0] == heading })][1:]))
	}
	if slices.Sort(targets); len(targets) != 5 || !slices.Equal(column("id"), targets) || strings.Join(column("answer"), "") != "agreed" {
		u.t.Errorf("the field list has %q, want %q", columns, targets)
	}
	u.unfold()
	recipe := strings.TrimPrefix(u.reads("#command"), "netsway ")
	u.click("#go-plan")
	u.agreesWith(recipe)
}

func tryAnswers(u user) {
	u.click("#example-town")
	first := u.agreesWith("target -k 4 " + town)
	u.click("#keep")
	u.doubleClick(labelled("Refused: " + first[0]))
	u.clickAgain("#targets [aria-label^='Refused']")
	u.hasRecord("Refused: " + first[0])
	second := u.agreesWith("target -k 4 --exclude " + first[0] + " " + town)
	u.doubleClick(labelled("Agreed: " + second[3]))
	record := "Refused: " + first[0] + "|Agreed: " + second[3]

	u.enter("#option-lever", "recruit")
	u.agreesWith("target -k 4 --lever recruit --exclude " + first[0] + " --agreed " + second[3] + " " + town)
	u.click("[aria-label='Go back to Plan 1']")
	if now := u.reads(who); strings.Contains(now, first[0]) || !strings.Contains(now, second[3]) {
		u.t.Errorf("with %s, the kept plan is %s", record, now)
	}
	u.expect("#kept-table", "Left out, having refused"+first[0])
	for range 3 {
		u.click("#undo")
	}
	u.hasRecord(record)

	u.types("#new-target", first[0]+"\r")
	u.expect("#messages", "because of a refusal")
	u.click("[aria-label='Take back the answer of " + first[0] + "']")
	u.types(labelled("Refused: "+first[0]), "\r\r")
	u.sees("#slip")
	u.Type("\r")
	u.hasRecord("Agreed: " + second[3] + "|Refused: " + first[0])
	u.click("#record-table [aria-label='Refused: " + first[0] + "']") // which must leave the way back on show
	u.click("#slip")
	u.hasRecord("Agreed: " + second[3])
}

func tryPairs(u user) {
	u.click("#example-town")
	u.sees(who)
	u.unfold()
	u.types("#option-ours", "Uma\r")
	u.enter("#option-lever", "tie")
	u.enter("#option-k", "2")
	first := strings.Split(u.reads(who), "|")
	u.click(labelled("Refused: " + first[0]))
	u.types("#new-pair-answer", "zoe")
	u.types("#new-pair-answer-1", "ada")
	u.click("#new-pair-answer-agreed")
	if now := u.reads(who); strings.Contains(now, first[0]) || !strings.Contains(now, "Ada–Zoe") {
		u.t.Errorf("%s refused, and Ada and Zoe agreed, but the plan is %s", first[0], now)
	}
	u.enter("#option-lever", "link")
	u.expect("#record-count", "1 agreed, 1 refused")
	u.expect("#record-table", "Not used now: this plan is not of pairs")
}

func tryAKilledServer(u user) {
	u.doubleClick("#example-town") // which must start one project
	u.enter("#option-k", "3")
	u.click("#keep")
	first := strings.Split(u.reads(who), "|")
	u.click(labelled("Refused: " + first[0]))
	u.click(labelled("Agreed: " + first[1]))
	plan := u.reads(who)
	u.expect("#saved", "Saved")
	u.kill()
	u.click("#targets [aria-label^='Refused']")
	u.expect("#messages", "your last change was not saved")
	u.expect("#saved", "Not saved")

	u.Visit(serve(u.t, u.folder).address)
	u.expect("#recent-list", "1 agreed, 1 refused · 1 kept plan")
	u.expect("#folder", u.folder)
	u.click("#recent-list [id^=open-]")
	u.hasRecord("Refused: " + first[0] + "|Agreed: " + first[1])
	u.expect(who, plan)

	u.click("#go-start")
	u.click("#recent-list [id^=delete-]")
	u.clickAgain("#confirm-delete")
	u.click("#confirm-delete")
	u.until("byId('recent').hidden")
	if left, _ := filepath.Glob(filepath.Join(u.folder, "*.netsway")); left != nil {
		u.t.Errorf("deleting left %v", left)
	}
}

func tryAFailureToSave(u user) {
	u.click("#example-town")
	u.sees(who)
	check(u.t, os.Rename(u.folder, u.folder+"-away"))
	check(u.t, os.WriteFile(u.folder, nil, 0o600)) // no folder can be made there
	u.click("#targets [aria-label^='Agreed']")
	u.expect("#unsaved", "Your work is not being saved")
	check(u.t, os.Remove(u.folder))
	u.click("#save-again")
	u.expect("#unsaved", "file has been deleted")
	u.click("#save-as-new")
	u.until("byId('saved').textContent === 'Saved'")
	u.expect("#record-count", "1 agreed, 0 refused")

	check(u.t, os.RemoveAll(u.folder))
	u.click("#targets tr:last-child [aria-label^='Refused']")
	u.sees("#rescue")
	u.kill()
	var rescued struct{ Answers, Files []any }
	check(u.t, json.Unmarshal([]byte(u.takes("#rescue", "town.netsway")), &rescued))
	if len(rescued.Answers) != 2 || len(rescued.Files) != 1 {
		u.t.Errorf("the download has the answers %v", rescued.Answers)
	}
}

// elsewhere opens the page's project on a server, as another tab would, and makes an edit.
func (u user) elsewhere(s server, edit string) {
	post := func(action, body string) []byte {
		r, err := http.NewRequestWithContext(u.t.Context(), http.MethodPost, s.address+"api/"+action, strings.NewReader(body))
		check(u.t, err)
		r.Header.Set("Origin", "http://"+r.Host)
		response, err := http.DefaultClient.Do(r)
		check(u.t, err)
		defer response.Body.Close()
		events, err := io.ReadAll(response.Body)
		check(u.t, err)
		return events
	}
	u.sees("nav")
	var opened struct{ State struct{ Version string } }
	check(u.t, json.Unmarshal(post("open", fmt.Sprintf(`{"kind": %q}`, u.Value("location.hash.split('/')[1]"))), &opened))
	post("edit", fmt.Sprintf(`{"version": %q, "edit": %s}`, opened.State.Version, edit))
}

func tryOtherWindows(u user) {
	u.click("#example-town")
	first := u.agreesWith("target -k 4 " + town)
	u.elsewhere(u.server, `{"do": "answer", "who": "Zoe", "on": true}`)
	u.elsewhere(serve(u.t, u.folder), `{"do": "answer", "who": "`+first[0]+`"}`)
	u.click(labelled("Agreed: " + first[0]))
	u.expect("#messages", "was changed in another tab or window")
	if said := u.reads("#messages"); strings.Contains(said, "Recorded") {
		u.t.Errorf("a refused change says %q", said)
	}
	u.elsewhere(u.server, `{"do": "answer", "who": "Uma"}`)
	u.types("#new-answer", "Ada")
	u.click("#new-answer-refused")
	u.expect("#messages", "Recorded: Ada refused")
	u.click("#slip") // which takes back this tab's answer, and not the other's
	u.click("[aria-label='Take back the answer of Uma']")
	u.elsewhere(u.server, `{"do": "set", "sets": {"horizon": 5}}`)
	u.enter("#option-k", "3")
	u.hasRecord("Agreed: Zoe|Refused: " + first[0])
	u.click("#undo")
	u.agreesWith("target -k 4 --horizon 5 --agreed Zoe --exclude " + first[0] + " " + town)
}

func tryStop(u user) {
	u.click("#example-town")
	plan := u.reads(who)
	u.unfold()
	u.enter("#option-robust", "1000000")
	const done = "byId('progress').position * 1e6"
	u.until("byId('stop').checkVisibility() && " + done + " > 20")
	before := u.Value(done)
	u.Value("window.asked = 0, window.fetch = ((real) => (path, how) => (asked += path === 'api/answer', real(path, how)))(window.fetch.bind(window))")
	for _, view := range []string{"data", "start", "take", "plan"} {
		u.Value("byId('go-" + view + "').click()")
		u.until("byId('" + view + "').checkVisibility()")
	}
	if got := u.Value("[asked, " + done + " >= " + before + "]"); got != "0,true" {
		u.t.Errorf("moving between pages started the work again: %s", got)
	}
	u.Value("byId('stop').click()")
	u.sees("#stopped")
	u.sees("#cautions [data-code=interrupted]") // which says what was left undone, such as a hedge
	u.expect(who, plan)
	u.expect("#kept-table", wording.List(strings.Split(plan, "|"), "and"))
}

func tryDroppedFiles(u user) {
	const ties = "source,target\nAnn,Bo\nBo,Cy\nCy,Di\nDi,Ed\nBo,Di\n"
	likely := func(kind string) {
		u.t.Helper()
		u.click("#dialog-choices li:first-child #use-" + kind)
	}
	u.drops("ties.csv", ties)
	u.click("#continue")
	u.types("#new-answer", "Ed")
	u.click("#new-answer-agreed")

	u.drops("people.csv", "id,cost\nAnn,1\nBo,2\nCy,3\nDi,4\nEd,5\n")
	likely("people")
	u.expect("#understood", "5 people, with 5 mutual ties")
	u.click("#remove-people")
	u.drops("ties.csv", strings.Replace(ties, "Di,Ed\n", "", 1))
	u.expect("#use-correction", "It lacks Ed")
	likely("correction")
	u.sees("#data")
	u.click("#go-plan")
	u.expect("#cautions", "lacks Ed, who had agreed")
	u.hasRecord("Agreed: Ed")

	u.drops("ties.csv", "source,target\nEd,Flo\nFlo,Gil\n")
	u.click("#dialog-cancel")
	u.hasRecord("Agreed: Ed")
	u.drops("ties.csv", "source,target\nEd,Flo\nFlo,Gil\n")
	likely("new")
	u.click("#continue")
	u.hasRecord("")
}

func tryTheReading(u user) {
	u.click("#example-villages")
	found := u.reads("#understood")
	u.click("[data-key='by village']")
	if u.reads("#understood") != found || !strings.Contains(found, "in 3 groups") || u.Value(one("[data-key='by village']")+".checked") != "true" {
		u.t.Errorf("looking at the villages turned %q into %q", found, u.reads("#understood"))
	}
	u.click("#go-start")
	u.drops("mentions.csv", "a,b\nAnn,Bo\nBo,Ann\nBo,Cy\nCy,Di\nDi,Cy\nDi,Ed\n")
	u.click("#use-new")
	u.expect("#reading-error [data-reply]", "5 people and 6 ties")
	u.click("#reading-error [data-reply=undirected]")
	u.expect("#understood", "4 mutual ties")
	u.enter("[data-column=a]", "speaker")
	u.expect("#understood", "6 one-way ties")
	if got := u.Value("[...document.querySelectorAll('[data-column], #direction')].map((menu) => menu.value)"); got != "speaker,listener,directed" {
		u.t.Errorf("the menus say %s", got)
	}
}

func tryHiddenState(u user) {
	u.click("#example-town")
	u.click("#keep")
	u.types("#option-k", "2")
	x, y := u.aim("#keep")
	u.press(x, y)
	two := u.agreesWith("target -k 2 " + town)
	u.expect("#kept-table tbody tr:nth-child(2) td:last-child", wording.List(two, "and"))
	u.types("#option-k", "3")
	x, y = u.aim(labelled("Agreed: " + two[1]))
	u.press(x, y)
	u.hasRecord("Agreed: " + two[1])
	u.click("#keep")

	u.unfold()
	u.enter("#option-link_weight", "2")
	u.Value("document.querySelectorAll('#question details').forEach((fold) => fold.open = false)")
	u.expect("#question > details > summary", "Strength of our links: 2")

	u.enter("#option-k", "many")
	u.expect("#plan-error", `cannot be "many"`)
	u.doubleClick("[aria-label='Discard Plan 1']")
	u.clickAgain("[aria-label='Discard Plan 2']")
	u.click("[aria-label='Discard Plan 2']")
	u.sees("#kept")
	if got := u.Value("[...document.querySelectorAll('#kept-table input, #option-k')].map((box) => box.value)"); got != "many,Plan 3" {
		u.t.Errorf("the field and the kept plans are %s", got)
	}

	u.click("#go-data")
	u.click("#go-take")
	for _, view := range []string{"#data", "#plan", "#start"} {
		u.sees("nav")
		u.Value("history.back()")
		u.sees(view)
	}
}

func tryAPhone(u user) {
	// cut lists the controls that stick out of the window, or are too small to use.
	const cut = `[...document.querySelectorAll("button, select, input[type=text]")].filter((e) => e.checkVisibility() && !e.closest(".scroller")).filter((e) =>
		((box) => box.left < 0 || box.right > innerWidth || (e.matches("input:not(.number)") && box.width < 75))(e.getBoundingClientRect())).map((e) => e.outerHTML)`
	u.click("#example-town")
	u.click("#keep")
	u.enter("#option-lever", "tie")
	for _, width := range []int{1024, 360} {
		u.Resize(width, 700)
		for _, view := range []string{"start", "data", "plan", "take"} {
			u.click("#go-" + view)
			u.sees("#" + view)
			u.unfold()
			if got := u.Value("[document.documentElement.scrollWidth > innerWidth, ..." + cut + "]"); got != "false" {
				u.t.Errorf("at %d pixels, %s has %.600s", width, view, got)
			}
		}
	}
	u.click("#go-plan")
	u.click("#undo")
	for _, compared := range []string{"#scenarios .bars svg", "#kept-table input"} {
		if u.when(onShow(compared), one(compared)+".getBoundingClientRect().right <= innerWidth") != "true" {
			u.t.Errorf("on a phone, %s is cut off", compared)
		}
	}
}

func tryTheKeyboard(u user) {
	u.types("#example-town", "\r")
	u.types("#option-opponent", "dev\r")
	u.agreesWith("target town.csv -k 4 --opponent Ada,Ben,Cleo,Dev")
	u.types("#option-opponent", "Zed\r")
	u.expect("#messages", "Nobody in your data is called “Zed”")
	u.types("#search", "zoe\r")
	u.types("#person [aria-label='Ours: Zoe']", " ")
	u.agreesWith("target town.csv -k 4 --opponent Ada,Ben,Cleo,Dev --ours Zoe")
	if focused := u.Value("[document.activeElement.ariaLabel, document.activeElement.ariaPressed]"); focused != "Ours: Zoe,true" {
		u.t.Errorf("the focus is on %s", focused)
	}
	const nameless = `[...document.querySelectorAll("input, select, button, canvas, progress")].filter((e) =>
		!e.ariaLabel && !e.hasAttribute("aria-labelledby") && !e.labels?.length && !(e.matches("button") && /\w/.test(e.textContent))).map((e) => e.outerHTML)`
	if found := u.Value(nameless); found != "" {
		u.t.Errorf("these have no name: %s", found)
	}
}

func tryHostileNames(u user) {
	const markup = "<img src=x onerror=window.hacked=1>"
	u.drops("ties.csv", strings.ReplaceAll("respondent,friend1,friend2,<b>\n*,=1+1,__proto__,*!\n=1+1,*,__proto__,*!\n__proto__,*,=1+1,*!\n", "*", markup))
	u.expect("#sheets td", markup)
	u.click("[data-key='by <b>']")
	u.click("#continue")
	u.enter("#option-k", "3")
	u.click(labelled("Agreed: " + markup))
	for _, place := range []string{who, "#record-table th", "#messages", "#node-table tbody th", ".groups tbody th"} {
		u.expect(place, markup)
	}
	if got := u.Value("[window.hacked, document.images.length]"); got != ",0" {
		u.t.Errorf("a name became markup: %s", got)
	}
}

func tryScenarios(u user) {
	u.click("#example-town")
	u.sees("#scenarios section")
	u.click("#option-hedge")
	u.agreesWith("target -k 4 --hedge " + town)
	u.unfold()
	u.enter("#option-vary", "horizon=#")
	u.enter("#vary-number", "3")
	u.agreesWith("target -k 4 --hedge --vary horizon=3 " + town)
}
