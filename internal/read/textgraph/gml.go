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
	text := input.SkipComments(start.Text)
	for range 20 {
		end := strings.IndexFunc(text, func(c rune) bool { return !inGMLWord(int(c)) })
		if end <= 0 || text[0] <= '9' {
			return false
		}
		key, value := text[:end], input.SkipComments(text[end:])
		switch {
		case strings.HasPrefix(value, "["):
			return strings.EqualFold(key, "graph")
		case strings.HasPrefix(value, `"`):
			_, text, _ = strings.Cut(value[1:], `"`)
		default:
			text = strings.TrimLeftFunc(value, func(c rune) bool { return inGMLWord(int(c)) })
		}
		text = input.SkipComments(text)
	}
	return false
}

func inGMLWord(b int) bool { return b > ' ' && b != '[' && b != ']' && b != '"' }

type gmlParser struct {
	*network.Reader
	text *input.Cursor
}

// gmlPair is a key and its value. If the value is a list, the cursor stands just inside it.
type gmlPair struct {
	key, value string // the key is in lower case
	name       string // the key as written
	list       bool
	line       int
}

// ReadGML reads a graph of a GML file.
func ReadGML(r *network.Reader) error {
	p := gmlParser{r, input.NewCursor(r.File)}
	return p.list(0, func(pair gmlPair) error {
		if !pair.list || pair.key != "graph" {
			return p.skip(pair, 1)
		}
		if !r.NextGraph() {
			return p.skip(pair, 1)
		}
		return p.list(1, p.graphItem)
	})
}

// list visits the pairs up to the closing bracket or, at depth 0, the end of the file.
func (p gmlParser) list(depth int, visit func(gmlPair) error) error {
	if depth > input.MaxDepth {
		return p.TooDeep(p.text.Line)
	}
	for {
		b := p.text.SkipSpace()
		switch {
		case b == input.EndOfText && depth == 0:
			return p.text.Failure()
		case depth > 0 && p.text.Accept(']'):
			return nil
		case !inGMLWord(b):
			return p.text.Unexpected(b, "a key or a closing bracket")
		}
		pair, err := p.pair()
		if err == nil {
			err = visit(pair)
		}
		if err != nil {
			return err
		}
	}
}

func (p gmlParser) pair() (pair gmlPair, err error) {
	pair = gmlPair{line: p.text.Line, name: p.text.Word(inGMLWord)}
	pair.key = strings.ToLower(pair.name)
	p.text.Word(func(b int) bool { return b <= ' ' }) // not comments: a colour may start with #
	switch b := p.text.Peek(); {
	case b == '#' && strings.Contains(" graph node edge ", " "+pair.key+" "):
		p.text.SkipSpace()
		pair.list = p.text.Accept('[')
	case p.text.Accept('['):
		pair.list = true
	case p.text.Accept('"'):
		pair.value, err = p.quoted()
	case inGMLWord(b):
		pair.value = p.text.Word(inGMLWord)
	default:
		err = p.text.Unexpected(b, "a value for "+input.Quote(pair.key))
	}
	return pair, err
}

func (p gmlParser) quoted() (string, error) {
	var value strings.Builder
	for {
		part := p.text.Word(func(b int) bool { return b != '"' })
		if !p.text.Accept('"') {
			return "", p.text.Unexpected(input.EndOfText, "a closing quote")
		}
		if !strings.HasSuffix(part, `\`) || endsString(p.text.Ahead(4096)) {
			value.WriteString(part)
			break
		}
		value.WriteString(part[:len(part)-1] + `"`)
	}
	if strings.Contains(value.String(), ";") {
		return html.UnescapeString(value.String()), nil
	}
	return value.String(), nil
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

func (p gmlParser) skip(pair gmlPair, depth int) error {
	if !pair.list {
		return nil
	}
	return p.list(depth, func(inner gmlPair) error { return p.skip(inner, depth+1) })
}

func (p gmlParser) graphItem(pair gmlPair) error {
	switch {
	case pair.list && pair.key == "node":
		return p.nodeItem(pair.line)
	case pair.list && pair.key == "edge":
		return p.edgeItem(pair.line)
	case pair.key == "directed":
		p.Ties.Default = network.KindOf(network.IsTrue(pair.value))
	}
	return p.skip(pair, 2)
}

func (p gmlParser) nodeItem(line int) error {
	var id string
	var label network.Ranked
	var attributes []network.Attribute
	err := p.list(2, func(pair gmlPair) error {
		if pair.key == "id" && id == "" {
			id = pair.value
		} else if !strings.EqualFold(pair.value, "nan") {
			attributes = append(attributes, network.Attribute{Name: pair.name, Value: pair.value})
		}
		if pair.key == "isgroup" && network.IsTrue(pair.value) {
			p.NoteGroup(line)
		}
		label.Offer(pair.value, network.LabelRank(pair.key), pair.line)
		return p.skip(pair, 3)
	})
	if err != nil {
		return err
	}
	p.Describe(id, attributes)
	return p.Node(id, label.Text, line)
}

func (p gmlParser) edgeItem(line int) error {
	var source, target string
	var weight network.Ranked
	kind := store.Undeclared
	err := p.list(2, func(pair gmlPair) error {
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
		return p.skip(pair, 3)
	})
	if err != nil {
		return err
	}
	return p.Edge(source, target, kind, weight, line)
}
