package web_test

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/testkit/browser"
)

// user works the page in either browser.
type user struct {
	t *testing.T
	browser.Page
	server
	downloads string
}

func one(selector string) string { return "document.querySelector(`" + selector + "`)" }

// patience only ends a test that is stuck.
const patience = 3 * time.Minute

// until waits within the page, which costs far less than asking it again and again.
func (u user) until(condition string) { u.t.Helper(); u.when(condition, "true") }

// when returns what a script gives at the first moment that a condition holds.
func (u user) when(condition, script string) string {
	u.t.Helper()
	const never = "<never>"
	got := u.Value(fmt.Sprintf(`(async (end) => {
		while (!(%s)) if (Date.now() > end) return %q; else await new Promise((wake) => setTimeout(wake, 25));
		return %s;
	})(Date.now() + %d)`, condition, never, script, patience.Milliseconds()))
	if got == never {
		u.t.Fatalf("never %s; the page says %s", condition, u.Value(gist))
	}
	return got
}

// onShow holds when an element can be seen, and no work is under way.
func onShow(selector string) string {
	return "document.body.ariaBusy === 'false' && " + one(selector) + "?.checkVisibility()"
}

func (u user) sees(selector string) {
	u.t.Helper()
	u.until(onShow(selector))
}

func (u user) click(selector string) {
	u.t.Helper()
	u.when(onShow(selector), one(selector)+".click()")
}

// aim brings an element to the middle of the window, and returns where it is.
func (u user) aim(selector string) (x, y int) {
	u.t.Helper()
	place := u.Value("((e) => (e.scrollIntoView({block: 'center'}), e = e.getBoundingClientRect(), [e.x + e.width / 2, e.y + e.height / 2].map(Math.round).join(' ')))(" + one(selector) + ")")
	_, err := fmt.Sscan(place, &x, &y)
	check(u.t, err)
	return x, y
}

// press clicks with the mouse, holding it down for as long as a slow hand does. A slow machine
// makes that longer, so the page's timer that gives up on a press is held back.
func (u user) press(x, y int) {
	u.t.Helper()
	u.Value("window.setTimeout = ((real) => (task, ms) => (ms >= 2000 ? 0 : real(task, ms)))(setTimeout.bind(window))")
	u.Mouse(x, y, true)
	time.Sleep(200 * time.Millisecond)
	u.Mouse(x, y, false)
}

func (u user) doubleClick(selector string) {
	u.t.Helper()
	u.sees(selector)
	u.DoubleClick(u.aim(selector))
}

// clickAgain is the rest of a double click, on what the first click has put in its place.
func (u user) clickAgain(selector string) {
	u.t.Helper()
	u.when(onShow(selector), one(selector)+".dispatchEvent(new MouseEvent('click', {detail: 2}))")
}

// skipScenarios spares the server the searches that follow every plan.
func (u user) skipScenarios() {
	u.Value("window.fetch = ((real) => async (path, how) => (path === 'api/scenarios' ? new Response(new Blob()) : real(path, how)))(fetch.bind(window))")
}

func (u user) enter(selector, value string) {
	u.t.Helper()
	u.when(onShow(selector), "Object.assign("+one(selector)+", {value: `"+value+"`}).dispatchEvent(new Event('change'))")
}

// types presses keys in a control, in place of any text in it.
func (u user) types(selector, keys string) {
	u.t.Helper()
	u.when(onShow(selector), "((e) => (e.focus(), e.select?.()))("+one(selector)+")")
	u.Type(keys)
}

func (u user) unfold() {
	u.Value("document.querySelectorAll('details').forEach((fold) => fold.open = true)")
}

// reads returns the text of the elements that match, joined by |.
func (u user) reads(selector string) string {
	u.t.Helper()
	return u.when(onShow(selector), "[...document.querySelectorAll(`"+selector+"`)].map((e) => e.textContent).join('|')")
}

func (u user) expect(selector, part string) {
	u.t.Helper()
	if got := u.reads(selector); !strings.Contains(got, part) {
		u.t.Errorf("%s says %q, want %q in it", selector, got, part)
	}
}

// hasRecord checks the whole list of answers, as in "Agreed: Ann|Refused: Bo".
func (u user) hasRecord(want string) {
	u.t.Helper()
	if got := u.when(onShow("#record"), "[...document.querySelectorAll('#record-table [aria-pressed=true]')].map((e) => e.ariaLabel).join('|')"); got != want {
		u.t.Errorf("the answers are %q, want %q", got, want)
	}
}

// gives chooses a file for a new project.
func (u user) gives(path string) {
	absolute, err := filepath.Abs(path)
	check(u.t, err)
	u.sees("#choose-file")
	u.Upload("#file", absolute)
	u.sees("#data:not([hidden]), #plan:not([hidden])")
}

func (u user) drops(name, content string) {
	u.t.Helper()
	u.sees("nav")
	u.Value(fmt.Sprintf(`((dataTransfer) => (dataTransfer.items.add(new File([%q], %q)), dispatchEvent(new DragEvent("drop", {dataTransfer, cancelable: true}))))(new DataTransfer())`, content, name))
}

// takes presses a button, and returns the content of its download, once that is whole.
func (u user) takes(button, name string) string {
	u.t.Helper()
	u.click(button)
	path := filepath.Join(u.downloads, name)
	for giveUp := time.Now().Add(patience); time.Now().Before(giveUp); time.Sleep(20 * time.Millisecond) {
		if content, err := os.ReadFile(path); err == nil && len(content) > 0 {
			check(u.t, os.Remove(path))
			return string(content)
		}
	}
	u.t.Fatalf("%s never came: %s", name, u.Value(gist))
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
		Targets []struct{ ID string }
	}
	check(u.t, json.Unmarshal(text, &plan))
	for _, target := range plan.Targets {
		ids = append(ids, target.ID)
	}
	if got, want := u.reads(who), strings.Join(ids, "|"); got != want {
		u.t.Errorf("the page has %s, but %s gives %s", got, args, want)
	}
	u.expect("#summary tbody tr:last-child", wording.Typeset(wording.Opinion(plan.Mean, 4)))
	return ids
}

// gist is what tells most of a page on which a test is stuck.
const gist = `[...document.querySelectorAll("h1, dialog, [role=alert], #work")].filter((e) => e.checkVisibility()).map((e) => e.textContent.replace(/\s+/g, " ")).join(" | ")`
