package output

import (
	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/request"
)

// scenariosJSON is how a plan fares under other assumptions.
type scenariosJSON struct {
	Scenarios  []scenarioJSON   `json:"scenarios,omitempty"`
	Omitted    []string         `json:"scenarios_omitted,omitempty"`
	Throughout *[]request.Name  `json:"chosen_throughout,omitempty"`
	Hedge      *netsway.Hedging `json:"hedge,omitempty"`
}

type scenarioJSON struct {
	Name           string   `json:"name"`
	Assumes        string   `json:"assumes"`
	Gain           float64  `json:"gain"`
	SimpleRuleGain float64  `json:"simple_rule_gain"`
	BestGain       *float64 `json:"best_gain"`
	Share          *float64 `json:"share"`
	Proved         bool     `json:"best_proved"`
	StandardError  *float64 `json:"standard_error"`
}

func scenariosOf(plan *netsway.Plan, scenarios *netsway.Scenarios) (document scenariosJSON) {
	if scenarios == nil {
		return document
	}
	for _, s := range scenarios.List {
		document.Scenarios = append(document.Scenarios, scenarioJSON{s.String(), s.Words, s.Gain, s.SimpleRuleGain, s.BestGain, s.Share, s.Proved, s.StandardError})
	}
	for _, s := range scenarios.Omitted {
		document.Omitted = append(document.Omitted, s.String())
	}
	document.Hedge = plan.Hedge
	document.Throughout = new(request.TargetNames(&netsway.Plan{Targets: scenarios.Throughout}))
	return document
}
