package experiments

import (
	"fmt"

	"github.com/netsway/netsway/internal/base/wording"
)

// The measures that several experiments share, and the case that sums up the others.
const (
	visited = "visited"
	optimal = "optimal"
	success = "success"
	all     = "all"
)

func noFigure(Finding) (float64, bool) { return 0, false }

func means(r *Result, of string) string {
	return fmt.Sprintf("Means over %d %s, with 95%% confidence bands", r.Findings[0].Ours.Count, of)
}

// isOptimal compares with greedy, which for a single link is the optimum.
func (i instance) isOptimal(method string) bool {
	return i["greedy"].outcome()-i[method].outcome() <= wording.Accuracy
}
