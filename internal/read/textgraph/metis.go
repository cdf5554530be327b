package textgraph

import (
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/network"
	"github.com/netsway/netsway/internal/read/table"
	"github.com/netsway/netsway/internal/store"
)

// metisHeader is the line "n m [fmt [ncon]]".
type metisHeader struct {
	nodes, edges int
	lead         int // node sizes and weights that start each line
	weighted     bool
}

func parseMETISHeader(line string) (h metisHeader, ok bool) {
	header := input.Words{Rest: line}
	n, m, code, ncon := header.Next(), header.Next(), header.Next(), header.Next()
	if !table.IsDigits(n) || !table.IsDigits(m) || len(code) > 3 || strings.Trim(code, "01") != "" || header.Next() != "" {
		return h, false
	}
	h.nodes, _ = strconv.Atoi(n) // saturates
	h.edges, _ = strconv.Atoi(m)
	code = "000"[len(code):] + code
	h.weighted, h.lead = code[2] == '1', int(code[0]-'0')
	weights, err := strconv.Atoi(ncon)
	if code[1] == '1' {
		h.lead += max(weights, 1)
	}
	return h, ncon == "" || err == nil && weights >= 0 && weights < 1000
}

// metisEvidence is what the start of a file shows when taken for METIS.
type metisEvidence struct {
	lines, entries   int // lines leaves out trailing blanks
	mutual, oneSided int // among the nodes whose lines were seen
	widths           []int
}

// IsMETIS checks the header against the body, since a METIS file resembles an edge list.
func IsMETIS(start input.Start) bool {
	lines, whole, ext := input.LinesOf([]byte(start.Text)), start.Whole, start.Ext
	h, ok := parseMETISHeader(lines.NextFilled())
	if !ok {
		return false
	}
	seen, fits := h.examine(lines, whole)
	named := ext == ".graph" || ext == ".metis" || ext == ".chaco"
	ragged := len(seen.widths) > 2 || len(seen.widths) == 2 && slices.Max(seen.widths) > 4
	switch {
	case named && ragged:
		return true // if it is broken, the METIS reader says how
	case !fits || seen.oneSided > 0:
		return false
	case whole:
		return seen.entries == 2*h.edges && (seen.mutual > 0 || named) || ragged && seen.mutual > 2
	}
	return seen.mutual > 20 || ragged || named && seen.lines < h.nodes && h.edges > h.nodes/4 && seen.mutual > 0
}

// examine reads a bounded number of lines. They fit if all are lists of nodes 1 to n.
func (h metisHeader) examine(lines *input.Lines, whole bool) (seen metisEvidence, fits bool) {
	listed := map[[2]int]bool{}
	node, fits := 0, true
	for line := range lines.Content {
		node++
		cells := strings.Fields(line)
		if len(cells) == 0 {
			continue
		}
		seen.lines = node
		if !slices.Contains(seen.widths, len(cells)) {
			seen.widths = append(seen.widths, len(cells))
		}
		fits = fits && node <= h.nodes && len(cells) >= h.lead && (!h.weighted || (len(cells)-h.lead)%2 == 0)
		for i := h.lead; fits && i < len(cells); i++ {
			neighbour, err := strconv.Atoi(cells[i])
			fits = err == nil && neighbour >= 1 && neighbour <= h.nodes
			listed[[2]int{node, neighbour}] = true
			seen.entries++
			if h.weighted {
				i++
			}
		}
		if !fits && node > 100 {
			break
		}
	}
	for pair := range listed {
		if listed[[2]int{pair[1], pair[0]}] && pair[0] != pair[1] {
			seen.mutual++
		} else if (whole || pair[1] <= node) && pair[0] != pair[1] {
			seen.oneSided++
		}
	}
	return seen, fits
}

type metisParser struct {
	*network.Reader
	metisHeader
	entries, loops int
	balance        uint64 // Σ hash(u, v) − hash(v, u), which is 0 if each edge is listed at both ends
}

// ReadMETIS reads a METIS graph.
func ReadMETIS(r *network.Reader) {
	first := r.Lines.NextFilled()
	headerLine := r.Lines.Number
	h, ok := parseMETISHeader(first)
	if !ok {
		r.Malformed(headerLine, "expected a METIS header (nodes, edges, format), found %s", input.Quote(first))
	}
	r.NodeCount(strconv.Itoa(h.nodes), headerLine)
	p, node := &metisParser{Reader: r, metisHeader: h}, 0
	for line := range r.Lines.Content {
		if node++; node > h.nodes && line != "" {
			r.Malformed(r.Lines.Number, "the METIS header declares %d nodes, but there are more lines", h.nodes)
		}
		p.neighbours(store.Key(node), input.Words{Rest: line})
	}
	counted := p.entries == 2*h.edges || p.entries+p.loops == 2*h.edges
	switch {
	case node < h.nodes && !counted:
		r.Truncated(headerLine, "the METIS header declares %d nodes, but only %d have lines", h.nodes, node)
	case p.balance != 0:
		r.Fail(0, message.New("one-sided-edges", "some edges are listed at only one end, which METIS does not allow").Try(input.FormatHint))
	case !counted:
		r.Note(message.New("edge-count", "line %d declares %d edges, but the file has %d", headerLine, h.edges, (p.entries+p.loops)/2))
	}
	r.DeclareNumbered(h.nodes, headerLine)
}

func (p *metisParser) neighbours(u store.Key, list input.Words) {
	line, loops := p.Lines.Number, 0
	for range min(p.lead, len(list.Rest)) {
		list.Next()
	}
	for word := list.Next(); word != ""; word = list.Next() {
		v, weight := p.Numbered(word, p.nodes, line), ""
		if p.weighted {
			if weight = list.Next(); weight == "" {
				p.Malformed(line, "neighbour %d has no weight", v)
			}
		}
		p.entries++
		if u == v {
			p.loops++
			if loops++; loops%2 == 0 { // a loop listed at both its ends counts once
				continue
			}
		}
		p.balance += pairHash(u, v) - pairHash(v, u)
		p.Tie(u, v, store.Edge, weight, line)
	}
}

func pairHash(u, v store.Key) uint64 {
	hi, lo := bits.Mul64(uint64(u)<<32|uint64(v), 0x9e3779b97f4a7c15)
	return hi ^ lo
}
