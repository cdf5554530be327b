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
)

// settle returns the format that the user named or else, from a bounded prefix, the one that
// the content shows. Text tables are told apart later, once split into cells.
func settle(r *network.Reader) format {
	named, actual := byName(r.Format), byKind(r.Kind)
	if r.Format != "" && named.kind != r.Kind && (named.read != nil || named.kind != input.Text || actual.read != nil) {
		r.Fail(0, message.New("wrong-format", "is %s, not %s", cmp.Or(actual.name, "text"), r.Format).Try("leave out {format}"))
	}
	if r.Kind != input.Text || r.Failed() {
		if actual.read != nil {
			r.Format = actual.name
		} else if named.kind != input.Text {
			r.Format = "" // it may hold any kind of table
		}
		return actual
	}
	if start := textStart(r); r.Format == "" {
		named = detect(start)
		r.Format = named.name
		if what := foreign(strings.ToLower(strings.TrimSpace(start.Text[:min(len(start.Text), 1024)])), r.Ext); r.Format == "" && what != "" {
			r.Fail(0, message.New("foreign-format", "is %s, which cannot be read as a network", what).
				Try("get the data as an edge list, CSV or GraphML, or pass {format=edgelist} if it is such a list"))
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

// Text that would split into cells, but is no table. In Trivial Graph Format the nodes and edges lie either side of a lone #.
var (
	otherXML     = regexp.MustCompile(`(?s)^<(\?xml|.*(["']/>|></|xmlns))`)
	dimacs       = regexp.MustCompile(`(^|[\r\n])[ \t]*p[ \t]+\pL\S*[ \t]+\d+[ \t]+\d+[ \t]*([\r\n]|$)`)
	pythonPairs  = regexp.MustCompile(`^[\[{]\s*\([^()]*,[^()]*\),\s*\(`)
	trivialGraph = regexp.MustCompile(`^(\d+ +\pL[^\r\n]*[\r\n]+){2,}#[\r\n]+\d+ \d`)
)

// foreign names a file that would otherwise be misread as an edge list, or is "". Its start is in lower case.
func foreign(start, ext string) string {
	for prefix, what := range map[string]string{
		"<!doctype html": "a web page", "<html": "a web page", "version https://git-lfs": "a Git LFS pointer", "{\\rtf": "rich text",
		"nodedef>": "a GDF file", "*node data": "a VNA file", "(tlp ": "a Tulip file", "leda.graph": "a LEDA file",
		">>graph6<<": "a graph6 file", ">>sparse6<<": "a sparse6 file",
	} {
		if strings.HasPrefix(start, prefix) {
			return what
		}
	}
	switch {
	case otherXML.MatchString(start):
		return "XML that is neither GraphML nor GEXF"
	case dimacs.MatchString(start):
		return "a DIMACS file"
	case pythonPairs.MatchString(start):
		return "a Python list"
	case trivialGraph.MatchString(start):
		return "in Trivial Graph Format"
	}
	return map[string]string{".sif": "a SIF file", ".lgl": "an LGL file", ".tgf": "in Trivial Graph Format"}[ext]
}

// adjlistBanner matches the command and the time that networkx writes above an adjacency list.
var adjlistBanner = regexp.MustCompile(`^#[^\r\n]*[\r\n]+# GMT \w{3} \w{3} `)

// isAdjacencyList goes by the extension, or networkx's opening comments.
func isAdjacencyList(start input.Start) bool {
	return start.Ext == ".adjlist" || adjlistBanner.MatchString(start.Text[:min(len(start.Text), 4096)])
}
