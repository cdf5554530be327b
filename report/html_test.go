package report

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/graph/gen"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/show/page"
	"github.com/netsway/netsway/internal/testkit/reference"
)

func TestSliderShowsTheDenseEquilibriumOfEachPrefix(t *testing.T) {
	problem := villages(t)
	plan := planned(t, problem, netsway.Links(4), netsway.Options{})
	n := problem.Graph.Nodes()
	zeros := func() []float64 { return make([]float64, n) }
	model := reference.Model{
		Ours: zeros(), Opponent: zeros(), Stubbornness: zeros(), Innate: zeros(),
		Value: slices.Repeat([]float64{1}, n), LinkWeight: 1,
	}
	for u := range n {
		model.W = append(model.W, zeros())
		for v, weight := range problem.Graph.Neighbors(u) {
			model.W[u][v] = weight
		}
	}
	for _, v := range problem.Opponent {
		model.Opponent[v] = 1
	}
	frames := dataIn(t, render(t, plan, Options{})).Frames
	if len(frames) != 5 {
		t.Fatalf("%d frames for 4 links", len(frames))
	}
	for links, f := range frames {
		if want := model.Mean(plan.Nodes()[:links]); f.Links != links || !(math.Abs(f.Y-want) < 1e-8) {
			t.Errorf("frame %d has %d links and mean %v, want %v", links, f.Links, f.Y, want)
		}
		for v, want := range model.Opinions(plan.Nodes()[:links]) {
			if got := math.Float32frombits(binary.LittleEndian.Uint32(f.Opinions[4*v:])); !(math.Abs(float64(got)-want) < 1e-7) {
				t.Fatalf("after %d links node %d shows %v, want %v", links, v, got, want)
			}
		}
	}
}

func TestArrowsFollowTheMeaningOfArcs(t *testing.T) {
	var b graph.Builder
	b.AddArc("a", "b")
	b.AddEdge("b", "c")
	g := build(t, &b)
	for arcs, want := range map[netsway.Arcs]string{netsway.Follows: "[[1] [] []]", netsway.Influences: "[[] [0] []]"} {
		plan := planned(t, &netsway.Problem{Graph: g, Arcs: arcs, Opponent: []int{1}}, netsway.Links(1), netsway.Options{})
		pic := dataIn(t, render(t, plan, Options{})).Picture
		if fmt.Sprint(pic.Hears) != want || fmt.Sprint(pic.Mutual) != "[[] [2] []]" {
			t.Errorf("Arcs %d: hears %v and mutual %v, want hears %s", arcs, pic.Hears, pic.Mutual, want)
		}
	}
}

func TestLargeNetworkIsSampledButCountedWhole(t *testing.T) {
	g := generate(t, gen.Spec{Kind: gen.BarabasiAlbert, Nodes: 12_000, Attach: 2, Seed: 1})
	problem := &netsway.Problem{Graph: g, Opponent: []int{11_000, 11_500}}
	plan, err := netsway.Evaluate(t.Context(), problem, []int{9000, 11_999}, netsway.Options{})
	check(t, err)
	html := render(t, plan, Options{})
	if !strings.Contains(html, "sample of 3,000 of the 12,000 people") {
		t.Error("the page does not say that it draws a sample")
	}
	d := dataIn(t, html)
	for _, v := range slices.Concat(plan.Nodes(), problem.Opponent, problem.MostListenedTo(3)) {
		if !slices.Contains(d.Nodes.ID[:len(d.Picture.X)], g.ID(v)) {
			t.Errorf("node %s is not drawn", g.ID(v))
		}
	}
	if d.Opinions.Detail == nil {
		t.Fatal("opinions in a narrow range are not magnified")
	}
	for _, h := range []page.Histogram{*d.Opinions.Before, d.Opinions.After, *d.Opinions.Detail} {
		counted := h.Outside
		for _, count := range h.Counts {
			counted += count
		}
		if counted != g.Nodes() {
			t.Errorf("a histogram counts %d nodes", counted)
		}
	}
}

// TestPageStaysUnderFiveMegabytes overfills every cap at once, with text that grows most on escaping.
func TestPageStaysUnderFiveMegabytes(t *testing.T) {
	const n = 5000 // the most that are drawn whole
	long := strings.Repeat("<", 400)
	problem := &netsway.Problem{Graph: crowd(t, n, 22, "%04d"+long)}
	for v := range 100 {
		problem.Opponent, problem.Ours = append(problem.Opponent, 50*v), append(problem.Ours, 50*v+25)
	}
	options := Options{Title: long, Version: long, Command: strings.Repeat(long, 1000), By: "group"}
	group := netsway.Attribute{Name: "group"}
	for v := range n {
		x := 1e-5 / 7 * float64(1+v%6)
		problem.Innate = append(problem.Innate, -x/3)
		problem.Value, problem.Cost = append(problem.Value, x), append(problem.Cost, x)
		problem.Stubbornness, group.Values = append(problem.Stubbornness, x), append(group.Values, fmt.Sprint(v, long))
		options.Notes = append(options.Notes, message.New("note", "%d %s", v, long))
	}
	problem.Attributes = []netsway.Attribute{group}
	plan := planned(t, problem, netsway.Links(1000), netsway.Options{Method: netsway.Degree(), Baseline: true})
	page := render(t, plan, options)
	t.Logf("%d bytes", len(page))
	if len(page) >= 5_000_000 {
		t.Errorf("the page has %d bytes", len(page))
	}
	for _, admission := range []string{"of the 110,000 ties", "40 largest of 5,000 groups", "the last 800 are left", "and 4,960 more"} {
		if !strings.Contains(page, admission) {
			t.Errorf("the page does not say %q", admission)
		}
	}
	if frames := dataIn(t, page).Frames; frames[1].Links > 2 || frames[len(frames)-1].Links != 1000 {
		t.Errorf("the slider runs from %d to %d links", frames[1].Links, frames[len(frames)-1].Links)
	}
}

func TestPageIsTheSameEachTime(t *testing.T) {
	plan := planned(t, villages(t), netsway.Links(3), netsway.Options{})
	if first := render(t, plan, Options{By: "village"}); first != render(t, plan, Options{By: "village"}) {
		t.Error("two pages of one plan differ")
	}
}

func TestBadRequestsAreRefusedWithAHint(t *testing.T) {
	ctx, plan := t.Context(), hostile(t)
	for name, err := range map[string]error{
		"no plan":           HTML(ctx, io.Discard, nil, Options{}),
		"unfinished plan":   Export(ctx, io.Discard, &netsway.Plan{Problem: plan.Problem}, "csv"),
		"no plan to plot":   Plot(io.Discard, &netsway.Plan{}, "svg"),
		"no trajectory":     PlotTrajectory(io.Discard, nil, "svg"),
		"unknown attribute": HTML(ctx, io.Discard, plan, Options{By: "height"}),
		"neutral band":      HTML(ctx, io.Discard, plan, Options{NeutralBand: math.NaN()}),
		"export format":     CheckExport(".xls"),
		"no extension":      CheckExport(""),
		"plot format":       CheckPlot(".jpg"),
	} {
		if netsway.Hint(err) == "" {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestCancellingStopsTheWork(t *testing.T) {
	plan := hostile(t)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := HTML(ctx, io.Discard, plan, Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("HTML: %v", err)
	}
	for _, format := range []string{"csv", "json", "xlsx", "graphml", "gexf"} {
		if err := Export(ctx, io.Discard, plan, format); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: %v", format, err)
		}
	}
}
