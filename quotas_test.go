package netsway_test

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/internal/base/message"
)

// drawQuotas is drawQuestion with tight quotas, and more often on pairs.
func drawQuotas(t testing.TB, seed int) (*netsway.Problem, netsway.Limit) {
	if seed%3 > 0 {
		seed = seed%36*7 + 5 + seed%2 + 420*seed // a tie or a cut
	}
	p, limit := drawQuestion(t, seed)
	r := seeded(seed + 1)
	p.AtLeast = []netsway.Quota{{Attribute: "sex", Value: "1", Count: 1 + r.IntN(4)/3}}
	if r.IntN(2) == 0 {
		p.AtLeast = append(p.AtLeast, netsway.Quota{Attribute: "village", Value: "1", Count: 1})
	}
	p.AtMost = []netsway.Quota{{Attribute: "sex", Value: "0", Count: r.IntN(3)}}
	if r.IntN(3) == 0 {
		p.Per, p.AtLeast, limit = "village", p.AtLeast[:1], netsway.Links(1)
	}
	return p, limit
}

func exchanged(plan *netsway.Plan, with func(i int, r *netsway.Reason) *netsway.Link) []netsway.Pair {
	moves := plan.Pairs()
	for i, target := range plan.Targets {
		if other := with(i, target.Reason); other != nil {
			moves[i] = netsway.Pair{Node: other.Node, To: other.To}
		}
	}
	return moves
}

func TestEveryPlanThatIsShownKeepsTheQuotas(t *testing.T) {
	shown := map[string]int{}
	for seed := range *questions {
		p, limit := drawQuotas(t, seed)
		d, possible := define(p), false
		eachSubset(d.moves(), 3, func(moves []netsway.Pair) { possible = possible || d.obeys(moves, limit) })
		method := []netsway.Method{netsway.Greedy(), netsway.Random(), netsway.Best(), netsway.Greedy()}[seed%4]
		plan, err := netsway.Target(t.Context(), p, limit, netsway.Options{Method: method, Baseline: true, Explain: true})
		if note := message.Of(err); note != nil && !possible && strings.HasPrefix(note.Code, "quota") {
			continue
		} else if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		keeps := func(what string, moves []netsway.Pair) {
			if shown[what]++; !d.obeys(moves, limit) {
				t.Fatalf("seed %d: %s %v breaks a quota; the plan is %v", seed, what, moves, plan.Pairs())
			}
		}
		keeps("the plan", plan.Pairs())
		if plan.SimpleRule == nil {
			t.Fatalf("seed %d: there is no simple rule", seed)
		}
		keeps("the simple rule", plan.SimpleRule.Pairs())
		if plan.Unaware != nil {
			keeps("the unaware plan", plan.Unaware.Pairs())
		}
		taken := plan.Pairs()
		for at, target := range plan.Targets {
			for what, other := range map[string]*netsway.Link{"a substitute": target.Reason.Substitute, "a stand-in": target.Reason.StandIn} {
				if other != nil {
					moves := plan.Pairs()
					moves[at] = netsway.Pair{Node: other.Node, To: other.To}
					keeps(what, moves)
				}
			}
			if standIn := target.Reason.StandIn; standIn != nil {
				pair := netsway.Pair{Node: standIn.Node, To: standIn.To}
				if slices.Contains(taken, pair) {
					t.Fatalf("seed %d: the stand-in %v is among %v", seed, pair, taken)
				}
				taken = append(taken, pair)
			}
		}
		for at, target := range plan.Targets {
			for _, other := range d.moves() {
				moves := plan.Pairs()
				if moves[at] = other; target.Reason.StandIn == nil && !slices.Contains(taken, other) && d.obeys(moves, limit) {
					t.Fatalf("seed %d: target %d of %v has no stand-in, though %v would do", seed, at, plan.Pairs(), other)
				}
			}
		}
	}
	if shown["the unaware plan"] < 30 || shown["a stand-in"] < 100 {
		t.Fatalf("too few plans were checked: %v", shown)
	}
}

// onRing puts the opponent at 0 on a ring, where everyone is a little stubborn.
func onRing(t testing.TB, n int, column func(v int) string) *netsway.Problem {
	var b graph.Builder
	group := netsway.Attribute{Name: "group"}
	for v := range n {
		b.AddEdge(strconv.Itoa(v), strconv.Itoa((v+1)%n))
		group.Values = append(group.Values, column(v))
	}
	g, _, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	return &netsway.Problem{Graph: g, Opponent: []int{0}, Stubbornness: slices.Repeat([]float64{0.2}, n), Attributes: []netsway.Attribute{group}}
}

func TestStandInsKeepTheQuotasTogether(t *testing.T) {
	// Each of the two could give way to anyone, but not both.
	p := onRing(t, 30, func(v int) string { return fmt.Sprint(v <= 1 || v == 29 || v == 15) })
	p.AtLeast = []netsway.Quota{{Attribute: "group", Value: "true", Count: 2}}
	plan, err := netsway.Evaluate(t.Context(), p, []int{0, 1, 29}, netsway.Options{Explain: true})
	if err != nil {
		t.Fatal(err)
	}
	for called := range 8 {
		moves := exchanged(plan, func(i int, r *netsway.Reason) *netsway.Link {
			if called>>i&1 == 0 || i == 2 {
				return nil
			}
			return r.StandIn
		})
		if !define(p).obeys(moves, plan.Limit) || plan.Targets[0].Reason.StandIn == nil || plan.Targets[1].Reason.StandIn == nil {
			t.Fatalf("the stand-ins give %v", moves)
		}
	}
}

func TestQuotasAreMetAmongPairsTooManyToList(t *testing.T) {
	const n, groups = 1500, 12
	p := onRing(t, n, func(v int) string { return strconv.Itoa(v * groups / n) })
	rare := netsway.Attribute{Name: "rare", Values: make([]string, n)}
	for v := 60; v < n; v += n / groups {
		rare.Values[v] = "yes"
	}
	p.Attributes, p.Lever, p.Per = append(p.Attributes, rare), netsway.LeverTie, "group"
	p.AtLeast = []netsway.Quota{{Attribute: "rare", Value: "yes", Count: 1}}
	plan := mustTarget(t, p, netsway.Links(1), netsway.Options{Method: netsway.Greedy(), Baseline: true})
	for _, shown := range []*netsway.Plan{plan, plan.SimpleRule} {
		if !define(p).obeys(shown.Pairs(), netsway.Links(1)) {
			t.Errorf("%s gives %v", shown.Method, shown.Pairs())
		}
	}
}

func TestAgreedAndExcludedPairs(t *testing.T) {
	checked := 0
	for i := range 72 {
		p, _ := drawQuestion(t, i/2*7+5+i%2)
		p.Per, p.AtLeast, p.AtMost, p.Accepts = "", nil, nil, nil
		j := judge(p, netsway.Links(2), 2)
		moves := j.moves()
		if len(moves) < 3 {
			continue
		}
		agreed, excluded, optimum := moves[i%len(moves)], moves[(i+1)%len(moves)], math.Inf(-1)
		for _, plan := range j.plans {
			if slices.Contains(plan, agreed) && !slices.Contains(plan, excluded) {
				optimum = max(optimum, j.value(plan))
			}
		}
		answered := *p
		answered.AgreedPairs, answered.ExcludedPairs = []netsway.Pair{agreed}, []netsway.Pair{excluded}
		plan := mustTarget(t, &answered, netsway.Links(2), netsway.Options{Method: netsway.Exact()})
		near(t, fmt.Sprint("the optimum of ", i), j.direction()*plan.Objective.Value, optimum, tolerance)
		if rule := plan.SimpleRule.Pairs(); !slices.Contains(rule, agreed) || slices.Contains(rule, excluded) {
			t.Fatalf("the simple rule is %v, with %v agreed and %v excluded", rule, agreed, excluded)
		}
		checked++
	}
	if checked < 30 {
		t.Fatalf("only %d questions had enough pairs", checked)
	}
}

func TestRemovalsLeaveSomeone(t *testing.T) {
	for i := range 36 {
		p, _ := drawQuestion(t, 7*i+4)
		p.Per, p.AtLeast, p.AtMost, p.Eligible, p.Accepts = "", nil, nil, nil, nil
		n := p.Graph.Nodes()
		for _, limit := range []netsway.Limit{netsway.Links(n + i%2), netsway.Budget(100)} {
			for _, method := range []netsway.Method{netsway.Best(), netsway.Degree()} {
				plan := mustTarget(t, p, limit, netsway.Options{Method: method})
				if len(plan.Targets) >= n {
					t.Fatalf("%s removes all %d", method.Name, n)
				}
				near(t, "the value", define(p).direction()*plan.Objective.Value, define(p).value(plan.Pairs()), tolerance)
			}
		}
	}
}

// A pair between two groups takes a place in both, so the pairs of largest gain may fill only half the plan.
func TestPairsInEachGroupAreChosenForThePlacesThatTheyTake(t *testing.T) {
	const people, groups = 1040, 8
	p := drawCrowd(t, 2, people)
	p.Objective, p.Per, p.Strength, p.Normalize = netsway.ObjectivePolarization, "group", 1, false
	p.Attributes = []netsway.Attribute{{Name: "group"}}
	for v := range people {
		p.Attributes[0].Values = append(p.Attributes[0].Values, strconv.Itoa(v%groups))
	}
	best, greedy := mustTarget(t, p, netsway.Links(2), netsway.Options{}), mustTarget(t, p, netsway.Links(2), netsway.Options{Method: netsway.Greedy()})
	gain := func(plan *netsway.Plan) float64 { return plan.Objective.Before - plan.Objective.Value }
	if len(best.Targets) != 2*groups || gain(best) < 1.2*gain(greedy) || !define(p).obeys(best.Pairs(), netsway.Links(2)) {
		t.Errorf("%d pairs gain %v, and greedy's %d gain %v", len(best.Targets), gain(best), len(greedy.Targets), gain(greedy))
	}
}
