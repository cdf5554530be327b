package layout

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/network"
	"github.com/netsway/netsway/internal/read/table"
)

// doubtRows is how many rows are looked at before a table is asked about or refused.
const doubtRows = 100_000

// The layout depends on more rows than the sample has, or on all of them.
var (
	errMoreRows = errors.New("more rows are needed")
	errAllRows  = errors.New("the whole table is needed")
)

// Choose returns the table's layout, or else a refusal or the first question that it raises.
// In each case it also returns the rows to read, without the header and all else that is no
// data. Their notes are their own, and t may be given to Choose again until they are read.
func Choose(t *table.Table, kind input.Kind, options network.Options) (*Layout, *table.Table, error) {
	for held := doubtRows; ; {
		s := &sheet{Table: t.View(), kind: kind, options: options, group: -1, missing: table.ParseMissing(options.Missing)}
		s.short = !t.Whole && len(t.Rows) < doubtRows
		l := s.choose()
		if errors.Is(s.Failure(), errAllRows) {
			held = math.MaxInt
		}
		if !s.Failed() || t.Whole || len(t.Rows) >= held {
			return l, s.Table, s.Failure()
		} else if t.Hold(held); t.Failed() {
			return nil, s.Table, t.Failure()
		}
	}
}

// sheet is a table under judgement.
type sheet struct {
	*table.Table
	kind    input.Kind
	options network.Options
	missing table.MissingCodes
	known   []string // further headings that mark the header

	short    bool // more rows could be looked at before a doubt is raised
	preamble Preamble
	left     int // the first column in use
	guessed  int // the header's line, if nothing in it is familiar
	profiles map[int]*profile
	joined   map[int][]int
	settled  map[int]bool // the columns that an option has given a part, or denied one

	// The columns that the options give, or −1.
	source, target, weight, group int
	names                         []int
}

// candidate is one way to read the table.
type candidate struct {
	*Layout
	doubt *message.Message // why it cannot be taken unasked, or nil
}

// choose stops the sheet with the first refusal or question. It is nil if that leaves no layout.
func (s *sheet) choose() *Layout {
	s.readPreamble()
	s.preamble.Bipartite = s.preamble.Bipartite || s.options.Format == "two-mode"
	s.bringNamesForward()
	s.findHeader()
	if s.dropRemarks(); len(s.Rows) == 0 && s.Whole {
		s.Stop(s.Empty("has no rows of nodes or ties"))
	}
	s.dropTotals()
	if s.applyOptions(); s.Failed() {
		return nil
	}
	l := s.survivor(s.candidates())
	if l == nil {
		return nil
	}
	l.Group, l.Preamble = s.group, s.preamble
	s.giveCodes(l)
	switch l.Kind {
	case Ties:
		s.completeTies(l)
	case Survey:
		s.completeSurvey(l)
	case Matrix:
		s.completeMatrix(l)
	case Neighbours:
	}
	if l.Joined = s.joined; l.Group >= 0 {
		l.Within = cmp.Or(s.headingOf(l.Group), "group")
	}
	return l
}

// candidates returns the layouts that the options allow, less those that the evidence rules out.
func (s *sheet) candidates() []candidate {
	switch format := s.options.Format; {
	case format == "matrix":
		return []candidate{{Layout: s.matrix().Layout}}
	case format == "adjlist":
		return []candidate{s.neighbours(Neighbours)}
	case format == "nominations" || s.names != nil:
		surveys, _ := s.surveys()
		return surveys
	case format != "" || s.preamble.DeclaresEdges() || s.target >= 0 || s.options.WeightColumn != "":
		return s.tablesOfTies()
	}
	matrix := s.matrix()
	if s.source < 0 && matrix.namesMatch() {
		return []candidate{{Layout: matrix.Layout}}
	}
	if named := s.namedTies(); named != nil {
		return named
	}
	surveys, sure := s.surveys()
	if s.source < 0 && (!sure || s.Heading(surveys[0].Source) == "" && matrix.entries().words == 0) && matrix.isLikely() {
		return []candidate{{matrix.Layout, matrix.doubt()}}
	} else if sure {
		return surveys
	}
	ties := s.tablesOfTies()
	if len(ties) > 0 && ties[0].doubt == nil {
		return append(ties, surveys...)
	}
	return slices.Concat(s.memberships(), surveys, ties)
}

// survivor returns the only candidate if nothing speaks against it, and otherwise asks.
func (s *sheet) survivor(candidates []candidate) *Layout {
	const otherwise = "name the columns with {source-column}, and {target-column} or {names}; a table of people goes with {nodes}, beside its network"
	answers := list.Map(candidates, func(c candidate) message.Answer { return s.answerFor(c.Layout) })
	switch {
	case len(candidates) == 0 && s.Header == nil:
		s.Fail(0, message.New("no-ties", "has no columns that name the same people").Try(otherwise))
	case len(candidates) == 0:
		s.Fail(0, message.New("no-ties", "does not seem to be a network: none of its columns, %s, names the same people as another", input.List(s.Header)).Try(otherwise))
	case candidates[0].doubt != nil && (!s.preamble.Bipartite || candidates[0].doubt.Code == "binary"):
		s.ask(message.New("layout", "it is unclear where the ties are, if this is a network: %w", candidates[0].doubt).Try(otherwise), answers...)
	case len(candidates) > 1:
		s.ask(message.New("layout", "it is unclear which columns hold the ties").Try(otherwise), answers...)
	default:
		return candidates[0].Layout
	}
	return nil
}

func (s *sheet) ask(question *message.Message, answers ...message.Answer) {
	if len(answers) > mostAnswers+1 {
		answers = slices.Delete(answers, mostAnswers, len(answers)-1)
	}
	s.Stop(message.Questions{question.Ask(answers...)})
}

// needWhole stops the sheet unless it holds every row, and reports whether it does.
func (s *sheet) needWhole() bool {
	if !s.Whole {
		s.Stop(errAllRows)
	}
	return s.Whole
}

// answerFor words a candidate, with the options that choose it.
func (s *sheet) answerFor(l *Layout) message.Answer {
	switch {
	case l.Kind == Matrix:
		return input.Answer(message.New("matrix", "it ties people to clubs or events, which are all nodes"), "format", "matrix")
	case l.Kind == Neighbours:
		return input.Answer(message.New("neighbours", "each row is a node and its neighbours"), "format", "adjlist")
	case l.Kind == Survey && l.Names == nil:
		return input.Answer(message.New("survey", "each row is a respondent and those they named"), "format", "nominations", "source-column", s.referenceTo(l, l.Source))
	case l.Kind == Survey:
		return input.Answer(message.New("survey", "each row is a person, in %s, with their ties in %s", s.describe(l.parts(l.Source)), s.describe(l.Names)),
			"source-column", s.referenceTo(l, l.Source), "names", s.references(l.Names))
	}
	return input.Answer(message.New("ties", "each row is a tie, from %s to %s", s.ColumnName(l.Source), s.ColumnName(l.Target)),
		"source-column", s.referenceTo(l, l.Source), "target-column", s.referenceTo(l, l.Target))
}

// mostAnswers is how many answers a question offers, beside any last one that takes all of them.
const mostAnswers = 12
