package textgraph

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/network"
	"github.com/netsway/netsway/internal/read/table"
	"github.com/netsway/netsway/internal/store"
)

// jsonEdge waits for the nodes, which may come later and decide what its ends mean.
type jsonEdge struct {
	weight         string
	line           int
	source, target int32 // in jsonParser.ends
	kind           store.Kind
}

func (p *jsonParser) place(end string) int32 {
	place, seen := p.places[end]
	if !seen {
		place = int32(len(p.ends))
		p.places[end], p.ends = place, append(p.ends, end)
	}
	return place
}

// resolve hands the nodes and edges to the builder.
func (p *jsonParser) resolve() {
	hasIDs := p.nameNodes()
	for _, node := range p.nodes {
		p.Node(node.id, "", node.attributes, node.line)
	}
	for i := 0; i < len(p.ends) && !hasIDs && len(p.nodes) > 0; i++ { // as the names were
		p.ends[i] = strings.TrimSpace(p.ends[i])
	}
	positional := p.endsArePositions(hasIDs)
	id := func(end string, line int) string {
		if !positional || end == "" {
			return end
		} else if position, err := strconv.Atoi(end); err == nil && position < len(p.nodes) {
			return p.nodes[position].id
		}
		p.Fail(line, message.New("node-out-of-range", "there is no node at position %.20s", end).Try("count positions from 0, or give the nodes ids"))
		return end
	}
	for _, e := range p.edges {
		p.Edge(id(p.ends[e.source], e.line), id(p.ends[e.target], e.line), e.kind, network.Ranked{Text: e.weight, Line: e.line}, e.line)
	}
}

// nameNodes gives nodes that lack ids their names if all differ, or else their positions.
func (p *jsonParser) nameNodes() (hasIDs bool) {
	names := map[string]bool{}
	for i, node := range p.nodes {
		if p.kumu && node.id == "" { // a blueprint names an element by its label, and an export by _id
			var best network.Ranked
			for _, a := range node.attributes {
				best.Offer(a.Value, network.LabelRank(a.Name)+map[string]int{"_id": 4}[a.Name], node.line)
			}
			node.id, p.nodes[i].id = best.Text, best.Text
		}
		hasIDs = hasIDs || node.id != ""
		if node.id == "" && node.name != "" {
			names[node.name] = true
		}
	}
	for i := range p.nodes {
		if node := &p.nodes[i]; hasIDs || len(names) == len(p.nodes) || p.quotedEnds && len(names) > 0 {
			node.id = cmp.Or(node.id, node.name)
		} else {
			node.id = strconv.Itoa(i)
		}
	}
	return hasIDs
}

func (p *jsonParser) endsArePositions(hasIDs bool) bool {
	listed, inRange := true, true
	for _, end := range p.ends {
		if end != "" && !table.IsDigits(end) {
			return false
		}
		position, _ := strconv.Atoi(end)
		inRange = inRange && position < len(p.nodes)
		listed = listed && p.Listed(p.Ties.KeyString(end))
	}
	switch {
	case len(p.nodes) == 0 || listed && (hasIDs || p.quotedEnds || !inRange):
		return false
	case hasIDs && inRange:
		p.Note(message.New("ends-are-positions", "the edges' ends are not the nodes' ids, so they were read as positions in the list of nodes"))
	}
	return !hasIDs || inRange
}
