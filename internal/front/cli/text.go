package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/front/output"
	"github.com/netsway/netsway/internal/request"
	"github.com/netsway/netsway/internal/show/digest"
	"github.com/netsway/netsway/internal/show/verdict"
)

const (
	namesInLine    = 6  // more are counted, not named
	labelWidth     = 40 // columns; a longer label is cut
	rowsOnTerminal = 50 // a terminal gets no more of a table's rows; a pipe gets all
)

func (a *app) printResponse(r output.Writer) {
	switch {
	case r.Description != nil:
		a.printDescription(r.Response)
	case r.Simulation != nil:
		a.printSimulation(r)
	default:
		a.printPlan(r.Response, r.Answer())
	}
}

func (a *app) printPlan(r *request.Response, answer digest.Answer) {
	plan, known := answer.Plan, facts(r.Scene)
	if counts := digest.StandingsOf(plan).String(); counts != "" && answer.Ranked == nil {
		known.Add("Of note", counts)
	}
	if r.Request.Command == request.Target {
		known.Add("Method", plan.Method)
	}
	a.printTable(known)
	switch {
	case answer.Ranked != nil:
		a.paragraph()
		a.printTable(a.rankingTable(answer))
	case len(plan.Targets) > 0:
		a.paragraph()
		a.printLongTable(targetTable(answer))
	case answer.Exposure != nil:
		a.paragraph()
		a.printTable(lowered(answer.Attacks()))
	}
	sentences := verdict.Sentences(answer.Findings, request.Flag)
	a.printSentences(sentences, func(topic verdict.Topic) bool { return topic != verdict.OnSkipped && !digest.IsTest(topic) })
	if reasons := verdict.Reasons(plan, answer.By); reasons != nil && r.Request.Options["explain"] != nil { // a report has them unasked
		a.paragraph(reasons...)
	}
	if a.all || r.Request.Options["method"] != nil { // unasked, they are the paper's special methods
		a.printSentences(sentences, func(topic verdict.Topic) bool { return topic == verdict.OnSkipped })
	}
	if c := verdict.ContrastOf(plan); answer.Ranked == nil || r.Outcomes.By != nil {
		a.printOutcomes(r, c.OpinionDigits, c.States()...)
		if c.Remark != "" {
			fmt.Fprintln(a.out, harmless(c.Remark))
		}
	}
	for _, section := range answer.Digest().Sections {
		if digest.IsTest(section.Topic) {
			a.printSection(section)
		}
	}
}

// printSentences prints those on some topics as a paragraph.
func (a *app) printSentences(sentences []verdict.Sentence, wanted func(verdict.Topic) bool) {
	var texts []string
	for _, sentence := range sentences {
		if wanted(sentence.Topic) {
			texts = append(texts, sentence.Text)
		}
	}
	if texts != nil {
		a.paragraph(texts...)
	}
}

func (a *app) printSection(section digest.Section) {
	if section.Intro != "" {
		a.paragraph(section.Intro)
	}
	if len(section.Table.Rows) > 0 {
		a.paragraph()
		a.printLongTable(lowered(section.Table))
	}
	if section.Sentences != nil {
		a.paragraph(section.Sentences...)
	}
}

// lowered spells the headings of a table that the report has too as the terminal's own.
func lowered(table digest.Table) digest.Table {
	table.Columns = list.Map(table.Columns, func(c digest.Column) digest.Column {
		return digest.Column{Name: strings.ToLower(c.Name), Numeric: c.Numeric}
	})
	return table
}

// paragraph prints a blank line, then each sentence that is not "" on a line of its own.
func (a *app) paragraph(sentences ...string) {
	fmt.Fprintln(a.out)
	for _, sentence := range sentences {
		if sentence != "" {
			fmt.Fprintln(a.out, harmless(sentence))
		}
	}
}

// printLongTable leaves out, on a terminal, the middle of a table that would fill screens.
func (a *app) printLongTable(t digest.Table) {
	const head, tail = 30, 5
	hidden := len(t.Rows) - head - tail
	if len(t.Rows) <= rowsOnTerminal || terminalWidth(a.out.to) == 0 {
		a.printTable(t)
		return
	}
	t.Rows = slices.Replace(t.Rows, head, head+hidden, make([]string, len(t.Columns)))
	t.Rows[head][slices.IndexFunc(t.Rows[0], func(cell string) bool { return cell != "" })] = "…"
	a.printTable(t)
	fmt.Fprintf(a.out, "(%s rows are left out; send the output to a file or pipe for all)\n", wording.Int(hidden))
}

// facts are the lines that say what was read and posed.
func facts(s *request.Scene) digest.Table {
	p, t := s.Problem, digest.NewTable("ll")
	t.Add("Network", s.Name+": "+networkText(p, s.Source.Notes.Format == "nominations"))
	var opponent []string
	if len(p.Opponent) > 0 {
		opponent = append(opponent, "linked to "+namesText(p.Graph, p.Opponent))
	}
	if maybe := len(slices.DeleteFunc(slices.Clone(p.OpponentChance), func(chance float64) bool { return chance == 0 || chance == 1 })); maybe > 0 {
		opponent = append(opponent, "may have any of "+wording.Count(maybe, "node", "nodes"))
	}
	if opponent != nil {
		t.Add("Opponent", strings.Join(opponent, "; "))
	}
	if len(p.Ours) > 0 {
		t.Add("Our side", "linked to "+namesText(p.Graph, p.Ours))
	}
	if quotas := digest.Quotas(p); quotas != "" {
		t.Add("Quotas", quotas)
	}
	return t
}

func networkText(p *netsway.Problem, survey bool) string {
	g := p.Graph
	text := wording.Count(g.Nodes(), "node", "nodes") + ", " + wording.Count(g.Ties(), "tie", "ties")
	if inferred := g.InferredTies(); inferred > 0 {
		text += " and " + wording.Int(inferred) + " inferred"
	}
	if g.Weighted() {
		text += ", weighted"
	}
	switch {
	case !g.Directed():
		return text + ", undirected"
	case g.Symmetric():
		return text + ", directed but all mutual"
	case survey && p.Arcs == netsway.Influences:
		return text + ", directed: people listen to those who named them"
	case survey:
		return text + ", directed: people listen to those they named"
	case p.Arcs == netsway.Influences:
		return text + `, directed: "a b" means that b listens to a`
	}
	return text + `, directed: "a b" means that a listens to b`
}

// nameOf is a node's id, with its label if that says more.
func nameOf(g *graph.Graph, v int) string {
	if label := labelOf(g, v); label != "" {
		return g.ID(v) + " (" + label + ")"
	}
	return g.ID(v)
}

func labelOf(g *graph.Graph, v int) string {
	if g.Label(v) == g.ID(v) {
		return ""
	}
	return shorten(g.Label(v), labelWidth)
}

func namesText(g *graph.Graph, nodes []int) string {
	var names []string
	for i, v := range nodes {
		if i == namesInLine-1 && len(nodes) > namesInLine {
			return strings.Join(names, ", ") + " and " + wording.Int(len(nodes)-i) + " more"
		}
		name := nameOf(g, v)
		if strings.Contains(g.ID(v), ",") {
			name = `"` + name + `"`
		}
		names = append(names, name)
	}
	return strings.Join(names, ", ")
}
