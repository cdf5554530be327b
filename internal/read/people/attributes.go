package people

import (
	"slices"
	"strings"
	"unicode"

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
	if len(order) > max(len(values)/2, 12) {
		return
	}
	spelt := map[string]string{}
	for _, value := range order {
		plain := table.WithoutZeros(table.PlainSpelling(value))
		if other, found := spelt[plain]; found && value != other+".0" && other != value+".0" {
			p.note(message.New("groups-spelt-apart", "%q and %q in column %q differ only in case, spacing, punctuation or leading zeros, and count as two groups",
				other, value, heading).Try("if they are one, spell them alike"))
			return
		}
		spelt[plain] = value
	}
}

// noteUnusedRoles points out columns, such as "Cost (EUR)" or "opinion", that play no part
// in the model but look as if they were meant to.
func (p *People) noteUnusedRoles() {
	for _, role := range []struct {
		name, stem string
		synonyms   string // which count only above numbers
		given      bool
	}{
		{"value", "value", "", p.Value != nil},
		{"cost", "cost", "price fee wage incentive", p.Cost != nil},
		{"stubbornness", "stubb", "firmness conviction resistance", p.Stubbornness != nil || p.Susceptibility != nil},
		{"innate", "innate", "opinion opinions view attitude belief stance leaning", p.Innate != nil},
		{"eligible", "elig", "", p.Eligible != nil},
		{"opponent", "oppon", "", p.gives(func(t *rows) bool { return t.Opponent != nil || t.OpponentChance != nil })},
		{"ours", "ours", "", p.gives(func(t *rows) bool { return t.Ours != nil })},
		{"accepts", "accepts", "accept acceptance", p.gives(func(t *rows) bool { return t.Accepts != nil })},
		{"susceptibility", "susceptib", "", p.gives(func(t *rows) bool { return t.Susceptibility != nil })},
	} {
		if role.given {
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
