package cli

import (
	"cmp"
	"strconv"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/request"
	"github.com/netsway/netsway/internal/show/digest"
	"github.com/netsway/netsway/internal/show/verdict"
)

// moment is the opinions of a group at some point, such as before the plan.
type moment struct {
	name     string
	opinions netsway.Opinions
}

// outcomeAt returns the outcome of a group in one of the groupings, or for −1 of everyone.
func outcomeAt(o request.Outcomes, grouping, group int) netsway.Outcome {
	if group < 0 {
		return o.Everyone
	}
	return o.By[grouping].Groups[group]
}

// moments are the rows that a response has for a group.
func moments(r *request.Response, states []verdict.State, grouping, group int) (rows []moment) {
	o, everyone := outcomeAt(r.Outcomes, grouping, group), r.Outcomes.Everyone
	switch s := r.Simulation; {
	case s == nil:
		for _, state := range states {
			rows = append(rows, moment{state.Name, state.Of(o)})
		}
		return rows
	case s.Without != nil:
		return []moment{{"start", o.Before}, {"end, no plan", outcomeAt(s.OutcomesWithout, grouping, group).After}, {"end, with plan", o.After}}
	case everyone.Before == everyone.After:
		return []moment{{"as is", o.Before}}
	}
	return []moment{{"start", o.Before}, {"end", o.After}}
}

// aboutDivision reports whether a question is one in which polarization and disagreement are
// worth two more columns.
func aboutDivision(p *netsway.Problem) bool {
	return p.Objective.Direction(netsway.OurSide) < 0 || p.LeverInUse().OnPairs() || p.Message != nil
}

// printOutcomes prints a table for each column to group by, or else one for everyone.
func (a *app) printOutcomes(r *request.Response, digits int, states ...verdict.State) {
	groupings := r.Outcomes.By
	if groupings == nil {
		groupings = []request.Grouping{{}}
	}
	below, above := "below "+wording.Amount(-r.Outcomes.Neutral), "above "+wording.Amount(r.Outcomes.Neutral)
	for i, by := range groupings {
		t := digest.NewTable("lrrlrrrrrrr", by.Column, "people", "targets", "opinions", "mean", "spread", below, "neutral", above, "polarization", "disagreement")
		for group := -1; group < len(by.Groups); group++ {
			start, o, rows := make([]string, 3), outcomeAt(r.Outcomes, i, group), moments(r, states, i, group)
			if last := rows[len(rows)-1].opinions; by.Column != "" {
				start = []string{shorten(cmp.Or(o.Group, "(blank)"), labelWidth), wording.Int(last.Negative + last.Neutral + last.Positive), wording.Int(o.Targets)}
			}
			if by.Column != "" && group < 0 {
				start[0] = "(everyone)"
			}
			for _, m := range rows {
				x := m.opinions
				row := append(start, m.name, wording.Opinion(x.Mean, digits), strconv.FormatFloat(x.Spread, 'f', 4, 64),
					wording.Int(x.Negative), wording.Int(x.Neutral), wording.Int(x.Positive))
				if aboutDivision(r.Scene.Problem) {
					row = append(row, strconv.FormatFloat(x.Polarization, 'f', 4, 64), strconv.FormatFloat(x.Disagreement, 'f', 4, 64))
				}
				t.Add(row...)
				start = make([]string, 3)
			}
		}
		a.paragraph()
		a.printLongTable(t)
	}
}
