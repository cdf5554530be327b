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

// Answered is what a person, or a pair, said when asked.
type Answered struct {
	netsway.Pair        // for one person, To is Node
	Answer       string // such as "agreed" or "refused"
	Date, Note   string

	// Of those whom the network lacks, and whose Pair is then of −1.
	AbsentName, AbsentID string
}

// FieldListFormats are those of [FieldList].
var FieldListFormats = atomicfile.Formats{Of: "a field list", Known: []string{"xlsx", "csv"}}

// FieldList writes a row for each target, group by group, for those who carry the plan out. It
// leaves the team, so it has nobody's opinion, and no column of theirs that was not asked for.
func FieldList(ctx context.Context, w io.Writer, a digest.Answer, format string, field Field) error {
	if err := FieldListFormats.Check(format); err != nil {
		return err
	}
	l, err := newFieldList(a, field)
	if err != nil {
		return err
	}
	if atomicfile.Format(format) == "xlsx" {
		return l.writeExcel(ctx, w)
	}
	var text bytes.Buffer
	if err := writeDelimited(&text, ',', l.targetColumns(), len(l.rows)); err != nil {
		return err
	}
	mark := ""
	if utf8.RuneCount(text.Bytes()) < text.Len() {
		mark = "\ufeff" // without it, Excel garbles accents
	}
	_, err = io.WriteString(w, mark+text.String())
	return err
}

type fieldList struct {
	digest.Answer
	answers      []Answered
	rows         []fieldRow
	used, picked []netsway.Attribute
}

type fieldRow struct {
	digest.Target
	place   int
	standIn *netsway.Link
}

func newFieldList(a digest.Answer, field Field) (*fieldList, error) {
	l := &fieldList{Answer: a, answers: field.Answers}
	if a.Order != nil { // the absent have no number to stand for their name
		l.answers = slices.DeleteFunc(slices.Clone(l.answers), func(said Answered) bool { return said.Node < 0 })
	}
	for i, target := range a.Targets(len(a.Plan.Targets)) {
		row := fieldRow{Target: target, place: i}
		if target.Reason != nil {
			row.standIn = target.Reason.StandIn
		}
		l.rows = append(l.rows, row)
	}
	if a.Order != nil {
		return l, nil
	}
	l.used = a.UsedAttributes()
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
		slices.SortStableFunc(l.rows, func(r, s fieldRow) int { return places[by.Values[r.Node]] - places[by.Values[s.Node]] })
	}
	return l, nil
}

func (l *fieldList) targetColumns() (columns []graphio.Column) {
	p, pairs := l.Plan.Problem, verdict.ContrastOf(l.Plan).Lever.Pairs
	type person = func(fieldRow) int // or −1 for nobody
	text := func(name string, of func(fieldRow) string) {
		columns = append(columns, graphio.Column{Name: name, Values: list.Map(l.rows, of)})
	}
	about := func(name string, who person, fact func(v int) string) {
		text(name, func(r fieldRow) string {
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
		if slices.ContainsFunc(l.rows, func(r fieldRow) bool { return who(r) >= 0 && verdict.Name(p, who(r)) != p.Graph.ID(who(r)) }) {
			about(prefix+"name", who, func(v int) string { return verdict.Name(p, v) })
		}
		for _, attribute := range attributes {
			theirs = append(theirs, func() {
				about(freeName(prefix+attribute.Name, columns), who, func(v int) string { return attribute.Values[v] })
			})
		}
	}
	standIn := func(end func(*netsway.Link) int) person {
		return func(r fieldRow) int {
			if r.standIn == nil {
				return -1
			}
			return end(r.standIn)
		}
	}

	columns = append(columns, graphio.Column{Name: "order", Values: list.Map(l.rows, func(r fieldRow) int { return r.place + 1 })})
	describe("id", "", func(r fieldRow) int { return r.Node }, slices.Concat(l.used, l.picked))
	if pairs {
		describe("to", "to_", func(r fieldRow) int { return r.To }, slices.Concat(l.used, l.picked))
		text(heading(l.Answer, "who_listens"), l.whoListens)
	}
	text("answer", l.answerOf)
	describe("stand_in", "stand_in_", standIn(func(link *netsway.Link) int { return link.Node }), l.picked)
	if pairs {
		describe("stand_in_to", "stand_in_to_", standIn(func(link *netsway.Link) int { return link.To }), l.picked)
	}
	if p.Cost != nil {
		columns = append(columns, graphio.Column{Name: "cost", Values: list.Map(l.rows, func(r fieldRow) float64 {
			if !verdict.Priced(p, r.Link) {
				return math.NaN()
			}
			return r.Cost
		})})
	}
	text("note", func(r fieldRow) string { return r.Note })
	text("reason", func(r fieldRow) string { return r.Why })
	ours := len(columns)
	for _, add := range theirs {
		add()
	}
	// The long texts end the row, and the group that divides the work starts it.
	first := min(1, len(l.used))
	return slices.Concat(columns[ours:ours+first], columns[:ours-2], columns[ours+first:], columns[ours-2:ours])
}

func (l *fieldList) whoListens(r fieldRow) string {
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

func (l *fieldList) answerOf(r fieldRow) string {
	for _, said := range slices.Backward(l.answers) {
		turned := !l.Plan.Problem.Graph.Directed() && said.Pair == netsway.Pair{Node: r.To, To: r.Node}
		if turned || said.Pair == (netsway.Pair{Node: r.Node, To: r.To}) {
			return said.Answer
		}
	}
	if r.Agreed {
		return "agreed"
	}
	return ""
}

func (l *fieldList) writeExcel(ctx context.Context, w io.Writer) error {
	return writeWorkbook(w, "field list", func(b *workbook) {
		b.addTable(ctx, "field list", l.targetColumns(), 0, min(len(l.rows), excelRows))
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
func (l *fieldList) answerColumns() []graphio.Column {
	p := l.Plan.Problem
	column := func(name string, of func(Answered) string) graphio.Column {
		return graphio.Column{Name: name, Values: list.Map(l.answers, of)}
	}
	both := func(name func(int) string, joint string, absent func(Answered) string) func(Answered) string {
		return func(said Answered) string {
			if said.Node < 0 {
				return absent(said)
			}
			if said.To == said.Node {
				return name(said.Node)
			}
			return name(said.Node) + joint + name(said.To)
		}
	}
	columns := []graphio.Column{
		column("who", both(func(v int) string { return verdict.Name(p, v) }, " – ", func(said Answered) string { return said.AbsentName })),
		column("id", both(p.Graph.ID, "; ", func(said Answered) string { return said.AbsentID })),
		column("answer", func(said Answered) string { return said.Answer }), column("date", func(said Answered) string { return said.Date }),
	}
	if l.Order != nil {
		return columns
	}
	return append(columns, column("note", func(said Answered) string { return said.Note }))
}

// followerColumns lists people under the target who moves them most, in the order of the field list.
func (l *fieldList) followerColumns() (columns []graphio.Column, rows int) {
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
		for _, v := range followers[row.place] {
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
func (l *fieldList) about() sheet {
	var s sheet
	d := l.Digest()
	s.add("The plan", d.Headline)
	s.addEach("", slices.Concat(d.Cautions, d.Lead, []string{d.Key}))
	s.add("Stand-ins", "If a target cannot take part, ask the stand-in in the same row. No two targets share one, and each keeps the plan within its quotas. "+
		"If several drop out, plan again.")
	return s
}
