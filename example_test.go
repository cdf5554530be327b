package netsway_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"time"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/graphio"
)

func Example() {
	ctx := context.Background()
	g, _, err := graphio.ReadFile(ctx, "examples/town.csv", graphio.Options{})
	if err != nil {
		log.Fatal(err)
	}
	opponent, err := g.Find("Ada", "Ben", "Cleo")
	if err != nil {
		log.Fatal(err)
	}
	plan, err := netsway.Target(ctx, &netsway.Problem{Graph: g, Opponent: opponent}, netsway.Links(4), netsway.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, target := range plan.Targets {
		fmt.Printf("%-4s %+.4f\n", target.ID, target.Gain)
	}
	fmt.Printf("from %+.4f to %+.4f\n", plan.MeanBefore, plan.Mean)
	// Output:
	// Cora +0.4949
	// Hana +0.3739
	// Dina +0.2792
	// Jon  +0.1547
	// from -1.0000 to +0.3026
}

// must keeps the examples short.
func must[T any](result T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return result
}

func ExampleTarget() {
	problem := sketch("a-b-c-d", "a") // a line, with the opponent at one end
	plan := must(netsway.Target(context.Background(), problem, netsway.Links(1), netsway.Options{}))
	fmt.Printf("link %s: %+.4f\n", plan.Targets[0].ID, plan.Mean)
	// Output: link b: +0.1667
}

func ExampleTarget_opponentSide() {
	problem := sketch("a-b-c-d")
	problem.Ours, problem.Side = must(problem.Graph.Find("a")), netsway.OpponentSide
	plan := must(netsway.Target(context.Background(), problem, netsway.Links(1), netsway.Options{}))
	fmt.Printf("the opponent links %s: from %+.4f to %+.4f\n", plan.Targets[0].ID, plan.MeanBefore, plan.Mean)
	// Output: the opponent links b: from +1.0000 to -0.1667
}

func ExampleBest() {
	problem := sketch(twoClubs, "c", "i")
	plan := must(netsway.Target(context.Background(), problem, netsway.Links(3), netsway.Options{Method: netsway.Best()}))
	fmt.Printf("%+.4f, against %+.4f by the simple rule; bounded: %v\n", plan.Mean, plan.SimpleRule.Mean, plan.Objective.Bound != nil)
	// Output: +0.2672, against +0.2429 by the simple rule; bounded: true
}

func ExampleGreedy() {
	printPlan(sketch(twoClubs, "c"), 2, netsway.Greedy())
	// Output: greedy: a c, mean +0.4407, 19 evaluations
}

func ExampleBudget() {
	problem := sketch("a-b-c-d", "a")
	problem.Cost = []float64{2, 10, 3, 2}
	plan := must(netsway.Target(context.Background(), problem, netsway.Budget(6), netsway.Options{}))
	fmt.Printf("%d links cost %v and reach %+.4f\n", len(plan.Targets), plan.Cost(), plan.Mean)
	// Output: 2 links cost 5 and reach +0.5000
}

func ExampleGoal() {
	for _, goal := range []float64{0.4, 0.9} {
		plan, err := netsway.Target(context.Background(), sketch("a-b-c-d", "a"), netsway.Goal(goal), netsway.Options{})
		if far, ok := errors.AsType[*netsway.UnreachableError](err); ok {
			fmt.Printf("%v is out of reach: the most is %.2f\n", goal, far.Reachable)
			continue
		}
		fmt.Printf("%v takes %d links\n", goal, len(must(plan, err).Targets))
	}
	// Output:
	// 0.4 takes 2 links
	// 0.9 is out of reach: the most is 0.69
}

func ExampleEvaluate() {
	problem := sketch("a-b-c-d", "a")
	plan := must(netsway.Evaluate(context.Background(), problem, must(problem.Graph.Find("d", "a")), netsway.Options{}))
	fmt.Printf("mean %.4f, opinions %.2f\n", plan.Mean, plan.After)
	// Output: mean 0.4444, opinions [0.11 0.33 0.56 0.78]
}

func ExampleGiven() {
	problem := sketch("a-b-c-d", "a")
	hunch := netsway.Given("hunch", must(problem.Graph.Find("c")))
	for _, result := range must(netsway.Compare(context.Background(), problem, netsway.Links(1), netsway.Options{}, hunch, netsway.Best())) {
		fmt.Printf("%s %+.4f\n", result.Method, result.Plan.Mean)
	}
	// Output:
	// hunch +0.1250
	// best +0.1667
}

func ExampleTrace() {
	problem := sketch("a-b-c-d", "a")
	for opinions, err := range netsway.Trace(context.Background(), problem, must(problem.Graph.Find("b", "a")), netsway.Options{}) {
		fmt.Printf("%+.2f\n", must(opinions, err))
	}
	// Output:
	// [-1.00 -1.00 -1.00 -1.00]
	// [-0.33 +0.33 +0.33 +0.33]
	// [+0.20 +0.60 +0.60 +0.60]
}

func ExampleNewProblem() {
	table := &graph.NodeTable{ // or from graphio.ReadNodes
		IDs: []string{"a", "b", "e"}, Opponent: []bool{true, false, false}, Innate: []float64{-1, 0, 1},
	}
	problem, notes, err := netsway.NewProblem(sketch("a-b-c-d").Graph, table, 0.5)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(problem.Opponent, problem.Innate, problem.Stubbornness)
	fmt.Println(notes[0])
	// Output:
	// [0] [-1 0 0 0 1] [0.5 0.5 0.5 0.5 0.5]
	// the node table has 1 person who is not in the network, such as "e"; they are kept, without ties
}

func ExampleProblem_Without() {
	problem := sketch("a-b-c-d", "a")
	problem = problem.Without(must(problem.Graph.Find("d")))
	printPlan(problem, 1, netsway.Greedy())
	// Output: greedy: b, mean +0.1111, 3 evaluations
}

func ExampleProblem_LargestComponent() {
	problem := sketch("a-b x-y-z", "a", "z").LargestComponent()
	fmt.Println(problem.Graph.Nodes(), "nodes; the opponent keeps", problem.Graph.ID(problem.Opponent[0]))
	// Output: 3 nodes; the opponent keeps z
}

func ExampleProblem_MostListenedTo() {
	problem := sketch(twoClubs)
	problem.Opponent = problem.MostListenedTo(1)
	fmt.Println(problem.Graph.ID(problem.Opponent[0]))
	// Output: a
}

func ExampleProblem_RandomNodes() {
	problem := sketch(twoClubs)
	fmt.Println(problem.RandomNodes(2, 7), problem.RandomNodes(3, 7))
	// Output: [4 6] [4 6 7]
}

func ExamplePlan_Outcome() {
	problem := sketch("a-b-c-d", "a")
	plan := must(netsway.Evaluate(context.Background(), problem, must(problem.Graph.Find("c")), netsway.Options{}))
	after := plan.Outcome(netsway.DefaultNeutral).After
	fmt.Printf("%d against, %d neutral, %d for; spread %.2f\n", after.Negative, after.Neutral, after.Positive, after.Spread)
	// Output: 1 against, 1 neutral, 2 for; spread 0.41
}

func ExamplePlan_OutcomeBy() {
	problem := sketch("a-b-c-d", "a")
	problem.Attributes = []netsway.Attribute{{Name: "district", Values: []string{"north", "north", "south", "south"}}}
	plan := must(netsway.Evaluate(context.Background(), problem, must(problem.Graph.Find("c")), netsway.Options{}))
	for _, group := range must(plan.OutcomeBy("district", netsway.DefaultNeutral)) {
		fmt.Printf("%s %+.2f\n", group.Group, group.After.Mean)
	}
	// Output:
	// north -0.25
	// south +0.50
}

func ExampleRobust() {
	ctx, options := context.Background(), netsway.Options{Method: netsway.Greedy(), Seed: 1}
	plan := must(netsway.Target(ctx, sketch(twoClubs, "c"), netsway.Links(2), options))
	robustness := must(netsway.Robust(ctx, plan, 20, options))
	for _, pick := range robustness.Targets {
		fmt.Printf("%s is chosen in %d of 20 trials\n", pick.ID, pick.Chosen)
	}
	fmt.Printf("the first reserve is %s; the plan loses %.3f on average\n", robustness.Reserves[0].ID, robustness.MeanLoss)
	// Output:
	// a is chosen in 20 of 20 trials
	// c is chosen in 16 of 20 trials
	// the first reserve is g; the plan loses 0.037 on average
}

func ExampleContenders() {
	problem, limit := sketch(twoClubs, "c"), netsway.Links(2)
	methods := append(netsway.Contenders(problem, limit), netsway.Given("hunch", []int{5, 6}))
	results := must(netsway.Compare(context.Background(), problem, limit, netsway.Options{}, methods...))
	first, last := results[0], results[len(results)-1]
	fmt.Printf("%s %+.4f, %s %+.4f\n", first.Method, first.Plan.Mean, last.Method, last.Plan.Mean)
	// Output: best +0.4607, hunch +0.2766
}

func ExampleHint() {
	_, err := sketch("Ann-Bo-Cy").Graph.Find("Anne")
	fmt.Println(err)
	fmt.Println(netsway.Hint(err))
	// Output:
	// unknown node "Anne"
	// did you mean "Ann"? (ids run from "Ann" to "Cy")
}

func ExampleExact() {
	options := netsway.Options{Method: netsway.Exact(), TimeLimit: time.Minute}
	plan := must(netsway.Target(context.Background(), sketch("a-b-c-d", "a"), netsway.Links(2), options))
	fmt.Printf("%+.4f, proved optimal: %v\n", plan.Mean, plan.Optimal)
	// Output: +0.5000, proved optimal: true
}
