package web_test

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/xuri/excelize/v2"

	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/front/cli"
	"github.com/netsway/netsway/internal/testkit/browser"
)

// TestMain lets the test's own binary stand in for the program.
func TestMain(m *testing.M) {
	if os.Getenv("NETSWAY_AS_PROGRAM") != "" {
		os.Exit(cli.Main("test"))
	}
	os.Exit(m.Run())
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func program(t *testing.T, args ...string) *exec.Cmd {
	self, err := os.Executable()
	check(t, err)
	command := exec.CommandContext(t.Context(), self, args...)
	command.Env, command.Dir = append(os.Environ(), "NETSWAY_AS_PROGRAM=1"), "examples"
	return command
}

// serve runs the workbench until the test ends, and returns its address.
func serve(t *testing.T, args ...string) string {
	command := program(t, append([]string{"serve", "--no-open", "--port", "0"}, args...)...)
	out, err := command.StdoutPipe()
	check(t, err)
	check(t, command.Start())
	t.Cleanup(func() { _ = command.Wait() })
	address, err := bufio.NewReader(out).ReadString('\n')
	check(t, err)
	if !regexp.MustCompile(`^http://127\.0\.0\.1:\d+/\w{26}/\n$`).MatchString(address) {
		t.Fatalf("the first line is %q", address)
	}
	return strings.TrimSpace(address)
}

// user works the page in either browser.
type user struct {
	t *testing.T
	driver
	downloads string
}

type driver interface {
	Value(script string) string
	Upload(selector, path string)
}

func (u user) until(condition string) {
	u.t.Helper()
	for giveUp := time.Now().Add(30 * time.Second); u.Value("Boolean("+condition+")") != "true"; time.Sleep(10 * time.Millisecond) {
		if time.Now().After(giveUp) {
			u.t.Fatalf("never %s; the page says %s", condition, u.Value("document.body.innerText"))
		}
	}
}

// sees waits until an element is on show, and no work is under way.
func (u user) sees(selector string) {
	u.t.Helper()
	u.until("document.body.ariaBusy === 'false' && document.querySelector(`" + selector + "`)?.checkVisibility()")
}

func (u user) click(selector string) {
	u.t.Helper()
	u.sees(selector)
	u.Value("document.querySelector(`" + selector + "`).click()")
}

func (u user) enter(selector, value string) {
	u.t.Helper()
	u.sees(selector)
	u.Value("Object.assign(document.querySelector(`" + selector + "`), {value: `" + value + "`}).dispatchEvent(new Event('change'))")
}

// reads returns the text of the elements that match, joined by |.
func (u user) reads(selector string) string {
	u.t.Helper()
	u.sees(selector)
	return u.Value("[...document.querySelectorAll(`" + selector + "`)].map((e) => e.textContent).join('|')")
}

func (u user) expect(selector, part string) {
	u.t.Helper()
	if got := u.reads(selector); !strings.Contains(got, part) {
		u.t.Errorf("%s says %q, want %q in it", selector, got, part)
	}
}

func (u user) give(selector, path string) {
	absolute, err := filepath.Abs(path)
	check(u.t, err)
	u.sees("nav")
	u.Upload(selector, absolute)
}

// takes returns the path of a download, once it is whole.
func (u user) takes(kind, name string) string {
	u.t.Helper()
	u.click("#go-take")
	u.click("#download-" + kind)
	path := filepath.Join(u.downloads, name)
	for giveUp := time.Now().Add(time.Minute); time.Now().Before(giveUp); time.Sleep(10 * time.Millisecond) {
		if info, err := os.Stat(path); err == nil && info.Size() > 0 {
			return path
		}
	}
	u.t.Fatalf("%s never came: %s", name, u.Value("document.body.innerText"))
	return ""
}

const who = "#targets tbody bdi"

// agreesWith checks the plan on the page against the command's, and returns its targets.
func (u user) agreesWith(args string) (ids []string) {
	u.t.Helper()
	text, err := program(u.t, append(strings.Fields(args), "--json")...).Output()
	check(u.t, err)
	var plan struct {
		Mean    float64 `json:"mean_opinion"`
		After   struct{ Positive int }
		Graph   struct{ Nodes int }
		Targets []struct {
			ID   string
			Gain float64
		}
	}
	check(u.t, json.Unmarshal(text, &plan))
	shown := func(x float64) string { return wording.Typeset(wording.Opinion(x, 4)) }
	var gains []string
	for _, target := range plan.Targets {
		ids, gains = append(ids, target.ID), append(gains, shown(target.Gain))
	}
	if got, want := u.reads(who)+" "+u.reads(".gained"), strings.Join(ids, "|")+" "+strings.Join(gains, "|"); got != want {
		u.t.Errorf("the page has %s, but %s gives %s", got, args, want)
	}
	u.expect("#headline", fmt.Sprintf(" %d of %d people", plan.After.Positive, plan.Graph.Nodes))
	u.expect("#summary tbody tr:last-child", shown(plan.Mean))
	return ids
}

const survey = "villages.csv --nonresponse reciprocate --column innate=view --scale 1:5 --missing 0,99 --stubbornness 0.2"

// fromSurveyToFieldList returns the targets.
func (u user) fromSurveyToFieldList() []string {
	u.give("#network-file", "examples/villages.csv")
	u.click("[data-code=nonrespondents] [data-fix]")
	u.enter("#option-missing", "0,99")
	u.enter("[data-column=view]", "innate")
	u.expect("#reading-error", "Scale of opinions")
	u.enter("#option-scale", "1:5")
	u.click("#continue")
	u.enter("#option-k", "4")
	targets := u.agreesWith("target -k 4 " + survey)

	book, err := excelize.OpenFile(u.takes("field-list", "villages-field-list.xlsx"))
	check(u.t, err)
	defer book.Close()
	columns, err := book.GetCols("field list")
	check(u.t, err)
	if want := append([]string{"who"}, targets...); !slices.Equal(columns[1], want) {
		u.t.Errorf("the field list has %q, want %q", columns[1], want)
	}
	return targets
}

func TestInFirefox(t *testing.T) {
	downloads := t.TempDir()
	user{t, browser.OpenInFirefox(t, serve(t), downloads), downloads}.fromSurveyToFieldList()
}

func TestInChromium(t *testing.T) {
	chromium := browser.Start(t)
	for name, try := range map[string]func(user, browser.Tab){
		"campaign": tryACampaign, "keyboard": tryTheKeyboard, "trouble": tryTrouble, "names": tryHostileNames, "two tabs": tryTwoTabs,
	} {
		t.Run(name, func(t *testing.T) { try(open(t, chromium, serve(t))) })
	}
}

func open(t *testing.T, chromium context.Context, address string) (user, browser.Tab) {
	tab, downloads := browser.Open(t, chromium, address), t.TempDir()
	tab.SaveIn(downloads)
	return user{t, tab, downloads}, tab
}

func tryACampaign(u user, tab browser.Tab) {
	first := u.fromSurveyToFieldList()
	recipe := strings.TrimPrefix(u.reads("#command"), "netsway ")
	u.click("#go-plan")
	u.agreesWith(recipe)
	u.click("#keep")

	u.click("#targets [aria-label='Drop: " + first[0] + "']")
	u.agreesWith("evaluate --targets " + strings.Join(first[1:], ",") + " " + survey)
	u.expect("#kept-table tbody", strings.Join(first[1:], ", ")+strings.Join(first, ", "))
	byHand := u.reads("#result")
	tab.Do(chromedp.Reload())
	if u.reads("#result") != byHand {
		u.t.Error("a reload changed the page")
	}

	project := u.takes("project", "villages.netsway")
	u.click("#go-plan")
	u.click("#undo")
	u.expect(who, strings.Join(first, "|"))
	u.click("#go-start")
	u.click("#example-town")
	u.expect("#headline", " of 60 people")
	u.give("#network-file", project)
	u.sees("#by-hand")
	u.expect(who, strings.Join(first[1:], "|"))
	u.expect("#kept-table", strings.Join(first, ", "))

	u.click("#targets [aria-label='Agreed: " + first[3] + "']")
	u.click("#targets [aria-label='Refused: " + first[1] + "']")
	u.click("#plan-rest")
	u.enter("#when", "horizon")
	u.Value("document.querySelectorAll('details').forEach((fold) => fold.open = true)")
	u.enter("#option-per", "village")
	u.enter("#option-k", "2")
	u.enter("#quota-group", "sex=F")
	u.click("#add-quota")
	rest := u.agreesWith("target -k 2 --horizon 6 --per village --at-least sex=F:1 --agreed " + first[3] + " --exclude " + first[1] + " " + survey)
	if !slices.Contains(rest, first[3]) || slices.Contains(rest, first[1]) {
		u.t.Errorf("%s agreed and %s refused, but the plan is %v", first[3], first[1], rest)
	}
	u.expect("#refused", first[1])
	u.expect("#kept-table", "Number of steps6")
	u.expect("#targets small", "more than any other target")
	report, err := os.ReadFile(u.takes("report", "villages-report.html"))
	check(u.t, err)
	if !strings.Contains(string(report), u.reads("#take-headline")) {
		u.t.Error("the report has another headline")
	}
}

func tryTheKeyboard(u user, tab browser.Tab) {
	u.sees("#example-town")
	tab.Press("#example-town", kb.Enter)
	u.agreesWith("target town.csv -k 4 --opponent Ada,Ben,Cleo")
	tab.Press("#option-opponent", "dev"+kb.Enter)
	u.agreesWith("target town.csv -k 4 --opponent Ada,Ben,Cleo,Dev")
	tab.Press("#search", "zoe"+kb.Enter)
	tab.Press("#person [aria-label='Ours: Zoe']", " ")
	u.agreesWith("target town.csv -k 4 --opponent Ada,Ben,Cleo,Dev --ours Zoe")
	if focused := u.Value("[document.activeElement.ariaLabel, document.activeElement.ariaPressed]"); focused != "Ours: Zoe,true" {
		u.t.Errorf("the focus is on %s", focused)
	}
	const nameless = `[...document.querySelectorAll("input, select, button, canvas, progress")].filter((e) =>
		!e.ariaLabel && !e.hasAttribute("aria-labelledby") && !e.labels?.length && !(e.matches("button") && /\w/.test(e.textContent))).map((e) => e.outerHTML)`
	if found := u.Value(nameless); found != "" {
		u.t.Errorf("these have no name: %s", found)
	}
	tab.Do(chromedp.EmulateViewport(1024, 600))
	if u.Value("document.documentElement.scrollWidth > innerWidth") != "false" {
		u.t.Error("the page is too wide for a small laptop")
	}
}

func tryTrouble(u user, tab browser.Tab) {
	u.click("#example-town")
	u.enter("#option-k", "many")
	u.expect("#plan-error", `How many cannot be "many"`)
	if kept := u.Value("byId('option-k').value"); kept != "many" {
		u.t.Errorf("the field now has %q", kept)
	}
	u.enter("#option-k", "2")
	chosen := u.reads(who)
	for _, name := range []string{"Zed", "zoe"} { // the first is nobody's, and must not stand in the way
		u.sees("#new-target")
		tab.Press("#new-target", name+kb.Enter)
	}
	u.expect(who, chosen+"|Zoe")
	u.click("#plan-rest")
	u.Value("document.querySelectorAll('details').forEach((fold) => fold.open = true)")
	u.enter("#option-robust", "1000000")
	u.until("byId('stop').checkVisibility() && byId('progress').position >= 0")
	u.Value("byId('stop').click()")
	u.expect("#plan-error", "You stopped the work")
	u.click("#undo")
	u.agreesWith("target town.csv -k 2 --opponent Ada,Ben,Cleo")
}

func tryHostileNames(u user, _ browser.Tab) {
	const markup = "<img src=x onerror=window.hacked=1>"
	path := filepath.Join(u.t.TempDir(), "ties.csv")
	table := strings.ReplaceAll("respondent,friend1,friend2,<b>\n*,=1+1,__proto__,*\n=1+1,*,__proto__,*\n__proto__,*,=1+1,*\n", "*", markup)
	check(u.t, os.WriteFile(path, []byte(table), 0o600))
	u.give("#network-file", path)
	u.expect("#sheets td", markup)
	u.enter("[data-column='<b>']", "group")
	u.click("#continue")
	u.enter("#option-k", "3")
	for _, place := range []string{who, "#node-table tbody th", ".groups tbody th"} {
		u.expect(place, markup)
	}
	if got := u.Value("[window.hacked, document.images.length]"); got != ",0" {
		u.t.Errorf("a name became markup: %s", got)
	}
}

func tryTwoTabs(u user, tab browser.Tab) {
	u.click("#example-town")
	u.enter("#option-k", "2")
	u.sees(who)
	second, cancel := chromedp.NewContext(tab.Context)
	u.t.Cleanup(cancel)
	check(u.t, chromedp.Do(second))
	other, _ := open(u.t, second, u.Value("location.href"))
	other.agreesWith("target town.csv -k 2 --opponent Ada,Ben,Cleo") // a new tab starts where the last left off
	other.enter("#option-k", "3")
	other.agreesWith("target town.csv -k 3 --opponent Ada,Ben,Cleo")
	tab.Do(chromedp.Reload())
	u.agreesWith("target town.csv -k 2 --opponent Ada,Ben,Cleo")
}
