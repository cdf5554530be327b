package cli

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/request"
	"github.com/netsway/netsway/internal/show/verdict"
)

func (a *app) printRanking(r *request.Response) {
	f := r.Findings
	a.printTable(facts(r.Scene))
	a.paragraph()
	a.printTable(rankingTable(f.Ranked))
	a.printVerdict(r)
	if r.Outcomes.By != nil {
		a.printOutcomes(r, verdict.Digits(f.Plan))
	}
	a.printRobustness(r)
}

func rankingTable(plans []*netsway.Plan) *textTable {
	const targetsWidth = 30
	winner := plans[0]
	_, byGoal := winner.Limit.Goal()
	digits := verdict.ScoreDigits(winner)
	for _, plan := range plans {
		digits = max(digits, wording.Decimals(100*verdict.Lead(winner, plan))) // so that no real difference shows as 0
	}
	size := "links"
	if winner.Problem.LeverInUse() != netsway.LeverLink {
		size = "moves"
	}
	t := newTable("lrrrrrrrl", "method", aimHeading(winner), "behind", size, "cost", "evaluations", "solves", "time", "targets")
	sameSize := !slices.ContainsFunc(plans, func(p *netsway.Plan) bool { return len(p.Targets) != len(winner.Targets) })
	for _, plan := range plans {
		var behind, links, cost string
		if !byGoal && verdict.Lead(winner, plan) > wording.Accuracy {
			behind = verdict.Distance(plan, wording.Rounded(winner.Objective.Value, digits)-wording.Rounded(plan.Objective.Value, digits), digits)
		} else if !plan.MeetsGoal() {
			behind = "misses goal"
		}
		if !sameSize {
			links = wording.Int(len(plan.Targets))
		}
		if plan.Problem.Cost != nil {
			cost = wording.Amount(plan.Cost())
		}
		targets := shorten(targetsText(plan), targetsWidth)
		t.add(plan.Method, verdict.Figure(plan, plan.Objective.Value, digits), behind, links, cost,
			wording.Int(plan.Evaluations), wording.Int(plan.Solves), timeText(plan.Elapsed), targets)
	}
	return t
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
