package verdict

import (
	"strings"
	"testing"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/findings"
)

func TestAHedgeClaimsOnlyTheScenariosThatTookPart(t *testing.T) {
	plan := &netsway.Plan{
		Problem: rivalled().Plan.Problem, Limit: netsway.Links(1), Objective: netsway.Score{Name: netsway.ObjectiveMean, Value: 0.25},
		Targets: []netsway.Link{{ID: "a", Reason: &netsway.Reason{LossIfDropped: 0.25, StandIn: &netsway.Link{ID: "b"}, StandInLoss: -0.01}}},
		Hedge:   &netsway.Hedging{Share: 0.9, Bound: new(1.9), UnhedgedShare: 0.9, UnhedgedGain: 0.25},
	}
	hedged := func(scenarios netsway.Scenarios) string {
		return hedged(&findings.Findings{Plan: plan, Scenarios: &scenarios}, ContrastOf(plan))
	}
	for want, got := range map[string]string{
		"in its worst scenario it gets 90%":    hedged(netsway.Scenarios{}),
		"in the worst scenario that was tried": hedged(netsway.Scenarios{Omitted: make([]netsway.Scenario, 1)}),
		"leaving aside any contagion":          hedged(netsway.Scenarios{List: []netsway.Scenario{{Contagion: true}}}),
		"a better hedge may exist":             Bound(plan),
		"on the question as stated":            Reasons(plan, "")[0],
	} {
		if !strings.Contains(got, want) {
			t.Errorf("%q lacks %q", got, want)
		}
	}
}

// A share is rounded to the nearest, so it is never given as a floor.
func TestAHedgeIsToldTruly(t *testing.T) {
	plan := &netsway.Plan{Problem: &netsway.Problem{}, Limit: netsway.Links(1), Objective: netsway.Score{Name: netsway.ObjectiveMean, Value: 0.25}}
	for want, h := range map[string]netsway.Hedging{
		"it gets 93% of the best gain found, where the plan for the stated question alone can do harm.": {Share: 0.926, UnhedgedShare: -0.4},
		"it still does harm. ": {Share: -0.1, UnhedgedShare: -0.4},
		"gets more than 95.1% of the best gain found in every scenario, and this hedge gets 92.6%.": {Share: 0.926, Bound: new(0.9501)},
	} {
		plan.Hedge = &h
		if got := hedged(&findings.Findings{Plan: plan}, ContrastOf(plan)) + Bound(plan); !strings.Contains(got, want) {
			t.Errorf("%q lacks %q", got, want)
		}
	}
}
