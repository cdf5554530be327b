package cli

import (
	"fmt"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/request"
	"github.com/netsway/netsway/internal/show/verdict"
)

const reservesShown = 5

func (a *app) printRobustness(response *request.Response) {
	plan, r := response.Findings.Plan, response.Findings.Robustness
	if r == nil || len(r.Trials) == 0 {
		return
	}
	change := "a tenth of the ties dropped"
	if plan.Problem.Stubbornness != nil || plan.Problem.Susceptibility != nil {
		change += " and stubbornness scaled"
	}
	a.paragraph(fmt.Sprintf("Planned again in %s, each with %s:", wording.Count(len(r.Trials), "trial", "trials"), change))
	t := newTable("llllrr", "role", "node", "label", "to", "chosen", "share")
	add := func(role string, picks []netsway.Pick) {
		for _, pick := range picks {
			t.add(role, pick.ID, labelOf(plan.Problem.Graph, pick.Node), pick.ToID, wording.Int(pick.Chosen),
				fmt.Sprintf("%.0f%%", 100*float64(pick.Chosen)/float64(len(r.Trials))))
		}
	}
	add("target", r.Targets)
	add("reserve", r.Reserves[:min(len(r.Reserves), reservesShown)])
	if len(t.rows) > 1 {
		a.paragraph()
		a.printLongTable(t)
	}
	a.printTopic(response, verdict.OnRobustness)
}
