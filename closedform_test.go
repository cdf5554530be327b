package netsway_test

import (
	"testing"

	"github.com/netsway/netsway"
)

func TestClosedFormAndBlockingAreOptimalOnEverySmallCompleteGraph(t *testing.T) {
	for n := 1; n <= 7; n++ {
		for p := range n {
			for q := 0; p+q <= n; q++ {
				for r := max(0, 1-q); p+q+r <= n; r++ {
					order := seeded(n + p + q).Perm(n)
					m := against(completeModel(n), order[p:p+r+q], order[:p+r]...)
					for k := 0; k <= n-p-r+1; k++ {
						problem, best := problemOf(t, m), bestByTrial(m, k)
						for _, method := range []netsway.Method{netsway.ClosedForm(), netsway.Blocking()} {
							plan := mustTarget(t, problem, netsway.Links(k), netsway.Options{Method: method})
							near(t, "the mean of "+method.Name, plan.Mean, best, 1e-12)
						}
					}
				}
			}
		}
	}
}

func TestClosedFormTakesTheLowestBestNodeOfALineInAnyOrder(t *testing.T) {
	for n := 2; n <= 24; n++ {
		order := seeded(n).Perm(n)
		var edges [][2]int
		for i := 1; i < n; i++ {
			edges = append(edges, [2]int{order[i-1], order[i]})
		}
		for opponent := range n {
			m := against(paperModel(n, edges...), []int{opponent})
			best, want := bestByTrial(m, 1), 0
			for quickMean(m, []int{want}) < best-1e-12 {
				want++
			}
			plan := mustTarget(t, problemOf(t, m), netsway.Links(1), netsway.Options{Method: netsway.ClosedForm()})
			if got := plan.Nodes()[0]; got != want && n > 2 || !plan.Optimal || plan.Evaluations != 0 {
				t.Fatalf("%d nodes, opponent %d: node %d after %d evaluations, want %d", n, opponent, got, plan.Evaluations, want)
			}
			near(t, "the mean", plan.Mean, best, 1e-12)
		}
	}
}
