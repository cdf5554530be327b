package request

import (
	"context"
	"maps"
	"slices"

	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/network"
	"github.com/netsway/netsway/internal/read/nodetable"
	sheet "github.com/netsway/netsway/internal/read/table"
	"github.com/netsway/netsway/internal/store"
)

// Arrays is a network as another language holds it. Unlike a [graphio.Network] it is not built
// yet, so the options on direction, weights and roles apply to it as to a file.
type Arrays struct {
	store.Arrays
	Kind  store.Kind // of the ties, unless a request says otherwise
	Start []int32    // in place of Rows for the kind Entry: where each row of the matrix starts
	Gaps  bool       // a weight of NaN is an answer that is missing
	// Attributes are the graph's own, and People is a node table. Each is nil, or all text.
	Attributes, People *graph.NodeTable
}

// GiveArrays makes a name stand for a network that is yet to be built.
func (s *Session) GiveArrays(name string, a *Arrays) {
	s.give(name, &supplied{network: &graphio.Network{}, arrays: a})
}

func (j *job) readArrays(ctx context.Context, a *Arrays) (graphio.Network, error) {
	apply := []string{"directed", "undirected", "unweighted", "repeats", "negative", "nonresponse", "nodes", "column", "scale", "missing"}
	if j.nodeTable != "" {
		apply = append(apply, "decimal", "encoding")
	}
	for _, o := range OptionsOf(j.Command) {
		if o.Reads() && j.has(o.Key) && !slices.Contains(apply, o.Key) {
			return graphio.Network{}, alreadyRead(o.Name, "the "+j.Network)
		}
	}
	if j.reading.KeepLast {
		return graphio.Network{}, UsageError{message.New("option-unused", "the %s has no respondents to answer twice", j.Network).Try("leave out {repeats=last}")}
	}
	if a.Nodes == 0 {
		return graphio.Network{}, message.New("empty-network", "the %s has no nodes", j.Network).Try("give a network with people in it")
	}
	read := a.read
	if a.mayHaveGaps(j.reading.Missing) {
		read = a.readWithGaps
	}
	result, err := read(ctx, j.Network, j.reading)
	if err != nil {
		return graphio.Network{}, err
	}
	tables, more, err := j.tablesOf(ctx, a)
	if asked := message.Asked(err); asked != nil {
		err = slices.Concat(result.Questions, asked)
	}
	if result.Nodes != nil {
		tables = slices.Insert(tables, 0, result.Nodes)
	}
	notes := graphio.Notes{Format: "memory", Coded: slices.Concat(result.Notes, more), Details: result.Details, Questions: result.Questions}
	return graphio.Network{Graph: (*graph.Graph)(result.Graph), Tables: tables, Notes: notes}, err
}

func (a *Arrays) building(o graphio.Options) store.Options {
	return store.Options{
		Default: a.Kind, Directed: o.Direction == graphio.Directed, Undirected: o.Direction == graphio.Undirected,
		Unweighted: o.Unweighted, SumRepeats: o.SumRepeats, DropNegative: o.DropNegative,
	}
}

// read builds a network whose ties are all known. A large matrix may keep its very arrays.
func (a *Arrays) read(_ context.Context, _ string, o graphio.Options) (*network.Result, error) {
	g, notes, err := a.build(a.building(o))
	if err != nil {
		return nil, err
	}
	result := &network.Result{Graph: g, Notes: notes}
	if a.Kind == store.Entry && g.Directed() && o.Direction == graphio.AsDeclared {
		result.Notes = append(result.Notes, message.New("asymmetric-matrix", "the matrix is not symmetric, so it was read as directed, from row to column ({undirected} overrides)"))
	}
	if o.Nonresponse == graphio.ReciprocateNonresponse { // those who are named, but name nobody, did not answer
		var silent []int
		for v := range g.Nodes() {
			if len(g.Out().Row(v)) == 0 && len(g.In().Row(v)) > 0 {
				silent = append(silent, v)
			}
		}
		var note *message.Message
		result.Nodes = &graph.NodeTable{IDs: IDs((*graph.Graph)(g), silent), Unanswered: slices.Repeat([]bool{true}, len(silent)), FromNetwork: true}
		result.Graph, note = network.SettleNonresponse(g, silent, network.Yes)
		result.Notes = append(result.Notes, note)
	}
	return result, nil
}

func (a *Arrays) build(options store.Options) (*store.Graph, []*message.Message, error) {
	if a.Kind == store.Entry {
		return store.FromRows(a.Start, a.Arrays, options)
	}
	return store.FromArrays(a.Arrays, options)
}

// tablesOf gives the columns their roles. An attribute plays the role that it is named after,
// but for "value", which in published networks is a node's class.
func (j *job) tablesOf(ctx context.Context, a *Arrays) (_ []*graph.NodeTable, _ []*message.Message, err error) {
	options := nodetable.Options{
		Columns: map[string]string{}, Decimal: j.reading.Decimal, Encoding: j.reading.Encoding, Missing: j.reading.Missing,
		Scale: nodetable.Scale(j.nodeReading.Scale),
	}
	maps.Copy(options.Columns, j.nodeReading.Columns)
	for _, role := range []string{"cost", "stubbornness", "innate", "eligible", "opponent", "ours"} {
		_, given := options.Columns[role]
		taken := sheet.Find(slices.Collect(maps.Values(options.Columns)), role) >= 0
		if !given && !taken && a.Attributes != nil && sheet.Find(a.Attributes.Headings, role) >= 0 {
			options.Columns[role] = role
		}
	}
	var loaded *sheet.Table
	if j.nodeTable != "" {
		if loaded, err = nodetable.Load(ctx, j.nodeTable, options); err != nil {
			return nil, nil, err
		}
	}
	for _, given := range sheet.ParseMissing(j.reading.Missing).Columns {
		has := func(t *graph.NodeTable) bool { return t != nil && sheet.Find(t.Headings, given.Column) >= 0 }
		if !has(a.Attributes) && !has(a.People) && (loaded == nil || loaded.Column(given.Column) < 0) {
			return nil, nil, message.New("no-such-column", "{missing} gives codes for a column %q, but there is none", given.Column).Try("check its spelling")
		}
	}
	return nodetable.Read([]nodetable.Own{{Table: a.Attributes}, {Table: a.People, ByHeading: true}}, loaded, options)
}
