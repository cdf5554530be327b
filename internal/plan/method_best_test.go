package plan

import (
	"errors"
	"testing"
	"time"

	"github.com/netsway/netsway/internal/plan/search"
)

func TestBestIsNoWorseThanGreedyOrASimpleRuleAndNearlyAlwaysOptimal(t *testing.T) {
	const puzzles = 160
	optimal := 0
	eachPuzzle(t, puzzles, func(z *puzzle) {
		j := z.start()
		value, _, optimum := z.conclude(j, j.ByBest(z.Context()))
		if value >= optimum-1e-7 {
			optimal++
		}
		greedy, degree, groups := z.start(), z.start(), z.start()
		z.must(errors.Join(greedy.ByGreedy(z.Context()), degree.ByRule(z.Context(), Degree), groups.ByRule(z.Context(), GroupDegree)))
		for _, other := range []*Job{greedy, degree, groups} {
			if z.value(other.Plan()) > value+1e-7 {
				z.Fatalf("%v reaches %v, and %v reaches %v", j.Plan(), value, other.Plan(), z.value(other.Plan()))
			}
		}
	})
	if optimal < puzzles*9/10 {
		t.Fatalf("only %d plans of %d were the best", optimal, puzzles)
	}
}

func TestWithNoTimeThePlanIsStillWholeAndItsBoundTrue(t *testing.T) {
	eachPuzzle(t, 80, func(z *puzzle) {
		z.options.Deadline = time.Now().Add(-time.Second)
		j := z.start()
		stopped := j.ByBest(z.Context())
		if z.conclude(j, stopped); !errors.Is(stopped, search.ErrOutOfTime) || j.Limit.Full && !j.Done() {
			z.Fatalf("%v under %+v, after %v", j.Plan(), z.limit, stopped)
		}
	})
}
