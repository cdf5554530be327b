package digest

import (
	"fmt"
	"slices"
	"testing"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graph"
)

func TestAnonymousGroupsKeepOnlyHarmlessNames(t *testing.T) {
	var b graph.Builder
	for v := range 12 {
		b.AddEdge(fmt.Sprint(100+v), fmt.Sprint(100+(v+1)%12))
	}
	b.SetLabel("103", "Ann Lee")
	g, _, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	for groups, want := range map[[3]string]string{
		{"North", "7", "rare"}:           "[7 North small groups]",
		{"North", "the LEE house", "x"}:  "[group 1 group 2 small groups]",
		{"104", "109", "x"}:              "[group 1 group 2 small groups]", // by their mentors' ids
		{"Kim's class", "North", "rare"}: "[group 1 group 2 small groups]", // who was taken out
	} {
		column := netsway.Attribute{Name: "by", Values: slices.Concat(slices.Repeat(groups[:2], 5), groups[2:], groups[2:])}
		a := Plainly(&netsway.Plan{Problem: &netsway.Problem{Graph: g, Attributes: []netsway.Attribute{{Name: "unused"}, column}}})
		a.Groupings, a.Removed = []string{"by"}, []string{"Kim"}
		kept := a.Anonymous().Plan.Problem.Attributes
		if got := fmt.Sprint(slices.Compact(slices.Sorted(slices.Values(kept[0].Values)))); got != want || len(kept) != 1 {
			t.Errorf("%q become %s, among %d columns; want %s", groups, got, len(kept), want)
		}
	}
}
