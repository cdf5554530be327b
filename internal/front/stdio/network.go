package stdio

import (
	"cmp"
	"context"
	"maps"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/front/output"
	"github.com/netsway/netsway/internal/request"
	"github.com/netsway/netsway/internal/store"
)

// ties is a graph or a matrix. Its ends count from 0.
type ties struct {
	Name       string   `json:"name"` // what messages call it
	Kind       string   `json:"kind"` // edges, arcs or entries
	Nodes      int      `json:"nodes"`
	IDs        []string `json:"ids"`  // or none, for the nodes' numbers
	Rows       array    `json:"rows"` // for entries, where each row starts, and then their number
	Columns    array    `json:"columns"`
	Weights    *array   `json:"weights"`
	Gaps       bool     `json:"gaps"` // a weight of NaN is an answer that is missing
	Attributes []column `json:"attributes"`
}

// network has a session to itself, so that it stays prepared for as long as it is open.
type network struct {
	session  request.Session
	name     string
	given    []string // the names that are not paths
	defaults object   // of every request: what is known of a table, as it is not of a file
	people   bool     // the table of people was given, with its ids under id
	samples  []sample // of the table of ties
}

func (t *task) open(ctx context.Context) (err error) {
	n := &network{session: request.Session{NoStandardInput: true, OneOff: t.Once}, name: cmp.Or(t.Path, "table")}
	frames := map[string]frame{}
	for name, columns := range t.Tables {
		if frames[name], err = t.frame(columns); err != nil {
			return err
		}
		if name != "nodes" {
			n.giveFile(name, frames[name].csv(name != "table" || !t.Bare))
		}
	}
	if f, given := frames["table"]; given {
		n.samples, n.defaults = f.samples(), object{"header": !t.Bare, "comments": false, "separator": "comma"}
	}
	p := people{frame: frames["nodes"], index: t.Index}
	if roles, err := request.Lookup(request.Info, "column").Standard(t.Options["column"]); err == nil {
		p.roles = roles.(map[string]string)
	}
	if t.Ties != nil {
		err = n.giveArrays(t.order, p)
	} else if p.frame != nil {
		err = n.givePeople(ctx, t.order, p)
	}
	n.people = p.frame != nil
	t.network, t.Ties, t.Tables = n, nil, nil
	return err
}

func (n *network) giveFile(name string, content []byte) {
	n.session.GiveFile(name, content)
	n.given = append(n.given, name)
}

// givePeople gives a table of people that goes with a file or a table of ties.
func (n *network) givePeople(ctx context.Context, o *order, p people) error {
	at, err := p.idColumn(func() (members, error) {
		ties := order{Command: request.Info, Folder: o.Folder, Options: maps.Clone(o.Options)}
		maps.DeleteFunc(ties.Options, func(key string, _ any) bool {
			option := request.Lookup(request.Info, key)
			return option == nil || !option.Reads() || key == "column" || key == "scale"
		})
		r, err := n.request(&ties, nil)
		if err != nil {
			return members{}, err
		}
		first, err := n.firstReading(ctx, r)
		if err != nil {
			return members{}, nil //nolint:nilerr // the request itself will say why
		}
		g := store.Of(first.Scene.Source.Graph)
		return members{g.Nodes(), func(id string) bool { _, found := g.Lookup(id); return found }}, nil
	})
	if err == nil {
		n.giveFile("nodes", p.withIDs(at).csv(true))
	}
	return err
}

func (n *network) giveArrays(o *order, p people) error {
	t := o.Ties
	kind, known := map[string]store.Kind{"edges": store.Edge, "arcs": store.Arc, "entries": store.Entry}[t.Kind]
	if !known {
		return misspoke("ties cannot be %q", t.Kind)
	}
	a := &request.Arrays{Arrays: store.Arrays{Nodes: t.Nodes, IDs: t.IDs}, Kind: kind, Gaps: t.Gaps}
	var errs [5]error
	a.Rows, errs[0] = numbers[int32](o, t.Rows)
	if kind == store.Entry {
		a.Start, a.Rows = a.Rows, nil
	}
	a.Columns, errs[1] = numbers[int32](o, t.Columns)
	if t.Weights != nil {
		a.Weights, errs[2] = numbers[float64](o, *t.Weights)
	}
	if len(t.Attributes) > 0 {
		var attributes frame
		if attributes, errs[3] = o.frame(slices.Insert(t.Attributes, 0, column{"id", array{Type: "text", Texts: t.ids()}})); errs[3] == nil {
			a.Attributes, errs[3] = attributes.nodeTable("the " + t.Name)
		}
	}
	if p.frame != nil {
		a.People, errs[4] = t.people(p)
	}
	n.name, n.given = t.Name, append(n.given, t.Name)
	n.session.GiveArrays(n.name, a)
	return cmp.Or(errs[:]...)
}

func (t *ties) ids() []string {
	ids := t.IDs
	for v := len(ids); v < t.Nodes; v++ {
		ids = append(ids, strconv.Itoa(v))
	}
	return ids
}

// people does not go through a file, whose reader would tidy ids that a graph keeps apart.
func (t *ties) people(p people) (*graph.NodeTable, error) {
	at, err := p.idColumn(func() (members, error) {
		known := list.Set(t.ids())
		return members{t.Nodes, func(id string) bool { return known[id] }}, nil
	})
	if err != nil {
		return nil, err
	}
	if at < 0 {
		return nil, message.New("no-id-column", "the node table has no column id").Try("give it one, or name the column of ids with {column=id=HEADING}")
	}
	return p.withIDs(at).nodeTable("nodes")
}

// request makes the paths start from the client's folder, which is not the server's.
func (n *network) request(o *order, own []netsway.Method) (request.Request, error) {
	r := request.Request{Command: o.Command, Network: n.name, Options: object{}}
	maps.Copy(r.Options, n.defaults)
	maps.Copy(r.Options, o.Options)
	if roles, _ := r.Options["column"].(object); n.people && roles["id"] != nil {
		roles = maps.Clone(roles)
		delete(roles, "id")
		r.Options["column"] = roles
	}
	if slices.Contains(n.given, "nodes") {
		r.Options["nodes"] = "nodes"
	}
	if r.Options["directed"] == false && r.Options["undirected"] == nil { // a keyword can say no, as a flag cannot
		r.Options["undirected"] = true
	}
	if targets, _ := r.Options["targets"].([]any); len(targets) > 0 && r.Options["pair"] == nil {
		if _, paired := targets[0].([]any); paired { // so that any plan can be passed as targets
			r.Options["pair"], r.Options["targets"] = targets, nil
		}
	}
	r, err := r.Check(own...)
	if err != nil {
		return r, err
	}
	return r.Moved(func(path string) string {
		if filepath.IsAbs(path) || path == "-" || slices.Contains(n.given, path) {
			return path
		}
		return filepath.Join(o.Folder, path)
	}), nil
}

// firstReading poses a request for info. It describes the network only if that is needed to get past a question.
func (n *network) firstReading(ctx context.Context, r request.Request) (*request.Response, error) {
	scene, notes, err := n.session.Pose(ctx, r)
	if message.Asked(err) != nil {
		return n.session.Answer(ctx, r, request.Caller{})
	}
	return &request.Response{Scene: scene, Notes: notes}, err
}

func (t *task) read(ctx context.Context, n *network) (any, error) {
	t.Command = request.Info
	r, err := n.request(t.order, nil)
	if err != nil {
		return nil, err
	}
	t.progress(request.Stage(message.New("reading", "reading %s", filepath.Base(n.name))))
	first, err := n.firstReading(ctx, r)
	if err != nil {
		return nil, err
	}
	for _, note := range first.Notes {
		t.note(note)
	}
	g := first.Scene.Problem.Graph
	if t.numbered = t.numbers(first.Scene.Problem); first.Description != nil {
		t.asked = first.Description.Questions
	}
	return output.GraphJSON{Nodes: g.Nodes(), Edges: g.Edges(), Ties: g.Ties(), InferredTies: g.InferredTies(), Directed: g.Directed(), Weighted: g.Weighted()}, nil
}
