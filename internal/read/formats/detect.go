package formats

import (
	"bytes"
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/network"
	"github.com/netsway/netsway/internal/read/table"
)

// settle returns the format that the user named or else, from a bounded prefix, the one that
// the content shows. Text tables are told apart later, once split into cells.
func settle(r *network.Reader) format {
	named, actual := byName(r.Format), byKind(r.Kind)
	if r.Format != "" && named.kind != r.Kind && (named.read != nil || named.kind != input.Text || actual.read != nil) {
		r.Fail(0, message.New("wrong-format", "is %s, not %s", cmp.Or(actual.name, "text"), r.Format).Try("leave out {format}"))
	}
	if r.Kind != input.Text {
		if actual.read != nil {
			r.Format = actual.name
		} else if named.kind != input.Text {
			r.Format = "" // it may hold any kind of table
		}
		return actual
	}
	if start := textStart(r); r.Format == "" {
		named = detect(start)
		if r.Format = named.name; r.Format == "" {
			refuseForeign(r, strings.ToLower(strings.TrimSpace(start.Text[:min(len(start.Text), 1024)])))
		}
	}
	return named
}

func detect(start input.Start) format {
	if signed := find(func(f format) bool { return f.detect != nil && f.detect(start) }); signed.name != "" {
		return signed
	}
	for _, f := range slices.Backward(registry) {
		if f.guess != nil && f.guess(start) {
			return f
		}
	}
	return format{}
}

// textStart passes a Markdown fence, and returns what follows it.
func textStart(r *network.Reader) input.Start {
	prefix, whole := r.Lines.Prefix()
	if whole && len(bytes.TrimSpace(prefix)) == 0 {
		r.Stop(r.Empty(network.NoNodes))
	}
	start := input.Start{Text: string(prefix), Whole: whole, Ext: r.Ext}
	if first, _ := input.LinesOf(prefix).Next(); input.IsFence(first) {
		r.Lines.Next()
		start.Text = start.Text[len(first):]
	}
	return start
}

// Text that would split into cells, but is no table: a Python list of pairs, and Trivial Graph
// Format, whose nodes and edges lie either side of a lone #.
var (
	pythonPairs  = regexp.MustCompile(`^[\[{]\s*\([^()]*,[^()]*\),\s*\(`)
	trivialGraph = regexp.MustCompile(`^(\d+ +\pL[^\r\n]*[\r\n]+){2,}#[\r\n]+\d+ \d`)
)

// refuseForeign names files that would otherwise be misread as edge lists.
func refuseForeign(r *network.Reader, start string) {
	for _, known := range [...]struct{ prefix, what string }{
		{"<!doctype html", "a web page"}, {"<html", "a web page"}, {"<?xml", "XML that is neither GraphML nor GEXF"},
		{"version https://git-lfs", "a Git LFS pointer"}, {"{\\rtf", "rich text"}, {"nodedef>", "a GDF file"},
		{"*node data", "a VNA file"}, {"(tlp ", "a Tulip file"}, {"leda.graph", "a LEDA file"},
		{">>graph6<<", "a graph6 file"}, {">>sparse6<<", "a sparse6 file"},
	} {
		if strings.HasPrefix(start, known.prefix) {
			r.Fail(1, message.New("foreign-format", "is %s, which cannot be read as a network", known.what).
				Try("get the data itself, as an edge list, CSV or GraphML"))
		}
	}
	if strings.HasPrefix(start, "<") && (strings.Contains(start, `"/>`) || strings.Contains(start, "'/>") || strings.Contains(start, "></") || strings.Contains(start, "xmlns")) {
		r.Fail(1, message.New("foreign-format", "is XML that is neither GraphML nor GEXF").Try("export the network as GraphML or GEXF"))
	}
	for line := range strings.Lines(strings.ReplaceAll(start, "\r", "\n")) {
		if words := strings.Fields(line); len(words) == 4 && words[0] == "p" && table.IsText(words[1]) && table.IsDigits(words[2]) && table.IsDigits(words[3]) {
			r.Fail(0, message.New("foreign-format", "is a DIMACS file, which cannot be read").
				Try("save it as an edge list, or pass {format=edgelist} if it is one"))
		}
	}
	if pythonPairs.MatchString(start) || trivialGraph.MatchString(start) {
		r.Fail(1, message.New("foreign-format", "is a Python list or Trivial Graph Format, which cannot be read").
			Try("save it with one edge on each line, or as GraphML"))
	}
	if r.Ext == ".sif" || r.Ext == ".lgl" || r.Ext == ".tgf" {
		r.Fail(0, message.New("foreign-format", "%s files cannot be read", r.Ext).
			Try("save it as an edge list, or pass {format=edgelist} if it is one"))
	}
}
