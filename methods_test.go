package netsway_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/testkit/reference"
)

func TestEveryMethodPlansEveryModelOrNamesOneThatDoes(t *testing.T) {
	names := strings.Fields("degree degree+random-ties+block-all blocking greedy+block-hubs tree tree-like " +
		"tree-like+block-hubs closed-form auto auto-cheap pagerank random")
	for seed := range 250 {
		z := drawPuzzle(t, seed)
		for _, name := range names {
			t.Run(fmt.Sprint(seed, " ", name), func(t *testing.T) {
				options := netsway.Options{Method: methodCalled(t, name), Certify: true, Engine: engines[seed%2]}
				plan, err := netsway.Target(t.Context(), z.problem, z.limit, options)
				if refusal, ok := errors.AsType[*netsway.NotApplicableError](err); ok && !strings.HasPrefix(name, "auto") {
					options.Method = methodCalled(t, refusal.Instead)
					plan, err = netsway.Target(t.Context(), z.problem, z.limit, options)
				}
				if err != nil {
					t.Fatal(err)
				}
				z.check(t, plan)
				if goal, ok := z.limit.Goal(); ok && z.sign*(plan.Mean-goal) < -1e-9 {
					t.Fatalf("the plan reaches %v, with %v", plan.Mean, z.limit)
				}
				free := 0
				for v, eligible := range z.problem.Eligible {
					if eligible && z.model.Ours[v] == 0 {
						free++
					}
				}
				if k, ok := z.limit.Links(); ok && len(plan.Targets) != min(k, free) {
					t.Fatalf("the plan has %d of %v, with %d nodes free", len(plan.Targets), z.limit, free)
				}
			})
		}
	}
}

func TestMethodsSayWhyTheyDoNotApply(t *testing.T) {
	line := func(change func(p *netsway.Problem)) *netsway.Problem {
		p := problemOf(t, against(pathModel(4), []int{0}))
		change(p)
		return p
	}
	plain, ring := line(func(*netsway.Problem) {}), against(paperModel(4, [][2]int{{0, 1}, {1, 2}, {2, 3}, {3, 0}}...), []int{0})
	triangleAndLoner := against(paperModel(4, [][2]int{{0, 1}, {1, 2}, {2, 0}}...), []int{0})
	stubborn := line(func(p *netsway.Problem) { p.Stubbornness, p.Opponent = []float64{1, 0, 0, 0}, nil })
	one := netsway.Links(1)
	for _, c := range []struct {
		method          string
		problem         *netsway.Problem
		limit           netsway.Limit
		reason, instead string
	}{
		{"tree", problemOf(t, ring), one, "not a tree", "tree-like"},
		{"tree", problemOf(t, triangleAndLoner), one, "not a tree", "tree-like"},
		{"tree", plain, netsway.Links(2), "single link", "tree-like"},
		{"tree", line(func(p *netsway.Problem) { p.Ours = []int{1} }), one, "no link yet", "tree-like"},
		{"tree", line(func(p *netsway.Problem) { p.Opponent = []int{1, 2} }), one, "has 2 links", "tree-like"},
		{"tree", stubborn, one, "stubbornness", "greedy"},
		{"tree-like", stubborn, one, "there are none", "greedy"},
		{"closed-form", problemOf(t, ring), one, "neither complete nor a line", "greedy"},
		{"closed-form", line(func(p *netsway.Problem) { p.LinkWeight = 2 }), one, "weigh the same", "tree"},
		{"closed-form", line(func(p *netsway.Problem) { p.Lever = netsway.LeverRecruit }), one, "weigh the same", "tree"},
		{"closed-form", line(func(p *netsway.Problem) { p.Value[2] = 5 }), one, "equal value", "tree"},
		{"closed-form", plain, netsway.Budget(1), "number of links", "greedy"},
		{"closed-form", plain, netsway.Links(2), "on a line", "greedy"},
	} {
		_, err := netsway.Target(t.Context(), c.problem, c.limit, netsway.Options{Method: methodCalled(t, c.method)})
		if err == nil || !strings.Contains(err.Error(), c.reason) || netsway.Hint(err) != "use `method="+c.instead+"`" {
			t.Errorf("%s: %v (%s), want %q and %s", c.method, err, netsway.Hint(err), c.reason, c.instead)
		}
	}
}

func TestMethodNamed(t *testing.T) {
	for name, want := range map[string]string{
		"best": "best", "greedy+block-all": "blocking", "blocking+block-hubs": "greedy+block-hubs",
		"degree+random-ties+block-all": "degree+random-ties+block-all",
		"":                             "", "gredy": "", "+block-all": "", "greedy+block-some": "", "greedy+random-ties": "", "tree+block-hubs": "",
	} {
		method, err := netsway.MethodNamed(name)
		if method.Name != want || (netsway.Hint(err) == "") != (want != "") {
			t.Errorf("%q gives %q, %v", name, method.Name, err)
		} else if err == nil && methodCalled(t, method.Name).Name != method.Name {
			t.Errorf("%q is not found again by its name", method.Name)
		}
	}
}

func TestLotsAreFairAndFollowTheSeed(t *testing.T) {
	p := problemOf(t, against(pathModel(6), []int{0}))
	for name, pool := range map[string][]int{"degree+random-ties": {1, 2, 3, 4}, "random": {0, 1, 2, 3, 4, 5}} {
		const draws = 600
		counts := map[int]float64{}
		for seed := range uint64(draws) {
			options := netsway.Options{Method: methodCalled(t, name), Seed: seed}
			first, again := mustTarget(t, p, netsway.Links(1), options), mustTarget(t, p, netsway.Links(2), options)
			counts[first.Nodes()[0]]++
			if first.Nodes()[0] != again.Nodes()[0] {
				t.Fatalf("%s draws %v and then %v from seed %d", name, first.Nodes(), again.Nodes(), seed)
			}
		}
		for _, v := range pool {
			near(t, name+"'s share for a node", counts[v]/draws, 1/float64(len(pool)), 0.06)
		}
	}
}

func TestPageRankOrdersNodesAsADenseSolveDoes(t *testing.T) {
	for seed := range 100 {
		r := seeded(seed)
		n := 3 + r.IntN(20)
		m := reference.Draw(r, n, reference.Features{Disconnected: true, Weighted: true, Directed: true})
		a := mat.NewDense(n, n, nil)
		for i, row := range m.W {
			for j, weight := range row {
				a.Set(j, i, -0.85/float64(n))
				if sumOf(row) > 0 {
					a.Set(j, i, -0.85*weight/sumOf(row))
				}
			}
			a.Set(i, i, a.At(i, i)+1)
		}
		var rank mat.VecDense
		if err := rank.SolveVec(a, mat.NewVecDense(n, slices.Repeat([]float64{0.15 / float64(n)}, n))); err != nil {
			t.Fatal(err)
		}
		nodes := mustTarget(t, problemOf(t, m), netsway.Links(n), netsway.Options{Method: netsway.PageRank()}).Nodes()
		for i := 1; i < n; i++ {
			if rise := rank.AtVec(nodes[i]) - rank.AtVec(nodes[i-1]); rise > 1e-8 || rise > -1e-15 && nodes[i] < nodes[i-1] {
				t.Fatalf("seed %d: node %d comes after %d, with a rank higher by %g", seed, nodes[i], nodes[i-1], rise)
			}
		}
	}
}

func TestBlockingUnderABudgetOrAGoal(t *testing.T) {
	p := problemOf(t, against(completeModel(8), []int{5, 6}))
	p.Cost = slices.Repeat([]float64{2}, 8)
	for limit, want := range map[netsway.Limit][]int{
		netsway.Budget(4):  {0, 1},
		netsway.Budget(6):  {5, 6, 0},
		netsway.Goal(-0.4): {0},
		netsway.Goal(0.1):  {5, 6, 0},
	} {
		if got := mustTarget(t, p, limit, netsway.Options{Method: netsway.Blocking()}).Nodes(); !slices.Equal(got, want) {
			t.Errorf("with %v the plan is %v, want %v", limit, got, want)
		}
	}
}
