package textgraph

import (
	"bytes"
	"html"
	"regexp"
	"strings"

	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/network"
	"github.com/netsway/netsway/internal/store"
)

// IsGML looks for "graph [" after any pairs such as Creator "…".
func IsGML(start input.Start) bool {
	seen := 0
	for pair := range (&gmlParser{text: start.Cursor()}).pairs {
		if seen++; pair.list || pair.key[0] <= '9' || seen > 20 {
			return pair.list && pair.key == "graph"
		}
	}
	return false
}

func inGMLWord(b int) bool { return b > ' ' && b != '[' && b != ']' && b != '"' }

type gmlParser struct {
	*network.Reader
	text  *input.Cursor
	depth int // of the lists that are open
}

// gmlPair is a key and its value. If the value is a list, the cursor stands just inside it.
type gmlPair struct {
	key, value string // the key is in lower case
	name       string // the key as written
	list       bool
	line       int
}

// ReadGML reads a graph of a GML file.
func ReadGML(r *network.Reader) {
	p := &gmlParser{Reader: r, text: input.NewCursor(r.File)}
	for pair := range p.pairs {
		if pair.list && pair.key == "graph" && r.NextGraph() {
			p.graph()
		}
	}
}

// pairs yields those up to the bracket that closes the current list or, outside any, the end of
// the file. An inner list that the caller does not read is skipped.
func (p *gmlParser) pairs(yield func(gmlPair) bool) {
	for depth := p.depth; p.depth >= depth && !p.text.Failed(); {
		switch b := p.text.SkipSpace(); {
		case b == input.EndOfText && p.depth == 0:
			return
		case p.depth > 0 && p.text.Accept(']'):
			p.depth--
		case !inGMLWord(b):
			p.text.Unexpected("a key or a closing bracket")
		default:
			own := p.depth == depth
			if pair := p.pair(); own && !yield(pair) {
				return
			}
		}
	}
}

func (p *gmlParser) pair() gmlPair {
	pair := gmlPair{line: p.text.Line}
	pair.name = p.text.Word(inGMLWord)
	pair.key = strings.ToLower(pair.name)
	p.text.Word(func(b int) bool { return b <= ' ' }) // not comments: a colour may start with #
	if p.text.Peek() == '#' && strings.Contains(" graph node edge ", " "+pair.key+" ") {
		p.text.SkipSpace()
	}
	switch {
	case p.text.Accept('['):
		pair.list, p.depth = true, p.depth+1
		p.text.CheckDepth(p.text.Line, p.depth)
	case p.text.Accept('"'):
		pair.value = p.quoted()
	case inGMLWord(p.text.Peek()):
		pair.value = p.text.Word(inGMLWord)
	default:
		p.text.Unexpected("a value for " + input.Quote(pair.key))
	}
	return pair
}

func (p *gmlParser) quoted() string {
	var value strings.Builder
	for {
		part := p.text.Word(func(b int) bool { return b != '"' })
		if p.text.Expect('"', "a closing quote"); !strings.HasSuffix(part, `\`) || endsString(p.text.Ahead(4096)) {
			value.WriteString(part)
			break
		}
		value.WriteString(part[:len(part)-1] + `"`)
	}
	if strings.Contains(value.String(), ";") {
		return html.UnescapeString(value.String())
	}
	return value.String()
}

func (p *gmlParser) graph() {
	for pair := range p.pairs {
		switch {
		case pair.list && pair.key == "node":
			p.nodeItem(pair.line)
		case pair.list && pair.key == "edge":
			p.edgeItem(pair.line)
		case pair.key == "directed":
			p.Ties.Default = network.KindOf(network.IsTrue(pair.value))
		}
	}
}

// endsString judges a quote after a backslash by the text that follows. In GML it ends the
// string, but some writers mean it as an escape. Then the line's next quote opens no value.
func endsString(after []byte) bool {
	if len(after) > 0 && after[0] > ' ' && after[0] != ']' {
		return false
	}
	next := bytes.IndexAny(after, "\"\r\n")
	if next < 0 || after[next] != '"' {
		return true
	}
	line := after[next+1:]
	if end := bytes.IndexAny(line, "\"\r\n"); end < 0 || line[end] != '"' {
		return false
	}
	return endsInKey.Match(after[:next])
}

var endsInKey = regexp.MustCompile(`[\s\[\]][A-Za-z_]\w*\s+$`)

func (p *gmlParser) nodeItem(line int) {
	var id string
	var attributes []network.Attribute
	for pair := range p.pairs {
		if pair.key == "id" && id == "" {
			id = pair.value
		} else if !strings.EqualFold(pair.value, "nan") || network.LabelRank(pair.key) > 0 {
			attributes = append(attributes, network.Attribute{Name: pair.name, Value: pair.value})
		}
		if pair.key == "isgroup" && network.IsTrue(pair.value) {
			p.NoteGroup(line)
		}
	}
	p.Node(id, "", attributes, line)
}

func (p *gmlParser) edgeItem(line int) {
	var source, target string
	var weight network.Ranked
	kind := store.Undeclared
	for pair := range p.pairs {
		switch {
		case pair.key == "source" && source == "":
			source = pair.value
		case pair.key == "target" && target == "":
			target = pair.value
		case pair.key == "directed": // Gephi's mixed graphs
			kind = network.KindOf(network.IsTrue(pair.value))
		default:
			weight.Offer(pair.value, p.EdgeWeightRank(pair.key, pair.value), pair.line)
		}
	}
	p.Edge(source, target, kind, weight, line)
}
