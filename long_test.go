package netsway_test

import (
	"fmt"
	"testing"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/engine"
	"github.com/netsway/netsway/internal/testkit/reference"
)

func TestALongPlanIsNoWorseThanGreedyOrASimpleRule(t *testing.T) {
	groupsWin := 0
	for seed := range 40 {
		r := seeded(seed)
		m := reference.Draw(r, 14+r.IntN(10), reference.Everything)
		p, limit := problemOf(t, m), netsway.Links(6)
		brief := seed%2 == 1
		plan := func(method netsway.Method) *netsway.Plan {
			options := netsway.Options{Method: method, Engine: netsway.IterativeEngine, Brief: brief}
			return mustTarget(t, p, limit, netsway.Tuned(options, engine.Tuning{Columns: 8, StepWork: 1}))
		}
		best, degree, groups := plan(netsway.Best()), plan(netsway.Degree()), plan(netsway.GroupDegree())
		if other := max(plan(netsway.Greedy()).Mean, degree.Mean, groups.Mean); best.Mean < other-1e-9 {
			t.Fatalf("seed %d: best reaches %v, and a start %v", seed, best.Mean, other)
		}
		if best.SimpleRule.Mean < degree.Mean-1e-9 {
			t.Errorf("seed %d: the simple rule reaches %v, and degree %v", seed, best.SimpleRule.Mean, degree.Mean)
		}
		near(t, fmt.Sprint("the simple rule of seed ", seed), best.SimpleRule.Mean, max(degree.Mean, groups.Mean), 1e-9)
		mean, nodes := best.MeanBefore, best.SimpleRule.Nodes()
		for i, target := range best.SimpleRule.Targets {
			want := best.MeanBefore
			if !brief {
				want = m.Mean(nodes[:i+1])
			}
			mean += target.Gain
			near(t, fmt.Sprint("the simple rule's gains, seed ", seed), mean, want, 1e-8)
		}
		for v, want := range m.Opinions(nodes) {
			near(t, fmt.Sprint("an opinion under the simple rule, seed ", seed), best.SimpleRule.After[v], want, 1e-8)
		}
		if best.SimpleRule.Method != "degree" {
			groupsWin++
		}
	}
	if groupsWin < 5 || groupsWin > 35 {
		t.Fatalf("group degree won %d times of 40", groupsWin)
	}
}
