package report

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/testkit/browser"
)

func TestInBrowser(t *testing.T) {
	chromium := browser.Start(t)
	plan := planned(t, villages(t), netsway.Links(3), netsway.Options{})
	page := render(t, plan, Options{By: "village"})
	for name, try := range map[string]func(browser.Tab, *netsway.Plan){
		"slider": trySlider, "search": trySearch, "table": tryTable, "picture": tryPicture, "labels": tryLabels, "print": tryPrinting,
	} {
		t.Run(name, func(t *testing.T) { try(browser.OpenFile(t, chromium, page), plan) })
	}
	t.Run("names and numbers", func(t *testing.T) { tryNamesAndNumbers(t, chromium) })
	t.Run("hostile names", func(t *testing.T) {
		text := hostileNames[1]
		options := Options{Title: text, Command: text, Version: text, By: "=<b>"}
		for _, name := range hostileNames {
			options.Notes = append(options.Notes, message.New("note", "%s", name))
		}
		tryHostileNames(browser.OpenFile(t, chromium, render(t, hostile(t), options)))
	})
	for name, kind := range kindsOfPlan(t) {
		t.Run(name, func(t *testing.T) {
			b := browser.OpenFile(t, chromium, render(t, kind.plan, Options{}))
			b.Expect("#answer", kind.headline)
			b.Press("#slider:not([hidden]), #canvas", kb.Home)
			b.Press("[name=scale]:checked", kb.ArrowRight+kb.ArrowRight)
			b.Do(chromedp.EmulateViewport(360, 700))
			if b.Value("/NaN|undefined|Infinity/.test(document.querySelector('main').innerHTML)") != "false" {
				t.Error("the page shows something that is not a number")
			}
			if width := b.Value("document.documentElement.scrollWidth"); width != "360" {
				t.Errorf("on a phone the page is %s pixels wide", width)
			}
		})
	}
}

type kindOfPlan struct {
	plan     *netsway.Plan
	headline string
}

func kindsOfPlan(t *testing.T) map[string]kindOfPlan {
	greedy := netsway.Options{Method: netsway.Greedy()}
	defence, recruiting := villages(t), villages(t)
	defence.Side, defence.Ours, recruiting.Lever = netsway.OpponentSide, []int{50}, netsway.LeverRecruit
	var b graph.Builder
	b.AddNode("only")
	single := &netsway.Problem{Graph: build(t, &b), Opponent: []int{0}}
	for v := range 150 {
		b.AddArc(fmt.Sprint(v, strings.Repeat("long", 100)), fmt.Sprint(v/3))
	}
	scattered := &netsway.Problem{Graph: build(t, &b), Opponent: []int{0}}
	asking := func(change func(*netsway.Problem)) *netsway.Plan {
		p := villages(t)
		p.Stubbornness, p.Ours = slices.Repeat([]float64{0.3}, 60), []int{45}
		change(p)
		return planned(t, p, netsway.Links(3), netsway.Options{})
	}
	return map[string]kindOfPlan{
		"ties for conflict":      {asking(func(p *netsway.Problem) { p.Lever, p.Objective = netsway.LeverTie, netsway.ObjectiveConflict }), "A new tie has"},
		"removal":                {asking(func(p *netsway.Problem) { p.Lever, p.Horizon = netsway.LeverRemove, 4 }), "Someone who is removed"},
		"reply":                  {asking(func(p *netsway.Problem) { p.Reply = 2 }), "reply"},
		"no targets":             {planned(t, villages(t), netsway.Links(0), greedy), "With no targets"},
		"opponent with a budget": {planned(t, defence, netsway.Budget(3), netsway.Options{}), "the opponent lowers"},
		"recruiting to a goal":   {planned(t, recruiting, netsway.Goal(0.6), netsway.Options{}), "meets the goal of 0.6"},
		"one node":               {planned(t, single, netsway.Links(1), netsway.Options{}), "from −1.0000 to 0.0000"},
		"closed groups":          {planned(t, scattered, netsway.Links(120), greedy), "Linking to 120"},
	}
}

// picture returns the canvas as an image.
func picture(b browser.Tab) string { return b.Value("byId('canvas').toDataURL()") }

func shown(opinion float64) string { return wording.Typeset(wording.Opinion(opinion, 4)) }

func trySlider(b browser.Tab, plan *netsway.Plan) {
	b.Expect("#step", "3 of 3 links · mean opinion: "+shown(plan.Mean))
	atEnd := picture(b)
	b.Press("#slider", kb.Home)
	b.Expect("#step", "No plan · mean opinion: −1.0000")
	if picture(b) == atEnd {
		b.T.Error("the slider does not change the picture")
	}
	b.Press("#slider", kb.ArrowRight)
	b.Expect("#step", "1 of 3 links · mean opinion: "+shown(plan.MeanBefore+plan.Targets[0].Gain))
	b.Press("[name=scale]:checked", kb.ArrowRight)
	b.Expect("#scale-note", "of the full scale")
}

func trySearch(b browser.Tab, plan *netsway.Plan) {
	b.Press("#search", "4")
	if matches := b.Texts("#matches li"); len(matches) != 8 || matches[0] != "4" {
		b.T.Errorf("4 matches %q", matches)
	}
	b.Press("#search", "2"+kb.Enter)
	b.Expect("#details", "No plan: −1.0000With plan: "+shown(plan.After[41]))
	b.Expect("#details", "village: West")
	b.Press("#search", "x")
	b.Expect("#matches", "No such person")
}

func tryTable(b browser.Tab, plan *netsway.Plan) {
	const names, after = "#node-table tbody th", "#node-table td:nth-child(3)"
	b.Expect(names, plan.Targets[0].ID+"|"+plan.Targets[1].ID+"|"+plan.Targets[2].ID+"|")
	var want []string
	for _, opinion := range slices.SortedFunc(slices.Values(plan.After), func(x, y float64) int { return cmp.Compare(y, x) }) {
		want = append(want, shown(opinion))
	}
	b.Press("#node-table thead th:nth-child(3) button", kb.Enter)
	b.Expect(after, strings.Join(want[:15], "|"))
	b.Do(chromedp.Click(chromedp.CSS("#next")))
	b.Expect(after, strings.Join(want[15:30], "|"))
	b.Do(chromedp.Click(chromedp.CSS("[aria-sort=descending] button")))
	slices.Reverse(want)
	b.Expect(after, strings.Join(want[:15], "|"))
	b.Press("#node-table thead button", kb.Enter)
	b.Expect(names, "1|2|3|4|5|6|7|8|9|10|11")
	b.Press("#filter", "north")
	b.Expect("#table-status", "Rows 1 to 15 of 20")
	b.Press("#node-table tbody button", kb.Enter)
	b.Expect("#details b", "21")
}

func tryPicture(b browser.Tab, plan *netsway.Plan) {
	whole := picture(b)
	b.Press("#canvas", "+")
	zoomed := picture(b)
	b.Press("#canvas", kb.ArrowLeft)
	if zoomed == whole || picture(b) == zoomed {
		b.T.Error("the keys do not zoom and move the picture")
	}
	b.Press("#canvas", "0")
	if picture(b) != whole {
		b.T.Error("0 does not restore the picture")
	}
	b.Press("#canvas", "nn")
	b.Expect("#details", "target 2")
	b.Expect("#details b", plan.Targets[1].ID)
	b.Press("#canvas", kb.Escape)

	// Sweep the mouse across the picture until it meets a node.
	var x, y float64
	_, err := fmt.Sscan(b.Value("(({x, y, height}) => `${x} ${y + height / 2}`)(byId('canvas').getBoundingClientRect())"), &x, &y)
	check(b.T, err)
	for step := 0.0; step < 60 && b.Texts("#details")[0] == ""; step++ {
		b.Do(chromedp.MouseEvent(chromedp.MouseMoved, x+200+12*step, y-180+6*step))
	}
	b.Expect("#details", "No plan: −1.0000")
}

func tryPrinting(b browser.Tab, _ *netsway.Plan) {
	b.Press("#filter", "north")
	b.Value("dispatchEvent(new Event('beforeprint'))")
	b.Expect("#table-status", "Rows 1 to 20 of 20 matching “north”")
	b.Value("dispatchEvent(new Event('afterprint'))")
	b.Expect("#table-status", "Rows 1 to 15 of 20")
}

func tryNamesAndNumbers(t *testing.T, chromium context.Context) {
	var builder graph.Builder
	for _, name := range []string{"O’Brien", "Søren", "Łukasz"} {
		builder.AddEdge("=295000", name)
	}
	problem := &netsway.Problem{
		Graph: build(t, &builder), Opponent: []int{0}, Cost: []float64{1234567.891, 1, 1, 1}, Innate: []float64{-0.25, 0, 0, 0},
		Eligible: []bool{false, true, true, true}, Attributes: []netsway.Attribute{{Name: "dose", Values: []string{"10", "0.5", "-2", "0.25"}}},
	}
	page := render(t, planned(t, problem, netsway.Links(1), netsway.Options{}), Options{By: "dose"})
	b, folder := browser.OpenFile(t, chromium, strings.Replace(page, `"all":4,`, `"all":20000,`, 1)), t.TempDir() // as if it were a sample
	search := func(query string) {
		b.Value("byId('search').value = ''")
		b.Press("#search", query+kb.Enter)
	}
	for query, want := range map[string]string{"o'brien": "O’Brien", "soren": "Søren", "lukasz": "Łukasz"} {
		search(query)
		b.Expect("#details b", want)
	}
	search("5000")
	if strings.Contains(b.Texts("#details")[0], "295000") {
		t.Error("the search opens a lookalike")
	}
	b.Expect("#matches", "Nobody of exactly that name")

	b.Value("[...document.querySelectorAll('#node-table thead button')].find((e) => e.textContent === 'dose').click()")
	b.Expect("#node-table tbody th", "Søren|Łukasz|O’Brien|=295000")
	b.Expect("#node-table tbody td", "1,234,567.891|−0.25|no")
	b.SaveIn(folder)
	b.Press("#download-table", kb.Enter)
	var saved []byte
	for giveUp := time.Now().Add(time.Minute); saved == nil && time.Now().Before(giveUp); time.Sleep(10 * time.Millisecond) {
		saved, _ = os.ReadFile(filepath.Join(folder, "people.csv"))
	}
	if text := string(saved); !strings.Contains(text, "\n'=295000,") || !strings.Contains(text, ",1234567.891,-0.25,no,10,") || strings.Count(text, "\n") != 5 {
		t.Errorf("the download is %q", text)
	}
}

// tryLabels checks that a screen reader has a name for every control and figure.
func tryLabels(b browser.Tab, _ *netsway.Plan) {
	const nameless = `[...document.querySelectorAll("input, button, canvas, svg:not([aria-hidden])")]
		.filter((e) => !e.ariaLabel && !e.labels?.length && !(e.matches("button") && /\w/.test(e.textContent))).map((e) => e.outerHTML)`
	if found := b.Value(nameless); found != "" {
		b.T.Errorf("these have no name: %s", found)
	}
}

func tryHostileNames(b browser.Tab) {
	for _, name := range hostileNames {
		for _, place := range []string{"#node-table tbody th", ".groups tbody th", ".notes li"} {
			if !slices.Contains(b.Texts(place), name) {
				b.T.Errorf("%s does not show %q", place, name)
			}
		}
	}
	b.Expect("#targets tbody th bdi", strings.Join(hostileNames[:3], "|"))
	b.Expect("#command", hostileNames[1])
	b.Expect("title", hostileNames[1])
	b.Press("#search", "<img"+kb.Enter)
	b.Expect("#details b", hostileNames[2])
	b.Press("#search", strings.Repeat(kb.Backspace, len("<img"))+"zoe")
	b.Expect("#matches", "Zoë")
	if got := b.Value("[window.hacked, document.images.length, document.scripts.length]"); got != ",0,2" {
		b.T.Errorf("a name became markup: %s", got)
	}
}
