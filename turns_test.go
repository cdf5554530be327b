package netsway_test

import (
	"math"
	"strconv"
	"testing"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/tuning"
	"github.com/netsway/netsway/internal/tuning/tuningtest"
)

// On a large network one gradient serves the moves, and the substitutes, of several groups.
func TestGroupsThatShareAGradientGetThePlanAndTheSubstitutesOfTheDefinition(t *testing.T) {
	const people, groups = 90, 6
	for seed := range 9 {
		p := drawCrowd(t, seed, people)
		p.Lever, p.Per, p.Strength = []netsway.Lever{netsway.LeverHarden, netsway.LeverRemove, netsway.LeverCut}[seed/3], "group", 0
		p.Attributes = []netsway.Attribute{{Name: "group"}}
		for v := range people {
			p.Attributes[0].Values, p.Stubbornness[v] = append(p.Attributes[0].Values, strconv.Itoa(v%groups)), 1
		}
		thorough := mustTarget(t, p, netsway.Links(1), netsway.Options{}).Objective
		t.Run(strconv.Itoa(seed), func(t *testing.T) {
			tuningtest.Set(t, &tuning.ThoroughEntries, 0)
			tuningtest.Set(t, &tuning.LazyNodes, 0)
			tuningtest.Set(t, &tuning.LazyWork, 0)
			tuningtest.Set(t, &tuning.ShortlistMoves, 8)
			plan, d := mustTarget(t, p, netsway.Links(1), netsway.Options{Explain: true}), define(p)
			gain := thorough.Value - thorough.Before
			if own := plan.Objective.Value - plan.Objective.Before; own < 0.99*gain || !d.obeys(plan.Pairs(), plan.Limit) {
				t.Errorf("%s gains %v by %v, and %v with a gradient for each move", p.Lever, own, plan.Pairs(), gain)
			}
			for i, target := range plan.Targets {
				best, moves := math.Inf(-1), plan.Pairs()
				for v := 0; v < people && !p.Lever.OnPairs(); v++ {
					if moves[i] = (netsway.Pair{Node: v, To: v}); v != target.Node && d.obeys(moves, plan.Limit) {
						best = max(best, d.value(moves))
					}
				}
				if found := plan.Objective.Value - target.Reason.SubstituteLoss; found < best-0.03*gain { // among so few people, every move matters to every other
					t.Errorf("%s: the substitute of %d reaches %v, and the best one %v", p.Lever, target.Node, found, best)
				}
			}
		})
	}
}
