package stdio

import (
	"maps"
	"slices"

	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/nodetable"
	"github.com/netsway/netsway/internal/read/table"
)

// index says what the last column of a table of people is, if it is the labels of a data frame's rows.
type index string

const (
	noIndex   index = ""
	labels    index = "labels"    // named, or not whole numbers: someone set them
	integers  index = "integers"  // ids, or the positions that the rows once had
	positions index = "positions" // 0, 1, 2 and so on
)

// people is a client's table with a row for each person.
type people struct {
	frame
	index index
	roles map[string]string // the option column
}

// members says who is in a network.
type members struct {
	count int
	has   func(id string) bool
}

func (p people) headings() []string {
	return list.Map(p.frame, func(c cells) string { return c.heading })
}

// idColumn finds the ids, or returns −1. It takes the rows' positions only where no column could
// hold the ids, and asks before it takes a column that merely happens to fit.
func (p people) idColumn(network func() (members, error)) (int, error) {
	headings, last := p.headings(), len(p.frame)-1
	if heading := p.roles["id"]; heading != "" {
		if at := table.Find(headings, heading); at >= 0 {
			return at, nil
		}
		return 0, message.New("no-such-column", "{nodes} has no column %q", heading).Try("its columns are %q", headings)
	}
	if at := table.Find(headings, "id", "node id", "node"); at >= 0 {
		return at, nil
	}
	if p.index == labels {
		return last, nil
	}
	in, err := network()
	if err != nil {
		return 0, err
	}
	fitting := p.fitting(in)
	if fitting == nil {
		return -1, nil
	}
	at, indexFits := fitting[0], p.index != noIndex && slices.Contains(fitting, last)
	usual := at == 0 || at == table.Find(headings, "name", "record id", "respondent id", "respondent")
	if indexFits && len(fitting) == 1 || !indexFits && usual {
		return at, nil
	}
	var answers []message.Answer
	for _, at := range fitting {
		meaning := message.New("id-column", "the ids are in the column %q", headings[at])
		if indexFits && at == last {
			meaning = message.New("id-column", "the ids are the index")
		}
		answers = append(answers, message.Answer{Meaning: meaning, Options: []message.Mention{{Option: "column", Value: "id=" + headings[at]}}})
	}
	return 0, message.Questions{message.New("which-ids", "{nodes} has no column id, so it is unclear whom each row describes").Ask(answers...)}
}

// fitting lists the columns that could be the ids. Of two with the same cells it keeps the later.
func (p people) fitting(in members) (columns []int) {
	taken := slices.Concat(nodetable.Roles()[2:], slices.Collect(maps.Values(p.roles))) // a label may be the id too
	for at, c := range p.frame {
		ids, seen, found := c.all(), map[string]bool{}, 0
		for _, id := range ids {
			if !seen[id] && in.count > 0 && in.has(id) {
				found++
			}
			seen[id] = true
		}
		needed := (min(c.rows, in.count) + 1) / 2
		if p.index == positions && at == len(p.frame)-1 {
			needed = c.rows
		}
		if found >= max(needed, 1) && 10*len(seen) >= 9*c.rows && table.Find(taken, c.heading) < 0 {
			columns = append(slices.DeleteFunc(columns, func(other int) bool { return slices.Equal(p.frame[other].all(), ids) }), at)
		}
	}
	return columns
}

// withIDs returns the table with a column first, under the heading id, and without an index that holds no ids.
func (p people) withIDs(at int) frame {
	rest := slices.Clone(p.frame)
	if p.index != noIndex && at != len(rest)-1 && (p.index != labels || rest[len(rest)-1].heading == "index") {
		rest = rest[:len(rest)-1]
	}
	if at < 0 {
		return rest
	}
	ids := rest[at]
	if roles := maps.Clone(p.roles); roles != nil {
		delete(roles, "id")
		if table.Find(slices.Collect(maps.Values(roles)), ids.heading) >= 0 { // it plays a second role
			at = -1
		}
	}
	if ids.heading = "id"; at >= 0 {
		rest = slices.Delete(rest, at, at+1)
	}
	return slices.Insert(rest, 0, ids)
}

// nodeTable takes the ids from the first column, exactly as they are.
func (f frame) nodeTable(name string) (*graph.NodeTable, error) {
	t := &graph.NodeTable{Name: name, IDs: f[0].all()}
	for _, c := range f[1:] {
		t.Headings, t.Other = append(t.Headings, c.heading), append(t.Other, c.all())
	}
	if row := slices.Index(t.IDs, ""); row >= 0 {
		return nil, message.New("no-id", "row %d of %s has no id", row+1, name).Try("give every row an id")
	}
	return t, nil
}
