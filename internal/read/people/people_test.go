package people

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/internal/base/message"
)

// path returns the graph that joins the blank-separated ids in turn.
func path(t *testing.T, ids string) *graph.Graph {
	var b graph.Builder
	names := strings.Fields(ids)
	for i := 1; i < len(names); i++ {
		b.AddEdge(strings.ReplaceAll(names[i-1], "_", " "), strings.ReplaceAll(names[i], "_", " "))
	}
	g, _, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func said(p *People, err error) string {
	if err != nil {
		return message.Sentence(message.Of(err), message.Plain)
	}
	return strings.Join(message.Sentences(p.Notes, message.Plain), "\n")
}

func TestMismatchesAreExplained(t *testing.T) {
	for _, c := range []struct{ network, table, want string }{
		{"1 2 3", "0|1|2", "from 0 and the network from 1"},
		{"0 1 2", "1|2|3", "from 1 and the network from 0"},
		{"0 1 3", "1|2|3|4", "from 1 and the network from 0"},
		{"5 6 10", "05|06|10", `took "05" for the network's "5"`},
		{"5 6", "05|06", "2 such rows"},
		{"Ann ANN Bo", "ann|Bo", "count as two people"},
		{"Ann Bo", "ann|Bo", "letter case"},
		{"Zoë Bo", "Zoe|Bo", "accents"},
		{"Ann_Lee Bo", "Lee, Ann|Bo", "order of their words"},
		{"1 2", "P01|P02", "what stands before the number"},
		{"a b c", "a|b", `no row for 1 node, such as "c"`},
	} {
		ids := strings.Split(c.table, "|")
		got := said(Join(path(t, c.network), Defaults{}, []*graph.NodeTable{{IDs: ids, Innate: make([]float64, len(ids))}}))
		if !strings.Contains(got, c.want) {
			t.Errorf("%s with %s: %s; want %s", c.network, c.table, got, c.want)
		}
	}
	if got := said(Join(path(t, "1 2 3"), Defaults{}, []*graph.NodeTable{{IDs: []string{"1", "2", "7"}}})); strings.Count(got, "\n") != 1 {
		t.Errorf("found a cause where there is none: %s", got)
	}
}

func TestOnlyAGuessMakesSomeoneUnlisted(t *testing.T) {
	for _, c := range []struct {
		table graph.NodeTable
		want  []int
	}{
		{graph.NodeTable{IDs: []string{"a"}, Opponent: []bool{true}}, nil},
		{graph.NodeTable{IDs: []string{"a"}, Stubbornness: []float64{9}}, nil},
		{graph.NodeTable{IDs: []string{"a"}, Cost: []float64{9}}, []int{1, 2, 3}},
		{graph.NodeTable{IDs: []string{"a", "b", "d"}, Innate: []float64{0, 0, 0}}, []int{2}},
	} {
		if p, err := Join(path(t, "a b c d"), Defaults{}, []*graph.NodeTable{&c.table}); err != nil || !slices.Equal(p.Unlisted, c.want) {
			t.Errorf("%+v leaves %v unlisted, %v", c.table, p.Unlisted, err)
		}
	}
}

func TestALaterTableFillsAndOverrides(t *testing.T) {
	blank := math.NaN()
	survey := &graph.NodeTable{
		IDs: []string{"a", "b", "c"}, Unanswered: []bool{false, false, true}, FromNetwork: true,
		Cost: []float64{2, 3, blank}, Opponent: []bool{true, false, false}, Headings: []string{"ward"}, Other: [][]string{{"Évora", "1", ""}},
	}
	census := &graph.NodeTable{
		IDs: []string{"d", "c", "b", "a"}, Cost: []float64{6, 5, 4, blank}, Accepts: []float64{0, blank, 1, blank}, OpponentChance: []float64{1, 0.25, blank, 0.5},
		Headings: []string{"Ward"}, Other: [][]string{{"1.0", "E\u0301vora", "", ""}},
	}
	p, err := Join(path(t, "a b c"), Defaults{Accepts: new(0.5)}, []*graph.NodeTable{survey, census})
	if err != nil {
		t.Fatal(err)
	}
	got := fmt.Sprint(p.Cost, p.Accepts, p.Opponent, p.OpponentChance, p.Nonrespondents, p.Unlisted, p.Headings, p.Other, len(p.Notes))
	if want := "[2 4 5 6] [0.5 1 0.5 0] [0 3] [0 0 0.25 0] [2 3] [] [ward] [[Évora 1 Évora 1]] 1"; got != want {
		t.Errorf("got %s, saying %s; want %s", got, said(p, nil), want)
	}
	if p, _ = Join(path(t, "a b c"), Defaults{}, []*graph.NodeTable{survey}); !slices.Equal(p.Unlisted, []int{2}) {
		t.Errorf("with the survey alone, %v have no cost", p.Unlisted)
	}
}

func TestColumnsThatLookMeantForSomething(t *testing.T) {
	for _, c := range []struct{ heading, cells, want string }{
		{"opinion", "-0.5|1|", "pass `column=innate=opinion`"},
		{"Attitude to vaccines", "1|5|99", "`column=innate=Attitude to vaccines`"},
		{"value", "0|1|1", ""},
		{"view", "sea|hill|sea", ""},
		{"Cost (EUR)", "1|2|3", "`column=cost=Cost (EUR)`"},
		{"district", "Beja|BEJA|Faro", `"Beja" and "BEJA" in column "district"`},
	} {
		table := &graph.NodeTable{IDs: []string{"a", "b", "c"}, Headings: []string{c.heading}, Other: [][]string{strings.Split(c.cells, "|")}}
		if got := said(Join(path(t, "a b c"), Defaults{}, []*graph.NodeTable{table})); !strings.Contains(got, c.want) || (got == "") != (c.want == "") {
			t.Errorf("%s of %s: %q; want %q", c.heading, c.cells, got, c.want)
		}
	}
}

func TestNoOpinionIsTheMeanOnlyWhereItWasAsked(t *testing.T) {
	for asked, want := range map[bool]string{true: "[-1 -0.25 0.5 -0.25]", false: "[-1 0 0.5 0]"} {
		table := &graph.NodeTable{IDs: []string{"a", "b", "c"}, Innate: []float64{-1, math.NaN(), 0.5}, Value: []float64{9, 1, 1}, InnateAsked: asked}
		if p, err := Join(path(t, "a b c d"), Defaults{}, []*graph.NodeTable{table}); err != nil || fmt.Sprint(p.Innate) != want {
			t.Errorf("asked is %v: %v, %v", asked, p.Innate, err)
		}
	}
}
