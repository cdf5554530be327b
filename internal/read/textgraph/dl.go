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
	cells          network.Cells
	blanks         int               // in the current row, off the diagonal
	silent         []int             // the rows that have nothing else
	spellings      map[string]string // the first of each label in a list, by its lower case
	matrix, wanted int               // counted from 1; 0 is wanted if all are
}

// ReadDL reads a DL file. Labels become the ids; without them, nodes count from 1.
func ReadDL(r *network.Reader) error {
	p := &dlParser{dlHeader: dlHeader{dlWords: dlWords{Reader: r}}, matrix: 1, spellings: map[string]string{}}
	if err := p.read(); err != nil {
		return err
	}
	if err := p.chooseMatrix(); err != nil {
		return err
	}
	read := p.readMatrices
	if strings.HasSuffix(p.layout, "list") {
		read = p.readLists
	}
	if err := read(); err != nil {
		return err
	}
	switch {
	case p.twoMode:
		r.Ties.Default = store.Edge
		naming := ""
		if p.columns.labels == nil && !p.columns.embedded {
			naming = network.SecondModeNaming
		}
		r.NoteTwoMode(naming)
	case strings.HasSuffix(p.layout, "half"):
		r.Ties.Default = store.Both
	default:
		r.Ties.Default = store.Entry
	}
	return nil
}

// settleLabels lets the labels of a square matrix's rows or columns serve both. If the two
// have none in common, it is two-mode.
func (p *dlParser) settleLabels() error {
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
	return cmp.Or(p.checkDistinct(*rows), p.checkDistinct(*columns))
}

func (p *dlParser) checkDistinct(labels []string) error {
	seen := map[string]bool{}
	for _, label := range labels {
		if seen[label] {
			return p.Refuse(0, message.New("repeated-names", "two nodes have the label %s", input.Quote(label)).Try("give each a label of its own"))
		}
		seen[label] = true
	}
	return nil
}

// chooseMatrix takes the part, or the weight's column, as the label or the number of one relation.
func (p *dlParser) chooseMatrix() error {
	name := cmp.Or(p.Part, p.Options.WeightColumn)
	p.wanted = 1 + slices.IndexFunc(p.matrices.labels, func(label string) bool { return strings.EqualFold(label, name) })
	if p.wanted == 0 {
		p.wanted, _ = strconv.Atoi(name)
	}
	found := p.wanted > 0 && p.wanted <= p.matrices.count
	if p.WeightSeen = found && p.Part == ""; found || name == allRelations {
		p.Part = ""
	}
	if name != "" || p.matrices.count < 2 {
		return nil
	}
	names := p.matrices.labels
	for i := len(names); i < min(p.matrices.count, 100); i++ {
		names = append(names, strconv.Itoa(i+1))
	}
	return askRelation(p.Reader, names)
}

// allRelations is the part that merges them.
const allRelations = "all"

// askRelation never merges them unasked, since liking may stand beside disliking.
func askRelation(r *network.Reader, names []string) error {
	answer := func(part string, meaning *message.Message) message.Answer {
		return message.Answer{Meaning: meaning, Options: r.PartOption(part)}
	}
	answers := []message.Answer{answer(allRelations, message.New("part", "all of them, merged"))}
	for _, name := range names[:min(len(names), 100)] {
		answers = append(answers, answer(name, message.New("part", "only %s", input.Quote(name))))
	}
	return r.File.Ask(message.New("several-relations", "holds several relations: which says who listens to whom?").Try("name one with {part}"), answers...)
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

func (p *dlParser) add(u, v store.Key, text string) error {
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
		return p.cells.AddText(p.Reader, u, v, text, p.Lines.Number)
	}
	return nil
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

func (p *dlParser) readMatrices() error {
	if p.twoMode && p.layout != "fullmatrix" {
		return p.Refuse(0, message.New("matrix-not-square", "half a matrix must be of a square one").Try("correct the counts or the format"))
	}
	if p.rows.count == 1 && p.noDiagonal && !p.twoMode { // there are no entries to end the loop
		p.matrices.count = 1
	}
	for ; p.matrix <= p.matrices.count; p.matrix++ {
		if err := p.readMatrix(); err != nil {
			return err
		}
	}
	if extra := p.anyWord("!"); extra != "" {
		return p.unexpected("the end of the matrix", extra)
	}
	return nil
}

// readMatrix keeps the entries by position until the labels that may start each row are known.
func (p *dlParser) readMatrix() (err error) {
	if p.rows.embedded {
		p.rows.labels = nil
	}
	if p.columns.embedded {
		p.columns.labels = nil
	}
	for j := 0; j < p.columns.count && p.columns.embedded && err == nil; j++ {
		err = p.takeLabel(&p.columns)
	}
	for i := 0; i < p.rows.count && err == nil; i++ {
		p.blanks = 0
		if err = p.readRow(i); p.blanks > 1 && p.blanks == p.columns.count-1 {
			p.silent = append(p.silent, i)
		}
	}
	if err = cmp.Or(err, p.settleLabels()); err != nil {
		return err
	}
	for _, i := range p.silent {
		if id := strconv.Itoa(i + 1); p.layout == "fullmatrix" && !p.twoMode && (p.wanted > 0 || p.matrices.count == 1) {
			if p.rows.labels != nil {
				id = p.rows.labels[i]
			}
			p.NoAnswer(id, 0)
		}
	}
	p.silent = nil
	p.cells.Renumber(p.declare(&p.rows), p.declare(&p.columns))
	p.cells.Flush(p.Reader, store.Undeclared)
	return nil
}

func (p *dlParser) takeLabel(mode *dlMode) error {
	label := p.anyWord("!")
	if label == "" {
		return p.unexpected("a label", label)
	}
	mode.labels = append(mode.labels, label)
	return nil
}

func (p *dlParser) readRow(i int) error {
	if p.rows.embedded {
		if err := p.takeLabel(&p.rows); err != nil {
			return err
		}
	}
	from, to := 0, p.columns.count
	switch p.layout {
	case "upperhalf":
		from = i
	case "lowerhalf":
		to = i + 1
	}
	for j := from; j < to; j++ {
		if p.noDiagonal && i == j && !p.twoMode {
			continue
		}
		text := p.anyWord("!")
		if text == "" {
			return p.unexpected("the rest of the matrix", text)
		}
		if err := p.add(store.Key(i), store.Key(j), text); err != nil {
			return err
		}
	}
	return nil
}

// readLists reads lines "u v [weight]" or "u v w …". A ! ends each relation.
func (p *dlParser) readLists() error {
	if err := p.settleLabels(); err != nil {
		return err
	}
	for _, label := range slices.Concat(p.rows.labels, p.columns.labels) {
		p.spelt(label)
	}
	for first := p.anyWord(""); first != ""; first = p.anyWord("") {
		if first == "!" {
			p.matrix++
		} else if err := p.readList(first); err != nil {
			return err
		}
	}
	p.cells.Flush(p.Reader, store.Undeclared)
	for _, mode := range []*dlMode{&p.rows, &p.columns} {
		if err := p.CheckUntied(mode.count, 0); err != nil {
			return err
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
	return nil
}

// spelt returns a label as it was first written, since UCINET ignores case.
func (p *dlParser) spelt(label string) string {
	lower := strings.ToLower(label)
	p.spellings[lower] = cmp.Or(p.spellings[lower], label)
	return p.spellings[lower]
}

func (p *dlParser) readList(first string) error {
	u, err := p.end(&p.rows, first)
	for word := p.word(""); word != "" && err == nil; word = p.word("") {
		if word == "!" {
			p.matrix++
			break
		}
		var v store.Key
		if v, err = p.end(&p.columns, word); err != nil {
			break
		}
		weight := "1"
		if p.layout == "edgelist" {
			weight = cmp.Or(p.word(""), weight)
			if extra := p.word(""); extra != "" {
				return p.unexpected("the end of the line", extra)
			}
		}
		err = p.add(u, v, weight)
	}
	return err
}

// end reads a node of a list, by its label or its number.
func (p *dlParser) end(mode *dlMode, word string) (store.Key, error) {
	if mode.embedded {
		node := p.named(mode, p.spelt(word))
		p.Ties.Declare(node)
		return node, nil
	}
	number, err := p.Numbered(word, mode.count, p.Lines.Number)
	if err != nil {
		return 0, err
	}
	return p.node(mode, int(number)-1), nil
}
