package digest

import (
	"fmt"
	"slices"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/findings"
	"github.com/netsway/netsway/internal/show/chart"
	"github.com/netsway/netsway/internal/show/verdict"
)

// Table is text in columns.
type Table struct {
	Columns []Column
	Rows    [][]string
	Bars    []chart.Bar // a picture for each row, or nil
}

// Column is a heading, and whether numbers stand under it.
type Column struct {
	Name    string
	Numeric bool
}

// NewTable starts a table. Align has a letter for each column: r for numbers, and l for any other text.
func NewTable(align string, headings ...string) Table {
	t := Table{Columns: make([]Column, len(align))}
	for i, heading := range headings {
		t.Columns[i] = Column{heading, align[i] == 'r'}
	}
	return t
}

// Add appends a row, which may stop short of the last column.
func (t *Table) Add(cells ...string) {
	t.Rows = append(t.Rows, slices.Concat(cells, make([]string, len(t.Columns)-len(cells))))
}

// Trimmed leaves out the columns that hold nothing.
func (t Table) Trimmed() Table {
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

// IsTest reports whether a section tries the plan under other assumptions or data.
func IsTest(topic verdict.Topic) bool {
	return topic == verdict.OnScenarios || topic == verdict.OnRobustness
}

func (a Answer) sections(c verdict.Contrast) (sections []Section) {
	if a.Ranked != nil {
		sections = append(sections, Section{Topic: verdict.OnSkipped, Title: "The plans compared", Table: a.Ranking()})
	}
	if a.Exposure != nil {
		sections = append(sections, Section{Topic: verdict.OnExposure, Title: "How far hostile links could move it", Table: a.Attacks()})
	}
	if len(a.Removed) > 0 {
		intro := wording.Count(len(a.Removed), "person was", "people were") + " taken out of the network first"
		if a.Order == nil {
			intro += ": " + verdict.Some(a.Removed, 200)
		}
		sections = append(sections, Section{Topic: verdict.OnRemoval, Title: "Who was removed", Intro: intro + "."})
	}
	if a.Scenarios != nil {
		sections = append(sections, a.scenarios(c))
	}
	if a.Robustness != nil && len(a.Robustness.Trials) > 0 {
		sections = append(sections, a.robustness(c))
	}
	return sections
}

// Ranking has a row for each of the plans compared. Its last column names their targets.
func (a Answer) Ranking() Table {
	_, byGoal := a.Plan.Limit.Goal()
	c := a.rankingContrast()
	t := NewTable("lrrrrrl", "Method", Heading(a.Plan), "Spread", "Behind", verdict.Capitalised(c.Lever.Many), "Cost", "Targets")
	sameSize := !slices.ContainsFunc(a.Ranked, func(p *netsway.Plan) bool { return len(p.Targets) != len(a.Plan.Targets) })
	for _, plan := range a.Ranked {
		var spread, behind, size, cost string
		best, value := findings.Expected(a.Plan), findings.Expected(plan)
		if findings.Drawn(plan) {
			spread = "± " + c.Distance(plan.AtRandom.Spread)
		}
		if !byGoal && c.Direction*(best-value) > wording.Accuracy {
			behind = c.Distance(c.Apart(best, value))
		} else if !plan.MeetsGoal() {
			behind = "misses goal"
		}
		if !sameSize {
			size = wording.Int(len(plan.Targets))
		}
		cost = verdict.TotalCost(plan)
		targets := "none"
		if findings.Drawn(plan) {
			targets = "(the mean of " + wording.Count(plan.AtRandom.Count, "draw", "draws") + ")"
		} else if len(plan.Targets) > 0 {
			targets = verdict.Some(verdict.TargetNames(plan), 12)
		}
		t.Add(plan.Method, c.Level(value), spread, behind, size, cost, targets)
	}
	return t.Trimmed()
}

// rankingContrast has enough decimals that no real difference between the plans shows as 0.
func (a Answer) rankingContrast() verdict.Contrast {
	c := verdict.ContrastOf(a.Plan)
	for _, plan := range a.Ranked {
		c = c.Finer(100 * verdict.Lead(a.Plan, plan))
	}
	if a.Exposure != nil {
		c = c.Finer(verdict.Lead(a.Plan, a.Exposure[0].Worst))
	}
	return c
}

// Attacks has a row for each size of attack on a community with no plan.
func (a Answer) Attacks() Table {
	t, c := NewTable("rrrl", "Hostile links", "At random", "Worst found", "Through"), a.rankingContrast()
	for _, attack := range a.Exposure {
		through := ""
		if reply := attack.Worst.Reply; reply != nil {
			through = verdict.Some(verdict.Names(a.Plan.Problem, reply.Targets), 6)
		}
		t.Add(wording.Int(attack.Links), c.Level(attack.Random), c.Level(attack.Worst.Objective.Value), through)
	}
	return t
}

func (a Answer) robustness(c verdict.Contrast) Section {
	const reserves = 5
	r, p, change := a.Robustness, a.Plan.Problem, "a tenth of the ties dropped"
	if p.Stubbornness != nil || p.Susceptibility != nil {
		change += " and stubbornness scaled"
	}
	t := NewTable("llrr", "Role", "Who", "Times chosen", "Of all trials")
	add := func(role string, picks []netsway.Pick) {
		for _, pick := range picks {
			name := verdict.Name(p, pick.Node)
			if c.Lever.Pairs {
				name = verdict.PairName(name, verdict.Name(p, pick.To))
			}
			t.Add(role, name, wording.Int(pick.Chosen), fmt.Sprintf("%.0f%%", 100*float64(pick.Chosen)/float64(len(r.Trials))))
		}
	}
	add("target", r.Targets)
	add("reserve", r.Reserves[:min(len(r.Reserves), reserves)])
	return Section{
		Topic: verdict.OnRobustness, Title: "If the data were a little different", Table: t.Trimmed(),
		Intro: fmt.Sprintf("The plan was made again in %s, each with %s.", wording.Count(len(r.Trials), "trial", "trials"), change),
	}
}
