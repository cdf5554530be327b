package netsway_test

import (
	"fmt"
	"testing"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/plan"
	"github.com/netsway/netsway/internal/testkit/reference"
	"github.com/netsway/netsway/internal/tuning"
	"github.com/netsway/netsway/internal/tuning/tuningtest"
)

func TestALongPlanIsNoWorseThanGreedyOrASimpleRule(t *testing.T) {
	tuningtest.Set(t, &tuning.KeptColumns, 8)
	tuningtest.Set(t, &tuning.LongPlanWork, 0)
	groupsWin := 0
	for seed := range 40 {
		r := seeded(seed)
		m := reference.Draw(r, 14+r.IntN(10), reference.Everything)
		p, limit := problemOf(t, m), netsway.Links(6)
		ctx, brief := t.Context(), seed%2 == 1
		if brief {
			ctx = plan.Skip(ctx, plan.ComparisonGains)
		}
		plan := func(method netsway.Method) *netsway.Plan {
			found, err := netsway.Target(ctx, p, limit, netsway.Options{Method: method, Engine: netsway.IterativeEngine})
			if err != nil {
				t.Fatal(err)
			}
			return found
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
