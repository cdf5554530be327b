package cli

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/findings"
	"github.com/netsway/netsway/internal/request"
	"github.com/netsway/netsway/internal/show/digest"
)

// rankingTable is the report's, with the targets spelt as a flag takes them, and on request the work that each method did.
func (a *app) rankingTable(answer digest.Answer) digest.Table {
	const targetsWidth = 30
	table := answer.Ranking()
	last := len(table.Columns) - 1
	if a.all {
		table.Columns = slices.Insert(table.Columns, last,
			digest.Column{Name: "evaluations", Numeric: true}, digest.Column{Name: "solves", Numeric: true}, digest.Column{Name: "time", Numeric: true})
	}
	for i, plan := range answer.Ranked {
		if !findings.Drawn(plan) && len(plan.Targets) > 0 {
			table.Rows[i][last] = shorten(targetsText(plan), targetsWidth)
		}
		if a.all {
			table.Rows[i] = slices.Insert(table.Rows[i], last, wording.Int(plan.Evaluations), wording.Int(plan.Solves), timeText(plan.Elapsed))
		}
	}
	return lowered(table)
}

func targetsText(plan *netsway.Plan) string {
	if !plan.Problem.LeverInUse().OnPairs() {
		return request.JoinTargets(plan)
	}
	var pairs []string
	for _, target := range plan.Targets {
		pairs = append(pairs, request.JoinNames([]string{target.ID, target.ToID}))
	}
	return strings.Join(pairs, " ")
}

func timeText(d time.Duration) string {
	if d < time.Second {
		return fmt.Sprintf("%.1f ms", d.Seconds()*1000)
	}
	return fmt.Sprintf("%.2f s", d.Seconds())
}
