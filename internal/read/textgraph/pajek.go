package textgraph

import (
	"cmp"
	"html"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/network"
	"github.com/netsway/netsway/internal/read/table"
	"github.com/netsway/netsway/internal/store"
)

var pajekStart = regexp.MustCompile(`(?i)(^|[\r\n])[ \t]*\*vertices([\x00- ]|$)`)

// IsPajek looks for a line that starts with *Vertices, which free text may precede.
func IsPajek(start input.Start) bool {
	return strings.Contains(start.Text, "*") && pajekStart.MatchString(start.Text) // the first test is much the quicker
}

type pajekParser struct {
	*network.Reader
	nodes, firstMode int // a matrix is n×n or, for two modes, n₁×(n−n₁)
	verticesLine     int // 0 until the network starts
	section          string
	passing          bool              // over a network that was not chosen
	relations        map[string]string // the name of each number
	wanted           string            // one of those, allRelations or ""
	cells            network.Cells
	cellCount        int
}

// ReadPajek reads a network of a .net or .paj file.
func ReadPajek(r *network.Reader) {
	p := &pajekParser{Reader: r, relations: map[string]string{}}
	if !table.IsDigits(r.Part) { // which would number a network
		p.wanted, r.Part = r.Part, ""
	}
	for line := range r.Lines.Content {
		if strings.HasPrefix(line, "*") {
			p.keyword(input.Words{Rest: line})
		} else if line != "" {
			p.row(input.Words{Rest: line})
		}
	}
	if p.verticesLine == 0 && !p.passing {
		r.Malformed(0, "has no Pajek network: expected a line *Vertices")
	}
	p.endMatrix()
	r.CheckGraphs()
	p.checkRelations()
	r.DeclareNumbered(p.nodes, p.verticesLine)
}

// valueSections give the nodes values, under a line *Vertices of their own.
var valueSections = []string{"*partition", "*vector", "*permutation", "*cluster", "*hierarchy"}

func (p *pajekParser) keyword(line input.Words) {
	p.endMatrix()
	keyword, _, _ := strings.Cut(strings.ToLower(line.Next()), ":")
	previous, hasTies := p.section, slices.Contains([]string{"*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix"}, keyword)
	switch p.section = ""; {
	case keyword == "*vertices" && slices.Contains(valueSections, previous), hasTies && p.passing:
	case keyword == "*vertices":
		if p.passing = !p.NextGraph(); !p.passing {
			p.vertices(line)
		}
	case hasTies && p.verticesLine == 0:
		p.Malformed(p.Lines.Number, "%s comes before *Vertices", keyword)
	case hasTies:
		if number, numbered := strings.CutPrefix(line.Next(), ":"); !numbered || p.wantsRelation(number, line.Rest) {
			p.section = keyword
		}
	case keyword == "*network" || slices.Contains(valueSections, keyword):
		p.section = keyword
	case p.verticesLine > 0:
		p.Note(message.New("skipped-section", "skipped the section %s on line %d", input.Quote(keyword), p.Lines.Number))
	}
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

func (p *pajekParser) checkRelations() {
	switch names := slices.Compact(slices.Sorted(maps.Values(p.relations))); {
	case p.wanted != "" && p.wanted != allRelations && !slices.Contains(names, p.wanted):
		p.Part = p.wanted
		p.CheckGraphs()
	case p.wanted != "" || len(names) < 2:
	case p.Part != "":
		p.Note(message.New("relations-merged", "the network has several relations, which were merged").Try("to choose one, save the network alone"))
	default:
		askRelation(p.Reader, names)
	}
}

func (p *pajekParser) vertices(line input.Words) {
	p.section, p.verticesLine = "*vertices", p.Lines.Number
	p.nodes = p.NodeCount(line.Next(), p.verticesLine)
	if first := line.Next(); table.IsDigits(first) {
		p.firstMode, _ = strconv.Atoi(first) // saturates
	}
	switch {
	case p.firstMode > p.nodes:
		p.Malformed(p.verticesLine, "the first mode has more nodes than the network")
	case p.firstMode == p.nodes:
		p.firstMode = 0
	case p.firstMode > 0:
		p.TwoMode()
	}
}

func (p *pajekParser) row(line input.Words) {
	kind := network.KindOf(strings.HasPrefix(p.section, "*arcs"))
	if rest := line; kind == store.Arc || strings.HasPrefix(p.section, "*edges") {
		if number, numbered := strings.CutSuffix(rest.Next(), ":"); numbered { // as in "2: 1 5"
			if line = rest; !p.wantsRelation(number, "") {
				return
			}
		}
	}
	switch p.section {
	case "*vertices":
		p.vertex(line)
	case "*edges", "*arcs":
		p.pair(line, kind)
	case "*edgeslist", "*arcslist":
		p.list(line, kind)
	case "*matrix":
		p.matrixRow(line)
	}
}

func (p *pajekParser) node(number string) store.Key {
	return p.Numbered(number, p.nodes, p.Lines.Number)
}

func (p *pajekParser) vertex(line input.Words) {
	id := line.Next()
	label, quoted := strings.CutPrefix(strings.TrimSpace(line.Rest), `"`)
	if quoted {
		label, _, _ = strings.Cut(label, `"`)
	} else {
		label = line.Next()
	}
	if strings.Contains(label, "&#") {
		label = html.UnescapeString(label)
	}
	p.Label(p.node(id), id, label)
}

func (p *pajekParser) pair(line input.Words, kind store.Kind) {
	u, v := p.node(line.Next()), p.node(line.Next())
	if strings.HasSuffix(line.Rest, "]") {
		p.Note(network.TimesMerged())
	}
	weight := line.Next()
	if weight != "" && weight[0] > '9' && (weight[0] == '[' || isDrawingOption(weight)) {
		weight = ""
	}
	p.Tie(u, v, kind, weight, p.Lines.Number)
}

func isDrawingOption(word string) bool {
	return slices.Contains([]string{
		"w", "c", "p", "s", "a", "ap", "l", "lp", "lr", "lphi", "lc", "la", "fos", "font", "h1", "h2", "a1", "a2", "k1", "k2",
	}, strings.ToLower(word))
}

func (p *pajekParser) list(line input.Words, kind store.Kind) {
	u := p.node(line.Next())
	for word := line.Next(); word != ""; word = line.Next() {
		if number, negative := strings.CutPrefix(word, "-"); negative {
			p.Tie(u, p.node(number), kind, "-1", p.Lines.Number)
		} else {
			p.Ties.Add(u, p.node(number), kind)
		}
	}
}

func (p *pajekParser) matrixRow(line input.Words) {
	rows, columns := cmp.Or(p.firstMode, p.nodes), p.nodes-p.firstMode
	for value := line.Next(); value != ""; value = line.Next() {
		if p.cellCount == rows*columns {
			p.Malformed(p.Lines.Number, "the matrix has more than %d×%d entries", rows, columns)
			return
		}
		u, v := p.cellCount/columns+1, p.firstMode+p.cellCount%columns+1
		p.cells.AddText(p.Reader, store.Key(u), store.Key(v), value, p.Lines.Number)
		p.cellCount++
	}
}

func (p *pajekParser) endMatrix() {
	if rows, columns := cmp.Or(p.firstMode, p.nodes), p.nodes-p.firstMode; p.section == "*matrix" && p.cellCount < rows*columns {
		p.Truncated(p.Lines.Number, "the matrix ends after %d of its %d×%d entries", p.cellCount, rows, columns)
	} else if p.section == "*matrix" {
		p.cells.Flush(p.Reader, network.KindOf(p.firstMode == 0))
	}
	p.cellCount = 0
}
