package verdict

import (
	"strings"
	"testing"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/findings"
)

func TestAHedgeClaimsOnlyTheScenariosThatTookPart(t *testing.T) {
	plan := &netsway.Plan{
		Problem: &netsway.Problem{}, Limit: netsway.Links(1), Objective: netsway.Score{Name: netsway.ObjectiveMean, Value: 0.25},
		Targets: []netsway.Link{{ID: "a", Reason: &netsway.Reason{LossIfDropped: 0.25, StandIn: &netsway.Link{ID: "b"}, StandInLoss: -0.01}}},
		Hedge:   &netsway.Hedging{Share: 0.9, Bound: new(1.9), UnhedgedShare: 0.9, UnhedgedGain: 0.25},
	}
	hedged := func(scenarios netsway.Scenarios) string {
		return hedged(&findings.Findings{Plan: plan, Scenarios: &scenarios}, ContrastOf(plan))
	}
	for want, got := range map[string]string{
		"in every scenario. ":               hedged(netsway.Scenarios{}),
		"in every scenario that was tried.": hedged(netsway.Scenarios{Omitted: make([]netsway.Scenario, 1)}),
		"in every scenario but a contagion": hedged(netsway.Scenarios{List: []netsway.Scenario{{Contagion: true}}}),
		"a better hedge may exist":          Bound(plan),
		"on the question as stated":         Reasons(plan, "")[0],
	} {
		if !strings.Contains(got, want) {
			t.Errorf("%q lacks %q", got, want)
		}
	}
}
