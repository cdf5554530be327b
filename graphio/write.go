package graphio

import (
	"bufio"
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/spreadsheet"
	"github.com/netsway/netsway/internal/read/table"
	"github.com/netsway/netsway/internal/store"
)

// WriteEdgeList writes g as tab-separated lines "u v" or "u v weight", under SNAP-style
// comments that give its direction. An isolated node has a line to itself. Every writer
// gives a self-weight as a loop.
//
// The format cannot hold labels, for which there is a warning. It has no quoting either,
// so an id that would be misread, such as one with a tab or a leading #, is an error.
func WriteEdgeList(w io.Writer, g *graph.Graph) (warnings []string, err error) {
	data := store.Of(g)
	for _, id := range data.Names() {
		if !fitsEdgeList(id) || (g.Edges() == 0 && strings.ContainsAny(id, " ,;|")) {
			return nil, message.New("unwritable-id", "an edge list cannot hold the id %q", id).Try("write GraphML or GEXF instead")
		}
	}
	out := bufio.NewWriterSize(w, writeBuffer)
	direction, count, columns := "Undirected", g.Edges(), "FromNodeId\tToNodeId"
	if g.Directed() {
		direction, count = "Directed", len(data.Out().Index)
	}
	for _, weight := range data.SelfWeights() {
		if weight > 0 {
			count++
		}
	}
	weighted := hasWeights(g)
	if weighted {
		columns += "\tWeight"
	}
	fmt.Fprintf(out, "# %s graph\n# Nodes: %d Edges: %d\n# %s\n", direction, g.Nodes(), count, columns)
	for e := range data.EachTie {
		line := data.AppendID(append(data.AppendID(out.AvailableBuffer(), e.From), '\t'), e.To)
		if weighted {
			line = strconv.AppendFloat(append(line, '\t'), e.Weight, 'g', -1, 64)
		}
		if _, err := out.Write(append(line, '\n')); err != nil {
			return nil, err
		}
	}
	for _, v := range isolatedNodes(g) {
		fmt.Fprintln(out, g.ID(v))
	}
	return warnOfLosses(g, "an edge list"), out.Flush()
}

func fitsEdgeList(id string) bool {
	return id != "" && id == strings.TrimSpace(id) && !strings.ContainsAny(id[:1], "#%*`\"") &&
		utf8.ValidString(id) && !strings.ContainsFunc(id, unicode.IsControl)
}

// WriteCSV writes g as an edge table with the columns Source, Target, Type (Directed or
// Undirected) and, if g is weighted, Weight.
//
// The table cannot hold isolated nodes or labels; there is a warning for each. An id that a
// spreadsheet would run as a formula gets a leading apostrophe, which reading removes.
func WriteCSV(w io.Writer, g *graph.Graph) (warnings []string, err error) {
	out := csv.NewWriter(bufio.NewWriterSize(w, writeBuffer))
	row, weighted := []string{"Source", "Target", "Type"}, hasWeights(g)
	if weighted {
		row = append(row, "Weight")
	}
	if err := out.Write(row); err != nil {
		return nil, err
	}
	row[2] = "Undirected"
	if g.Directed() {
		row[2] = "Directed"
	}
	for e := range store.Of(g).EachTie {
		row[0], row[1] = spreadsheet.Guard(g.ID(e.From)), spreadsheet.Guard(g.ID(e.To))
		if weighted {
			row[3] = strconv.FormatFloat(e.Weight, 'g', -1, 64)
		}
		if err := out.Write(row); err != nil {
			return nil, err
		}
	}
	out.Flush()
	warnings = warnOfLosses(g, "a CSV edge table")
	if isolated := len(isolatedNodes(g)); isolated > 0 {
		warnings = append(warnings, fmt.Sprintf(
			"a CSV edge table cannot hold isolated nodes, so it lacks %d of the %d; an edge list, GraphML or GEXF keeps them", isolated, g.Nodes()))
	}
	return warnings, out.Error()
}

const writeBuffer = 1 << 16

// hasWeights reports whether a file needs weights: counted self-loops alone may call for them.
func hasWeights(g *graph.Graph) bool {
	return g.Weighted() || slices.ContainsFunc(store.Of(g).SelfWeights(), func(w float64) bool { return w != 0 && w != 1 })
}

func isolatedNodes(g *graph.Graph) (nodes []int) {
	in := store.Of(g).In()
	for v := range g.Nodes() {
		if g.Degree(v) == 0 && len(in.Row(v)) == 0 && g.SelfWeight(v) == 0 {
			nodes = append(nodes, v)
		}
	}
	return nodes
}

// warnOfLosses says what a format of plain rows may not bring back.
func warnOfLosses(g *graph.Graph, format string) (warnings []string) {
	data := store.Of(g)
	if data.Labelled() {
		warnings = append(warnings, format+" cannot hold labels, so only ids are written; GraphML or GEXF keeps both")
	}
	if v := slices.IndexFunc(data.Names(), looksDamaged); v >= 0 {
		warnings = append(warnings, fmt.Sprintf("in %s, an id such as %q may not read back as it is; GraphML or GEXF keeps ids exactly", format, g.ID(v)))
	}
	return warnings
}

// looksDamaged reports whether a reader of tables might repair or refuse the id: padded
// text, a missing value, a spreadsheet's error, or a whole number written as a real.
func looksDamaged(id string) bool {
	if table.IsDigits(id) {
		return false
	}
	if value, err := strconv.ParseFloat(id, 64); err == nil && id[0] != '-' {
		return value == math.Trunc(value) || math.IsNaN(value)
	}
	return table.Missing(id) || id != strings.TrimSpace(id) || !utf8.ValidString(id) || !norm.NFC.IsNormalString(id) ||
		strings.ContainsFunc(id, func(r rune) bool { return !unicode.IsPrint(r) && r != '\t' && r != '\n' }) ||
		id[0] == '#' && (id == "#N/A" || strings.ContainsAny(id, "!?"))
}
