package netsway_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graph"
)

// sketch makes a problem from chains of ties, such as "a-b-c b-d", and the opponent's nodes.
func sketch(chains string, opponent ...string) *netsway.Problem {
	var b graph.Builder
	for chain := range strings.FieldsSeq(chains) {
		ids := strings.Split(chain, "-")
		for i, id := range ids[1:] {
			b.AddEdge(ids[i], id)
		}
	}
	g, _, err := b.Build()
	if err != nil {
		log.Fatal(err)
	}
	nodes, err := g.Find(opponent...)
	if err != nil {
		log.Fatal(err)
	}
	return &netsway.Problem{Graph: g, Opponent: nodes}
}

// twoClubs is a synthetic network: a wheel about a, a triangle at h, and a bridge between.
const twoClubs = "b-c-d-e-b a-b a-c a-d a-e a-f-g-h-i-j-h"

func printPlan(problem *netsway.Problem, k int, method netsway.Method) {
	plan, err := netsway.Target(context.Background(), problem, netsway.Links(k), netsway.Options{Method: method, Seed: 1})
	if err != nil {
		fmt.Printf("%v; %s\n", err, netsway.Hint(err))
		return
	}
	fmt.Print(plan.Method, ":")
	for _, target := range plan.Targets {
		fmt.Print(" ", target.ID)
	}
	fmt.Printf(", mean %+.4f, %d evaluations\n", plan.Mean, plan.Evaluations)
	for _, note := range plan.Notes {
		fmt.Println(note)
	}
}

func ExampleDegree() {
	printPlan(sketch(twoClubs, "c"), 2, netsway.Degree())
	// Output: degree: a b, mean +0.4000, 0 evaluations
}

func ExampleDegreeByLot() {
	printPlan(sketch(twoClubs, "c"), 2, netsway.DegreeByLot())
	// Output: degree+random-ties: a d, mean +0.4000, 0 evaluations
}

func ExamplePageRank() {
	printPlan(sketch(twoClubs, "c"), 2, netsway.PageRank())
	// Output: pagerank: a h, mean +0.4176, 0 evaluations
}

func ExampleRandom() {
	printPlan(sketch(twoClubs, "c"), 2, netsway.Random())
	// Output: random: d c, mean +0.3770, 0 evaluations
}

func ExampleBlocking() {
	printPlan(sketch(twoClubs, "c"), 2, netsway.Blocking())
	// Output: blocking: c f, mean +0.4607, 9 evaluations
}

func ExampleBlockFirst() {
	printPlan(sketch(twoClubs, "c"), 2, netsway.BlockFirst(netsway.BlockHubs, netsway.Degree()))
	// Output: degree+block-hubs: c a, mean +0.4407, 0 evaluations
}

func ExampleTreeLike() {
	printPlan(sketch(twoClubs, "j"), 1, netsway.TreeLike())
	// Output: tree-like: g, mean +0.2364, 5 evaluations
}

func ExampleTree() {
	printPlan(sketch("a-b-c-d-e c-f c-g d-h", "a"), 1, netsway.Tree())
	printPlan(sketch(twoClubs, "a"), 1, netsway.Tree())
	// Output:
	// tree: c, mean +0.3125, 6 evaluations
	// method tree does not apply: the network is not a tree with mutual ties; use `method=tree-like`
}

func ExampleClosedForm() {
	printPlan(sketch("f-c-a-e-b-d", "f"), 1, netsway.ClosedForm())
	// Output: closed-form: a, mean +0.2500, 0 evaluations
}

func ExampleAuto() {
	printPlan(sketch(twoClubs, "c"), 2, netsway.Auto())
	// Output:
	// auto: a c, mean +0.4407, 19 evaluations
	// auto chose greedy: the network is very sparse (mean degree 2.80), where blocking does not pay
}

func ExampleAutoCheap() {
	printPlan(sketch("a-b-c-d-e c-f", "a"), 1, netsway.AutoCheap())
	// Output:
	// auto-cheap: c, mean +0.2500, 5 evaluations
	// auto-cheap chose tree: the network is a tree, with one link on each side, so one walk finds the optimum
}

func ExampleMethodNamed() {
	method, err := netsway.MethodNamed("tree-like+block-hubs")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(method.Name)
	// Output: tree-like+block-hubs
}

func ExampleAdvise() {
	advice, err := netsway.Advise(sketch(twoClubs), netsway.Limit{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s, as %s\n", advice.Accurate.Method.Name, advice.Accurate.Reason)
	fmt.Println("for less work,", advice.Cheap.Method.Name)
	// Output:
	// greedy, as the network is very sparse (mean degree 2.80), where blocking does not pay
	// for less work, tree-like
}

func ExampleProblem_Shape() {
	shape := sketch("a-b-c b-d").Shape()
	fmt.Printf("degrees %d to %d, tree %t, line %t\n", shape.MinDegree, shape.MaxDegree, shape.Tree, shape.Line)
	// Output: degrees 1 to 3, tree true, line false
}

func ExampleCompare() {
	results, err := netsway.Compare(context.Background(), sketch(twoClubs, "c"), netsway.Links(2), netsway.Options{},
		netsway.Greedy(), netsway.Degree(), netsway.Tree(), netsway.Given("our hunch", []int{5, 6}))
	if err != nil {
		log.Fatal(err)
	}
	for _, result := range results {
		if result.Err != nil {
			fmt.Println(result.Err)
		} else {
			fmt.Printf("%-9s %+.4f\n", result.Method, result.Plan.Mean)
		}
	}
	// Output:
	// greedy    +0.4407
	// degree    +0.4000
	// method tree does not apply: the network is not a tree with mutual ties
	// our hunch +0.2766
}

// A researcher's own method runs on the same engine, and is counted and compared like ours.
func ExampleCompare_ownMethod() {
	sceptics := netsway.Method{Name: "sceptics", Choose: func(ctx context.Context, p *netsway.Planner) error {
		for !p.Done() {
			furthest := -1 // from our opinion
			for v := range p.Problem().Graph.Nodes() {
				if p.CanLink(v) && (furthest < 0 || p.Opinion(v) < p.Opinion(furthest)-1e-9) {
					furthest = v
				}
			}
			if err := p.Link(ctx, furthest); err != nil {
				return err
			}
		}
		return nil
	}}
	results, err := netsway.Compare(context.Background(), sketch(twoClubs, "c", "i"), netsway.Links(3), netsway.Options{},
		sceptics, netsway.Greedy())
	if err != nil {
		log.Fatal(err)
	}
	for _, result := range results {
		fmt.Printf("%-8s %+.4f, %d evaluations\n", result.Method, result.Plan.Mean, result.Plan.Evaluations)
	}
	// Output:
	// sceptics +0.2570, 0 evaluations
	// greedy   +0.2672, 27 evaluations
}

func ExampleSimulate() {
	problem := sketch(twoClubs, "c")
	trajectory, err := netsway.Simulate(context.Background(), problem, []int{0},
		netsway.Dynamics{Start: netsway.RandomOpinions(problem.Graph.Nodes(), 1), Tolerance: 0.001})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(trajectory.Summary())
	// Output: Opinions settled after 188 steps: all are within 0.001 of their limit.
}

// Observe streams each step, so nothing is held in memory.
func ExampleSimulate_stream() {
	fmt.Println("step,a,b")
	trajectory, err := netsway.Simulate(context.Background(), sketch("a-b"), nil, netsway.Dynamics{
		Start: []float64{1, -1}, MaxSteps: 2,
		Observe: func(frame netsway.Frame, opinions []float64) error {
			_, err := fmt.Printf("%d,%g,%g\n", frame.Step, opinions[0], opinions[1])
			return err
		},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(trajectory.Ending)
	// Output:
	// step,a,b
	// 0,1,-1
	// 1,-1,1
	// 2,1,-1
	// oscillating
}
