package digest

import (
	"fmt"
	"slices"
	"strings"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/show/verdict"
)

// Table is text in columns.
type Table struct {
	Columns []Column
	Rows    [][]string
}

// Column is a heading, and whether numbers stand under it.
type Column struct {
	Name    string
	Numeric bool
}

func text(name string) Column   { return Column{Name: name} }
func number(name string) Column { return Column{name, true} }

func (t *Table) add(cells ...string) { t.Rows = append(t.Rows, cells) }

// trimmed leaves out the columns that hold nothing.
func (t Table) trimmed() Table {
	for i := len(t.Columns) - 1; i >= 0; i-- {
		if !slices.ContainsFunc(t.Rows, func(row []string) bool { return row[i] != "" }) {
			t.Columns = slices.Delete(t.Columns, i, i+1)
			for r, row := range t.Rows {
				t.Rows[r] = slices.Delete(row, i, i+1)
			}
		}
	}
	return t
}

func (a Answer) sections() (sections []Section) {
	if a.Ranked != nil {
		sections = append(sections, Section{Topic: verdict.OnSkipped, Title: "The plans compared", Table: a.ranking()})
	}
	if a.Exposure != nil {
		sections = append(sections, Section{Topic: verdict.OnExposure, Title: "How far hostile links could move it", Table: a.exposure()})
	}
	if len(a.Removed) > 0 {
		intro := fmt.Sprintf("%s taken out of the network first: %s.", wording.Count(len(a.Removed), "person was", "people were"), some(a.Removed, 200))
		if a.anonymous {
			intro = wording.Count(len(a.Removed), "person was", "people were") + " taken out of the network first."
		}
		sections = append(sections, Section{Topic: verdict.OnRemoval, Title: "Who was removed", Intro: intro})
	}
	if a.Robustness != nil && len(a.Robustness.Trials) > 0 {
		sections = append(sections, a.robustness())
	}
	return sections
}

// some lists at most that many names, and counts the rest.
func some(names []string, most int) string {
	if len(names) <= most {
		return strings.Join(names, ", ")
	}
	return strings.Join(names[:most], ", ") + " and " + wording.Int(len(names)-most) + " more"
}

func names(p *netsway.Problem, nodes []int) []string {
	list := make([]string, len(nodes))
	for i, v := range nodes {
		list[i] = Name(p, v)
	}
	return list
}

func (a Answer) ranking() Table {
	_, byGoal := a.Plan.Limit.Goal()
	digits := a.rankingDigits()
	t := Table{Columns: []Column{text("Plan"), number(Measure(a.Plan)), number("Behind"), number("Size"), number("Cost"), text("Targets")}}
	for _, plan := range a.Ranked {
		var behind, cost string
		if !byGoal && verdict.Lead(a.Plan, plan) > wording.Accuracy {
			behind = verdict.Distance(plan, wording.Rounded(a.Plan.Objective.Value, digits)-wording.Rounded(plan.Objective.Value, digits), digits)
		} else if !plan.MeetsGoal() {
			behind = "misses goal"
		}
		if plan.Problem.Cost != nil {
			cost = wording.Amount(plan.Cost())
		}
		t.add(plan.Method, Level(plan, plan.Objective.Value, digits), behind, wording.Int(len(plan.Targets)), cost, some(targetNames(plan), 12))
	}
	return t.trimmed()
}

// rankingDigits are enough that no real difference between the plans shows as 0.
func (a Answer) rankingDigits() int {
	digits := verdict.ScoreDigits(a.Plan)
	for _, plan := range a.Ranked {
		digits = max(digits, wording.Decimals(100*verdict.Lead(a.Plan, plan)))
	}
	return digits
}

func (a Answer) exposure() Table {
	t, digits := Table{Columns: []Column{number("Hostile links"), number("At worst"), number("At random"), text("The worst goes through")}}, a.rankingDigits()
	for _, attack := range a.Exposure {
		through := ""
		if reply := attack.Worst.Reply; reply != nil {
			through = some(names(a.Plan.Problem, reply.Targets), 12)
		}
		t.add(wording.Int(attack.Links), Level(a.Plan, attack.Worst.Objective.Value, digits), Level(a.Plan, attack.Random, digits), through)
	}
	return t
}

func (a Answer) robustness() Section {
	const reserves = 5
	r, change := a.Robustness, "a tenth of the ties dropped"
	if a.Plan.Problem.Stubbornness != nil {
		change += " and stubbornness scaled"
	}
	t := Table{Columns: []Column{text("Who"), text("Role"), number("Chosen"), number("Share")}}
	add := func(role string, picks []netsway.Pick) {
		for _, pick := range picks {
			name := Name(a.Plan.Problem, pick.Node)
			if a.Plan.Problem.LeverInUse().OnPairs() {
				name += "–" + Name(a.Plan.Problem, pick.To)
			}
			t.add(name, role, wording.Int(pick.Chosen), fmt.Sprintf("%.0f%%", 100*float64(pick.Chosen)/float64(len(r.Trials))))
		}
	}
	add("target", r.Targets)
	add("reserve", r.Reserves[:min(len(r.Reserves), reserves)])
	return Section{
		Topic: verdict.OnRobustness, Title: "If the data were a little different", Table: t.trimmed(),
		Intro: fmt.Sprintf("The plan was made again in %s, each with %s.", wording.Count(len(r.Trials), "trial", "trials"), change),
	}
}
