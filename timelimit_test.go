package netsway_test

import (
	"fmt"
	"math"
	"strconv"
	"testing"
	"time"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graph/gen"
	"github.com/netsway/netsway/internal/tuning"
	"github.com/netsway/netsway/internal/tuning/tuningtest"
)

// With no overtime at all, everything that can be given up is. The plan is still whole, and its value right.
func TestAWholePlanComesWhenNoTimeIsLeft(t *testing.T) {
	tuningtest.Set(t, &tuning.ThoroughEntries, 0)
	tuningtest.Set(t, &tuning.Overtime, 0)
	const nodes, groups = 600, 40
	g := must(gen.Spec{Kind: gen.BarabasiAlbert, Nodes: nodes, Attach: 2, Seed: 1}.Generate(t.Context()))
	villages, stubbornness, innate, accepts := netsway.Attribute{Name: "village"}, make([]float64, nodes), make([]float64, nodes), make([]float64, nodes)
	for v := range nodes {
		villages.Values = append(villages.Values, strconv.Itoa(v%groups))
		stubbornness[v], innate[v], accepts[v] = 0.2, math.Sin(float64(v)), 0.7
	}
	for name, change := range map[string]func(*netsway.Problem){
		"links":    func(*netsway.Problem) {},
		"refusals": func(p *netsway.Problem) { p.Accepts = accepts },
		"horizon":  func(p *netsway.Problem) { p.Horizon = 6 },
		"reply":    func(p *netsway.Problem) { p.Reply = 2 },
		"removal":  func(p *netsway.Problem) { p.Lever = netsway.LeverRemove },
	} {
		p := &netsway.Problem{Graph: g, Opponent: []int{0}, Stubbornness: stubbornness, Innate: innate, Attributes: []netsway.Attribute{villages}, Per: "village"}
		change(p)
		plan := mustTarget(t, p, netsway.Links(1), netsway.Options{Explain: true, TimeLimit: time.Nanosecond, Engine: netsway.IterativeEngine})
		covered, gain := map[string]bool{}, 0.0
		for _, target := range plan.Targets {
			covered[villages.Values[target.Node]], gain = true, gain+target.ObjectiveGain
		}
		if len(plan.Targets) != groups || len(covered) != groups || plan.Optimal || plan.Targets[0].Reason != nil || !hasNote(plan, "no-time") || !hasNote(plan, "time-limit") {
			t.Fatalf("%s: %d targets in %d villages, optimal %v, notes %v", name, len(plan.Targets), len(covered), plan.Optimal, plan.Notes)
		}
		near(t, name+": the sum of the gains", gain, plan.Objective.Value-plan.Objective.Before, 1e-8)
		calm := must(netsway.Evaluate(t.Context(), p, plan.Nodes(), netsway.Options{}))
		near(t, name+": the mean", plan.Mean, calm.Mean, 1e-8)
		if score := plan.Objective; p.Accepts != nil {
			near(t, fmt.Sprint(name, ": the value"), score.Value, calm.Objective.Value, 4*(*score.StandardError+*calm.Objective.StandardError))
		} else if gain <= 0 {
			t.Errorf("%s: the plan gains %v", name, gain)
		}
	}
}
