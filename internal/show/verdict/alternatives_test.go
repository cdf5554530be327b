package verdict

import (
	"strings"
	"testing"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/findings"
)

// rivalled is a plan that gains 1.2, where its simple rule gains 1 and chance 0.4.
func rivalled() *findings.Findings {
	var b graph.Builder
	b.AddEdge("A", "Bo")
	b.SetLabel("A", "Ann")
	g, _, _ := b.Build()
	problem, targets := &netsway.Problem{Graph: g}, []netsway.Link{{Node: 0}, {Node: 1}}
	plan := &netsway.Plan{Problem: problem, Method: "best", Limit: netsway.Links(2), Targets: targets, AtRandom: &netsway.Draws{Mean: -0.6}}
	plan.Objective = netsway.Score{Name: netsway.ObjectiveMean, Before: -1, Value: 0.2}
	plan.SimpleRule = &netsway.Plan{Problem: problem, Method: "degree", Targets: targets}
	return &findings.Findings{Plan: plan}
}

func TestHeadlineComparesGains(t *testing.T) {
	for want, change := range map[string]func(*netsway.Plan){
		"Approach Ann and Bo: in this model, that gains 20% more than the simple rule and 3.0 times as much as a choice at random.": func(*netsway.Plan) {},
		"Linking to Ann and Bo gains 40% less than the simple rule, in this model.": func(p *netsway.Plan) {
			p.Method, p.AtRandom, p.SimpleRule.Objective.Value = "given", nil, 1
		},
		"Linking to Ann and Bo does harm, in this model.": func(p *netsway.Plan) { p.Objective.Before = 0.3 },
		"Approach Ann and Bo to lower the conflict: in this model, that gains 2.0 times as much as the simple rule and more than a choice at random.": func(p *netsway.Plan) {
			p.Objective = netsway.Score{Name: netsway.ObjectiveConflict, Before: 10, Value: 6}
			p.SimpleRule.Objective.Value, p.AtRandom.Mean = 8, 11
		},
	} {
		f := rivalled()
		if change(f.Plan); Headline(f) != want {
			t.Errorf("got  %s\nwant %s", Headline(f), want)
		}
	}
}

func TestStoppedSearchDoesNotCallTheRuleAsGood(t *testing.T) {
	for _, stopped := range []bool{false, true} {
		f := rivalled()
		if f.Plan.SimpleRule.Objective.Value = f.Plan.Objective.Value; stopped {
			f.Plan.Notes = []*message.Message{message.New("time-limit", "stopped")}
		}
		if said := Headline(f) + simpleRule(f); strings.Contains(said, "just as well") == stopped || strings.Contains(said, "as much as the simple") == stopped {
			t.Errorf("stopped is %v: %s", stopped, said)
		}
	}
}
