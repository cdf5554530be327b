package survey

import (
	"regexp"
	"slices"
	"strings"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/layout"
	"github.com/netsway/netsway/internal/read/network"
	"github.com/netsway/netsway/internal/read/table"
	"github.com/netsway/netsway/internal/store"
)

// adjlistBanner matches the command and the time that networkx writes above an adjacency list.
var adjlistBanner = regexp.MustCompile(`^#[^\r\n]*[\r\n]+# GMT \w{3} \w{3} `)

// IsAdjacencyList goes by the extension, or networkx's opening comments.
func IsAdjacencyList(start input.Start) bool {
	return start.Ext == ".adjlist" || adjlistBanner.MatchString(start.Text[:min(len(start.Text), 4096)])
}

// ReadAdjacencyList reads rows that are a node and then its neighbours. They are laid out
// as a survey's are, but may be many, so they stream.
func ReadAdjacencyList(r *network.Reader, l *layout.Layout, t *table.Table) {
	r.Format, r.Within = "adjlist", ""
	ids := t.IDs(l.Source, l.Source+1)
	for row := range t.All {
		own := ids.Clean(strings.TrimSuffix(row.Cell(l.Source), ":"), row.Line)
		if slices.ContainsFunc(row.Cells, func(cell string) bool { return strings.HasPrefix(cell, "{") }) {
			r.Fail(row.Line, message.New("multiline-adjacency-list", "is networkx's multiline adjacency list, which cannot be read").
				Try("save the network with write_edgelist or write_graphml"))
		} else if own == "" {
			r.Fail(row.Line, noRespondent(t.ColumnName(l.Source)))
		}
		u := r.Ties.KeyString(own)
		r.Ties.Declare(u)
		for column, cell := range l.NameCells(row) {
			if id := ids.Clean(cell, row.Line); id != "" && !l.IsNameCode(column, cell) {
				r.Ties.Add(u, r.Ties.KeyString(id), store.Undeclared)
			}
		}
	}
}
