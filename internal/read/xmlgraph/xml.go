// Package xmlgraph reads GraphML and GEXF.
package xmlgraph

import (
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/network"
)

// IsGraphML looks at the root element.
func IsGraphML(start input.Start) bool { return rootName(start) == "graphml" }

// IsGEXF looks at the root element.
func IsGEXF(start input.Start) bool { return rootName(start) == "gexf" }

// rootName returns the name of the first element in lower case, or "" if the text is not XML.
func rootName(start input.Start) string {
	cursor := start.Cursor()
	if cursor.SkipSpace() != '<' {
		return ""
	}
	text := start.Text[cursor.Offset:]
	if strings.HasPrefix(text, "<?xml") { // which may name a version that the decoder refuses
		_, text, _ = strings.Cut(text, "?>")
	}
	decoder := input.NewXMLDecoder(strings.NewReader(text))
	for {
		token, err := decoder.RawToken()
		if err != nil {
			return ""
		}
		if root, ok := token.(xml.StartElement); ok {
			return strings.ToLower(root.Name.Local)
		}
	}
}

// xmlWalker streams a document's elements, matching local names.
type xmlWalker struct {
	*network.Reader
	text    *input.Cursor
	decoder *xml.Decoder
	depth   int

	defaultWeight network.Ranked
}

func newXMLWalker(r *network.Reader) *xmlWalker {
	text := input.NewCursor(r.File)
	return &xmlWalker{Reader: r, text: text, decoder: input.NewXMLDecoder(text)}
}

// children calls visit on each child of the current element, and returns the text between
// them, trimmed. A child that visit does not read is skipped. visit may be nil.
func (w *xmlWalker) children(visit func(input.Element)) string {
	var text []byte
	for depth := w.depth; w.depth >= depth && !w.Failed(); {
		w.text.StartToken()
		token, err := w.decoder.Token()
		if errors.Is(err, io.EOF) && depth == 0 {
			break
		} else if err != nil {
			w.Fail(w.text.Line, syntaxError(err))
		}
		switch token := token.(type) {
		case xml.StartElement:
			w.depth++
			if w.CheckDepth(w.text.Line, w.depth); visit != nil && w.depth == depth+1 {
				visit(input.Element{Name: token.Name.Local, Attributes: token.Attr, Line: w.text.Line})
			}
		case xml.EndElement:
			w.depth--
		case xml.CharData:
			if w.depth == depth && len(text) < 1<<20 {
				text = append(text, token...)
			}
		}
	}
	return strings.TrimSpace(string(text))
}

func syntaxError(err error) *message.Message {
	hint, cause := "correct the XML, or export the file again", err.Error()
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		cause = syntax.Msg
	}
	if strings.Contains(cause, "unsupported version") {
		return message.New("foreign-format", "is XML 1.1 or later, which cannot be read").Try(`change its declaration to version="1.0"`)
	} else if strings.Contains(cause, "EOF") {
		hint = input.TruncatedHint
	}
	return message.New("syntax", "malformed XML: %s", input.Quote(cause)).Try(hint)
}

// readDefault reads the declaration of an attribute of a "node", an "edge" or "all", and keeps its default value.
func (w *xmlWalker) readDefault(domain, name string, spell func(string) string) {
	w.children(func(e input.Element) {
		value := w.children(nil)
		if e.Name == "default" && (domain == "node" || domain == "all") {
			w.Attribute(name).SetDefault(spell(value))
		}
		if e.Name == "default" && (domain == "edge" || domain == "all") && value != "" {
			w.defaultWeight.Offer(value, w.WeightRank(name), e.Line)
		}
	})
}

// chosenGraph walks the root's children: the chosen <graph> with graph, all else with other.
func (w *xmlWalker) chosenGraph(graph, other func(input.Element)) {
	w.children(func(input.Element) {
		w.children(func(e input.Element) {
			if e.Name != "graph" {
				other(e)
			} else if w.NextGraph() {
				graph(e)
			}
		})
	})
}
