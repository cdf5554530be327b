package netsway_test

import (
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"strconv"
	"testing"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graph"
)

// preferential returns ties whose ends are drawn in proportion to their degree.
func preferential(r *rand.Rand, nodes int) [][2]int {
	ties := [][2]int{{0, 1}}
	for v := 2; v < nodes; v++ {
		for range 1 + r.IntN(5) {
			ties = append(ties, [2]int{v, ties[r.IntN(len(ties))][r.IntN(2)]})
		}
	}
	return slices.DeleteFunc(ties, func(tie [2]int) bool { return tie[0] == tie[1] })
}

// The large graph is cut into many blocks, and the grid is full of exact ties.
func TestNeitherRowOrderNorCoresChangeAPlan(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	var grid [][2]int
	for v := range 9 * 9 {
		grid = append(grid, [2]int{v, v/9*9 + (v+1)%9}, [2]int{v, (v + 9) % 81})
	}
	for _, ties := range [][][2]int{preferential(seeded(1), 35_000), grid} {
		for _, method := range []netsway.Method{netsway.Greedy(), netsway.Exact()} {
			var first *netsway.Plan
			for _, cores := range []int{1, 2, 7} {
				runtime.GOMAXPROCS(cores)
				r := seeded(cores)
				var b graph.Builder
				for _, i := range r.Perm(len(ties)) {
					end := r.IntN(2)
					b.AddEdge(strconv.Itoa(ties[i][end]), strconv.Itoa(ties[i][1-end]))
				}
				g, _, err := b.Build()
				if err != nil {
					t.Fatal(err)
				}
				problem := &netsway.Problem{Graph: g, Opponent: []int{40}}
				plan := mustTarget(t, problem, netsway.Links(4), netsway.Options{Method: method})
				if first == nil {
					first = plan
				}
				if !slices.Equal(plan.Targets, first.Targets) || !slices.Equal(plan.After, first.After) || !reflect.DeepEqual(plan.Objective, first.Objective) {
					t.Fatalf("%s on %d cores gives %v, and on one %v", method.Name, cores, plan.Targets, first.Targets)
				}
			}
		}
	}
}

func TestTheEnginesAgreeOnALargerNetworkInLittleMemory(t *testing.T) {
	var b graph.Builder
	for _, tie := range preferential(seeded(2), 3000) {
		b.AddEdge(strconv.Itoa(tie[0]), strconv.Itoa(tie[1]))
	}
	g, _, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	problem, limit := &netsway.Problem{Graph: g, Opponent: []int{7, 700, 2999}}, netsway.Links(80)
	want := mustTarget(t, problem, limit, netsway.Options{Method: netsway.Greedy(), Engine: netsway.DirectEngine})
	for _, memory := range []int64{0, 4 << 20} {
		got := mustTarget(t, problem, limit, netsway.Options{Method: netsway.Greedy(), Engine: netsway.IterativeEngine, Memory: memory})
		near(t, "the mean", got.Mean, want.Mean, 1e-9)
		if !slices.Equal(got.Nodes(), want.Nodes()) || got.Slack != 0 {
			t.Fatalf("in %d bytes the plan is %v with slack %v, want %v", memory, got.Nodes(), got.Slack, want.Nodes())
		}
	}
}
