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
	"github.com/netsway/netsway/internal/store"
	"github.com/netsway/netsway/internal/tuning"
	"github.com/netsway/netsway/internal/tuning/tuningtest"
)

// drawScenarios returns some variations of a question, with what each means by the manual.
func drawScenarios(p *netsway.Problem, seed int) (variations []netsway.Variation, problems []*netsway.Problem) {
	r := seeded(seed + 7)
	problems = []*netsway.Problem{p}
	maybe := func(suits bool, key, value string, change func(q *netsway.Problem)) {
		if r.IntN(5) < 2 && suits || len(variations) == 0 && key == "link-weight" {
			q := *p
			change(&q)
			variations, problems = append(variations, netsway.Variation{Key: key, Value: value}), append(problems, &q)
		}
	}
	maybe(true, "horizon", "2", func(q *netsway.Problem) { q.Horizon = 2 })
	maybe(true, "horizon", "settled", func(q *netsway.Problem) { q.Horizon = 0 })
	maybe(p.Susceptibility == nil, "stubbornness", "x5", func(q *netsway.Problem) {
		q.Stubbornness = nil
		for _, s := range p.Stubbornness {
			q.Stubbornness = append(q.Stubbornness, 5*s)
		}
	})
	maybe(true, "normalize", "true", func(q *netsway.Problem) { q.Normalize = true })
	maybe(true, "undirected", "true", func(q *netsway.Problem) { q.Graph = p.Graph.Undirected() })
	maybe(!p.Lever.OnPairs() && p.Agreed == nil, "lever", "recruit", func(q *netsway.Problem) { q.Lever, q.Strength, q.LinksEach = netsway.LeverRecruit, 0, 0 })
	maybe(true, "accepts", "0.5", func(q *netsway.Problem) { q.Accepts = slices.Repeat([]float64{0.5}, p.Graph.Nodes()) })
	maybe(p.OpponentChance == nil && r.IntN(2) == 0, "reply", "1", func(q *netsway.Problem) { q.Reply = 1 })
	maybe(true, "link-weight", "3", func(q *netsway.Problem) { q.LinkWeight = 3 })
	return variations, problems
}

// gain is that of a plan for another scenario. Moves that cannot be made here do nothing.
func (j judged) gain(moves []netsway.Pair) float64 {
	anyone := *j.Problem
	anyone.Eligible, anyone.Candidates, anyone.FriendsOfFriends = nil, nil, false
	left, made := define(&anyone).moves(), []netsway.Pair(nil)
	for _, move := range moves {
		if !j.Graph.Directed() {
			move = netsway.Pair{Node: min(move.Node, move.To), To: max(move.Node, move.To)}
		}
		if at := slices.Index(left, move); at >= 0 {
			left, made = slices.Delete(left, at, at+1), append(made, move)
		}
	}
	return j.value(made) - j.value(nil)
}

// judgeScenarios returns nil if the quotas cannot be met in one of them.
func judgeScenarios(problems []*netsway.Problem, limit netsway.Limit) (all []judged) {
	for _, p := range problems {
		j := judge(p, limit, 3)
		if len(j.plans) == 0 {
			return nil
		}
		all = append(all, j)
	}
	return all
}

func TestScenariosAgainstTheirDefinition(t *testing.T) {
	for i := range *questions / 4 {
		seed := 4*i + i%4
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			p, limit := drawQuestion(t, seed)
			variations, problems := drawScenarios(p, seed)
			all, options := judgeScenarios(problems, limit), netsway.Options{Method: netsway.Exact()}
			if all == nil {
				return
			}
			plan := mustTarget(t, p, limit, options)
			scenarios, err := netsway.Vary(t.Context(), plan, options, variations...)
			if err != nil || len(scenarios.List) != len(all) {
				t.Fatalf("%v gave %+v: %v", variations, scenarios, err)
			}
			for k, s := range scenarios.List {
				gain, rule := all[k].gain(plan.Pairs()), all[k].gain(plan.SimpleRule.Pairs())
				best := max(all[k].optimum-all[k].value(nil), gain, rule)
				near(t, s.String()+": the gain", s.Gain, gain, 2*tolerance)
				near(t, s.String()+": the simple rule's gain", s.SimpleRuleGain, rule, 2*tolerance)
				near(t, s.String()+": the best gain", *s.BestGain, best, 2*tolerance)
				near(t, s.String()+": the gain of the best targets", all[k].gain(s.Best), best, 2*tolerance)
				if best > 1e-4 {
					near(t, s.String()+": the share", *s.Share, gain/best, 1e-3)
				} else if best < 1e-10 && s.Share != nil {
					t.Errorf("%s has the share %v of nothing", s, *s.Share)
				}
			}
		})
	}
}

func TestUsualScenariosLeaveOutWhatChangesNothing(t *testing.T) {
	names := func(p *netsway.Problem) (names []string) {
		scenarios, err := netsway.Vary(t.Context(), mustTarget(t, p, netsway.Links(2), netsway.Options{}), netsway.Options{}, netsway.Usual())
		if err != nil {
			t.Fatal(err)
		}
		for _, s := range scenarios.List {
			names = append(names, s.String())
		}
		return names
	}
	p := onRing(t, 9, strconv.Itoa)
	if got := strings.Join(names(p), " "); got != "stated stubbornness=x0.2 stubbornness=x5 horizon=2 horizon=5 horizon=20 normalize=true lever=recruit" {
		t.Errorf("the usual scenarios are %s", got)
	}
	// With no opponent and nobody stubborn, settled opinions cannot be asked about.
	p.Opponent, p.Stubbornness, p.Horizon, p.Lever, p.Normalize = nil, nil, 5, netsway.LeverRecruit, true
	if got := strings.Join(names(p), " "); got != "stated horizon=2 horizon=20 normalize=false lever=link" {
		t.Errorf("at a horizon they are %s", got)
	}
}

func TestScenariosThatClashAreRefusedByName(t *testing.T) {
	for text, change := range map[string]func(p *netsway.Problem){
		"lever=recruit":        func(p *netsway.Problem) { p.Lever = netsway.LeverTie },
		"dynamics=cascade:0.1": func(p *netsway.Problem) { p.Reply = 1 },
		"undirected=false":     func(*netsway.Problem) {},
		"stubbornness=0":       func(p *netsway.Problem) { p.Opponent = nil },
	} {
		p := onRing(t, 6, strconv.Itoa)
		change(p)
		variations, err := netsway.ParseVariations(text)
		if err != nil {
			t.Fatal(err)
		}
		_, err = netsway.Vary(t.Context(), mustTarget(t, p, netsway.Links(1), netsway.Options{}), netsway.Options{}, variations...)
		if note := message.Of(err); note == nil || note.Code != "vary-clash" {
			t.Errorf("%s gave %v", text, err)
		}
	}
	for _, text := range []string{"", "horizon", "horizon=0", "colour=red", "lever=tie", "stubbornness=x0", "stubbornness=nan", "accepts=2", "dynamics=cascade", "usual=1"} {
		if _, err := netsway.ParseVariations(text); err == nil {
			t.Errorf("%q was understood", text)
		}
	}
}

func TestBriefScenariosKeepToTheirCountOfWork(t *testing.T) {
	plan := mustTarget(t, onRing(t, 100, strconv.Itoa), netsway.Links(2), netsway.Options{})
	for horizon, want := range map[int][2]int{0: {8, 0}, 1_000_000: {0, 9}} {
		plan.Problem.Horizon = horizon
		scenarios, err := new(netsway.Workspace).VaryBriefly(t.Context(), plan, netsway.Options{})
		if err != nil || [2]int{len(scenarios.List), len(scenarios.Omitted)} != want {
			t.Fatalf("at a horizon of %d got %+v: %v", horizon, scenarios, err)
		}
	}
}

// adopted is the manual's contagion, step by step, with the ties that pass it on given.
func adopted(d *definition, w [][]float64, seeds []int, adopts func(v int, has []bool) bool) (share float64) {
	own, other := d.sides()
	has, total := make([]bool, d.n), 0.0
	for _, v := range slices.Concat(own, seeds) {
		has[v] = true
	}
	for step := 1; step <= d.n && (d.Horizon == 0 || step <= d.Horizon); step++ {
		next := slices.Clone(has)
		for v := range w {
			next[v] = has[v] || !slices.Contains(other, v) && adopts(v, has)
		}
		has = next
	}
	for v := range has {
		if total += d.Value[v]; has[v] {
			share += d.Value[v]
		}
	}
	return share / total
}

func TestContagionsAgainstTheirDefinition(t *testing.T) {
	cascades := 0
	for i := range 60 {
		p, _ := drawQuestion(t, 7*i)
		p.Lever, p.Reply, p.OpponentChance, p.Accepts, p.Normalize, p.Susceptibility = "", 0, nil, nil, false, nil
		p.Per, p.AtLeast, p.AtMost, p.Agreed, p.Strength = "", nil, nil, nil, 0
		d, plan := define(p), mustTarget(t, p, netsway.Links(2), netsway.Options{Method: netsway.Random()})
		m, _ := d.model(nil, nil, nil)
		var arcs []netsway.Pair
		for v, row := range m.W {
			row[v] = 0
			for u, weight := range row {
				if weight > 0 {
					arcs = append(arcs, netsway.Pair{Node: v, To: u})
				}
			}
		}
		gain := func(adopts func(v int, has []bool) bool) float64 {
			return adopted(d, m.W, plan.Nodes(), adopts) - adopted(d, m.W, nil, adopts)
		}
		scenarios, err := netsway.Vary(t.Context(), plan, netsway.Options{Seed: uint64(i)},
			netsway.Variation{Key: "dynamics", Value: "threshold:0.5"}, netsway.Variation{Key: "dynamics", Value: "cascade:0.3"})
		if err != nil {
			t.Fatal(err)
		}
		threshold, cascade := scenarios.List[1], scenarios.List[2]
		near(t, "the threshold's gain", threshold.Gain, gain(func(v int, has []bool) bool {
			var all, adopters float64
			for u, weight := range m.W[v] {
				if all += weight; has[u] {
					adopters += weight
				}
			}
			return adopters > 0 && adopters >= all/2
		}), 1e-12)
		if threshold.BestGain != nil || cascade.Share != nil || threshold.StandardError != nil || *cascade.StandardError > 0.004 {
			t.Fatalf("got %+v and %+v", threshold, cascade)
		}
		if len(arcs) > 11 {
			continue
		}
		expected := 0.0
		eachSubset(arcs, len(arcs), func(live []netsway.Pair) {
			expected += math.Pow(0.3, float64(len(live))) * math.Pow(0.7, float64(len(arcs)-len(live))) * gain(func(v int, has []bool) bool {
				return slices.ContainsFunc(live, func(arc netsway.Pair) bool { return arc.Node == v && has[arc.To] })
			})
		})
		near(t, "the cascade's gain", cascade.Gain, expected, 4**cascade.StandardError+1e-9)
		cascades++
	}
	if cascades < 15 {
		t.Fatalf("only %d cascades were checked", cascades)
	}
}

// In the voter model each person copies one of the voices that they hear, by its weight. The chain over all
// 2ⁿ states gives its expected opinions with no averaging.
func TestTheVoterModelHasTheSameExpectedOpinions(t *testing.T) {
	for seed := range 12 {
		p := drawNetwork(t, seeded(seed), 6)
		p.Horizon = 1 + seed
		plan := mustTarget(t, p, netsway.Links(2), netsway.Options{Method: netsway.Greedy()})
		m, _ := define(p).model(plan.Pairs(), nil, nil)
		vote := func(state, v int) float64 { return float64(state >> v & 1) }
		draw := func(chanceFor func(v int) float64, weight float64, into []float64) {
			for state := range into {
				chance := weight
				for v := range m.W {
					chance *= 1 - math.Abs(vote(state, v)-chanceFor(v))
				}
				into[state] += chance
			}
		}
		leaning := func(v int) float64 { return (1 + m.Innate[v]) / 2 }
		chances := make([]float64, 1<<len(m.W))
		draw(leaning, 1, chances)
		for range p.Horizon {
			next := make([]float64, len(chances))
			for state, chance := range chances {
				draw(func(v int) float64 {
					yes, all := m.Ours[v]+m.Stubbornness[v]*leaning(v), m.Ours[v]+m.Opponent[v]+m.Stubbornness[v]
					for u, weight := range m.W[v] {
						yes, all = yes+weight*vote(state, u), all+weight
					}
					if all == 0 || math.IsInf(all, 1) {
						return vote(state, v)
					}
					return yes / all
				}, chance, next)
			}
			chances = next
		}
		for v, x := range plan.After {
			expected := 0.0
			for state, chance := range chances {
				expected += chance * (2*vote(state, v) - 1)
			}
			near(t, fmt.Sprint("seed ", seed, ": the expected vote of ", v), x, expected, 1e-10)
		}
	}
}

// checkHedge holds a hedged plan's shares and its bound against every plan.
func checkHedge(t *testing.T, all []judged, plan *netsway.Plan, scenarios *netsway.Scenarios) (optimum float64) {
	t.Helper()
	all[0].checkAllowed(t, plan)
	near(t, "the value on the stated question", all[0].direction()*plan.Objective.Value, all[0].value(plan.Pairs()), tolerance)
	lowest := func(moves []netsway.Pair) float64 {
		lowest := math.Inf(1)
		for k, s := range scenarios.List {
			if s.Share != nil {
				lowest = min(lowest, all[k].gain(moves) / *s.BestGain)
			}
		}
		return lowest
	}
	optimum = math.Inf(-1)
	for _, moves := range all[0].plans {
		optimum = max(optimum, lowest(moves))
	}
	const slack = 2e-4 // as a best gain may be small
	h := plan.Hedge
	near(t, "the lowest share", h.Share, lowest(plan.Pairs()), slack)
	if h.Bound != nil && *h.Bound < optimum-1e-6 || plan.Optimal && h.Share < optimum-slack || h.Share > 1 {
		t.Fatalf("%+v, optimal %v; but a plan reaches %v", h, plan.Optimal, optimum)
	}
	return optimum
}

func TestHedgesAgainstEveryPlan(t *testing.T) {
	for i := range *questions / 3 {
		seed := 3*i + i%3
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			p, limit := drawQuestion(t, seed)
			variations, problems := drawScenarios(p, seed)
			all := judgeScenarios(problems, limit)
			if all == nil {
				return
			}
			for _, method := range []netsway.Method{netsway.Exact(), []netsway.Method{netsway.Best(), netsway.Greedy()}[i%2]} {
				plan, scenarios, err := netsway.Hedge(t.Context(), p, limit, netsway.Options{Method: method}, variations...)
				if err != nil {
					t.Fatal(err)
				}
				if plan.Hedge == nil {
					continue
				}
				optimum := checkHedge(t, all, plan, scenarios)
				if h := plan.Hedge; method.Name == "exact" && (!plan.Optimal || h.Share < optimum-2e-4) || method.Name != "greedy" && h.Share < h.UnhedgedShare-1e-6 {
					t.Fatalf("%s ends with %+v, optimal %v, against %v; %v", method.Name, h, plan.Optimal, optimum, scenarios.List)
				}
			}
		})
	}
}

// Here each village is solved apart.
func TestHedgesOnSeparateVillages(t *testing.T) {
	tuningtest.Set(t, &tuning.PieceNodes, 2)
	checked := 0
	for seed := range 60 {
		p, limit := drawQuestion(t, seed/4*42+seed%4)
		n := p.Graph.Nodes()
		p.Graph = (*graph.Graph)(store.Of(p.Graph).KeepTies(func(u, v int) bool { return 3*u/n == 3*v/n }))
		variations, problems := drawScenarios(p, seed)
		all := judgeScenarios(problems, limit)
		if all == nil {
			continue
		}
		plan, scenarios, err := netsway.Hedge(t.Context(), p, limit, netsway.Options{Method: netsway.Exact()}, variations...)
		if err != nil {
			t.Fatal(err)
		}
		if plan.Hedge != nil {
			near(t, fmt.Sprint("seed ", seed, ": the lowest share"), plan.Hedge.Share, checkHedge(t, all, plan, scenarios), 2e-4)
			checked++
		}
	}
	if checked < 30 {
		t.Fatalf("only %d questions were hedged", checked)
	}
}

func TestAHedgeNeedsALimitAndASearch(t *testing.T) {
	p := onRing(t, 6, strconv.Itoa)
	for limit, method := range map[netsway.Limit]netsway.Method{netsway.Goal(0): netsway.Best(), netsway.Links(1): netsway.Degree()} {
		if _, _, err := netsway.Hedge(t.Context(), p, limit, netsway.Options{Method: method}); message.Of(err) == nil || message.Of(err).Code != "hedge-clash" {
			t.Errorf("%v by %s gave %v", limit, method.Name, err)
		}
	}
}

func TestABriefScenarioThatPassesItsCountOfWorkIsGivenUp(t *testing.T) {
	tuningtest.Set(t, &tuning.ScenarioWork, 4e7)
	tuningtest.Set(t, &tuning.EnumerationWork, 0)
	p := onRing(t, 300, strconv.Itoa)
	p.Horizon = 100 // nearly all of a ring draws, so each step judges far more moves than is expected
	scenarios, err := new(netsway.Workspace).VaryBriefly(t.Context(), mustTarget(t, p, netsway.Links(2), netsway.Options{}), netsway.Options{})
	if err != nil || len(scenarios.Omitted) == 0 || scenarios.List[0].Key != "stated" || len(scenarios.List)+len(scenarios.Omitted) != 9 {
		t.Fatalf("got %+v: %v", scenarios, err)
	}
}

func TestAHedgedPlanIsTestedAsOne(t *testing.T) {
	costly := 0
	for seed := range 40 {
		p, limit := drawQuestion(t, seed)
		variations, problems := drawScenarios(p, seed)
		if judgeScenarios(problems, limit) == nil {
			continue
		}
		options := netsway.Options{Method: netsway.Exact()}
		plan, scenarios, err := netsway.Hedge(t.Context(), p, limit, options, variations...)
		if err != nil {
			t.Fatal(err)
		}
		if share := scenarios.List[0].Share; share == nil || *share > 0.999 {
			continue
		}
		costly++
		again, err := netsway.Vary(t.Context(), plan, options, variations...)
		if err != nil {
			t.Fatal(err)
		}
		near(t, fmt.Sprint("seed ", seed, ": the best gain as stated"), *again.List[0].BestGain, plan.Hedge.UnhedgedGain, 1e-7)
		robust, err := netsway.Robust(t.Context(), plan, 1, options)
		if err != nil {
			t.Fatal(err)
		}
		fresh, _, err := netsway.Hedge(t.Context(), netsway.Perturbed(p, 0), limit, options, variations...)
		if err != nil {
			t.Fatal(err)
		}
		near(t, fmt.Sprint("seed ", seed, ": a trial's fresh plan"), robust.Trials[0].Replanned, fresh.Objective.Value, 1e-7)
	}
	if costly == 0 {
		t.Fatal("no hedge cost anything")
	}
}
