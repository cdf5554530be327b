package textgraph

import (
	"cmp"
	"html"
	"maps"
	"slices"
	"strings"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/network"
	"github.com/netsway/netsway/internal/read/table"
	"github.com/netsway/netsway/internal/store"
)

// IsPajek looks for a line that starts with *Vertices, which free text may precede.
func IsPajek(start input.Start) bool {
	for text := start.Text; ; {
		star := strings.IndexByte(text, '*')
		if star < 0 {
			return false
		}
		before := strings.TrimRight(text[:star], " \t")
		line := input.Words{Rest: text[star:]}
		if strings.EqualFold(line.Next(), "*vertices") && (before == "" || before[len(before)-1] < ' ') {
			return true
		}
		text = line.Rest
	}
}

type pajekParser struct {
	*network.Reader
	nodes, firstMode int
	verticesLine     int // 0 until the network starts
	section          string
	passing          bool              // over a network that was not chosen
	relations        map[string]string // the name of each number
	wanted           string            // one of those, allRelations or ""
	cells            network.Cells
	cellCount        int
}

// ReadPajek reads a network of a .net or .paj file.
func ReadPajek(r *network.Reader) error {
	p := &pajekParser{Reader: r, relations: map[string]string{}}
	if !table.IsDigits(r.Part) { // which would number a network
		p.wanted, r.Part = r.Part, ""
	}
	for line, ok := r.NextFilledLine(); ok; line, ok = r.NextFilledLine() {
		read := p.row
		if line[0] == '*' {
			read = p.keyword
		}
		if err := read(input.Words{Rest: line}); err != nil {
			return err
		}
	}
	if p.verticesLine == 0 && !p.passing {
		return r.Refuse(0, message.New("syntax", "has no Pajek network: expected a line *Vertices").Try(input.FormatHint))
	}
	if err := cmp.Or(p.endMatrix(), r.CheckGraphs(), p.checkRelations()); err != nil {
		return err
	}
	return r.DeclareNumbered(p.nodes, p.verticesLine)
}

func (p *pajekParser) keyword(line input.Words) error {
	if err := p.endMatrix(); err != nil {
		return err
	}
	keyword, _, _ := strings.Cut(strings.ToLower(line.Next()), ":")
	switch keyword {
	case "*vertices":
		return p.vertices(line)
	case "*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix":
		if p.passing {
			keyword = ""
			break
		}
		if p.verticesLine == 0 {
			return p.Refuse(p.Lines.Number, message.New("syntax", "%s comes before *Vertices", keyword).Try(input.FormatHint))
		}
		if number, numbered := strings.CutPrefix(line.Next(), ":"); numbered && !p.wantsRelation(number, line.Rest) {
			keyword = ""
		}
	case "*network", "*partition", "*vector", "*permutation", "*cluster", "*hierarchy":
	default:
		if p.verticesLine > 0 {
			p.Note(message.New("skipped-section", "skipped the section %s on line %d", input.Quote(keyword), p.Lines.Number))
		}
		keyword = ""
	}
	p.section = keyword
	return nil
}

// wantsRelation takes what follows the keyword in a line such as *Arcs :1 "Father".
func (p *pajekParser) wantsRelation(number, title string) bool {
	name := cmp.Or(p.relations[number], strings.Trim(title, " \t\""), "relation-"+number)
	if table.IsDigits(name) {
		name = "relation-" + name
	}
	p.relations[number] = name
	return p.wanted == "" || p.wanted == allRelations || p.wanted == name
}

func (p *pajekParser) checkRelations() error {
	names := slices.Compact(slices.Sorted(maps.Values(p.relations)))
	switch {
	case p.wanted != "" && p.wanted != allRelations && !slices.Contains(names, p.wanted):
		p.Part = p.wanted
		return p.CheckGraphs()
	case p.wanted != "" || len(names) < 2:
		return nil
	case p.Part != "":
		p.Note(message.New("relations-merged", "the network has several relations, which were merged").Try("to choose one, save the network alone"))
		return nil
	}
	return askRelation(p.Reader, names)
}

func (p *pajekParser) vertices(line input.Words) (err error) {
	if slices.Contains([]string{"*partition", "*vector", "*permutation", "*cluster", "*hierarchy"}, p.section) {
		p.section = "" // values for the nodes, not a network
		return nil
	}
	if p.passing = !p.NextGraph(); p.passing {
		p.section = ""
		return nil
	}
	p.section, p.verticesLine = "*vertices", p.Lines.Number
	if p.nodes, err = p.NodeCount(line.Next(), p.verticesLine); err != nil {
		return err
	}
	if first := line.Next(); table.IsDigits(first) {
		if p.firstMode, err = p.NodeCount(first, p.verticesLine); err != nil || p.firstMode > p.nodes {
			return p.Refuse(p.verticesLine, message.New("syntax", "the first mode has more nodes than the network").Try(input.FormatHint))
		}
	}
	if p.firstMode == p.nodes {
		p.firstMode = 0
	}
	if p.firstMode > 0 {
		p.NoteTwoMode("")
	}
	return nil
}

func (p *pajekParser) row(line input.Words) error {
	kind := network.KindOf(strings.HasPrefix(p.section, "*arcs"))
	if rest := line; kind == store.Arc || strings.HasPrefix(p.section, "*edges") {
		if number, numbered := strings.CutSuffix(rest.Next(), ":"); numbered { // as in "2: 1 5"
			if line = rest; !p.wantsRelation(number, "") {
				return nil
			}
		}
	}
	switch p.section {
	case "*vertices":
		return p.vertex(line)
	case "*edges", "*arcs":
		return p.pair(line, kind)
	case "*edgeslist", "*arcslist":
		return p.list(line, kind)
	case "*matrix":
		return p.matrixRow(line)
	}
	return nil
}

func (p *pajekParser) vertex(line input.Words) error {
	id := line.Next()
	key, err := p.Numbered(id, p.nodes, p.Lines.Number)
	if err != nil {
		return err
	}
	label, quoted := strings.CutPrefix(strings.TrimSpace(line.Rest), `"`)
	if quoted {
		label, _, _ = strings.Cut(label, `"`)
	} else {
		label = line.Next()
	}
	if strings.Contains(label, "&#") {
		label = html.UnescapeString(label)
	}
	p.Label(key, id, label)
	return nil
}

func (p *pajekParser) pair(line input.Words, kind store.Kind) error {
	u, err := p.Numbered(line.Next(), p.nodes, p.Lines.Number)
	if err != nil {
		return err
	}
	v, err := p.Numbered(line.Next(), p.nodes, p.Lines.Number)
	if err != nil {
		return err
	}
	if strings.HasSuffix(line.Rest, "]") {
		p.Note(network.TimesMerged())
	}
	weight := line.Next()
	if weight != "" && weight[0] > '9' && (weight[0] == '[' || isDrawingOption(weight)) {
		weight = ""
	}
	return p.Tie(u, v, kind, weight, p.Lines.Number)
}

func isDrawingOption(word string) bool {
	return slices.Contains([]string{
		"w", "c", "p", "s", "a", "ap", "l", "lp", "lr", "lphi", "lc", "la", "fos", "font", "h1", "h2", "a1", "a2", "k1", "k2",
	}, strings.ToLower(word))
}

func (p *pajekParser) list(line input.Words, kind store.Kind) error {
	u, err := p.Numbered(line.Next(), p.nodes, p.Lines.Number)
	if err != nil {
		return err
	}
	for word := line.Next(); word != ""; word = line.Next() {
		word, negative := strings.CutPrefix(word, "-")
		v, err := p.Numbered(word, p.nodes, p.Lines.Number)
		if err != nil {
			return err
		}
		if !negative {
			p.Ties.Add(u, v, kind)
		} else if err := p.Tie(u, v, kind, "-1", p.Lines.Number); err != nil {
			return err
		}
	}
	return nil
}

// matrixShape is n×n or, for two modes, n₁×(n−n₁).
func (p *pajekParser) matrixShape() (rows, columns int) {
	if p.firstMode > 0 {
		return p.firstMode, p.nodes - p.firstMode
	}
	return p.nodes, p.nodes
}

func (p *pajekParser) matrixRow(line input.Words) error {
	rows, columns := p.matrixShape()
	for value := line.Next(); value != ""; value = line.Next() {
		if p.cellCount == rows*columns {
			return p.Refuse(p.Lines.Number, message.New("syntax", "the matrix has more than %d×%d entries", rows, columns).Try(input.FormatHint))
		}
		u, v := p.cellCount/columns+1, p.firstMode+p.cellCount%columns+1
		if err := p.cells.AddText(p.Reader, store.Key(u), store.Key(v), value, p.Lines.Number); err != nil {
			return err
		}
		p.cellCount++
	}
	return nil
}

func (p *pajekParser) endMatrix() error {
	if p.section != "*matrix" {
		return nil
	}
	if rows, columns := p.matrixShape(); p.cellCount < rows*columns {
		return p.Refuse(p.Lines.Number, message.New("truncated", "the matrix ends after %d of its %d×%d entries", p.cellCount, rows, columns).
			Try(input.TruncatedHint))
	}
	p.cells.Flush(p.Reader, network.KindOf(p.firstMode == 0))
	p.cellCount = 0
	return nil
}
