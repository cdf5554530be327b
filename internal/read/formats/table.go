package formats

import (
	"slices"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/edgelist"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/layout"
	"github.com/netsway/netsway/internal/read/matrix"
	"github.com/netsway/netsway/internal/read/network"
	"github.com/netsway/netsway/internal/read/survey"
	"github.com/netsway/netsway/internal/read/table"
)

// Limits on the work that questions cause.
const (
	mostQuestions = 10
	countedCells  = 5_000_000 // in a table that is read once more for each answer
)

// readTable reads whatever comes in rows and cells: edge lists and tables, matrices and
// surveys, as text or from any other kind of file.
func readTable(r *network.Reader) error {
	if r.Options.Names != "" && (r.Format == "" || r.Format == "csv") {
		r.Format = "nominations"
	}
	given := []string{r.Options.SourceColumn, r.Options.TargetColumn}
	if r.Options.Within != network.NoGroups {
		given = append(given, r.Options.Within)
	}
	t, err := table.Open(r.File, table.Options{
		Known:     slices.Concat(table.SourceNames(), table.TargetNames(), table.WeightNames(), given),
		Separator: r.Options.Separator, Decimal: r.Options.Decimal, Ragged: r.Format == "nominations" || r.Format == "adjlist",
	})
	if err != nil {
		return err
	}

	options := r.Options
	options.Format, options.Unweighted = r.Format, r.Ties.Unweighted
	return readRows(r, t, options, true)
}

// readRows settles the layout, giving each question its first answer, and carries it out.
// If asking, it records the questions, with what each answer leads to.
func readRows(r *network.Reader, t *table.Table, options network.Options, asking bool) error {
	var questions message.Questions
	l, rows, err := layout.Choose(t, r.Kind, options)
	for message.Asked(err) != nil && len(questions) < mostQuestions {
		question := message.Asked(err)[0]
		if slices.ContainsFunc(questions, func(old *message.Message) bool { return old.Error() == question.Error() }) {
			break
		} else if asking && t.Whole && len(t.Rows)*table.UsualWidth(t.Rows) <= countedCells {
			question = tryAnswers(r.File, t, options, question)
		}
		questions, options = append(questions, question), options.With(question.Answers[0].Options)
		l, rows, err = layout.Choose(t, r.Kind, options)
	}
	preview := r.Preview
	*r = *network.NewReader(r.File, options)
	r.Preview, r.Questions, r.Codebook, r.IsTable = preview, questions, t.Codebook, true
	for _, note := range rows.Notes() {
		r.Note(note)
	}
	if rows.Log = &r.Log; preview != nil {
		preview.Table, rows.Whole = rows.View(), true
	}
	if l != nil && preview != nil {
		preview.Use = l.Use
	}
	if err != nil {
		return err
	}
	r.Ties.Default, r.TwoSets, r.Within, r.Coded, r.Missing = l.Default, l.TwoSets, l.Within, l.Coded, l.Codes
	r.WeightSeen = l.Weight >= 0 && !slices.ContainsFunc(rows.Rows, func(row table.Row) bool { return table.IsDict(row.Cell(2)) })
	map[layout.Kind]func(*network.Reader, *layout.Layout, *table.Table){
		layout.Ties: edgelist.Read, layout.Survey: survey.Read, layout.Matrix: matrix.Read, layout.Neighbours: edgelist.ReadAdjacencyList,
	}[l.Kind](r, l, rows)
	return r.Failure()
}

// tryAnswers counts each answer on the table that is held. It drops one by which the table
// cannot be read, unless that holds for all.
func tryAnswers(file *input.File, t *table.Table, options network.Options, question *message.Message) *message.Message {
	readable := slices.DeleteFunc(counted(question, func(answer []message.Mention) *network.Result {
		trial := *file
		trial.Log = input.Log{Name: file.Name}
		r := network.NewReader(&trial, options)
		r.Stop(readRows(r, t, options.With(answer), false))
		result, _ := r.Finish() // or else nil
		return result
	}).Answers, func(answer message.Answer) bool { return answer.People == 0 })
	if len(readable) == 0 {
		return question
	}
	return question.Ask(readable...)
}
