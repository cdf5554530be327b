// Package formats is the registry of network formats: it tells which one a file is in, and
// hands the file to that format's package.
package formats

import (
	"cmp"
	"io"
	"slices"
	"strings"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/matrix"
	"github.com/netsway/netsway/internal/read/network"
	"github.com/netsway/netsway/internal/read/survey"
	"github.com/netsway/netsway/internal/read/table"
	"github.com/netsway/netsway/internal/read/textgraph"
	"github.com/netsway/netsway/internal/read/xmlgraph"
)

// format is an entry of the registry.
type format struct {
	name   string
	alias  string
	kind   input.Kind
	detect func(input.Start) bool // finds its signature at the start of a text
	guess  func(input.Start) bool // in place of detect, if the start can only suggest it
	read   func(*network.Reader)  // nil for a table
}

// registry lists the formats. Of two guesses, the later wins.
var registry = []format{
	{name: "edgelist"},
	{name: "csv", alias: "tsv"},
	{name: "matrix", alias: "matrix-csv"},
	{name: "nominations"},
	{name: "adjlist", guess: survey.IsAdjacencyList},
	{name: "mtx", detect: matrix.IsMarket, read: matrix.ReadMarket},
	{name: "metis", guess: textgraph.IsMETIS, read: textgraph.ReadMETIS},
	{name: "pajek", guess: textgraph.IsPajek, read: textgraph.ReadPajek},
	{name: "gml", detect: textgraph.IsGML, read: textgraph.ReadGML},
	{name: "graphml", detect: xmlgraph.IsGraphML, read: xmlgraph.ReadGraphML},
	{name: "gexf", detect: xmlgraph.IsGEXF, read: xmlgraph.ReadGEXF},
	{name: "json", detect: textgraph.IsJSON, read: textgraph.ReadJSON},
	{name: "dot", detect: textgraph.IsDOT, read: textgraph.ReadDOT},
	{name: "xlsx", alias: "excel", kind: input.Excel},
	{name: "parquet", kind: input.Parquet},
	{name: "dta", alias: "stata", kind: input.Stata},
	{name: "mat", alias: "matlab", kind: input.MATLAB, read: matrix.ReadMATLAB},
	{name: "npz", alias: "npy", kind: input.NumPy, read: matrix.ReadNumPy},
	{name: "dl", alias: "ucinet", detect: textgraph.IsDL, read: textgraph.ReadDL},
}

// Names returns the name of each format.
func Names() []string {
	names := make([]string, len(registry))
	for i, f := range registry {
		names[i] = f.name
	}
	return names
}

// byName returns the zero format if the name is unknown.
func byName(name string) format {
	return find(func(f format) bool { return name != "" && (f.name == name || f.alias == name) })
}

// byKind returns the zero format for text.
func byKind(kind input.Kind) format {
	return find(func(f format) bool { return kind != input.Text && f.kind == kind })
}

func find(matches func(format) bool) format {
	if i := slices.IndexFunc(registry, matches); i >= 0 {
		return registry[i]
	}
	return format{}
}

// Read checks the options, opens the file and reads its network.
func Read(open func() (*input.File, error), opts network.Options) (*network.Result, error) {
	if err := settleOptions(&opts); err != nil {
		return nil, err
	}
	file, err := open()
	if err != nil {
		return nil, err
	}
	defer file.Close()
	r := network.NewReader(file, opts)
	parse(r, settle(r))
	result, err := r.Finish()
	if err == nil {
		for i, question := range result.Questions {
			result.Questions[i] = message.New(question.Code, "%s: %w", r.Name, question.Ask()).Ask(question.Answers...)
		}
	}
	return result, err
}

// settleOptions checks the options, and gives the format its usual name.
func settleOptions(o *network.Options) error {
	given := strings.ToLower(o.Format)
	o.Format = byName(given).name
	switch {
	case o.Format == "" && given != "" && given != "auto":
		return message.New("unknown-format", "unknown format %q", given).Try("use one of %s", strings.Join(Names(), ", "))
	case o.Separator != 0 && !strings.ContainsRune(table.Separators, o.Separator):
		return message.New("unknown-separator", "unknown separator %q", o.Separator).Try("use a comma, semicolon, tab, pipe or space")
	case o.Decimal != 0 && o.Decimal != '.' && o.Decimal != ',':
		return message.New("unknown-decimal-mark", "unknown decimal mark %q", o.Decimal).Try("use a point or a comma")
	}
	return nil
}

// parse feeds the builder from the file.
func parse(r *network.Reader, f format) {
	switch {
	case r.Failed():
		return
	case f.read == nil:
		r.Stop(readTable(r))
	default:
		f.read(r)
	}
	if r.Kind != input.Text {
		r.Format = cmp.Or(r.Format, f.name)
		return
	}
	if !r.Failed() && r.Preview == nil { // an archive's checksum comes last
		_, _ = io.Copy(io.Discard, r.Lines)
	}
	r.CheckGraphs()
}
