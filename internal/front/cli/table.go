package cli

import (
	"io"
	"strings"

	"github.com/mattn/go-runewidth"
)

// textTable aligns columns by the room that text takes on a terminal, which
// text/tabwriter gets wrong for wide characters and accents.
type textTable struct {
	align string // a letter for each column: l for left, r for right
	rows  [][]string
}

// newTable starts a table. A column with nothing below its heading is left out.
func newTable(align string, headings ...string) *textTable {
	t := &textTable{align: align}
	t.add(headings...)
	return t
}

// add appends a row, which may stop short of the last column.
func (t *textTable) add(cells ...string) {
	row := make([]string, len(t.align))
	for i, cell := range cells {
		row[i] = harmless(cell)
	}
	t.rows = append(t.rows, row)
}

// printTable prints a table on standard output.
func (c *console) printTable(t *textTable) {
	lines := t.lines()
	if lines[0] == "" {
		lines = lines[1:]
	} else if coloured(c.out.to) {
		lines[0] = bold.apply(lines[0])
	}
	_, _ = io.WriteString(c.out, strings.Join(lines, "\n")+"\n") // c.out keeps the error
}

func (t *textTable) lines() []string {
	widths := make([]int, len(t.align))
	for _, row := range t.rows[1:] {
		for i, cell := range row {
			widths[i] = max(widths[i], displayWidth(cell))
		}
	}
	lines := make([]string, len(t.rows))
	for r, row := range t.rows {
		var cells []string
		for i, cell := range row {
			if widths[i] == 0 {
				continue
			}
			padding := strings.Repeat(" ", max(widths[i], displayWidth(t.rows[0][i]))-displayWidth(cell))
			if t.align[i] == 'r' {
				cells = append(cells, padding+cell)
			} else {
				cells = append(cells, cell+padding)
			}
		}
		lines[r] = strings.TrimRight(strings.Join(cells, "  "), " ")
	}
	return lines
}

// terminal counts characters of ambiguous width as narrow, so that output is the same in any locale.
var terminal = &runewidth.Condition{StrictEmojiNeutral: true}

func displayWidth(text string) int { return terminal.StringWidth(text) }

// shorten cuts text to at most the given columns, and marks the cut.
func shorten(text string, columns int) string { return terminal.Truncate(text, columns, "…") }
