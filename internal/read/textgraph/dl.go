package textgraph

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/network"
	"github.com/netsway/netsway/internal/read/table"
	"github.com/netsway/netsway/internal/store"
)

// dlParser reads UCINET's DL files, each of whose layouts fills one matrix or several.
type dlParser struct {
	dlHeader
	cells  network.Cells
	blanks int // in the current row, off the diagonal

	spellings      map[string]string // the first of each label in a list, by its lower case
	matrix, wanted int               // counted from 1; 0 is wanted if all are
}

// ReadDL reads a DL file. Labels become the ids; without them, nodes count from 1.
func ReadDL(r *network.Reader) {
	p := &dlParser{dlHeader: dlHeader{dlWords: dlWords{Reader: r}}, matrix: 1, spellings: map[string]string{}}
	p.read()
	if p.chooseMatrix(); strings.HasSuffix(p.layout, "list") {
		p.readLists()
	} else {
		p.readMatrices()
	}
	switch {
	case p.twoMode:
		r.TwoMode()
	case strings.HasSuffix(p.layout, "half"):
		r.Ties.Default = store.Both
	default:
		r.Ties.Default = store.Entry
	}
}

// settleLabels lets the labels of a square matrix's rows or columns serve both. If the two
// have none in common, it is two-mode.
func (p *dlParser) settleLabels() {
	rows, columns := &p.rows.labels, &p.columns.labels
	switch {
	case p.twoMode:
	case *rows == nil:
		*rows = *columns
	case *columns == nil:
		*columns = *rows
	default:
		p.twoMode = len(slices.Compact(slices.Sorted(slices.Values(slices.Concat(*rows, *columns))))) == len(*rows)+len(*columns)
	}
	for _, labels := range [][]string{*rows, *columns} {
		seen := map[string]bool{}
		for _, label := range labels {
			if seen[label] {
				p.Fail(0, message.New("repeated-names", "two nodes have the label %s", input.Quote(label)).Try("give each a label of its own"))
			}
			seen[label] = true
		}
	}
}

// chooseMatrix takes the part, or the weight's column, as the label or the number of one relation.
func (p *dlParser) chooseMatrix() {
	name := cmp.Or(p.Part, p.Options.WeightColumn)
	p.wanted = 1 + slices.IndexFunc(p.matrices.labels, func(label string) bool { return strings.EqualFold(label, name) })
	if p.wanted == 0 {
		p.wanted, _ = strconv.Atoi(name)
	}
	found := p.wanted > 0 && p.wanted <= p.matrices.count
	if p.WeightSeen = found && p.Part == ""; found || name == allRelations {
		p.Part = ""
	}
	if labels := p.matrices.labels; name == "" && p.matrices.count > 1 {
		askRelation(p.Reader, append(labels, input.Counted("", max(len(labels), min(p.matrices.count, 100)))[len(labels):]...))
	}
}

// allRelations is the part that merges them.
const allRelations = "all"

// askRelation never merges them unasked, since liking may stand beside disliking.
func askRelation(r *network.Reader, names []string) {
	answers := r.PartAnswers("only", append([]string{allRelations}, names...))
	answers[0].Meaning = message.New("part", "all of them, merged")
	r.Stop(r.File.Ask(message.New("several-relations", "holds several relations: which says who listens to whom?").Try("name one with {part}"), answers...))
}

// node returns the node of a row or column, counted from 0.
func (p *dlParser) node(mode *dlMode, i int) store.Key {
	if i < len(mode.labels) {
		return p.named(mode, mode.labels[i])
	}
	if p.twoMode && mode == &p.columns {
		return p.SecondMode(strconv.Itoa(i + 1))
	}
	return store.Key(i + 1)
}

// named returns the node of a label. In the second mode, a number is another node than in the first.
func (p *dlParser) named(mode *dlMode, label string) store.Key {
	if p.twoMode && mode == &p.columns && table.IsDigits(label) {
		return p.SecondMode(label)
	}
	return p.Ties.KeyString(label)
}

func (p *dlParser) add(u, v store.Key, text string) {
	const ucinetMissing = 1e37 // it writes 1E38
	value, _ := table.ParseFloat(text)
	switch {
	case p.wanted > 0 && p.matrix != p.wanted:
	case table.IsNoTie(text) || value > ucinetMissing:
		if u != v {
			p.blanks++
			p.Note(message.New("blank-entries", "read %s on line %d, and others like it, as no tie", input.Quote(text), p.Lines.Number))
		}
	default:
		p.cells.AddText(p.Reader, u, v, text, p.Lines.Number)
	}
}

// declare returns the nodes of a mode, whose count the caller has found to be in proportion to the file.
func (p *dlParser) declare(mode *dlMode) []store.Key {
	nodes := make([]store.Key, mode.count)
	for i := range nodes {
		nodes[i] = p.node(mode, i)
		p.Ties.Declare(nodes[i])
	}
	return nodes
}

func (p *dlParser) readMatrices() {
	if p.twoMode && p.layout != "fullmatrix" {
		p.Fail(0, message.New("matrix-not-square", "half a matrix must be of a square one").Try("correct the counts or the format"))
	}
	if p.rows.count == 1 && p.noDiagonal && !p.twoMode { // there are no entries to end the loop
		p.matrices.count = 1
	}
	for ; p.matrix <= p.matrices.count && !p.Failed(); p.matrix++ {
		p.readMatrix()
	}
	if extra := p.anyWord("!"); extra != "" {
		p.expected("the end of the matrix", extra)
	}
}

// readMatrix keeps the entries by position until the labels that may start each row are known.
func (p *dlParser) readMatrix() {
	if p.rows.embedded {
		p.rows.labels = nil
	}
	if p.columns.embedded {
		for p.columns.labels = nil; len(p.columns.labels) < p.columns.count && !p.Failed(); {
			p.columns.labels = append(p.columns.labels, p.take("a label"))
		}
	}
	var silent []int // the rows that have nothing but blanks
	for i := 0; i < p.rows.count && !p.Failed(); i++ {
		p.blanks = 0
		if p.readRow(i); p.blanks > 1 && p.blanks == p.columns.count-1 {
			silent = append(silent, i)
		}
	}
	if p.settleLabels(); p.Failed() {
		return
	}
	for _, i := range silent {
		if p.layout == "fullmatrix" && !p.twoMode && (p.wanted > 0 || p.matrices.count == 1) {
			p.Unanswered = append(p.Unanswered, cmp.Or(table.Row{Cells: p.rows.labels}.Cell(i), strconv.Itoa(i+1)))
		}
	}
	p.cells.Renumber(p.declare(&p.rows), p.declare(&p.columns))
	p.cells.Flush(p.Reader, store.Undeclared)
}

// take returns a word of a matrix that must come.
func (p *dlParser) take(want string) string {
	word := p.anyWord("!")
	if word == "" {
		p.expected(want, word)
	}
	return word
}

func (p *dlParser) readRow(i int) {
	if p.rows.embedded {
		p.rows.labels = append(p.rows.labels, p.take("a label"))
	}
	from, to := 0, p.columns.count
	switch p.layout {
	case "upperhalf":
		from = i
	case "lowerhalf":
		to = i + 1
	}
	for j := from; j < to && !p.Failed(); j++ {
		if !p.noDiagonal || i != j || p.twoMode {
			p.add(store.Key(i), store.Key(j), p.take("the rest of the matrix"))
		}
	}
}

// readLists reads lines "u v [weight]" or "u v w …". A ! ends each relation.
func (p *dlParser) readLists() {
	p.settleLabels()
	for _, label := range slices.Concat(p.rows.labels, p.columns.labels) {
		p.spelt(label)
	}
	for first := p.anyWord(""); first != ""; first = p.anyWord("") {
		if first == "!" {
			p.matrix++
		} else {
			p.readList(first)
		}
	}
	p.cells.Flush(p.Reader, store.Undeclared)
	for _, mode := range []*dlMode{&p.rows, &p.columns} {
		if p.CheckUntied(mode.count, 0); p.Failed() {
			return
		}
		if !mode.embedded || mode.labels != nil {
			p.declare(mode)
		}
	}
	if named := len(p.spellings); p.rows.embedded && !p.twoMode && named < p.rows.count {
		p.Note(message.New("unnamed-nodes", "the header counts %d nodes and the ties name %d, so the rest were kept as unnamed-%d and so on", p.rows.count, named, named+1))
		for i := named; i < p.rows.count; i++ {
			p.Ties.Declare(p.Ties.KeyString("unnamed-" + strconv.Itoa(i+1)))
		}
	}
}

// spelt returns a label as it was first written, since UCINET ignores case.
func (p *dlParser) spelt(label string) string {
	lower := strings.ToLower(label)
	p.spellings[lower] = cmp.Or(p.spellings[lower], label)
	return p.spellings[lower]
}

func (p *dlParser) readList(first string) {
	u := p.end(&p.rows, first)
	for word := p.word(""); word != ""; word = p.word("") {
		if word == "!" {
			p.matrix++
			return
		}
		v, weight := p.end(&p.columns, word), "1"
		if p.layout == "edgelist" {
			weight = cmp.Or(p.word(""), weight)
			if extra := p.word(""); extra != "" {
				p.expected("the end of the line", extra)
			}
		}
		p.add(u, v, weight)
	}
}

// end reads a node of a list, by its label or its number.
func (p *dlParser) end(mode *dlMode, word string) store.Key {
	if !mode.embedded {
		return p.node(mode, int(p.Numbered(word, mode.count, p.Lines.Number))-1)
	}
	node := p.named(mode, p.spelt(word))
	p.Ties.Declare(node)
	return node
}
