package cli

import (
	"io"
	"slices"
	"strings"

	"github.com/mattn/go-runewidth"

	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/show/digest"
)

// printTable prints a table on standard output.
func (c *console) printTable(t digest.Table) {
	lines := linesOf(t)
	if lines[0] == "" {
		lines = lines[1:]
	} else if coloured(c.out.to) {
		lines[0] = bold.Styled(lines[0])
	}
	_, _ = io.WriteString(c.out, strings.Join(lines, "\n")+"\n") // c.out keeps the error
}

// linesOf leaves out the columns with nothing below their heading. It aligns the others by the room that text
// takes on a terminal, which text/tabwriter gets wrong for wide characters and accents.
func linesOf(t digest.Table) []string {
	t = t.Trimmed()
	rows := slices.Concat([][]string{list.Map(t.Columns, func(c digest.Column) string { return c.Name })}, t.Rows)
	widths := make([]int, len(t.Columns))
	for r := range rows {
		rows[r] = list.Map(rows[r], harmless)
		for i, cell := range rows[r] {
			widths[i] = max(widths[i], displayWidth(cell))
		}
	}
	return list.Map(rows, func(row []string) string {
		for i, cell := range row {
			if row[i] = terminal.FillRight(cell, widths[i]); t.Columns[i].Numeric {
				row[i] = terminal.FillLeft(cell, widths[i])
			}
		}
		return strings.TrimRight(strings.Join(row, "  "), " ")
	})
}

// terminal counts characters of ambiguous width as narrow, so that output is the same in any locale.
var terminal = &runewidth.Condition{StrictEmojiNeutral: true}

func displayWidth(text string) int { return terminal.StringWidth(text) }

// shorten cuts text to at most the given columns, and marks the cut.
func shorten(text string, columns int) string { return terminal.Truncate(text, columns, "…") }
