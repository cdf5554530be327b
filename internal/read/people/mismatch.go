package people

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/runes"
	"golang.org/x/text/unicode/norm"

	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/read/table"
)

// noteMismatch says which rows have no node and which nodes no row, and why if it can be seen.
// It refuses a table that would describe each person as another.
func (p *People) noteMismatch(t *rows) error {
	if len(t.added) > 0 {
		p.note(message.New("rows-without-nodes", "%s has %s not in the network, such as %q; they are kept, without ties",
			t.name, wording.Count(len(t.added), "person who is", "people who are"), t.IDs[t.added[0]]))
	}
	roles, defaults := t.defaults()
	lacking, absent := p.lacking(t, roles)
	// It is usual for a table to list only a few labels, or only the opponent's people.
	if len(lacking) == 0 || roles == nil && len(t.added) == 0 && (len(t.Headings) == 0 || t.FromNetwork) {
		return nil
	}
	if shifted := t.offByOne(absent); shifted != nil {
		return shifted
	}
	effect := ""
	if roles != nil {
		effect = "; they take the defaults: " + strings.Join(defaults, ", ")
	}
	p.note(message.New("nodes-without-rows", "%s has no row for %s, such as %q%s",
		t.name, wording.Count(len(lacking), "node", "nodes"), absent[0], effect))
	// So is one of a few stubborn people. Otherwise a default is a guess.
	few := len(t.added) == 0 && 2*len(lacking) > p.Graph.Nodes() && t.Value == nil && t.Cost == nil && t.Eligible == nil
	if roles != nil && !few {
		p.Unlisted = distinct(append(p.Unlisted, lacking...))
	}
	if cause := t.cause(absent); cause != nil {
		p.note(cause)
	}
	return nil
}

// lacking returns the nodes that have no row in t, nor in another table with all its roles.
func (p *People) lacking(t *rows, roles []string) (nodes []int, ids []string) {
	listed := make([]bool, p.Graph.Nodes())
	for _, other := range p.tables {
		theirs, _ := other.defaults()
		covers := other == t || roles != nil && !slices.ContainsFunc(roles, func(role string) bool { return !slices.Contains(theirs, role) })
		for row, v := range other.nodes {
			listed[v] = listed[v] || covers && !other.isPlaceholder(row)
		}
		for _, row := range other.added { // with no roles, another table's extra people are that table's news
			listed[other.nodes[row]] = listed[other.nodes[row]] || roles == nil
		}
	}
	for v, has := range listed {
		if !has {
			nodes, ids = append(nodes, v), append(ids, p.Graph.ID(v))
		}
	}
	return nodes, ids
}

// nothingMatches is the error for a table that has none of the network's ids.
func (t *rows) nothingMatches(g *graph.Graph) error {
	_, everyone := (&People{Graph: g}).lacking(t, nil)
	if cause := t.cause(everyone); cause != nil {
		return message.New("no-id-matches", "no id in %s is in the network: %w", t.name, cause)
	}
	return message.New("no-id-matches", "no id in %s is in the network: the table has ids such as %q, the network such as %q", t.name, t.IDs[0], g.ID(0)).
		Try("spell ids alike in both files, or name the right column with {column=id=HEADING}")
}

// cause explains, if it can, why some rows have no node while some nodes have no row.
func (t *rows) cause(lacking []string) *message.Message {
	if len(t.added) == 0 {
		return nil
	}
	for _, slip := range []struct {
		what  string
		plain func(string) string
	}{
		{"case, accents, spacing or punctuation", func(id string) string {
			return table.Fold(runes.Remove(runes.In(unicode.Mn)).String(norm.NFKD.String(id)))
		}},
		{"the order of their words", sortedWords},
		{"what stands before the number", func(id string) string { return table.WithoutZeros(strings.TrimLeftFunc(id, isNotDigit)) }},
	} {
		spelt := make(map[string]string, len(lacking))
		for _, id := range lacking {
			spelt[slip.plain(id)] = id
		}
		delete(spelt, "")
		pairs := slices.DeleteFunc(slices.Clone(t.added), func(row int) bool { return spelt[slip.plain(t.IDs[row])] == "" })
		if len(pairs) == 0 {
			continue
		}
		id, likewise := t.IDs[pairs[0]], ""
		if len(pairs) > 1 {
			likewise = " (likewise " + wording.Count(len(pairs)-1, "other pair", "other pairs") + ")"
		}
		return message.New("ids-spelt-apart", "%q in %s and %q in the network differ only in %s, and count as two people%s",
			id, t.name, spelt[slip.plain(id)], slip.what, likewise).Try("if they are one, spell them alike in both files")
	}
	return nil
}

// offByOne recognises files that number the same people from 0 and from 1.
func (t *rows) offByOne(absent []string) *message.Message {
	extra := table.Row{Cells: t.IDs}.Pick(t.added)
	tableTop, lackingTop, first := highest(t.IDs), highest(absent), 0
	switch {
	case tableTop < 1:
		return nil
	case slices.Contains(extra, "0") && lackingTop == tableTop+1:
	case slices.Contains(absent, "0") && slices.Contains(extra, strconv.Itoa(tableTop)) && lackingTop < tableTop && slices.Contains(t.IDs, "1"):
		first = 1
	default:
		return nil
	}
	return message.New("numbered-apart", "%s seems to number people from %d and the network from %d, so that each row would describe the wrong person, and node %q has no row",
		t.name, first, 1-first, absent[0]).Try("number them alike in both files or, if they are, add the missing rows")
}

// highest is −1 unless the ids are all numbers.
func highest(ids []string) (top int) {
	for _, id := range ids {
		number, err := strconv.Atoi(id)
		if err != nil {
			return -1
		}
		top = max(top, number)
	}
	return top
}

func isNotDigit(c rune) bool { return !unicode.IsDigit(c) }

// sortedWords makes "Lee, Ann" and "Ann Lee" alike.
func sortedWords(id string) string {
	words := strings.FieldsFunc(strings.ToLower(id), func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) })
	if !strings.ContainsFunc(id, unicode.IsLetter) {
		return "" // 1/2 is not 2/1
	}
	slices.Sort(words)
	return strings.Join(words, " ")
}
