package survey

import (
	"slices"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/layout"
	"github.com/netsway/netsway/internal/read/table"
)

// tally counts a respondent's answers that are not blank.
type tally struct {
	named   int
	nobody  int // a code, "none", or a no on a roster
	refused int
}

func (t *tally) countNobody(cell string, blank bool) {
	switch {
	case layout.IsRefusal(cell):
		t.refused++
	case !blank:
		t.nobody++
	}
}

// settleSilence tells those who did not answer from those who named nobody. Someone did
// not answer if they have no row; or if they name nobody, and either refused, left the
// survey unfinished, or left all blank where the others say no in so many words.
func (a *answers) settleSilence() {
	a.reader.Surveyed = true
	spellsOut, marks := a.spellsOutNo(), slices.ContainsFunc(a.Rows, a.isFinished) // a mark means nothing if every row has it
	var silent []*person
	for _, p := range a.people {
		allBlank := p.tally == tally{}
		switch {
		case p.named > 0:
		case p.rows == nil || p.refused > 0 && p.nobody == 0 || allBlank && spellsOut || marks && !slices.ContainsFunc(p.rows, a.isFinished):
			a.reader.Unanswered = append(a.reader.Unanswered, p.id)
		case allBlank && a.Header != nil:
			silent = append(silent, p)
		}
	}
	if silent != nil {
		a.Note(message.New("blank-answers", "took %s with every name blank, such as %s on line %d, to have named nobody",
			wording.Count(len(silent), "respondent", "respondents"), input.Quote(silent[0].id), a.reader.LineOf[silent[0].id]).
			Try("if they did not answer, write \"no answer\" in place of a name"))
	}
}

// spellsOutNo reports whether those who answer leave no name blank, but write a code or a no.
func (a *answers) spellsOutNo() bool {
	says := false
	for _, p := range a.people {
		says = says || p.nobody > 0
		if a.Roster == nil && p.tally != (tally{}) && (a.Header == nil || p.named+p.nobody+p.refused < len(a.Names)*len(p.rows)) {
			return false
		}
	}
	return says
}

// isFinished is false for a response that Qualtrics or REDCap marks as broken off.
func (a *answers) isFinished(row table.Row) bool {
	finished, ok := table.ParseAnswer(row.Cell(a.Finished))
	return (finished || !ok) && row.Cell(a.Finished) != "Incomplete"
}
