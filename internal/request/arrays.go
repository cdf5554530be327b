package request

import (
	"context"
	"maps"
	"slices"

	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/read/nodetable"
	sheet "github.com/netsway/netsway/internal/read/table"
	"github.com/netsway/netsway/internal/store"
)

// Arrays is a network as another language holds it. Unlike a [Network] it is not built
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
	s.give(name, &supplied{network: &Network{}, arrays: a})
}

func (j *job) readArrays(ctx context.Context, a *Arrays) (Network, error) {
	apply := []string{"directed", "undirected", "unweighted", "repeats", "negative", "nonresponse", "nodes", "column", "scale", "missing"}
	if j.nodeTable != "" {
		apply = append(apply, "decimal")
	}
	for _, o := range OptionsOf(j.Command) {
		if o.Reads() && j.has(o.Key) && !slices.Contains(apply, o.Key) {
			return Network{}, alreadyRead(o.Name, "the "+j.Network)
		}
	}
	if a.Nodes == 0 {
		return Network{}, message.New("empty-network", "the %s has no nodes", j.Network).Try("give a network with people in it")
	}
	g, notes, err := a.build(store.Options{
		Default: a.Kind, Directed: j.reading.Direction == graphio.Directed, Undirected: j.reading.Direction == graphio.Undirected,
		Unweighted: j.reading.Unweighted, SumRepeats: j.reading.SumRepeats, DropNegative: j.reading.DropNegative,
	})
	if err != nil {
		return Network{}, err
	}
	if a.Kind == store.Entry && g.Directed() && j.reading.Direction == graphio.AsDeclared {
		notes = append(notes, message.New("asymmetric-matrix", "the matrix is not symmetric, so it was read as directed, from row to column ({undirected} overrides)"))
	}
	tables, more, err := j.tablesOf(ctx, a)
	if j.reading.Nonresponse == graphio.ReciprocateNonresponse {
		var silent *graph.NodeTable
		g, silent = reciprocate(g)
		tables = slices.Insert(tables, 0, silent)
		notes = append(notes, message.New("reciprocated", "%s named by others started no tie; they now listen to those who named them",
			wording.Count(len(slices.DeleteFunc(slices.Clone(silent.Unanswered), func(yes bool) bool { return !yes })), "person", "people")))
	}
	return Network{Graph: store.Public[graph.Graph](g), Tables: tables, Format: "memory", Notes: append(notes, more...)}, err
}

func (a *Arrays) build(options store.Options) (*store.Graph, []*message.Message, error) {
	if a.Kind == store.Entry {
		return store.FromRows(a.Start, a.Arrays, options)
	}
	g, _, notes, err := store.FromArrays(a.Arrays, options)
	return g, notes, err
}

// tablesOf gives the columns their roles. An attribute plays the role that it is named after,
// but for "value", which in published networks is a node's class.
func (j *job) tablesOf(ctx context.Context, a *Arrays) (_ []*graph.NodeTable, _ []*message.Message, err error) {
	options := nodetable.Options{
		Columns: map[string]string{}, Decimal: j.reading.Decimal, Missing: j.reading.Missing, Scale: nodetable.Scale(j.nodeReading.Scale),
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
	return nodetable.Read([]nodetable.Own{{Table: a.Attributes}, {Table: a.People, ByHeading: true}}, loaded, options)
}

// reciprocate takes those who are named, but name nobody, not to have answered.
func reciprocate(g *store.Graph) (*store.Graph, *graph.NodeTable) {
	everyone := &graph.NodeTable{IDs: make([]string, g.Nodes()), Unanswered: make([]bool, g.Nodes())}
	var silent []int
	for v := range g.Nodes() {
		everyone.IDs[v] = g.ID(v)
		if len(g.Out().Row(v)) == 0 && len(g.In().Row(v)) > 0 {
			everyone.Unanswered[v], silent = true, append(silent, v)
		}
	}
	if silent == nil {
		return g, everyone
	}
	return g.Reciprocated(silent), everyone
}
