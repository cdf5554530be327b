package people

import (
	"slices"
	"strings"
	"unicode"

	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/table"
)

// fillAttributes gathers the columns that have no role. Those of two tables that share a
// heading become one.
func (p *People) fillAttributes() {
	for _, t := range p.tables {
		earlier := p.Headings[:len(p.Headings):len(p.Headings)]
		for i, heading := range t.Headings {
			if t.Other[i] == nil {
				continue
			}
			column := slices.IndexFunc(earlier, func(other string) bool { return strings.EqualFold(other, heading) })
			if column < 0 {
				column, p.origins = len(p.Headings), append(p.origins, t.name)
				p.Headings, p.Other = append(p.Headings, heading), append(p.Other, make([]string, p.Graph.Nodes()))
			}
			for row, cell := range t.Other[i] {
				if cell != "" {
					p.Other[column][t.nodes[row]] = table.Tidy(cell)
				}
			}
		}
	}
	for column, heading := range p.Headings {
		p.makeUniform(heading, p.Other[column])
	}
}

// mostGroups bounds the values of a column that is taken to hold groups, not free text.
const mostGroups = 1000

// makeUniform gives the groups 7.0 and 7 one spelling, and warns of others that look alike.
func (p *People) makeUniform(heading string, values []string) {
	groups := map[string]bool{}
	var order []string
	for _, value := range values {
		if !groups[value] && value != "" {
			if groups[value], order = true, append(order, value); len(order) > mostGroups {
				return
			}
		}
	}
	for v, value := range values {
		if whole, ok := strings.CutSuffix(value, ".0"); ok && groups[whole] && table.IsDigits(whole) {
			values[v] = whole
		}
	}
	plain := func(value string) string { return table.WithoutZeros(table.PlainSpelling(value)) }
	one, other := table.Lookalikes(len(order), table.Row{Cells: order}.Cell, func(value string) bool { return groups[value] }, plain)
	if one != "" && len(order) <= max(len(values)/2, 12) {
		p.note(message.New("groups-spelt-apart", "%q and %q in column %q differ only in case, spacing, punctuation or leading zeros, and count as two groups",
			one, other, heading).Try("if they are one, spell them alike"))
	}
}

// noteUnusedRoles points out columns, such as "Cost (EUR)" or "opinion", that play no part
// in the model but look as if they were meant to.
func (p *People) noteUnusedRoles() {
	for place, role := range (&rows{NodeTable: &graph.NodeTable{}}).roles() {
		if role.name == "stubbornness" && (p.Stubbornness != nil || p.Susceptibility != nil) || p.gives(func(t *rows) bool { return t.roles()[place].given }) {
			continue
		}
		isSynonym := func(word string) bool { return slices.Contains(strings.Fields(role.synonyms), word) }
		for i, heading := range p.Headings {
			lower := strings.ToLower(heading)
			words := strings.FieldsFunc(lower, func(c rune) bool { return !unicode.IsLetter(c) })
			exported := lower == "opinion_before" || lower == "opinion_after" // by netsway itself
			class := lower == "value"                                         // in published networks; in a table, it has been turned down
			if exported || class || !strings.HasPrefix(lower, role.stem) && !slices.ContainsFunc(words, isSynonym) {
				continue
			}
			if strings.HasPrefix(lower, role.stem) || holdsNumbers(p.Other[i]) {
				p.note(message.New("unused-role", "%s: column %q plays no part in the model", p.origins[i], heading).
					Try("to use it, pass {column=%s=%s}", role.name, heading))
			}
		}
	}
}

func (p *People) gives(has func(*rows) bool) bool { return slices.ContainsFunc(p.tables, has) }

// holdsNumbers reports whether a column has numbers, and no word but inf.
func holdsNumbers(cells []string) bool {
	return slices.ContainsFunc(cells, table.IsNumber) && !slices.ContainsFunc(cells, table.IsWord)
}
