package survey

import (
	"slices"

	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/table"
)

// mostBlankCells limits the table of people, beyond eight cells for each in the file.
const mostBlankCells = 5_000_000

// peopleTable has a row for everyone, with what their own rows say of them, and their group.
func (a *answers) peopleTable() *graph.NodeTable {
	t := &graph.NodeTable{Name: a.Name}
	groups := map[string]bool{}
	for _, p := range a.people {
		t.IDs, t.Lines, groups[p.group] = append(t.IDs, p.id), append(t.Lines, p.line), true
	}
	if a.Group >= 0 {
		a.reader.Groups = len(groups)
	}
	room := mostBlankCells
	for _, row := range a.Rows {
		room += 8 * len(row.Cells)
	}
	for column := range max(len(a.Header), a.Group+1) {
		if column != a.Group && (!slices.Contains(a.Attributes, column) || table.IsEmptyColumn(a.Rows, column)) {
			continue
		}
		if room -= len(a.people); room < 0 && column != a.Group {
			a.Note(message.New("rare-attributes", "left out %s and those after it, which would be over the limit of %d blank cells", a.ColumnName(column), mostBlankCells))
			continue
		}
		heading, cells := a.Text(a.Heading(column)), make([]string, len(a.people))
		for i, p := range a.people {
			if column == a.Group {
				heading, cells[i] = a.reader.Within, p.group
			} else if first := slices.IndexFunc(p.rows, func(row table.Row) bool { return row.Cell(column) != "" }); first >= 0 {
				cells[i] = a.Text(p.rows[first].Cell(column))
			}
		}
		t.Headings, t.Other = append(t.Headings, heading), append(t.Other, cells)
	}
	return t
}
