package export

import (
	"bytes"
	"cmp"
	"context"
	"io"
	"math"
	"slices"
	"unicode/utf8"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/base/atomicfile"
	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/show/digest"
	"github.com/netsway/netsway/internal/show/verdict"
)

// Field is what a field list holds beyond the plan.
type Field struct {
	Columns []string // of the table of people, beside those that the question uses
	Answers []Answered
}

// Answered is what a person, or a pair, said when asked. The network may lack them.
type Answered struct {
	ID, ToID   string // as in [netsway.Link]
	Name       string // of the person, or of both
	Answer     string // such as "agreed" or "refused"
	Date, Note string
}

// FieldListFormats are those of [FieldList.Write].
var FieldListFormats = atomicfile.Formats{Of: "a field list", Known: []string{"xlsx", "csv"}}

// Write writes the list in one of the [FieldListFormats].
func (l *FieldList) Write(ctx context.Context, w io.Writer, format string) error {
	if atomicfile.Format(format) == "xlsx" {
		return l.writeExcel(ctx, w)
	}
	var text bytes.Buffer
	if err := writeDelimited(&text, ',', l.Columns(), len(l.rows)); err != nil {
		return err
	}
	mark := ""
	if utf8.RuneCount(text.Bytes()) < text.Len() {
		mark = "\ufeff" // without it, Excel garbles accents
	}
	_, err := io.WriteString(w, mark+text.String())
	return err
}

// FieldList has a row for each target, group by group, for those who carry the plan out. It
// leaves the team, so it has nobody's opinion, and no column of theirs that was not asked for.
type FieldList struct {
	digest.Answer
	answers      []Answered
	rows         []digest.Target
	used, picked []netsway.Attribute
}

// NewFieldList leaves out all of the field if the answer is anonymous.
func NewFieldList(a digest.Answer, field Field) (*FieldList, error) {
	l := &FieldList{Answer: a, rows: a.Targets(len(a.Plan.Targets))}
	if a.Order != nil {
		return l, nil
	}
	l.answers, l.used = field.Answers, a.UsedAttributes()
	for _, name := range field.Columns {
		attribute, err := a.Plan.Problem.Attribute(name)
		if err != nil {
			return nil, err
		}
		if !slices.ContainsFunc(slices.Concat(l.used, l.picked), func(old netsway.Attribute) bool { return old.Name == attribute.Name }) {
			l.picked = append(l.picked, attribute)
		}
	}
	if by, err := a.Plan.Problem.Attribute(cmp.Or(a.Plan.Problem.Per, a.By, a.Plan.Problem.GroupBy)); err == nil {
		places := map[string]int{}
		for i, group := range a.Groups(by.Name) {
			places[group.Group] = i
		}
		slices.SortStableFunc(l.rows, func(r, s digest.Target) int { return places[by.Values[r.Node]] - places[by.Values[s.Node]] })
	}
	return l, nil
}

// Columns returns the rows of the targets, by column.
func (l *FieldList) Columns() (columns []graphio.Column) {
	p, pairs := l.Plan.Problem, verdict.ContrastOf(l.Plan).Lever.Pairs
	type person = func(digest.Target) int // or −1 for nobody
	text := func(name string, of func(digest.Target) string) {
		columns = append(columns, graphio.Column{Name: name, Values: list.Map(l.rows, of)})
	}
	about := func(name string, who person, fact func(v int) string) {
		text(name, func(r digest.Target) string {
			if who(r) < 0 {
				return ""
			}
			return fact(who(r))
		})
	}
	var theirs []func() // the user's own columns come last, so that none takes the name of one of ours
	describe := func(key, prefix string, who person, attributes []netsway.Attribute) {
		prefix = heading(l.Answer, prefix)
		about(heading(l.Answer, key), who, p.Graph.ID)
		if slices.ContainsFunc(l.rows, func(r digest.Target) bool { return who(r) >= 0 && verdict.Name(p, who(r)) != p.Graph.ID(who(r)) }) {
			about(prefix+"name", who, func(v int) string { return verdict.Name(p, v) })
		}
		for _, attribute := range attributes {
			theirs = append(theirs, func() {
				about(freeName(prefix+attribute.Name, columns), who, func(v int) string { return attribute.Values[v] })
			})
		}
	}
	standIn := func(end func(*netsway.Link) int) person {
		return func(r digest.Target) int {
			if r.Reason == nil || r.Reason.StandIn == nil {
				return -1
			}
			return end(r.Reason.StandIn)
		}
	}

	columns = append(columns, graphio.Column{Name: "order", Values: list.Map(l.rows, func(r digest.Target) int { return r.Rank })})
	describe("id", "", func(r digest.Target) int { return r.Node }, slices.Concat(l.used, l.picked))
	if pairs {
		describe("to", "to_", func(r digest.Target) int { return r.To }, slices.Concat(l.used, l.picked))
		text(heading(l.Answer, "who_listens"), l.whoListens)
	}
	text("answer", l.answerOf)
	describe("stand_in", "stand_in_", standIn(func(link *netsway.Link) int { return link.Node }), l.picked)
	if pairs {
		describe("stand_in_to", "stand_in_to_", standIn(func(link *netsway.Link) int { return link.To }), l.picked)
	}
	if p.Cost != nil {
		columns = append(columns, graphio.Column{Name: "cost", Values: list.Map(l.rows, func(r digest.Target) float64 {
			if !verdict.Priced(p, r.Link) {
				return math.NaN()
			}
			return r.Cost
		})})
	}
	text("note", func(r digest.Target) string { return r.Note })
	text("reason", func(r digest.Target) string { return r.Why })
	ours := len(columns)
	for _, add := range theirs {
		add()
	}
	// The long texts end the row, and the group that divides the work starts it.
	first := min(1, len(l.used))
	return slices.Concat(columns[ours:ours+first], columns[:ours-2], columns[ours+first:], columns[ours-2:ours])
}

func (l *FieldList) whoListens(r digest.Target) string {
	p := l.Plan.Problem
	first, second := verdict.Name(p, r.Node), verdict.Name(p, r.To)
	switch cuts, oneWay := verdict.ContrastOf(l.Plan).Lever.Cuts, p.Graph.Directed(); {
	case cuts && oneWay:
		return first + " is to stop listening to " + second
	case cuts:
		return first + " and " + second + " are to stop listening to each other"
	case oneWay:
		return first + " is to listen to " + second
	}
	return first + " and " + second + " are to listen to each other"
}

func (l *FieldList) answerOf(r digest.Target) string {
	for _, said := range slices.Backward(l.answers) {
		turned := !l.Plan.Problem.Graph.Directed() && said.ID == r.ToID && said.ToID == r.ID
		if turned || said.ID == r.ID && said.ToID == r.ToID {
			return said.Answer
		}
	}
	if r.Agreed {
		return "agreed"
	}
	return ""
}

func (l *FieldList) writeExcel(ctx context.Context, w io.Writer) error {
	return writeWorkbook(w, "field list", func(b *workbook) {
		b.addTable(ctx, "field list", l.Columns(), 0, min(len(l.rows), excelRows))
		if len(l.answers) > 0 {
			b.addTable(ctx, "answers", l.answerColumns(), 0, min(len(l.answers), excelRows))
		}
		if columns, rows := l.followerColumns(); rows > 0 {
			b.addTable(ctx, "who reaches whom", columns, 0, min(rows, excelRows))
		}
		b.addRows("about this list", l.about())
	})
}

// answerColumns list all who have answered, since those who refused are no longer targets.
func (l *FieldList) answerColumns() []graphio.Column {
	column := func(name string, of func(Answered) string) graphio.Column {
		return graphio.Column{Name: name, Values: list.Map(l.answers, of)}
	}
	return []graphio.Column{
		column("who", func(said Answered) string { return said.Name }),
		column("id", func(said Answered) string { return idOf(netsway.Link{ID: said.ID, ToID: said.ToID}) }),
		column("answer", func(said Answered) string { return said.Answer }),
		column("date", func(said Answered) string { return said.Date }),
		column("note", func(said Answered) string { return said.Note }),
	}
}

// followerColumns lists people under the target who moves them most, in the order of the field list.
func (l *FieldList) followerColumns() (columns []graphio.Column, rows int) {
	plan, followers := l.Plan, make([][]int, len(l.rows))
	for i := range plan.MainTarget {
		v := i
		if l.Order != nil {
			v = l.Order[i]
		}
		if place := plan.MainTarget[v]; place >= 0 && v != plan.Targets[place].Node {
			followers[place] = append(followers[place], v)
		}
	}
	var targets, names, ids []string
	for _, row := range l.rows {
		for _, v := range followers[row.Rank-1] {
			targets, names, ids = append(targets, row.Name), append(names, verdict.Name(plan.Problem, v)), append(ids, plan.Problem.Graph.ID(v))
		}
	}
	columns = []graphio.Column{{Name: "target", Values: targets}, {Name: "person", Values: names}}
	if !slices.Equal(names, ids) {
		columns = append(columns, graphio.Column{Name: "id", Values: ids})
	}
	return columns, len(ids)
}

// about says what the list is for. Notes on the data, which may quote any cell of it, stay out.
func (l *FieldList) about() sheet {
	var s sheet
	d := l.Digest()
	s.add("The plan", d.Headline)
	s.addEach("", slices.Concat(d.Cautions, d.Lead, []string{d.Key}))
	s.add("Stand-ins", "If a target cannot take part, ask the stand-in in the same row. No two targets share one, and each keeps the plan within its quotas. "+
		"If several drop out, plan again.")
	return s
}
