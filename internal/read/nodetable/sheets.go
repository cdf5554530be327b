package nodetable

import (
	"context"
	"slices"

	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/table"
	"github.com/netsway/netsway/internal/store"
)

// PeopleSheet returns the one of a workbook's other sheets that has a row
// for each of the network's people, and is mostly of them. Kumu saves such a sheet, for one.
func PeopleSheet(ctx context.Context, path string, g *graph.Graph, others []string) (people *graph.NodeTable) {
	for _, name := range others {
		t, err := Load(ctx, path+":"+name, Options{})
		if err != nil || len(t.Rows) < g.Nodes() || len(t.Rows) > 2*g.Nodes() {
			continue
		}
		for _, heading := range idCandidates(t) {
			s := readRows(t.View(), Options{Columns: map[string]string{"id": heading}})
			if s.Failed() || !listsEveryone(s.people.IDs, g) {
				continue
			}
			if people != nil {
				return nil
			}
			people = s.people
			people.FromNetwork, people.Name = true, path+":"+name
			break
		}
	}
	return people
}

// aboutNodes restates a question on the parts of a file for the node table, whose part follows a colon.
func aboutNodes(err error, path string) error {
	for _, question := range message.Asked(err) {
		for _, answer := range question.Answers {
			if option := &answer.Options[0]; option.Option == "part" {
				*option = message.Mention{Option: "nodes", Value: path + ":" + option.Value}
			}
		}
	}
	return err
}

// idCandidates lists the first few headings above a different cell in every row.
func idCandidates(t *table.Table) (headings []string) {
	for column, heading := range t.Header {
		if heading != "" && len(headings) < 5 && table.IsDistinctColumn(t.Rows, column) {
			headings = append(headings, heading)
		}
	}
	return headings
}

// askID never falls back on the order of the rows, nor on the first column.
func askID(t *table.Table) error {
	question := message.New("no-id-column", "the node table has no column id").
		Try("name the column of ids with {column=id=HEADING}; the columns are %s", input.List(t.Header))
	var answers []message.Answer
	for _, heading := range idCandidates(t) {
		if len(t.Rows) > 0 && !slices.Contains(Roles()[2:], table.Fold(heading)) {
			meaning := message.New("id-column", "the ids are in %s, such as %s", input.Quote(heading), input.Quote(t.Rows[0].Cell(t.Column(heading))))
			answers = append(answers, input.Answer(meaning, "column", "id="+heading))
		}
	}
	if answers == nil {
		return t.Refuse(0, question)
	}
	return t.Ask(question, answers...)
}

// listsEveryone takes ids that all differ.
func listsEveryone(ids []string, g *graph.Graph) bool {
	return len(slices.DeleteFunc(slices.Clone(ids), func(id string) bool { _, found := store.Of(g).Lookup(id); return !found })) == g.Nodes()
}
