package export

import (
	"slices"
	"strconv"
	"strings"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/show/digest"
	"github.com/netsway/netsway/internal/show/verdict"
)

// sheet gathers rows of cells.
type sheet [][]any

func (s *sheet) add(cells ...any) { *s = append(*s, cells) }

func (s *sheet) addEach(name string, texts []string) {
	for _, text := range texts {
		s.add(name, text)
	}
}

// summarySheet tells the whole answer. Its first rows are a name and a value each.
func summarySheet(a digest.Answer, figures []fact) sheet {
	var s sheet
	d := a.Digest()
	s.add("outcome", verdict.Outcome(a.Plan))
	for _, f := range figures {
		s.add(f.Name, f.Value)
	}
	s.addEach("caution", d.Cautions)
	s.addEach("verdict", slices.DeleteFunc(append([]string{d.Headline}, d.Lead...), func(text string) bool { return text == s[0][1] }))
	s.addEach("note", a.OtherNotes())
	for _, f := range a.Assumptions() {
		s.add(f.Name, f.Value)
	}
	s.addTargets(a)
	for _, section := range d.Sections {
		s.addSection(section)
	}
	s.addOutcomes(a)
	return s
}

func (s *sheet) addTargets(a digest.Answer) {
	if len(a.Plan.Targets) == 0 {
		return
	}
	s.add()
	s.add("Target", "Gain", digest.Heading(a.Plan), "Note", "Reason")
	c := verdict.ContrastOf(a.Plan)
	for i, target := range a.Targets(len(a.Plan.Targets)) {
		s.add(target.Name, c.Direction*target.ObjectiveGain+0, c.Levels[i+1], target.Note, target.Why)
	}
}

func (s *sheet) addSection(section digest.Section) {
	s.add()
	s.add(section.Title, section.Intro)
	var headings []any
	for _, column := range section.Table.Columns {
		headings = append(headings, column.Name)
	}
	if headings != nil {
		s.add(headings...)
	}
	for _, row := range section.Table.Rows {
		cells := make([]any, len(row))
		for i, text := range row {
			cells[i] = text
			if x, err := strconv.ParseFloat(strings.NewReplacer(",", "", "−", "-").Replace(text), 64); err == nil && section.Table.Columns[i].Numeric {
				cells[i] = x
			}
		}
		s.add(cells...)
	}
	s.addEach("verdict", section.Sentences)
}

// addOutcomes gives the spread and leanings of everyone, and of each group.
func (s *sheet) addOutcomes(a digest.Answer) {
	c := verdict.ContrastOf(a.Plan)
	add := func(title string, outcomes ...netsway.Outcome) {
		s.add()
		s.add(title, "Opinions", "People", "Targets", "Mean", "Spread", "Polarization", "Disagreement", "Lean to the opponent", "Neutral", "Lean to us")
		for _, o := range outcomes {
			for _, state := range c.States() {
				x := state.Of(o)
				s.add(o.Group, state.Name, c.Counted(o), o.Targets, x.Mean, x.Spread, x.Polarization, x.Disagreement, x.Negative, x.Neutral, x.Positive)
			}
		}
	}
	add("Everyone", a.Plan.Outcome(a.Neutral))
	for _, by := range a.Groupings {
		add("By "+by, a.Groups(by)...)
	}
}
