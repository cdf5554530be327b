package textgraph

import (
	"cmp"
	"encoding/binary"
	"slices"
	"strconv"
	"strings"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/network"
	"github.com/netsway/netsway/internal/read/table"
	"github.com/netsway/netsway/internal/store"
)

// jsonEdge waits for the nodes, which may come later and decide what its ends mean.
type jsonEdge struct {
	source, target, weight string
	line                   int
	kind                   store.Kind
}

// jsonQueue packs the waiting edges into less room than their text took.
type jsonQueue struct {
	blocks [][]byte
	line   int  // of the last edge
	trim   bool // yield the ends without padding
}

func (q *jsonQueue) push(e jsonEdge) {
	const blockSize = 1 << 16
	if len(q.blocks) == 0 || len(q.blocks[len(q.blocks)-1]) > blockSize-256 {
		q.blocks = append(q.blocks, make([]byte, 0, blockSize))
	}
	block := &q.blocks[len(q.blocks)-1]
	*block = binary.AppendUvarint(append(*block, byte(e.kind)), uint64(e.line-q.line))
	for _, text := range [...]string{e.source, e.target, e.weight} {
		*block = append(binary.AppendUvarint(*block, uint64(len(text))), text...)
	}
	q.line = e.line
}

func (q *jsonQueue) all(yield func(jsonEdge) bool) {
	var e jsonEdge
	for _, block := range q.blocks {
		copied, at := string(block), 0
		number := func() int {
			value, size := binary.Uvarint(block[at:])
			at += size
			return int(value)
		}
		text := func() string {
			length := number()
			at += length
			return copied[at-length : at]
		}
		for at < len(block) {
			e.kind = store.Kind(number())
			e.line += number()
			e.source, e.target, e.weight = text(), text(), text()
			if q.trim {
				e.source, e.target = strings.TrimSpace(e.source), strings.TrimSpace(e.target)
			}
			if !yield(e) {
				return
			}
		}
	}
}

// resolve hands the nodes and edges to the builder.
func (p *jsonParser) resolve() error {
	hasIDs := p.nameNodes()
	for _, node := range p.nodes {
		p.Describe(node.id, node.attributes)
		if err := p.Node(node.id, node.label, node.line); err != nil {
			return err
		}
	}
	p.edges.trim = !hasIDs && len(p.nodes) > 0 // as the names were
	positional := p.endsArePositions(hasIDs)
	for e := range p.edges.all {
		for _, end := range []*string{&e.source, &e.target} {
			if !positional || *end == "" {
				continue
			}
			position, err := strconv.Atoi(*end)
			if err != nil || position >= len(p.nodes) {
				return p.Refuse(e.line, message.New("node-out-of-range", "there is no node at position %.20s", *end).
					Try("count positions from 0, or give the nodes ids"))
			}
			*end = p.nodes[position].id
		}
		if err := p.Edge(e.source, e.target, e.kind, network.Ranked{Text: e.weight, Line: e.line}, e.line); err != nil {
			return err
		}
	}
	return nil
}

// nameNodes gives nodes that lack ids their names if all differ, or else their positions.
func (p *jsonParser) nameNodes() (hasIDs bool) {
	names := map[string]bool{}
	for i, node := range p.nodes {
		if p.kumu && node.id == "" { // a blueprint names an element by its label, and an export by _id
			node.id = node.label
			if own := slices.IndexFunc(node.attributes, func(a network.Attribute) bool { return a.Name == "_id" }); own >= 0 {
				node.id = node.attributes[own].Value
			}
			p.nodes[i].id = node.id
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
	for e := range p.edges.all {
		for _, end := range [...]string{e.source, e.target} {
			if end != "" && !table.IsDigits(end) {
				return false
			}
			position, _ := strconv.Atoi(end)
			inRange = inRange && position < len(p.nodes)
			listed = listed && p.Listed(p.Ties.KeyString(end))
		}
	}
	switch {
	case len(p.nodes) == 0 || listed && (hasIDs || p.quotedEnds || !inRange):
		return false
	case hasIDs && inRange:
		p.Note(message.New("ends-are-positions", "the edges' ends are not the nodes' ids, so they were read as positions in the list of nodes"))
	}
	return !hasIDs || inRange
}
