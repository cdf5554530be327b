package netsway_test

import (
	"math"
	"slices"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graph"
)

// camps is two loosely joined groups of opposite leaning, with hubs, in which everyone is stubborn.
func camps(t testing.TB, n, seed int, directed bool) *netsway.Problem {
	r := seeded(seed)
	p := &netsway.Problem{Opponent: []int{0, 3}, Stubbornness: make([]float64, n), Innate: make([]float64, n)}
	var b graph.Builder
	tie := b.AddEdge
	if directed {
		tie = b.AddArc
	}
	for v := range n {
		p.Stubbornness[v], p.Innate[v] = 0.1+r.Float64(), float64(2*(v%2)-1)*r.Float64()
		for b.AddNode(strconv.Itoa(v)); v > 1; {
			u := int(float64(v) * r.Float64() * r.Float64())
			if u%2 == v%2 || r.IntN(10) == 0 {
				tie(strconv.Itoa(v), strconv.Itoa(u))
				if r.IntN(3) == 0 {
					break
				}
			}
		}
	}
	var err error
	if p.Graph, _, err = b.Build(); err != nil {
		t.Fatal(err)
	}
	return p
}

// denseGreedy makes k moves, each the best of all by a dense inverse, and returns the gain.
func denseGreedy(t *testing.T, p *netsway.Problem, k int) float64 {
	d, n := define(p), p.Graph.Nodes()
	type arc struct {
		from, to int
		weight   float64
	}
	var plan []netsway.Pair
	first, now := math.NaN(), 0.0
	for range k {
		m, gone := d.model(plan, nil, nil)
		system, drive := mat.NewDense(n, n, nil), make([]float64, n)
		var arcs []arc
		for u, row := range m.W {
			heard := m.Stubbornness[u] + m.Ours[u] + m.Opponent[u]
			for v, weight := range row {
				heard += weight
				if weight > 0 {
					arcs = append(arcs, arc{u, v, weight})
					system.Set(u, v, -weight)
				}
			}
			system.Set(u, u, heard)
			drive[u] = m.Stubbornness[u]*m.Innate[u] + m.Ours[u] - m.Opponent[u]
		}
		var inverse mat.Dense
		var solution mat.VecDense
		if err := inverse.Inverse(system); err != nil {
			t.Fatal(err)
		}
		solution.MulVec(&inverse, mat.NewVecDense(n, drive))
		x, after := solution.RawVector().Data, make([]float64, n)
		value := func(x []float64, leaving int, extra ...arc) float64 {
			var sum, squares, people, strain float64
			for v, opinion := range x {
				if !gone[v] && v != leaving {
					sum, squares, people = sum+opinion, squares+opinion*opinion, people+1
				}
			}
			if p.Objective == netsway.ObjectiveMean {
				return sum / people
			}
			for _, list := range [][]arc{arcs, extra} {
				for _, a := range list {
					if a.from != leaving && a.to != leaving {
						strain += a.weight * (x[a.from] - x[a.to]) * (x[a.from] - x[a.to]) / 2
					}
				}
			}
			polarization := squares - sum*sum/people
			return -map[netsway.Objective]float64{"polarization": polarization, "disagreement": strain, "conflict": polarization + strain}[p.Objective]
		}
		with := func(move netsway.Pair) float64 {
			u, v := move.Node, move.To
			if p.Lever == netsway.LeverRemove {
				return value(withoutPerson(m.W, system, drive, x, u), u)
			}
			column := func(i int) float64 { return inverse.At(i, u) }
			weight, gap, own, extra := 1.0, m.Innate[u]-x[u], column(u), []arc(nil)
			if p.Lever == netsway.LeverCut {
				weight = -m.W[u][v]
			}
			if u != v {
				extra = []arc{{u, v, weight}}
				if !p.Graph.Directed() {
					column, extra = func(i int) float64 { return inverse.At(i, u) - inverse.At(i, v) }, append(extra, arc{v, u, weight})
				}
				gap, own = x[v]-x[u], column(u)-column(v)
			}
			for i := range after {
				after[i] = x[i] + column(i)*gap/(1/weight+own)
			}
			return value(after, -1, extra...)
		}
		now = value(x, -1)
		if math.IsNaN(first) {
			first = now
		}
		best := netsway.Pair{Node: -1}
		for _, move := range d.moves() {
			if !slices.Contains(plan, move) {
				if next := with(move); next > now {
					best, now = move, next
				}
			}
		}
		if best.Node >= 0 {
			plan = append(plan, best)
		}
	}
	return now - first
}

// withoutPerson runs the dynamics to their limit after someone has left.
func withoutPerson(w [][]float64, system *mat.Dense, drive, x []float64, leaving int) []float64 {
	heard := make([][]int, len(w))
	for u, row := range w {
		for v, weight := range row {
			if weight > 0 && v != leaving {
				heard[u] = append(heard[u], v)
			}
		}
	}
	x = slices.Clone(x)
	for change := 1.0; change > 1e-9; {
		change = 0
		for u := range x {
			sum := drive[u]
			for _, v := range heard[u] {
				sum += w[u][v] * x[v]
			}
			sum /= system.At(u, u) - w[u][leaving]
			change, x[u] = max(change, math.Abs(sum-x[u])), sum
		}
	}
	return x
}

func TestSearchedPlansGetWhatADenseGreedyOverAllMovesGets(t *testing.T) {
	seed := 0
	for _, lever := range []netsway.Lever{netsway.LeverHarden, netsway.LeverRemove, netsway.LeverTie, netsway.LeverCut} {
		for _, objective := range []netsway.Objective{"mean", "polarization", "disagreement", "conflict"} {
			seed++
			// Each size has more moves than a shortlist holds, but for removals, which are slow to judge densely.
			p := camps(t, map[netsway.Lever]int{"harden": 560, "remove": 150, "tie": 100, "cut": 260}[lever], seed, seed%3 == 0)
			p.Lever, p.Objective = lever, objective
			t.Run(string(lever)+" for "+string(objective), func(t *testing.T) {
				t.Parallel()
				score := mustTarget(t, p, netsway.Links(3), netsway.Options{Method: netsway.Greedy()}).Objective
				if gain, want := math.Abs(score.Value-score.Before), denseGreedy(t, p, 3); !(gain >= 0.99*want) || want <= 0 {
					t.Fatalf("gains %v, against %v", gain, want)
				}
			})
		}
	}
}

func TestTiesOnALargeNetworkAreFoundAmongTheExtremes(t *testing.T) {
	p := camps(t, 2100, 1, false)
	p.Lever, p.Objective = netsway.LeverTie, netsway.ObjectiveMean
	plan := mustTarget(t, p, netsway.Links(1), netsway.Options{Method: netsway.Greedy()})
	// Listing every pair that has one of the two people makes them all be scored.
	listed := *p
	for v := range p.Graph.Nodes() {
		listed.Candidates = append(listed.Candidates, netsway.Pair{Node: plan.Targets[0].Node, To: v}, netsway.Pair{Node: plan.Targets[0].To, To: v})
	}
	best := mustTarget(t, &listed, netsway.Links(1), netsway.Options{Method: netsway.Exact()})
	if gain, most := plan.Mean-plan.MeanBefore, best.Mean-best.MeanBefore; !best.Optimal || gain < 0.99*most {
		t.Fatalf("gains %v, against %v (optimal: %v)", gain, most, best.Optimal)
	}
}

func TestExactSaysHowManyPlansAreTooMany(t *testing.T) {
	p := camps(t, 150, 1, false)
	p.Lever = netsway.LeverTie
	plan := mustTarget(t, p, netsway.Links(4), netsway.Options{Method: netsway.Exact()})
	if plan.Optimal || plan.Objective.Bound != nil || !hasNote(plan, "too-many-plans") || len(plan.Targets) != 4 {
		t.Fatalf("optimal %v, %+v, notes %q", plan.Optimal, plan.Objective, plan.Notes)
	}
}

func TestASampledValueLiesWithinItsStandardError(t *testing.T) {
	// Persuasion is linear, so its expectation is that of persuading each by their chance.
	p := camps(t, 80, 2, false)
	p.Lever, p.Accepts = netsway.LeverPersuade, slices.Repeat([]float64{0.6}, 80)
	plan := mustTarget(t, p, netsway.Links(20), netsway.Options{})
	score := plan.Objective
	if score.StandardError == nil || plan.Optimal || score.Range[0] >= score.Value || score.Range[1] <= score.Value {
		t.Fatalf("optimal %v, %+v", plan.Optimal, score)
	}
	truth := plan.MeanBefore + 0.6*(plan.Mean-plan.MeanBefore)
	near(t, "the expectation", score.Value, truth, 4**score.StandardError)
	if *score.Bound < truth-1e-10 {
		t.Fatalf("the bound %v is below %v", *score.Bound, truth)
	}
}

func TestASampledGoalIsMetOnTheSampleThatJudgesIt(t *testing.T) {
	p := camps(t, 60, 2, false)
	p.Accepts = slices.Repeat([]float64{0.5}, 60)
	goal := mustTarget(t, p, netsway.Links(15), netsway.Options{Method: netsway.Greedy()}).Objective.Value
	for seed := range uint64(4) {
		if plan := mustTarget(t, p, netsway.Goal(goal), netsway.Options{Method: netsway.Greedy(), Seed: seed}); !plan.MeetsGoal() {
			t.Errorf("seed %d: %v falls short of %v", seed, plan.Objective.Value, goal)
		}
	}
}

func TestTheBoundHoldsAgainstTooManyRumoursToGoThrough(t *testing.T) {
	for i, horizon := range []int{0, 4, 0} {
		p := camps(t, 13, 3, horizon > 0)
		if i == 2 {
			p.Stubbornness, p.Innate = nil, nil // so that all is one closed group but for the rumours
		}
		p.Horizon, p.Opponent, p.OpponentChance = horizon, nil, slices.Repeat([]float64{0.3}, 13)
		plan := mustTarget(t, p, netsway.Links(2), netsway.Options{})
		p.Attributes = []netsway.Attribute{{Name: "village", Values: make([]string, 13)}}
		score, truth := plan.Objective, define(p).value(plan.Pairs())
		near(t, "the expectation", score.Value, truth, 4**score.StandardError)
		if gap := *score.Bound - truth; plan.Optimal || gap < 0 || gap > (score.Value-score.Before)/2 || hasNote(plan, "closed-groups") {
			t.Fatalf("horizon %d: bound %v for an expectation of %v from %v", horizon, *score.Bound, truth, score.Before)
		}
	}
}

func TestLongPlansAndLongHorizonsKeepTheirValues(t *testing.T) {
	for i, change := range []func(p *netsway.Problem, o *netsway.Options){
		func(p *netsway.Problem, _ *netsway.Options) { p.Lever = netsway.LeverHarden },
		func(p *netsway.Problem, _ *netsway.Options) {
			p.Lever, p.Objective = netsway.LeverTie, netsway.ObjectiveConflict
		},
		func(p *netsway.Problem, _ *netsway.Options) {
			p.Lever, p.Objective = netsway.LeverPersuade, netsway.ObjectiveShare
		},
		func(p *netsway.Problem, _ *netsway.Options) {
			p.Objective, p.GroupBy = netsway.ObjectiveWorstGroup, "village"
		},
		func(p *netsway.Problem, o *netsway.Options) { p.Horizon, o.Memory = 40, 24<<10 }, // room for ten vectors
	} {
		p, options := camps(t, 70, i, i%2 == 1), netsway.Options{Method: netsway.Greedy(), Certify: true}
		village := netsway.Attribute{Name: "village"}
		for v := range 70 {
			village.Values = append(village.Values, strconv.Itoa(v/2))
		}
		p.Attributes = []netsway.Attribute{village}
		change(p, &options)
		plan, d := mustTarget(t, p, netsway.Links(55), options), define(p)
		value := plan.Objective.Before
		for i, target := range plan.Targets {
			value += target.ObjectiveGain
			if i%27 == 0 {
				near(t, "the value of a prefix", d.direction()*value, d.value(plan.Pairs()[:i+1]), 1e-7)
			}
		}
		near(t, "the value", d.direction()*plan.Objective.Value, d.value(plan.Pairs()), tolerance)
		if len(plan.Targets) < 20 {
			t.Fatalf("question %d: only %d targets", i, len(plan.Targets))
		}
		if options.Memory > 0 {
			options.Memory = 0
			if roomy := mustTarget(t, p, netsway.Links(55), options); !slices.Equal(roomy.Nodes(), plan.Nodes()) {
				t.Fatalf("checkpoints change the plan from %v to %v", roomy.Nodes(), plan.Nodes())
			}
		}
	}
}

// On a network of this size, plans are judged ahead and targets are taken out eight at a time.
func TestAtAHorizonOnALargeNetworkGreedyIsExactAndNoSwapHelps(t *testing.T) {
	const n, k, steps = 9000, 10, 4
	for _, directed := range []bool{false, true} {
		p := camps(t, n, 5, directed)
		p.Horizon, p.Eligible = steps, make([]bool, n)
		var eligible []int
		for v := 0; v < 120; v += 4 {
			p.Eligible[v], eligible = true, append(eligible, v)
		}
		meanWith := func(targets []int) (mean float64) {
			x := p.Innate
			for range steps {
				next := make([]float64, n)
				for v := range next {
					sum, heard := p.Stubbornness[v]*p.Innate[v], p.Stubbornness[v]
					for u, weight := range p.Graph.Neighbors(v) {
						sum, heard = sum+weight*x[u], heard+weight
					}
					if slices.Contains(targets, v) {
						sum, heard = sum+1, heard+1
					}
					if slices.Contains(p.Opponent, v) {
						sum, heard = sum-1, heard+1
					}
					next[v] = sum / heard
				}
				x = next
			}
			for _, opinion := range x {
				mean += opinion / n
			}
			return mean
		}
		bestAfter := func(plan []int) float64 {
			best := -1.0
			for _, v := range eligible {
				best = max(best, meanWith(append(slices.Clip(plan), v)))
			}
			return best
		}
		greedy := mustTarget(t, p, netsway.Links(k), netsway.Options{Method: netsway.Greedy()}).Nodes()
		best := mustTarget(t, p, netsway.Links(k), netsway.Options{})
		near(t, "the mean", best.Mean, meanWith(best.Nodes()), 1e-12)
		for i := range k {
			near(t, "a greedy step", meanWith(greedy[:i+1]), bestAfter(greedy[:i]), 1e-12)
			near(t, "the best swap", best.Mean, bestAfter(slices.Delete(best.Nodes(), i, i+1)), 1e-12)
		}
	}
}

func hasNote(plan *netsway.Plan, code string) bool {
	return slices.ContainsFunc(plan.Notes, func(note *netsway.Note) bool { return note.Code == code })
}
