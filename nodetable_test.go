package netsway_test

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graph"
)

func TestNewProblemPutsEachRowOnItsNode(t *testing.T) {
	blank := math.NaN()
	table := &graph.NodeTable{
		IDs: []string{"d", "c", "a"}, Labels: []string{"Di", "Cy", ""},
		Value: []float64{2, blank, 0}, Cost: []float64{blank, 7, 8},
		Stubbornness: []float64{0, math.Inf(1), blank}, Innate: []float64{-1, 0.5, blank},
		Eligible: []bool{false, true, true}, Opponent: []bool{true, false, true}, Ours: []bool{false, true, false},
		Headings: []string{"ward"}, Other: [][]string{{"x", "y", "z"}},
	}
	p, notes, err := netsway.NewProblem(sketch("a-b-d").Graph, table, 0.25)
	if err != nil {
		t.Fatal(err)
	}
	want := &netsway.Problem{
		Graph: p.Graph, Opponent: []int{0, 3}, Ours: []int{2}, Unlisted: []int{1}, Unpriced: []int{1, 3},
		Value: []float64{0, 1, 1, 2}, Cost: []float64{8, 0, 7, 0},
		Stubbornness: []float64{0.25, 0.25, math.Inf(1), 0}, Innate: []float64{0, 0, 0.5, -1},
		Eligible: []bool{true, true, true, false}, Attributes: []netsway.Attribute{{Name: "ward", Values: []string{"z", "", "y", "x"}}},
	}
	if !reflect.DeepEqual(p, want) {
		t.Errorf("got  %+v\nwant %+v", p, want)
	}
	if g := p.Graph; g.Edges() != 2 || g.ID(2) != "c" || g.Label(3) != "Di" {
		t.Errorf("%d edges, node 2 is %q, node 3 is labelled %q", g.Edges(), g.ID(2), g.Label(3))
	}
	var codes []string
	for _, note := range notes {
		codes = append(codes, note.Code)
	}
	if got := strings.Join(codes, " "); got != "blank-costs rows-without-nodes nodes-without-rows blank-cells" {
		t.Errorf("the notes are %s", got)
	}
}

func TestNewProblemMatchesLabelsAndRefusesDoubt(t *testing.T) {
	labelled, _, err := netsway.NewProblem(sketch("a-b-c").Graph, &graph.NodeTable{IDs: []string{"a", "b", "c"}, Labels: []string{"Ann", "Twin", "Twin"}}, 0)
	if err != nil {
		t.Fatal(err)
	}
	p, _, err := netsway.NewProblem(labelled.Graph, &graph.NodeTable{IDs: []string{"c", "Ann"}, Innate: []float64{1, -1}}, 0)
	if err != nil || !slices.Equal(p.Innate, []float64{-1, 0, 1}) {
		t.Errorf("got %+v and %v", p, err)
	}
	for want, table := range map[string]graph.NodeTable{
		`t.csv:9: node "a" already has a row, at t.csv:4`: {IDs: []string{"a", "Ann"}, Name: "t.csv", Lines: []int{4, 9}},
		`row 1: "Twin" is the label of several`:           {IDs: []string{"Twin"}},
		"row 2: the row has no id":                        {IDs: []string{"a", ""}},
		"no id in the node table is in the network":       {IDs: []string{"x"}},
		"differ in length":                                {IDs: []string{"a"}, Cost: []float64{1, 2}},
		`the cost of node "a" is -1`:                      {IDs: []string{"a"}, Cost: []float64{-1}},
	} {
		if _, _, err := netsway.NewProblem(labelled.Graph, &table, 0); err == nil || !strings.Contains(err.Error(), want) || netsway.Hint(err) == "" {
			t.Errorf("got %v, want %q and a hint", err, want)
		}
	}
}

func TestABlankCostIsNoBargain(t *testing.T) {
	table := &graph.NodeTable{IDs: []string{"a", "b", "c"}, Cost: []float64{50, math.NaN(), 50}, Opponent: []bool{true, false, false}}
	plan := func(blank *float64, limit netsway.Limit, change func(*netsway.Problem) *netsway.Problem) (*netsway.Plan, error) {
		p, _, err := netsway.ProblemFromTables(sketch("a-b-c-d").Graph, netsway.Defaults{BlankCost: blank}, table)
		if err != nil {
			t.Fatal(err)
		}
		return netsway.Target(t.Context(), change(p), limit, netsway.Options{})
	}
	same := func(p *netsway.Problem) *netsway.Problem { return p }
	for _, limit := range []netsway.Limit{netsway.Budget(50), netsway.Goal(0.1)} {
		if _, err := plan(nil, limit, same); err == nil || !strings.Contains(err.Error(), "2 eligible people have no cost") {
			t.Errorf("under %v: %v", limit, err)
		}
	}
	if _, err := plan(nil, netsway.Links(1), same); err != nil {
		t.Error(err)
	}
	if _, err := plan(nil, netsway.Budget(50), func(p *netsway.Problem) *netsway.Problem {
		p.Eligible = []bool{true, true, true, false}
		return p.Without([]int{1})
	}); err != nil {
		t.Errorf("with one removed and one ruled out: %v", err)
	}
	for blank, want := range map[float64]int{math.Inf(1): 1, 25: 2, 60: 1} {
		if got, err := plan(&blank, netsway.Budget(50), same); err != nil || len(got.Targets) != want || got.Cost() != 50 {
			t.Errorf("at a blank cost of %v: %+v, %v", blank, got, err)
		}
	}
}

func TestChancesAndGuessesReachTheProblemAndItsParts(t *testing.T) {
	survey := &graph.NodeTable{IDs: []string{"a", "b", "c", "d"}, Unanswered: []bool{true, false, true, false}}
	table := &graph.NodeTable{IDs: []string{"a", "b", "c"}, Accepts: []float64{0.1, 0.2, math.NaN()}, OpponentChance: []float64{0.5, 1, 0.25}}
	whole, _, err := netsway.ProblemFromTables(sketch("a-b-c-d").Graph, netsway.Defaults{Accepts: new(0.9), Susceptibility: new(0.0)}, survey, table)
	if err != nil {
		t.Fatal(err)
	}
	p := whole.Without([]int{0})
	want := &netsway.Problem{
		Graph: p.Graph, Opponent: []int{0}, OpponentChance: []float64{0, 0.25, 0}, Accepts: []float64{0.2, 0.9, 0.9},
		Susceptibility: []float64{0, 0, 0}, Nonrespondents: []int{1}, Unlisted: []int{2},
	}
	if !reflect.DeepEqual(p, want) {
		t.Errorf("got  %+v\nwant %+v", p, want)
	}
}
