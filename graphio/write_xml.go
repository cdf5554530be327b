package graphio

import (
	"bufio"
	"encoding/xml"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/store"
)

// Column is an attribute of the nodes, to be written with a graph.
type Column struct {
	// Name must be unique, and cannot be "label" if the graph has labels.
	Name string
	// Values is a []float64, []int, []bool or []string, with one value for each node.
	// A number that is not finite, or an empty string, is left out.
	Values any
}

// WriteGraphML writes g as GraphML, with its direction, weights, labels and isolated
// nodes, and a typed attribute for each column.
func WriteGraphML(w io.Writer, g *graph.Graph, columns ...Column) error {
	out, err := newXMLWriter(w, g, columns)
	if err != nil {
		return err
	}
	out.printf("%s<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n", xml.Header)
	const key = "  <key id=\"%s\" for=\"%s\" attr.name=\"%s\" attr.type=\"%s\"/>\n"
	if store.Of(g).Labelled() {
		out.printf(key, "label", "node", "label", "string")
	}
	for i, column := range out.columns {
		out.printf(key, "d"+strconv.Itoa(i), "node", out.escape(column.name), column.kind)
	}
	if out.weighted {
		out.printf(key, "weight", "edge", "weight", "double")
	}
	out.printf("  <graph edgedefault=\"%s\">\n", out.direction)
	for v := 0; v < g.Nodes() && out.err == nil; v++ {
		out.printf(`    <node id="%s">`, out.escape(g.ID(v)))
		if g.Label(v) != "" {
			out.printf(`<data key="label">%s</data>`, out.escape(g.Label(v)))
		}
		out.values(v, `<data key="d%d">%s</data>`)
		out.printf("</node>\n")
	}
	for e := range store.Of(g).EachTie {
		if from, to := out.escape(g.ID(e.From)), out.escape(g.ID(e.To)); out.weighted {
			out.printf("    <edge source=\"%s\" target=\"%s\"><data key=\"weight\">%v</data></edge>\n", from, to, e.Weight)
		} else {
			out.printf("    <edge source=\"%s\" target=\"%s\"/>\n", from, to)
		}
		if out.err != nil {
			break
		}
	}
	return out.finish("  </graph>\n</graphml>\n")
}

// WriteGEXF writes g as GEXF 1.2, which Gephi and networkx read, with its direction,
// weights, labels and isolated nodes, and a typed attribute for each column.
func WriteGEXF(w io.Writer, g *graph.Graph, columns ...Column) error {
	out, err := newXMLWriter(w, g, columns)
	if err != nil {
		return err
	}
	out.printf("%s<gexf xmlns=\"http://www.gexf.net/1.2draft\" version=\"1.2\">\n", xml.Header)
	out.printf("  <graph mode=\"static\" defaultedgetype=\"%s\">\n", out.direction)
	if len(columns) > 0 {
		out.printf("    <attributes class=\"node\" mode=\"static\">\n")
		for i, column := range out.columns {
			out.printf("      <attribute id=\"%d\" title=\"%s\" type=\"%s\"/>\n", i, out.escape(column.name), column.kind)
		}
		out.printf("    </attributes>\n")
	}
	out.printf("    <nodes>\n")
	for v := 0; v < g.Nodes() && out.err == nil; v++ {
		out.gexfNode(g, v)
	}
	out.printf("    </nodes>\n    <edges>\n")
	id := 0
	for e := range store.Of(g).EachTie {
		out.printf(`      <edge id="%d" source="%s" target="%s"`, id, out.escape(g.ID(e.From)), out.escape(g.ID(e.To)))
		id++
		if out.weighted {
			out.printf(` weight="%v"`, e.Weight)
		}
		out.printf("/>\n")
		if out.err != nil {
			break
		}
	}
	return out.finish("    </edges>\n  </graph>\n</gexf>\n")
}

func (x *xmlWriter) gexfNode(g *graph.Graph, v int) {
	x.printf(`      <node id="%s"`, x.escape(g.ID(v)))
	if g.Label(v) != "" {
		x.printf(` label="%s"`, x.escape(g.Label(v)))
	}
	if len(x.columns) == 0 {
		x.printf("/>\n")
		return
	}
	x.printf("><attvalues>")
	x.values(v, `<attvalue for="%d" value="%s"/>`)
	x.printf("</attvalues></node>\n")
}

// xmlWriter is what GraphML and GEXF share. It keeps the first error.
type xmlWriter struct {
	out       *bufio.Writer
	direction string
	weighted  bool
	columns   []typedColumn
	err       error
}

func newXMLWriter(w io.Writer, g *graph.Graph, columns []Column) (*xmlWriter, error) {
	x := &xmlWriter{out: bufio.NewWriterSize(w, writeBuffer), direction: "undirected", weighted: hasWeights(g)}
	if g.Directed() {
		x.direction = "directed"
	}
	names := []string{""}
	if store.Of(g).Labelled() {
		names = append(names, "label")
	}
	for _, column := range columns {
		if slices.Contains(names, column.Name) {
			return nil, message.New("column-name-taken", "the column name %q is empty or taken", column.Name).
				Try("give each column a name of its own")
		}
		typed, ok := column.typed()
		if !ok || typed.size != g.Nodes() {
			return nil, message.New("column-length", "column %q does not fit a graph of %d nodes", column.Name, g.Nodes()).
				Try("give a []float64, []int, []bool or []string with one value for each node")
		}
		names, x.columns = append(names, column.Name), append(x.columns, typed)
	}
	return x, nil
}

func (x *xmlWriter) printf(format string, args ...any) {
	if x.err == nil {
		_, x.err = fmt.Fprintf(x.out, format, args...)
	}
}

// values writes the number and text of each column in which v has a value.
func (x *xmlWriter) values(v int, format string) {
	for i, column := range x.columns {
		if text := column.text(v); text != "" {
			x.printf(format, i, x.escape(text))
		}
	}
}

func (x *xmlWriter) finish(closing string) error {
	x.printf("%s", closing)
	if x.err != nil {
		return x.err
	}
	return x.out.Flush()
}

// escape makes text safe in an attribute or an element. What XML has no way to spell is an
// error, because replacing it could merge two ids.
func (x *xmlWriter) escape(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r > '~' || r == '<' || r == '>' || r == '&' || r == '"' }) {
		return text
	}
	forbidden := func(r rune) bool {
		return (r < ' ' && r != '\t' && r != '\n' && r != '\r') || r == 0xfffe || r == 0xffff
	}
	if x.err == nil && (!utf8.ValidString(text) || strings.ContainsFunc(text, forbidden)) {
		x.err = message.New("unwritable-text", "XML cannot hold the text %q", text).
			Try("remove the control character or invalid byte, or write CSV")
	}
	var escaped strings.Builder
	_ = xml.EscapeText(&escaped, []byte(text)) // a strings.Builder never fails
	return escaped.String()
}

type typedColumn struct {
	name, kind string // both formats name their types alike
	size       int
	text       func(v int) string
}

func (c Column) typed() (typedColumn, bool) {
	switch values := c.Values.(type) {
	case []float64:
		return typedColumn{c.Name, "double", len(values), func(v int) string {
			if math.IsNaN(values[v]) || math.IsInf(values[v], 0) {
				return ""
			}
			return strconv.FormatFloat(values[v], 'g', -1, 64)
		}}, true
	case []int:
		return typedColumn{c.Name, "long", len(values), func(v int) string { return strconv.Itoa(values[v]) }}, true
	case []bool:
		return typedColumn{c.Name, "boolean", len(values), func(v int) string { return strconv.FormatBool(values[v]) }}, true
	case []string:
		return typedColumn{c.Name, "string", len(values), func(v int) string { return values[v] }}, true
	}
	return typedColumn{}, false
}
