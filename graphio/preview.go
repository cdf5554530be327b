package graphio

import (
	"context"

	"github.com/netsway/netsway/internal/read/formats"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/nodetable"
	"github.com/netsway/netsway/internal/read/table"
)

// Preview is the top of a table, and what its columns were taken for.
type Preview struct {
	Format  string // one of [Formats]; "" for a node table, or for text that could not be read
	Columns []PreviewColumn
	Rows    [][]string // the first under the header, with a cell for each of the Columns

	Groups int // in which ids start again, or 0
	// Questions are those that the top of the file raises. The rest shows their first answers.
	Questions Questions

	Parts []string // the sheets, members or matrices that [Options.Part] can choose
	Part  string   // the one that is read

	// Of a graph file: the attributes of its nodes, those of its ties that hold numbers, and
	// which of the latter is the weight.
	NodeAttributes, TieAttributes []string
	Weight                        string
}

// PreviewColumn is one column of a [Preview].
type PreviewColumn struct {
	Heading  string // "" if the table has no header
	Question string // the text that a survey tool put under the heading, if any

	Name string // by which an option names the column: its heading, or its number if that will not do
	// Use is "" for a column that is passed over, and for every column of a matrix. In a
	// survey it is "respondent", "names", "roster", "group" or "attribute"; in a table of
	// ties, "source", "target", "weight", "direction" or "group"; and in a node table, one
	// of [NodeColumns] or "attribute".
	Use string
}

// PreviewFile shows up to the given number of rows as [ReadFile] would take them, judging by
// the first thousand. It succeeds even if ReadFile would refuse the table's columns or
// cells, so that a user can be asked about them. A file that is no table has only a Format.
func PreviewFile(ctx context.Context, path string, opts Options, rows int) (*Preview, error) {
	seen, err := formats.Preview(func(o input.Options) *input.File { return input.Open(ctx, path, o) }, opts.internal())
	if err != nil {
		return nil, public(err)
	}
	p := newPreview(seen.Table, rows, seen.Use)
	p.Format, p.Groups, p.Questions = seen.Format, seen.Groups, seen.Questions
	if seen.Table == nil && seen.Nodes != nil {
		p.NodeAttributes = seen.Nodes.Headings
	}
	p.TieAttributes, p.Weight, p.Parts, p.Part = seen.TieAttributes, seen.Weight, seen.Parts, seen.Part
	return p, nil
}

// PreviewNodes is [PreviewFile] for a node table.
func PreviewNodes(ctx context.Context, path string, opts NodeOptions, rows int) (*Preview, error) {
	t, err := nodetable.Load(ctx, path, opts.internal())
	if err != nil {
		return nil, public(err)
	}
	uses := table.Row{Cells: nodetable.Uses(t, opts.internal())}
	return newPreview(t, rows, uses.Cell), nil
}

func newPreview(t *table.Table, rows int, use func(column int) string) *Preview {
	p := &Preview{}
	if t == nil {
		return p
	}
	shown, width := t.Rows[:max(0, min(len(t.Rows), rows))], len(t.Header)
	for _, row := range shown {
		width = max(width, row.Width())
	}
	for column := range width {
		p.Columns = append(p.Columns, PreviewColumn{t.Heading(column), table.Row{Cells: t.Questions}.Cell(column), t.Reference(column), use(column)})
	}
	for _, row := range shown {
		cells := make([]string, width)
		copy(cells, row.Cells)
		p.Rows = append(p.Rows, cells)
	}
	return p
}
