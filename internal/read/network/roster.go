package network

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/table"
	"github.com/netsway/netsway/internal/store"
)

// roster follows the nodes of a format that lists them apart from its edges, in either order.
type roster struct {
	listed   map[store.Key]bool
	unlisted map[store.Key]mention
}

type mention struct {
	id   string
	line int
}

// Node declares a node from the file's list, with what that says of it. An attribute "label",
// or else "name", comes before the label that is given.
func (r *Reader) Node(id, label string, attributes []Attribute, line int) {
	key := r.Ties.KeyString(id)
	if id == "" {
		r.Fail(line, message.New("empty-id", "the node has no id").Try("give every node an id"))
	} else if r.roster.listed[key] {
		r.Note(message.New("repeated-node", "id %s is listed again on line %d: nodes that share an id were read as one", input.Quote(id), line))
	}
	r.roster.listed[key] = true
	delete(r.roster.unlisted, key)
	var best Ranked
	for _, a := range attributes {
		best.Offer(a.Value, LabelRank(a.Name), line)
		r.Attribute(a.Name).Add(id, a.Value)
	}
	r.Label(key, id, cmp.Or(best.Text, label))
}

// Label declares a node, with its label if that adds anything to the id.
func (r *Reader) Label(key store.Key, id, label string) {
	if label = strings.TrimSpace(label); label == id {
		label = ""
	}
	r.Ties.SetLabel(key, label)
}

// Edge adds a tie between nodes that the file's list should hold.
func (r *Reader) Edge(source, target string, kind store.Kind, weight Ranked, line int) {
	if source == "" || target == "" {
		r.Fail(line, message.New("edge-lacks-end", "the edge lacks a source or a target").Try("give the edge both ends, or delete it"))
	}
	r.Tie(r.endpoint(source, line), r.endpoint(target, line), kind, strings.TrimSpace(weight.Text), weight.Line)
}

// endpoint returns the node at an edge's end, and remembers it if the file has not listed it.
func (r *Reader) endpoint(id string, line int) store.Key {
	key := r.Ties.KeyString(id)
	if !r.roster.listed[key] && r.roster.unlisted[key].id == "" {
		r.roster.unlisted[key] = mention{id, line}
	}
	return key
}

func (r *Reader) checkRoster() {
	if len(r.roster.listed) == 0 || len(r.roster.unlisted) == 0 {
		return
	}
	first := slices.MinFunc(slices.Collect(maps.Values(r.roster.unlisted)), func(a, b mention) int { return cmp.Or(a.line-b.line, strings.Compare(a.id, b.id)) })
	r.Note(message.New("unlisted-nodes", "added %s that only the edges name, such as %s on line %d", wording.Count(len(r.roster.unlisted), "node", "nodes"), input.Quote(first.id), first.line))
}

// noteLookalikes warns of two ids that a person would take for the same name. Where
// a program is likely to have written them, only case counts.
func (r *Reader) noteLookalikes(g *store.Graph) {
	spelling := table.PlainSpelling
	if !r.TypedIDs {
		if !slices.Contains([]string{"gml", "graphml", "gexf", "json", "dot", "pajek", "adjlist"}, r.Format) {
			return
		}
		spelling = strings.ToLower
	}
	has := func(id string) bool { _, found := g.Lookup(id); return found }
	if one, other := table.Lookalikes(g.Nodes(), g.ID, has, spelling); one != "" {
		r.Note(message.New("lookalike-ids", "ids %s and %s differ only in case, spacing or punctuation, and were read as two nodes; if they are one, spell them alike", input.Quote(one), input.Quote(other)))
	}
}

// Listed reports whether the file's list of nodes holds key.
func (r *Reader) Listed(key store.Key) bool { return r.roster.listed[key] }
