package verdict

import (
	"strings"
	"testing"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/internal/base/message"
)

func TestCaveatsNameTheTargetsThatAreGuesses(t *testing.T) {
	var b graph.Builder
	b.AddArc("a", "b")
	b.AddArc("a", "c")
	b.AddArc("c", "a")
	b.AddNode("d")
	b.SetLabel("b", "Bo")
	g, _, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	link := func(v int, gain float64) netsway.Link {
		return netsway.Link{Node: v, To: v, ID: g.ID(v), ObjectiveGain: gain}
	}
	for _, c := range []struct {
		lever   netsway.Lever
		targets []netsway.Link
		want    []string // a phrase from each caveat
	}{
		{"", nil, nil},
		{"", []netsway.Link{link(0, 1)}, []string{"no row for the target (a)"}},
		{"", []netsway.Link{link(1, 3), link(2, 1)}, []string{"1 of the 2 targets (Bo, with 75% of the gain) did not answer. They only seem", "(c, with 25% of the gain) did not answer, so their ties are inferred"}},
		{"", []netsway.Link{link(1, 0), link(1, 0)}, []string{"`nonresponse=reciprocate`"}},
		{"", []netsway.Link{link(3, 1)}, []string{"nobody named them"}},
		{netsway.LeverTie, []netsway.Link{{Node: 2, ID: "c", To: 1, ToID: "b", ToLabel: "Bo"}}, []string{"someone in the pair (Bo) did not answer. Their own ties", "(c)"}},
	} {
		p := &netsway.Problem{Graph: g, Lever: c.lever, Nonrespondents: []int{1, 2, 3}, Unlisted: []int{0, 1}}
		got := cautionSentences(caveats(&netsway.Plan{Problem: p, Targets: c.targets}), message.Plain)
		fits := len(got) == len(c.want)
		for i := 0; fits && i < len(got); i++ {
			fits = strings.Contains(got[i], c.want[i])
		}
		if !fits {
			t.Errorf("%+v: %q; want %q", c.targets, got, c.want)
		}
	}
}
