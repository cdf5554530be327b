package web

import (
	"slices"
	"strings"
	"testing"

	"github.com/netsway/netsway/internal/problem/lever"
	"github.com/netsway/netsway/internal/problem/objective"
)

// These two are added before the table of options is made, as a new file's would be. So the
// tests that go through every lever meet them too.
func init() {
	visit, calm := *lever.Named("tie"), *objective.Named("share")
	visit.Name, visit.Rank, visit.Choice, visit.One, visit.Many = "visit", 1000, "Arrange some visits", "visit", "visits"
	calm.Name, calm.Rank, calm.Choice = "calm", 1000, "Keep things calm"
	lever.Register(&visit)
	objective.Register(&calm)
}

func TestANewLeverAndObjectiveAreWholeInTheWorkbench(t *testing.T) {
	for key, want := range map[string]choice{"lever": {"visit", "Arrange some visits"}, "objective": {"calm", "Keep things calm"}} {
		if !slices.ContainsFunc(fields(), func(f field) bool { return f.Key == key && slices.Contains(f.Choices, want) }) {
			t.Errorf("the form does not offer %v", want)
		}
	}
	b := start(t)
	b.ask("example", "town")
	b.set(map[string]any{"lever": "visit", "objective": "calm", "ours": "Zoe", "k": 1})
	if shown := b.shown; !shown.Pairs || slices.Contains(shown.Idle, "candidates") || slices.Contains(shown.Idle, "threshold") || !slices.Contains(shown.Idle, "message") {
		t.Errorf("the form has pairs %v, and hides %v", shown.Pairs, shown.Idle)
	}
	if a := b.plan(); fact(a.Figures, "The plan") != "1 visit" || !strings.Contains(b.shown.Settings["lever"], "Arrange some visits") {
		t.Errorf("the plan has %v, under %v", a.Figures, b.shown.Settings)
	}
}
