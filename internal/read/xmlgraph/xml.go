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
	text := input.SkipComments(start.Text)
	if !strings.HasPrefix(text, "<") {
		return ""
	}
	if strings.HasPrefix(text, "<?xml") { // which may name a version that the decoder refuses
		_, text, _ = strings.Cut(text, "?>")
	}
	decoder := newXMLDecoder(strings.NewReader(text))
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

// newXMLDecoder reads text that is UTF-8 already, whatever it declares. encoding/xml
// neither fetches a DTD nor expands the entities that one defines.
func newXMLDecoder(r io.Reader) *xml.Decoder {
	decoder := xml.NewDecoder(r)
	decoder.CharsetReader = func(_ string, text io.Reader) (io.Reader, error) { return text, nil }
	decoder.Entity = xml.HTMLEntity
	return decoder
}

// xmlWalker streams a document's elements, matching local names.
type xmlWalker struct {
	*network.Reader
	text    *input.Cursor
	decoder *xml.Decoder
	depth   int
}

type element struct {
	name       string
	attributes []xml.Attr
	line       int
}

func (e element) attribute(name string) string {
	for _, a := range e.attributes {
		if strings.EqualFold(a.Name.Local, name) {
			return a.Value
		}
	}
	return ""
}

func newXMLWalker(r *network.Reader) *xmlWalker {
	text := input.NewCursor(r.File)
	return &xmlWalker{Reader: r, text: text, decoder: newXMLDecoder(text)}
}

// children calls visit on each child of the current element, and returns the text between
// them, trimmed. A child that visit does not read is skipped. visit may be nil.
func (w *xmlWalker) children(visit func(element) error) (string, error) {
	var text []byte
	for depth := w.depth; w.depth >= depth; {
		w.text.StartToken()
		token, err := w.decoder.Token()
		if errors.Is(err, io.EOF) && depth == 0 {
			break
		} else if err != nil {
			return "", w.syntaxError(err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			if w.depth++; w.depth > input.MaxDepth {
				return "", w.TooDeep(w.text.Line)
			}
			if visit != nil && w.depth == depth+1 {
				if err := visit(element{token.Name.Local, token.Attr, w.text.Line}); err != nil {
					return "", err
				}
			}
		case xml.EndElement:
			w.depth--
		case xml.CharData:
			if w.depth == depth && len(text) < 1<<20 {
				text = append(text, token...)
			}
		}
	}
	return strings.TrimSpace(string(text)), nil
}

// each is children without the text.
func (w *xmlWalker) each(visit func(element) error) error {
	_, err := w.children(visit)
	return err
}

func (w *xmlWalker) syntaxError(err error) error {
	if failure := w.text.Failure(); failure != nil {
		return failure
	}
	hint, cause := "correct the XML, or export the file again", err.Error()
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		cause = syntax.Msg
	}
	if strings.Contains(cause, "unsupported version") {
		return w.Refuse(w.text.Line, message.New("foreign-format", "is XML 1.1 or later, which cannot be read").Try(`change its declaration to version="1.0"`))
	}
	if w.text.Err != nil && strings.Contains(cause, "EOF") {
		hint = input.TruncatedHint
	}
	return w.Refuse(w.text.Line, message.New("syntax", "malformed XML: %s", input.Quote(cause)).Try(hint))
}

// chosenGraph walks the root's children: the chosen <graph> with graph, all else with other.
func (w *xmlWalker) chosenGraph(graph, other func(element) error) error {
	return w.each(func(element) error {
		return w.each(func(e element) error {
			if e.name != "graph" {
				return other(e)
			}
			if !w.NextGraph() {
				return nil
			}
			return graph(e)
		})
	})
}
