package netsway_test

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/testkit/reference"
	"github.com/netsway/netsway/internal/tuning"
	"github.com/netsway/netsway/internal/tuning/tuningtest"
)

var questions = flag.Int("questions", 420, "how many random questions to check against their definition")

// drawQuestion combines the parts at random. The seeds go through every lever with every objective.
func drawQuestion(t testing.TB, seed int) (*netsway.Problem, netsway.Limit) {
	r := seeded(seed)
	sometimes := func(oneIn int) bool { return r.IntN(oneIn) == 0 }
	levers, objectives := netsway.Levers(), netsway.Objectives()
	lever, objective := levers[seed%len(levers)], objectives[seed/len(levers)%len(objectives)]
	if seed%420 >= 252 { // where bounds are proved there is most to check
		lever, objective = levers[r.IntN(4)%3], objectives[r.IntN(2)]
	}
	n := 5 + r.IntN(4)
	if lever.OnPairs() {
		n = 4 + r.IntN(3)
	}
	p := drawNetwork(t, r, n)
	p.Lever, p.Objective = lever, objective
	column := func(values ...float64) []float64 {
		drawn := make([]float64, n)
		for v := range drawn {
			drawn[v] = values[r.IntN(len(values))]
		}
		return drawn
	}
	switch objective {
	case netsway.ObjectiveWorstGroup:
		p.GroupBy = "village"
	case netsway.ObjectiveShare:
		p.Threshold = r.Float64() - 0.7
	}
	switch lever {
	case netsway.LeverLink, netsway.LeverRecruit, netsway.LeverPersuade:
		if sometimes(4) {
			p.Message = new(2*r.Float64() - 1)
		}
		if lever == netsway.LeverLink && sometimes(4) {
			p.LinksEach = 2
		}
	case netsway.LeverHarden, netsway.LeverTie:
		p.Strength = column(0, 0.3, 5)[0]
	}
	if lever.OnPairs() {
		p.FriendsOfFriends = sometimes(5)
		for i := 0; i < 12 && (i > 0 || sometimes(5)); i++ {
			p.Candidates = append(p.Candidates, netsway.Pair{Node: r.IntN(n), To: r.IntN(n)})
		}
	} else if sometimes(10) {
		p.Agreed = []int{r.IntN(n)}
	}
	if sometimes(3) {
		p.Horizon = 1 + r.IntN(6)
	}
	p.Normalize = sometimes(5)
	if sometimes(8) {
		p.Susceptibility, p.Stubbornness = column(0, 0.5, 0.8, 0.8, 1, 1), nil
	}
	if sometimes(4) {
		p.Accepts = column(0, 0.3, 0.6, 0.9, 1)
	}
	if sometimes(4) {
		p.Reply = 1 + r.IntN(2)
	} else if sometimes(4) {
		p.OpponentChance = column(0, 0, 0, 0, 0.2, 0.7)
	}
	if sometimes(4) && (p.OpponentChance == nil || p.LinksEach == 0 && p.Message == nil) {
		p.Side = netsway.OpponentSide
	}
	if sometimes(5) {
		for _, x := range column(0, 1, 1, 1) {
			p.Eligible = append(p.Eligible, x == 1)
		}
	}
	if sometimes(4) {
		p.AtLeast = []netsway.Quota{{Attribute: "sex", Value: "1", Count: 1}}
	}
	if sometimes(5) {
		p.AtMost = []netsway.Quota{{Attribute: "village", Value: "0", Count: r.IntN(2)}}
	}
	limit := netsway.Links(1 + r.IntN(3))
	if sometimes(3) {
		p.Cost, limit = column(1, 1.5, 2), netsway.Budget(1+2*r.Float64())
	}
	if sometimes(6) {
		p.Per, limit = "village", netsway.Links(1)
		if p.Cost != nil {
			limit = netsway.Budget(1.7)
		}
	}
	return p, limit
}

// drawNetwork has two villages, which are sometimes apart, and two sexes.
func drawNetwork(t testing.TB, r *rand.Rand, n int) *netsway.Problem {
	m := reference.Draw(r, n, reference.Everything)
	mutual, apart, loops := m.Symmetric(), r.IntN(5) == 0, r.IntN(4) == 0
	village, sex := netsway.Attribute{Name: "village"}, netsway.Attribute{Name: "sex"}
	var b graph.Builder
	for i, row := range m.W {
		village.Values, sex.Values = append(village.Values, strconv.Itoa(2*i/n)), append(sex.Values, strconv.Itoa(i%2))
		b.AddNode(strconv.Itoa(i))
		if loops && r.IntN(2) == 0 {
			row[i] = 3 * r.Float64()
		}
		for j, w := range row {
			switch {
			case w == 0, mutual && j > i, apart && 2*i/n != 2*j/n:
			case mutual:
				b.AddWeightedEdge(strconv.Itoa(i), strconv.Itoa(j), w)
			default:
				b.AddWeightedArc(strconv.Itoa(i), strconv.Itoa(j), w)
			}
		}
		if m.Innate[i] == 0 && i%3 > 0 {
			m.Innate[i] = 2*r.Float64() - 1
		}
	}
	g, _, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	p := &netsway.Problem{
		Graph: g, Arcs: netsway.Arcs(r.IntN(2)), Value: m.Value, Stubbornness: m.Stubbornness, Innate: m.Innate,
		Attributes: []netsway.Attribute{village, sex},
	}
	p.Opponent, p.OpponentWeight = reference.Linked(m.Opponent)
	p.Ours, p.LinkWeight = reference.Linked(m.Ours)
	return p
}

// judged is a question with the value of every plan that obeys its limit.
type judged struct {
	*definition
	limit   netsway.Limit
	optimum float64 // −Inf if no plan does
	plans   [][]netsway.Pair
}

func judge(p *netsway.Problem, limit netsway.Limit, longest int) judged {
	j := judged{definition: define(p), limit: limit, optimum: math.Inf(-1)}
	eachSubset(j.moves(), longest, func(moves []netsway.Pair) {
		if j.obeys(moves, limit) {
			j.plans, j.optimum = append(j.plans, moves), max(j.optimum, j.value(moves))
		}
	})
	return j
}

const tolerance = 2e-8

// check holds a plan's every figure against the definition.
func (j judged) check(t *testing.T, plan *netsway.Plan) {
	t.Helper()
	moves, score, up := plan.Pairs(), plan.Objective, j.direction()
	truth, assured := j.value(moves), j.expected(sorted(moves), nil, true)
	var reply []int
	if plan.Reply != nil {
		reply = plan.Reply.Targets
	}
	if _, theirs := j.sides(); len(reply) > j.Reply || slices.ContainsFunc(reply, func(v int) bool { return slices.Contains(theirs, v) }) {
		t.Fatalf("the reply %v is not allowed", reply)
	}
	near(t, "the value", up*score.Value, j.against(moves, reply), tolerance)
	near(t, "the value after the worst reply", up*score.Value, truth, tolerance)
	near(t, "the value before", up*score.Before, j.value(nil), tolerance)
	near(t, "the mean", plan.Mean, assured[theMean], tolerance)
	near(t, "the mean before", plan.MeanBefore, j.expected(nil, nil, true)[theMean], tolerance)
	after := plan.Outcome(netsway.DefaultNeutral).After
	near(t, "the polarization", after.Polarization, assured[thePolarization], 10*tolerance)
	near(t, "the disagreement", after.Disagreement, assured[theDisagreement], 10*tolerance)
	mean, value := plan.MeanBefore, score.Before
	for i, target := range plan.Targets {
		mean, value = mean+target.Gain, value+target.ObjectiveGain
		near(t, "the value after a prefix", up*value, j.value(moves[:i+1]), tolerance)
		near(t, "the mean after a prefix", mean, j.expected(sorted(moves[:i+1]), nil, true)[theMean], tolerance)
	}
	near(t, "the sum of the objective's gains", value, score.Value, tolerance)
	if score.Guaranteed != nil && up**score.Guaranteed > truth+1e-10 {
		t.Fatalf("%v is guaranteed, but a reply takes the plan to %v", *score.Guaranteed, up*truth)
	}
	if score.Bound != nil && up**score.Bound < j.optimum-1e-10 {
		t.Fatalf("the bound %v is passed by a plan of %v", *score.Bound, up*j.optimum)
	}
	if plan.Optimal && truth < j.optimum-tolerance {
		t.Fatalf("%v is called optimal, but a plan reaches %v", score.Value, up*j.optimum)
	}
}

func (j judged) checkAllowed(t *testing.T, plan *netsway.Plan) {
	t.Helper()
	if !slices.ContainsFunc(j.plans, func(moves []netsway.Pair) bool { return slices.Equal(moves, sorted(plan.Pairs())) }) {
		t.Fatalf("%s gave %v, which is not allowed; %q", plan.Method, plan.Pairs(), plan.Notes)
	}
}

// eachQuestion plans every few of the drawn questions, and holds each plan against the definition.
func eachQuestion(t *testing.T, stride int, options netsway.Options) {
	for seed := stride - 1; seed < *questions; seed += stride {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			p, limit := drawQuestion(t, seed)
			j := judge(p, limit, 3)
			plan, err := netsway.Target(t.Context(), p, limit, options)
			if note := message.Of(err); note != nil && len(j.plans) == 0 && strings.HasPrefix(note.Code, "quota") {
				return
			} else if err != nil {
				t.Fatal(err)
			}
			j.checkAllowed(t, plan)
			j.check(t, plan)
			if options.Method.Name == "exact" && !plan.Optimal {
				t.Fatalf("exact ends with no proof: %+v, %q", plan.Objective, plan.Notes)
			}
			if rule := plan.SimpleRule; rule != nil {
				near(t, "the simple rule's value", j.direction()*rule.Objective.Value, j.value(rule.Pairs()), tolerance)
			}
		})
	}
}

func TestEveryQuestionAgainstItsDefinition(t *testing.T) {
	eachQuestion(t, 1, netsway.Options{Method: netsway.Exact()})
}

func TestEveryQuestionByTheRoutesOfALargeNetwork(t *testing.T) {
	tuningtest.AsIfLarge(t)
	eachQuestion(t, 2, netsway.Options{Engine: netsway.IterativeEngine})
}

func TestEveryQuestionWhenGreedyGivesUpOnEachStep(t *testing.T) {
	tuningtest.AsIfLarge(t)
	tuningtest.Set(t, &tuning.StepWork, 1)
	tuningtest.Set(t, &tuning.LongPlanWork, 0)
	eachQuestion(t, 1, netsway.Options{Method: netsway.Greedy(), Engine: netsway.IterativeEngine, Certify: true})
}

func TestGoalsOfEveryQuestionAreReachedAsCheaplyAsClaimed(t *testing.T) {
	for i := range *questions / 4 {
		seed := 1000 + 5*i
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			p, _ := drawQuestion(t, seed)
			p.Per = ""
			j := judge(p, netsway.Links(2), 2)
			if len(j.plans) == 0 || j.optimum < j.value(nil)+1e-4 {
				return
			}
			// Plans of three or more cost at least 3.
			goal, cheapest := j.optimum-(j.optimum-j.value(nil))*0.3*seeded(seed).Float64(), 3.0
			found := math.Inf(1)
			for _, moves := range j.plans {
				if j.value(moves) >= goal {
					found = min(found, j.cost(moves))
				}
			}
			for _, method := range []netsway.Method{netsway.Exact(), netsway.Best()} {
				plan := mustTarget(t, p, netsway.Goal(j.direction()*goal), netsway.Options{Method: method})
				near(t, "the value", j.direction()*plan.Objective.Value, j.value(plan.Pairs()), tolerance)
				if plan.MeetsGoal() && !j.obeys(plan.Pairs(), plan.Limit) {
					t.Fatalf("%s breaks a quota with %v", method.Name, plan.Pairs())
				}
				if plan.Optimal && (!plan.MeetsGoal() || plan.Cost() > found || plan.Cost() < min(found, cheapest)) || method.Name == "exact" && !plan.Optimal {
					t.Fatalf("%s: cost %v, optimal %v, against %v; %q", method.Name, plan.Cost(), plan.Optimal, found, plan.Notes)
				}
			}
		})
	}
}

func TestReasonsAgainstTheirDefinition(t *testing.T) {
	explained := 0
	for seed := range 126 {
		p, _ := drawQuestion(t, seed)
		p.Per, p.AtLeast, p.AtMost, p.Agreed = "", nil, nil, nil
		d := define(p)
		plan := mustTarget(t, p, netsway.Links(2), netsway.Options{Method: netsway.Random(), Explain: true})
		moves := plan.Pairs()
		for i, target := range plan.Targets {
			rest, best := slices.Delete(slices.Clone(moves), i, i+1), math.Inf(-1)
			near(t, fmt.Sprint("seed ", seed, ": the loss if dropped"), target.Reason.LossIfDropped, d.value(moves)-d.value(rest), tolerance)
			for _, other := range d.moves() {
				if other != moves[i] && d.obeys(append(slices.Clip(rest), other), plan.Limit) && (p.LinksEach > 1 && !slices.Contains(p.Ours, other.Node) && !slices.Contains(p.Opponent, other.Node) || !slices.Contains(rest, other)) {
					best = max(best, d.value(append(slices.Clip(rest), other)))
				}
			}
			if substitute := target.Reason.Substitute; substitute != nil {
				swapped := d.value(append(rest, netsway.Pair{Node: substitute.Node, To: substitute.To}))
				near(t, fmt.Sprint("seed ", seed, ": the substitute's loss"), target.Reason.SubstituteLoss, d.value(moves)-swapped, tolerance)
				explained++
				if swapped < best-tolerance {
					t.Fatalf("seed %d: the substitute reaches %v, and another %v", seed, swapped, best)
				}
			}
		}
	}
	if explained < 150 {
		t.Fatalf("only %d targets had a substitute", explained)
	}
}

func TestFollowersAreThoseWhomATargetMovesMost(t *testing.T) {
	// On a line that the opponent holds in the middle, each end's link moves its own half.
	var b graph.Builder
	for v := range 6 {
		b.AddEdge(strconv.Itoa(v), strconv.Itoa(v+1))
	}
	g, _, _ := b.Build()
	p := &netsway.Problem{Graph: g, Opponent: []int{3}, Stubbornness: []float64{0, 0, 0, math.Inf(1), 0, 0, 0}, Innate: []float64{0, 0, 0, -1, 0, 0, 0}}
	plan, err := netsway.Evaluate(t.Context(), p, []int{6, 1}, netsway.Options{Explain: true})
	if err != nil {
		t.Fatal(err)
	}
	if want := []int{1, 1, 1, -1, 0, 0, 0}; !slices.Equal(plan.MainTarget, want) || plan.Targets[0].Reason.Followers != 3 {
		t.Fatalf("main targets are %v, want %v", plan.MainTarget, want)
	}
}

func TestPartsThatClashAreRefusedByName(t *testing.T) {
	for _, c := range []struct {
		change func(p *netsway.Problem)
		names  [2]string
	}{
		{func(p *netsway.Problem) { p.Lever, p.Message = netsway.LeverCut, new(0.0) }, [2]string{"message", "lever"}},
		{func(p *netsway.Problem) { p.Strength = 2 }, [2]string{"strength", "lever"}},
		{func(p *netsway.Problem) { p.Lever, p.LinksEach = netsway.LeverRecruit, 2 }, [2]string{"links-each", "lever"}},
		{func(p *netsway.Problem) { p.FriendsOfFriends = true }, [2]string{"candidates", "lever"}},
		{func(p *netsway.Problem) { p.Threshold = 0.5 }, [2]string{"threshold", "objective"}},
		{func(p *netsway.Problem) { p.Objective = netsway.ObjectiveWorstGroup }, [2]string{"objective", "by"}},
		{func(p *netsway.Problem) {
			p.Susceptibility, p.Stubbornness = make([]float64, 9), slices.Repeat([]float64{1}, 9)
		}, [2]string{"susceptibility", "stubbornness"}},
	} {
		p := onGrid(t, 3)
		p.Opponent = []int{4}
		c.change(p)
		_, err := netsway.Target(t.Context(), p, netsway.Links(1), netsway.Options{})
		if err == nil {
			t.Fatalf("%v went together", c.names)
		}
		for _, name := range c.names {
			if !slices.ContainsFunc(message.Mentions(err), func(m message.Mention) bool { return m.Option == name }) {
				t.Errorf("%q does not name %s", err, name)
			}
		}
	}
}

func TestAGoalOutOfReachAtAHorizonIsRefused(t *testing.T) {
	p := onGrid(t, 3)
	p.Opponent = []int{4}
	p.Horizon = 1
	_, err := netsway.Target(t.Context(), p, netsway.Goal(0.9), netsway.Options{})
	var everyone []netsway.Pair
	for v := range 9 {
		everyone = append(everyone, netsway.Pair{Node: v, To: v})
	}
	short, ok := errors.AsType[*netsway.UnreachableError](err)
	if !ok {
		t.Fatalf("got %v", err)
	}
	near(t, "the most that can be reached", short.Reachable, define(p).value(everyone), tolerance)
}
