package digest

import (
	"fmt"

	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/show/chart"
	"github.com/netsway/netsway/internal/show/verdict"
)

const scenariosTitle = "If the assumptions were different"

// scenarios has a row for each, and last those that were left out.
func (a Answer) scenarios(c verdict.Contrast) Section {
	t := NewTable("lrrrrrl", "If", "Plan's share", "Rule's share", "Plan gains", "Rule gains", "Best gains", "Note")
	for _, s := range a.Scenarios.List {
		if !s.Contagion {
			c = c.Finer(100 * s.Gain)
		}
	}
	for i, bar := range a.shareBars() {
		var plan, rule, gain, ruleGain, best string
		if i < len(a.Scenarios.List) {
			s := a.Scenarios.List[i]
			if gain, ruleGain = c.ScenarioGain(s, s.Gain), c.ScenarioGain(s, s.SimpleRuleGain); s.BestGain != nil {
				best = c.ScenarioGain(s, *s.BestGain)
			}
		}
		if bar.Drawn {
			plan, rule = verdict.ShareText(bar.Value), verdict.ShareText(bar.Other)
		}
		t.Add(bar.Name, plan, rule, gain, ruleGain, best, bar.Note)
		t.Bars = append(t.Bars, bar)
	}
	section := Section{Topic: verdict.OnScenarios, Title: scenariosTitle}
	if len(a.Scenarios.List) > 0 {
		section.Table = t.Trimmed()
		section.Intro = "Each row changes one assumption, and keeps the targets of the plan and of the simple rule. " +
			"A share is of the gain of the best plan found for that row."
	}
	return section
}

func (a Answer) shareBars() (bars []chart.Bar) {
	for _, s := range a.Scenarios.List {
		bar := chart.Bar{Name: s.Words}
		if s.Share != nil {
			bar.Drawn, bar.Value, bar.Other = true, *s.Share, s.SimpleRuleGain / *s.BestGain
		}
		switch {
		case verdict.RuleWins(s):
			bar.Note = "the simple rule wins"
		case s.Contagion:
			bar.Note = "a contagion has no best plan"
		case s.Share == nil:
			bar.Note = "no plan gains"
		}
		bars = append(bars, bar)
	}
	for _, s := range a.Scenarios.Omitted {
		bars = append(bars, chart.Bar{Name: s.Words, Note: "left out: it would take long"})
	}
	return bars
}

// scenariosInBrief is the one sentence on them that the first screen has room for, or "".
func (a Answer) scenariosInBrief() string {
	if a.Scenarios == nil || len(a.Scenarios.List) < 2 || verdict.Weakest(a.Scenarios) == nil {
		return ""
	}
	others, weakest := a.Scenarios.List[1:], *verdict.Weakest(a.Scenarios).Share
	effect := "at its weakest gets " + verdict.ShareText(weakest) + " of the best gain found"
	if weakest < 0 {
		effect = "can do harm"
	} else if verdict.ShareText(weakest) == verdict.ShareText(1) {
		effect = "always gains as much as the best plan found"
	}
	wins := "none"
	if n := list.Count(others, verdict.RuleWins); n > 0 {
		wins = wording.Int(n)
	}
	return fmt.Sprintf("Tried in %s, the plan %s, and the simple rule beats it in %s of them.",
		wording.Count(len(others), "other scenario", "other scenarios"), effect, wins)
}

// ScenarioFigure is the picture of the scenarios as a plot.
func (a Answer) ScenarioFigure() (chart.Bars, error) {
	if a.Scenarios == nil || len(a.Scenarios.List) == 0 {
		return chart.Bars{}, message.New("no-scenarios", "no other assumptions were tried for this plan").Try("ask for some with {vary=usual}")
	}
	bars := a.shareBars()
	for i := range bars {
		bars[i].Name = "If " + bars[i].Name
	}
	return chart.Bars{
		Title: scenariosTitle, Subtitle: a.scenariosInBrief(), Axis: "Share of the gain of the best plan found for that row",
		Value: "This plan", Other: "The simple rule", Bars: bars,
	}, nil
}
