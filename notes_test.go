package netsway_test

import (
	"testing"

	"github.com/netsway/netsway"
)

func TestNotesSayWhatWouldMislead(t *testing.T) {
	for code, change := range map[string]func(p *netsway.Problem){
		"innate-unused": func(p *netsway.Problem) { p.Stubbornness = nil },
		"heavy-link":    func(p *netsway.Problem) { p.LinkWeight = 500 },
		"idle-targets":  func(p *netsway.Problem) { p.Stubbornness, p.Innate, p.Side = nil, nil, netsway.OpponentSide },
		"nothing-gains": func(p *netsway.Problem) { p.Stubbornness, p.Lever = nil, netsway.LeverPersuade },
		"defenceless":   func(p *netsway.Problem) { p.Stubbornness, p.Reply, p.Lever = nil, 1, netsway.LeverCut },
	} {
		p := camps(t, 12, 1, false)
		if hasNote(mustTarget(t, p, netsway.Links(2), netsway.Options{}), code) {
			t.Errorf("%s is said for no reason", code)
		}
		change(p)
		if plan := mustTarget(t, p, netsway.Links(2), netsway.Options{}); !hasNote(plan, code) {
			t.Errorf("%s is not among %q", code, plan.Notes)
		}
	}
}

func TestAPlanThatBreaksQuotasThatNoneCanMeetGetsNoBound(t *testing.T) {
	p := camps(t, 4, 1, false)
	p.Attributes, p.AtLeast = []netsway.Attribute{{Name: "sex", Values: []string{"F", "M", "F", "M"}}}, []netsway.Quota{{Attribute: "sex", Value: "f", Count: 3}}
	plan, err := netsway.Evaluate(t.Context(), p, []int{0, 1}, netsway.Options{Certify: true, Baseline: true})
	if err != nil || plan.Objective.Bound != nil || plan.SimpleRule != nil || !hasNote(plan, "quota-broken") {
		t.Fatalf("%+v, %v", plan, err)
	}
}
