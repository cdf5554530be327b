// Package formats is the registry of network formats: it tells which one a file is in, and
// hands the file to that format's package.
package formats

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/matrix"
	"github.com/netsway/netsway/internal/read/network"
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
	{name: "two-mode", alias: "bipartite"},
	{name: "matrix", alias: "matrix-csv"},
	{name: "nominations"},
	{name: "adjlist", guess: isAdjacencyList},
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

// Opener opens the file to be read.
type Opener func(input.Options) *input.File

func opening(o network.Options) input.Options {
	return input.Options{Encoding: o.Encoding, Part: o.Part, Graphs: true}
}

// Read checks the options, opens the file and reads its network.
func Read(open Opener, opts network.Options) (*network.Result, error) {
	if err := settleOptions(&opts); err != nil {
		return nil, err
	}
	file := open(opening(opts))
	defer file.Close()
	r := network.NewReader(file, opts)
	result, err := parse(r, settle(r))
	if _, refused := errors.AsType[*input.Refusal](err); refused && r.Questions != nil && r.Questions[0].Code == "layout" {
		return nil, r.Refuse(0, r.Questions[0].Ask()) // a doubtful layout that cannot be read is the likelier fault
	}
	again := func(answer []message.Mention) *network.Result { return reread(file, opts.With(answer)) }
	for i, question := range r.Questions {
		if question.Answers[0].People == 0 && err == nil {
			question = counted(question, again)
		}
		r.Questions[i], opts = message.New(question.Code, "%s: %w", r.Name, question.Ask()).Ask(question.Answers...), opts.With(question.Answers[0].Options)
	}
	if asked := message.Asked(err); asked != nil && r.Questions == nil {
		return nil, message.Questions{counted(asked[0], again)}
	}
	return result, err
}

// reread reads a file again, by the first answer to any further question. It is nil if that fails.
func reread(file *input.File, opts network.Options) *network.Result {
	again := file.Again(opening(opts))
	if again == nil {
		return nil
	}
	r := network.NewReader(again, opts)
	result, err := parse(r, settle(r))
	if again.Close(); message.Asked(err) != nil {
		if next := opts.With(message.Asked(err)[0].Answers[0].Options); opening(next) != opening(opts) {
			return reread(file, next)
		}
	}
	return result
}

// counted gives each answer the people and ties that it leads to. One by which the file cannot be read has none.
func counted(question *message.Message, read func(answer []message.Mention) *network.Result) *message.Message {
	answers := slices.Clone(question.Answers)
	for i, answer := range answers {
		if result := read(answer.Options); result != nil {
			answers[i].People, answers[i].Ties = result.Graph.Nodes(), result.Graph.Ties()
		}
	}
	return question.Ask(answers...)
}

// Preview reads a file as Read would, but of a long table only the top. It passes over what
// Read would refuse, unless that leaves nothing to show.
func Preview(open Opener, opts network.Options) (*network.Preview, error) {
	if err := settleOptions(&opts); err != nil {
		return nil, err
	}
	file := open(opening(opts))
	defer file.Close()
	r, preview := network.NewReader(file, opts), &network.Preview{Use: func(int) string { return "" }}
	r.Preview = preview
	f := settle(r)
	opened := !r.Failed()
	_, err := parse(r, f)
	if message.Asked(err) == nil && (!opened || preview.Table == nil && f.read == nil || errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded)) {
		return nil, err
	}
	preview.Reading, preview.Parts, preview.Part = r.Reading, r.Parts, r.Chosen
	preview.Format, preview.Questions = cmp.Or(r.Format, f.name), append(r.Questions, message.Asked(err)...)
	return preview, nil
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

// parse feeds the builder from the file, and builds the network.
func parse(r *network.Reader, f format) (*network.Result, error) {
	switch {
	case r.Failed():
	case f.read == nil:
		r.Stop(readTable(r))
	default:
		f.read(r)
	}
	if r.Kind != input.Text {
		r.Format = cmp.Or(r.Format, f.name)
	} else if !r.Failed() && r.Preview == nil { // an archive's checksum comes last
		_, _ = io.Copy(io.Discard, r.Lines)
	}
	if r.Kind == input.Text && !r.Failed() {
		r.CheckGraphs()
	}
	return r.Finish()
}
