package page

import (
	"fmt"
	"html/template"
	"math"
	"slices"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/show/digest"
	"github.com/netsway/netsway/internal/show/verdict"
)

// page is what the templates see.
type page struct {
	Options
	digest.Digest
	Plan      *netsway.Plan
	Contrast  verdict.Contrast
	States    [2]string
	Heading   string // of the objective
	People    string // who leans which way, unless the lead says it
	Neutral   float64
	Anonymous bool

	Style  template.CSS
	Script template.JS
	Policy string

	Findings, Tests      []digest.Section
	Notes                []string
	Targets, MoreTargets []targetRow
	UnlistedTargets      int
	Everyone             outcomeRow
	Groupings            []grouping
	Assumptions          []digest.Fact
	Data                 Report
}

// Report is what the report's scripts see.
type Report struct {
	Data
	Outcome  digest.Chart `json:"outcome"`
	Opinions Histograms   `json:"opinions"`
}

type targetRow struct {
	digest.Target
	Listeners int
	ID        string  // "" if it is the name
	Share     float64 // of the largest gain
	Loses     bool
}

// grouping is the largest groups of one attribute.
type grouping struct {
	By     string
	Groups []outcomeRow
	All    int
}

type outcomeRow struct {
	Group          string
	Nodes, Targets int
	Before, After  opinionsRow
}

// opinionsRow carries the decimals with which a template writes its figures.
type opinionsRow struct {
	netsway.Opinions
	digits int
}

func (o opinionsRow) Signed(x float64) string { return signed(x, o.digits) }
func (o opinionsRow) Plain(x float64) string  { return fmt.Sprintf("%.*f", o.digits, x) }

// Share is that of some people among all, and Rest that of the others.
func (o opinionsRow) Share(people int) float64 {
	return float64(people) / float64(max(1, o.Negative+o.Neutral+o.Positive))
}
func (o opinionsRow) Rest(people int) float64 { return 1 - o.Share(people) }

func signed(x float64, digits int) string { return wording.Typeset(wording.Opinion(x, digits)) }

// newPage has the words and tables.
func newPage(a digest.Answer) *page {
	c := verdict.ContrastOf(a.Plan)
	p := &page{Digest: a.Digest(), Plan: a.Plan, Contrast: c, States: statesOf(c), Heading: digest.Heading(a.Plan), Neutral: a.Neutral, Anonymous: a.Order != nil}
	if people := verdict.People(a.Findings); !slices.Contains(p.Lead, people) {
		p.People = people
	}
	p.Everyone = p.outcomeRow(a.Plan.Outcome(a.Neutral))
	p.clipDigest()
	for _, section := range p.Sections {
		if digest.IsTest(section.Topic) {
			p.Tests = append(p.Tests, section)
		} else {
			p.Findings = append(p.Findings, section)
		}
	}
	p.addGroups(a)
	return p
}

func newReport(a digest.Answer, options Options) (p *page, err error) {
	p = newPage(a)
	p.Options, p.Assumptions = options, a.Assumptions()
	p.addNotes(a)
	p.addTargets(a)
	p.Data = Report{p.Drawing.Data(a), thinned(a.Chart()), histogramsOf(p.Contrast)}
	p.Data.Nodes.clip()
	p.Data.Frames, err = framerOf(a, p.Drawing.nodes).all(p.Steps, frameValues-p.Data.Nodes.givenBytes()*3/16)
	return p, err
}

func (p *page) outcomeRow(o netsway.Outcome) outcomeRow {
	c := p.Contrast
	return outcomeRow{clipped(o.Group, nameBytes), c.Counted(o), o.Targets, opinionsRow{c.Without.Of(o), c.OpinionDigits}, opinionsRow{c.With.Of(o), c.OpinionDigits}}
}

func (p *page) clipDigest() {
	p.Headline, p.Lead, p.Cautions = clipped(p.Headline, noteBytes), clipLines(p.Lead), clipLines(p.Cautions)
	for i := range p.Sections {
		s := &p.Sections[i]
		s.Intro, s.Sentences = clipped(s.Intro, lineBytes), clipLines(s.Sentences)
		if left := len(s.Table.Rows) - shownRows; left > 0 {
			s.Table.Rows, s.Intro = s.Table.Rows[:shownRows], s.Intro+" The last "+wording.Int(left)+" rows are left out."
		}
		for _, row := range s.Table.Rows {
			for i, cell := range row {
				row[i] = clipped(cell, nameBytes)
			}
		}
	}
}

func (p *page) addNotes(a digest.Answer) {
	p.Title, p.Version, p.Command = clipped(p.Title, nameBytes), clipped(p.Version, nameBytes), clipped(p.Command, lineBytes)
	p.Notes = clipLines(a.OtherNotes())
	for i, fact := range p.Assumptions {
		p.Assumptions[i].Value = clipped(fact.Value, 2*noteBytes)
	}
}

func (p *page) addTargets(a digest.Answer) {
	largest := math.SmallestNonzeroFloat64
	for _, target := range p.Plan.Targets {
		largest = max(largest, math.Abs(target.ObjectiveGain))
	}
	var rows []targetRow
	listeners := listenersOf(p.Plan.Problem)
	for _, target := range a.Targets(firstTargets + moreTargets) {
		target.Name, target.Note, target.Why = clipped(target.Name, nameBytes), clipped(target.Note, nameBytes), clipped(target.Why, reasonBytes)
		row := targetRow{
			Target: target, Listeners: len(listeners.Row(target.Node)), Loses: target.ObjectiveGain*p.Contrast.Direction < 0,
			Share: math.Abs(target.ObjectiveGain) / largest,
		}
		if target.Label != "" && target.Label != target.ID && target.ToID == "" {
			row.ID = clipped(target.ID, nameBytes)
		}
		rows = append(rows, row)
	}
	first := min(len(rows), firstTargets)
	p.Targets, p.MoreTargets, p.UnlistedTargets = rows[:first], rows[first:], len(p.Plan.Targets)-len(rows)
}

// addGroups keeps the largest groups of each attribute.
func (p *page) addGroups(a digest.Answer) {
	for _, by := range a.Groupings {
		groups := a.Groups(by)
		g := grouping{By: clipped(by, nameBytes), All: len(groups)}
		if g.All > shownGroups {
			slices.SortStableFunc(groups, func(a, b netsway.Outcome) int { return b.Nodes - a.Nodes })
		}
		for _, group := range groups[:min(g.All, shownGroups)] {
			g.Groups = append(g.Groups, p.outcomeRow(group))
		}
		p.Groupings = append(p.Groupings, g)
	}
}

// thinned keeps at most curvePoints of the first two curves, and that many of all the others.
func thinned(chart digest.Chart) digest.Chart {
	for i, c := range chart.Curves {
		most := curvePoints
		if i > 1 {
			most = max(2, most/len(chart.Curves))
		}
		kept := stops(len(c.X)-1, most)
		chart.Curves[i].X, chart.Curves[i].Y, chart.Curves[i].Name = list.Gather(c.X, kept), list.Gather(c.Y, kept), clipped(c.Name, nameBytes)
	}
	return chart
}

func percent(share float64) string { return fmt.Sprintf("%.2f%%", 100*min(1, max(0, share))) }

// position is an opinion's place on a scale from −1 to +1.
func position(opinion float64) string { return percent((opinion + 1) / 2) }
