package graphio

import (
	"cmp"
	"context"
	"slices"

	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/nodetable"
	"github.com/netsway/netsway/internal/read/table"
)

// NodeOptions overrides what [ReadNodes] would detect. The zero value overrides nothing.
type NodeOptions struct {
	// Columns gives the table's own heading for any of [NodeColumns], as in
	// {"value": "Households"}. The heading "" leaves that column unused.
	Columns map[string]string

	Separator, Decimal rune // as in [Options]

	// Missing, Within and Encoding are as in [Options]. A column's own code is a blank. So is a
	// bare code that its role does not allow; one that could be a cost or a value is a question.
	Missing, Within, Encoding string

	// Scale is that of the innate opinions. Without one they run from −1 to 1, and it is a
	// question if they differ but none is negative.
	Scale Scale
}

// Scale is a range of answers, such as 1 to 5. Low becomes the opinion −1 and High +1, so
// Low is the greater on a scale that runs the other way.
type Scale struct {
	Low, High float64
	// Words, in place of those, lists answers that are evenly spaced from −1 to 1: "no,unsure,yes".
	// Semicolons separate them if there are any.
	Words string
}

func (o NodeOptions) internal() nodetable.Options {
	return nodetable.Options{
		Columns: o.Columns, Separator: o.Separator, Decimal: o.Decimal, Missing: o.Missing, Within: o.Within, Encoding: o.Encoding,
		Scale: nodetable.Scale(o.Scale),
	}
}

// NodeColumns returns the roles that a column of a node table can play. A column plays the
// one that it is headed with, but for accepts and susceptibility, which only
// [NodeOptions.Columns] gives.
func NodeColumns() []string { return nodetable.Roles() }

// ReadNodes reads a table with a row for each person, and notes what it assumed. The
// table may be delimited text, a workbook or Parquet, and the path is as for [ReadFile].
// It needs a column id; the rest of [NodeColumns] are optional, and other columns are
// kept as text. A bad or repeated row is a [ParseError].
func ReadNodes(ctx context.Context, path string, opts NodeOptions) (*graph.NodeTable, []*Note, error) {
	loaded, err := nodetable.Load(ctx, path, opts.internal())
	if err != nil {
		return nil, nil, public(err)
	}
	tables, notes, err := nodetable.Read(nil, loaded, opts.internal())
	if err != nil {
		return nil, nil, public(err)
	}
	return tables[0], notes, nil
}

// Network is a graph, and all that is known of its people.
type Network struct {
	Graph *graph.Graph
	// Tables are for netsway.ProblemFromTables: first what the network's file says of its
	// nodes, and then the node table. Either may be absent.
	Tables []*graph.NodeTable
	Notes  Notes // on both files
}

// ReadNetwork is [ReadFile] together with [ReadNodes], whose path may be "". A role in
// nodeOpts.Columns goes to whichever file has the heading. A survey's other columns also
// take roles by their headings; the attributes in other network files do not. The
// network's Decimal, Missing, Within and Encoding hold for the node table too, unless it has its
// own. With no node table, a workbook's sheet that lists all its people gives their attributes.
func ReadNetwork(ctx context.Context, path, nodesPath string, opts Options, nodeOpts NodeOptions) (*Network, error) {
	nodeOpts.Decimal, nodeOpts.Missing = cmp.Or(nodeOpts.Decimal, opts.Decimal), cmp.Or(nodeOpts.Missing, opts.Missing)
	nodeOpts.Encoding = cmp.Or(nodeOpts.Encoding, opts.Encoding)
	var loaded *table.Table
	var headings []string
	if nodesPath != "" { // first, being the quicker to refuse
		var err error
		if loaded, err = nodetable.Load(ctx, nodesPath, nodeOpts.internal()); err != nil {
			return nil, public(err)
		}
		headings = loaded.Header
	}
	g, notes, err := read(opts, headings, func(o input.Options) *input.File { return input.Open(ctx, path, o) })
	if err != nil {
		return nil, err
	}
	nodeOpts.Within = cmp.Or(nodeOpts.Within, notes.Within)
	owns := []nodetable.Own{{Table: notes.Nodes, ByHeading: notes.Format == "nominations", Codebook: notes.codebook}}
	if nodesPath == "" && path != "-" {
		if people := nodetable.PeopleSheet(ctx, path, g, notes.others); people != nil {
			owns = append(owns, nodetable.Own{Table: people})
			notes.Coded = append(slices.DeleteFunc(notes.Coded, func(note *Note) bool { return note.Code == "chose-sheet" && len(notes.others) == 1 }),
				message.New("people-sheet", "took the people and their attributes from %s", people.Name))
		}
	}
	tables, more, err := nodetable.Read(owns, loaded, nodeOpts.internal())
	if asked := message.Asked(err); asked != nil {
		return nil, slices.Concat(notes.Questions, asked)
	} else if err != nil {
		return nil, public(err)
	}
	notes.Coded = slices.Concat(notes.Coded, more)
	return &Network{Graph: g, Tables: tables, Notes: notes}, nil
}
