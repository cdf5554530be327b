package layout

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/table"
	"github.com/netsway/netsway/internal/store"
)

// mostRespondents is how many columns are tried as the respondent's.
const mostRespondents = 12

// survey is the table as seen with one column as the respondent's.
type survey struct {
	candidate
	merit  float64
	people []string // each row's
}

// surveys returns the likeliest reading as a survey, with any rival, and whether the table surely is one.
func (s *sheet) surveys() (_ []candidate, sure bool) {
	told := s.options.Format == "nominations" || s.names != nil
	if s.Header == nil && !told {
		return nil, false
	} else if s.Header == nil && s.names == nil {
		return []candidate{s.neighbours(Survey)}, true
	}
	var found []survey
	try := func(merit float64, columns ...int) {
		if reading, ok := s.joinedView(columns).surveyBy(columns, told); ok {
			reading.merit += merit
			found = append(found, reading)
		}
	}
	singles, halves := s.possibleRespondents()
	for i, column := range singles {
		try(0.2*float64(count(i == 0)), column)
	}
	if !slices.ContainsFunc(found, func(reading survey) bool { return reading.merit > 2.5 }) { // the name may be in two columns
		for _, first := range halves {
			for _, last := range only(halves, func(last int) bool { return last != first }) {
				try(-0.5, first, last)
			}
		}
	}
	if found == nil {
		return nil, false
	}
	slices.SortStableFunc(found, func(a, b survey) int { return cmp.Compare(b.merit, a.merit) })
	best := found[0]
	if s.names != nil && (s.source >= 0 || len(found) == 1) {
		best.doubt = nil
	}
	candidates := []candidate{best.candidate}
	for _, rival := range found[1:] {
		if rival.merit > best.merit-0.3 && !slices.Equal(rival.people, best.people) && isRespondentHeading(s.title(rival.Source)) {
			candidates = append(candidates, rival.candidate)
		}
	}
	return candidates, best.doubt == nil
}

// possibleRespondents returns the columns that could name the row's own person, and those that could hold half a name.
func (s *sheet) possibleRespondents() (possible, halves []int) {
	if s.source >= 0 {
		return []int{s.source}, nil
	}
	families := s.families()
	leads := true // so far there have been only times, places and the tool's own columns
	for column := range max(len(s.Header), table.UsualWidth(s.Rows)) {
		title := s.title(column)
		headed, recipient := isRespondentHeading(title), recipientColumns[table.Fold(s.Heading(column))]
		if s.settled[column] || slices.Contains(s.names, column) || column >= widest && !headed || s.isTool(column) && !recipient {
			continue
		}
		p := s.profile(column)
		if p.filled == 0 || p.isMeasure() || isTimeName(title) {
			continue
		}
		if len(halves) < 4 && p.numbers == 0 && 3*len(p.keys) > len(s.Rows) && 10*p.filled >= 9*len(s.Rows) && families[stem(s.Heading(column))] < 2 && !isSentence(s.Heading(column)) {
			halves = append(halves, column)
		}
		if !headed && !p.isDistinct() && (isPlace(title) || isWaveHeading(title)) {
			continue
		}
		isAnswer := families[stem(s.Heading(column))] > 1 && !leads || asksForNames(title) && !headed && (!leads || !p.isDistinct())
		if !isAnswer && (headed || (leads && !p.isBinary() || p.isDistinct()) && 2*p.filled > len(s.Rows)) && (headed || !p.isNumeric() || !isAttributeHeading(title)) {
			possible = append(possible, column)
		}
		leads = leads && !headed && (title == "" || !p.isDistinct() && len(possible) < 2 && !asksForNames(title))
	}
	return possible[:min(len(possible), mostRespondents)], halves
}

// families counts the columns that share each stem.
func (s *sheet) families() map[string]int {
	sizes := map[string]int{}
	for _, heading := range s.Header {
		if family := stem(heading); family != "" && (s.Questions == nil || family != "Q#") {
			sizes[family]++
		}
	}
	return sizes
}

// joinedView returns the sheet with some columns joined, leaving s as it is.
func (s *sheet) joinedView(columns []int) *sheet {
	if len(columns) == 1 {
		return s
	}
	view := *s
	view.Table, view.joined = s.View(), map[int][]int{}
	view.join(columns)
	return &view
}

// surveyBy reads the table with its respondent in the given columns, if it then is like a survey.
func (s *sheet) surveyBy(columns []int, told bool) (survey, bool) {
	l := newLayout(Survey)
	l.Source, l.Group, l.Joined = columns[len(columns)-1], s.group, s.joined
	own := s.profile(l.Source)
	l.Roll = rollOf(own)
	s.giveCodes(l)
	reading := survey{candidate: candidate{Layout: l}, people: table.ColumnOf(s.Rows, l.Source)}
	reading.doubt = s.findRoster(l)
	switch {
	case s.names != nil || s.target >= 0:
		l.Names = s.names
		if s.target >= 0 {
			l.Names = only(span(s.target, max(len(s.Header), widthOf(s.Rows))), func(column int) bool { return column != l.Source && column != s.group })
		}
		s.keepListedRoster(l)
	case l.Roster != nil:
		names, doubt := s.findNames(l)
		if doubt != nil {
			names = nil
		}
		l.Names = slices.Sorted(slices.Values(slices.AppendSeq(names, maps.Keys(l.Roster))))
	default:
		l.Names, reading.doubt = s.findNames(l)
	}
	if l.Names == nil {
		l.Ragged = told && l.Source == (table.Row{Cells: s.Header}).Width()-1 && widthOf(s.Rows) > len(s.Header)
		return reading, l.Ragged
	}
	l.Ragged = s.names == nil && l.Roster == nil && l.Names[len(l.Names)-1] >= (table.Row{Cells: s.Header}).Width()-1
	all := s.tally(l, l.Names...)
	headed := isRespondentHeading(own.title) || len(columns) > 1
	reading.merit = float64(count(reading.doubt == nil))
	if len(columns) > 1 && all.share() < 0.3 || !told && l.Roster == nil && !s.isSurvey(&reading, all, headed) {
		return reading, false
	}
	if told && l.Roster == nil && (headed || all.known > 0) {
		reading.doubt = nil
	} else if all.known == 0 && l.Roster == nil && s.names != nil {
		reading.doubt = message.New("strangers", "nobody who is named has a row in %s", s.ColumnName(l.Source))
	}
	reading.merit += float64(len(all.people))/float64(max(len(own.keys), 1)) + all.share() +
		0.5*float64(count(headed, !own.isNumeric() && all.known > 0)) +
		0.3*float64(count(own.isDistinct(), !s.isIndex(own) || headed))
	return reading, true
}

// isSurvey tells a survey from a table of ties with the same columns, and adds any doubt.
func (s *sheet) isSurvey(reading *survey, all tally, headed bool) bool {
	l, own := reading.Layout, s.profile(reading.Source)
	waves, places := s.dividers(l)
	once := 5*len(own.keys) >= 4*own.filled
	explained := once || 10*combinations(s.Rows, slices.Concat(waves, places, []int{s.group, l.Source})...) >= 9*len(s.Rows)
	gaps := all.filled < len(s.Rows)*len(l.Names)
	asks := slices.ContainsFunc(l.Names, func(column int) bool { return asksForNames(s.title(column)) })
	exported := s.Questions != nil || isSentence(s.Heading(l.Names[0])) || s.isTool(s.left) && !isTimeName(s.Heading(s.left)) || s.Column("redcap_repeat_instance") >= 0
	numbered := s.families()[stem(s.Heading(l.Names[0]))] > 1
	switch {
	case !headed && !exported && (all.known == 0 || reading.doubt != nil && l.Source > l.Names[0]):
		return false
	case exported && (explained || headed), all.lists > 0 && explained:
		return true
	case len(l.Names) == 1:
		return headed && (gaps && (asks || once) || asks && explained && len(s.Rows) >= 4 && l.Source < l.Names[0] && (waves == nil || once)) || once && gaps && reading.doubt == nil
	case !explained:
		return numbered && (len(l.Names) > 2 || gaps) && (headed || asks) || (headed || numbered) && s.otherDivider(l) >= 0 && asks
	case !l.Roll.Numbered || gaps && (numbered || asks) || asks && (numbered || headed):
		return true
	case len(l.Names) == 2 && all.highest < 0.8*l.Roll.quantile(1): // the rows are numbered, and outnumber the people
		return false
	case len(l.Names) == 2 && (!headed || isIndexName(own.title)) || !numbered:
		reading.doubt = cmp.Or(reading.doubt, message.New("numbered-rows", "%s may number people or ties", s.ColumnName(l.Source)))
	}
	return true
}

// tally counts what some columns hold in the light of a roll, leaving out blanks and codes.
type tally struct {
	filled, known, lists int             // cells; those that name someone on the roll; and those that list several
	own, unfit           int             // cells that name the row's own person; and those unlike any id
	people               map[string]bool // who are named, by key
	lowest, highest      float64
}

func (t tally) share() float64 { return float64(t.known) / float64(max(t.filled, 1)) }

func (s *sheet) tally(l *Layout, columns ...int) tally {
	t := tally{people: map[string]bool{}, lowest: math.Inf(1)}
	for _, column := range columns {
		if member := l.Roster[column]; member != "" {
			if t.filled++; l.Roll.Has(member) {
				t.known, t.people[key(member)] = t.known+1, true
			}
			continue
		}
		for cell, n := range s.profile(column).cells {
			if nobody, _ := l.Roll.Nobody(cell); !nobody && !l.IsNameCode(column, cell) && (!table.LooksLikeCode(cell) || l.Roll.Has(cell)) {
				t.add(l.Roll, cell, n)
			}
		}
		for _, row := range s.Rows {
			if cell := row.Cell(column); t.known > 0 && cell != "" && strings.EqualFold(cell, row.Cell(l.Source)) {
				t.own++
			}
		}
	}
	return t
}

func (t *tally) add(roll *Roll, cell string, n int) {
	names, known, fit := roll.Split(cell), false, true
	for _, name := range names {
		if roll.Has(name) {
			known, t.people[key(name)] = true, true
		}
		x, isNumber := table.ParseFloat(name)
		if isNumber {
			t.lowest, t.highest = min(t.lowest, x), max(t.highest, x)
		}
		_, isAnswer := table.ParseAnswer(name)
		fit = fit && (roll.Numbered && table.IsDigits(key(name)) || !roll.Numbered && !isNumber && !isAnswer && !table.IsDate(name) && strings.Count(name, " ") < 5)
	}
	t.filled, t.known = t.filled+n, t.known+n*count(known)
	t.lists, t.unfit = t.lists+n*count(known && len(names) > 1), t.unfit+n*count(!known && !fit)
}

// findNames returns the columns that name people, with a doubt if nothing shows that they do.
func (s *sheet) findNames(l *Layout) ([]int, *message.Message) {
	tallies, best := map[int]tally{}, 0.0
	possible := only(span(0, len(s.Header)), func(column int) bool {
		if s.settled[column] || slices.Contains(l.parts(l.Source), column) || l.Roster[column] != "" || s.isTool(column) || s.restatesRoster(l, column) {
			return false
		}
		t := s.tally(l, column)
		if tallies[column] = t; !s.mayName(l, column, t) {
			return false
		} else if t.filled >= 10 || best == 0 {
			best = max(best, t.share())
		}
		return true
	})
	families, passing := s.families(), map[string]int{}
	possible = only(possible, func(column int) bool {
		return !l.Roll.Numbered || tallies[column].filled < 8 || tallies[column].share() >= best/2
	})
	for i := 0; i < len(possible); i++ { // the last names of a question are too few to judge
		column, next := possible[i], possible[i]+1
		if t, tallied := tallies[next]; tallied && !slices.Contains(possible, next) && areNumberedAlike(s.Header[column], s.Header[next]) &&
			(t.filled < max(tallies[column].filled, 1) && 2*t.unfit <= t.filled || t.known > 0 && t.unfit > 0) { // or are lost among a word for nobody
			possible = slices.Insert(possible, i+1, next)
		}
		passing[stem(s.Header[column])]++
	}
	var sure, doubtful []int
	for _, question := range s.byQuestion(possible) {
		t, family := s.tally(l, question...), stem(s.Header[question[0]])
		asks := slices.ContainsFunc(question, func(column int) bool { return asksForNames(s.title(column)) })
		asks = asks || hostileWords.In(s.title(question[0])) && t.share() >= 0.9 && t.highest > 7 && s.namesEachOnce(l, question) // and not a scale
		numbered := families[family] > 1 && passing[family] >= max(2, families[family]-count(family == stem(s.Heading(l.Source))))
		switch {
		case l.Roll.Numbered && t.highest == 1 && t.filled >= 8: // ticks
		case t.known > 0 && (asks && (t.share() >= 0.15 || t.filled < 10) || t.share() >= 0.3 && (t.lists > 1 || !l.Roll.byChance(t) || (numbered || family == "" && len(question) > 2) && s.namesEachOnce(l, question))):
			sure = append(sure, question...)
		case t.filled > 0 && (asks || t.share() >= 0.5 || t.known == 0 && !l.Roll.Numbered && s.options.Format != ""):
			doubtful = append(doubtful, question...)
		}
	}
	if sure != nil || doubtful == nil {
		return slices.Sorted(slices.Values(sure)), nil
	}
	slices.Sort(doubtful)
	if s.tally(l, doubtful...).share() < 0.15 {
		return doubtful, message.New("strangers", "hardly anyone in %s has a row in %s", s.describe(doubtful), s.ColumnName(l.Source))
	}
	return doubtful, message.New("chance", "the numbers in %s may be ids by chance", s.describe(doubtful))
}

// mayName reports whether a column, judged alone, could hold names.
func (s *sheet) mayName(l *Layout, column int, t tally) bool {
	p := s.profile(column)
	switch {
	case t.filled == 0:
		return stem(p.title) != "" && !isAttributeHeading(p.title)
	case 2*t.own > t.filled || 2*t.unfit >= t.filled && t.share() < 0.3:
		return false
	case t.share() >= 0.5 && !l.Roll.byChance(t):
		return true
	case isAttributeHeading(p.title) || isWaveHeading(p.title) && !asksForNames(p.title) && !isSentence(p.title):
		return false
	case !l.Roll.Numbered:
		return t.known > 0 || 5*p.filled < 4*len(s.Rows) || 3*len(p.keys) > p.filled // or else it is a category
	}
	// Ratings and counts stay among the lowest ids, and another id names each row once.
	low := t.highest < l.Roll.quantile(0.5) && (t.filled >= 8 || t.highest <= 2 && t.filled >= 4) && (t.highest <= 11 || !asksForNames(p.title))
	return !low && (!isRespondentHeading(p.title) || stem(p.title) != "")
}

// byChance reports whether ages, scores or counts would meet the ids as well as these numbers do.
func (r *Roll) byChance(t tally) bool {
	from, _ := slices.BinarySearch(r.numbers, t.lowest)
	to, _ := slices.BinarySearch(r.numbers, t.highest+1)
	return r.Numbered && (r.quantile(0.5) <= 100 || min(t.lowest, r.quantile(0)) <= 100 && 4*float64(to-from) > t.highest-t.lowest)
}

// namesEachOnce reports whether hardly any row holds a respondent twice, its own included, as ratings would.
func (s *sheet) namesEachOnce(l *Layout, columns []int) bool {
	names, repeats := 0, 0
	for _, row := range s.Rows {
		seen := map[string]bool{key(row.Cell(l.Source)): true}
		for _, cell := range row.Pick(columns) {
			if l.Roll.Has(cell) {
				names, repeats, seen[key(cell)] = names+1, repeats+count(seen[key(cell)]), true
			}
		}
	}
	return 25*repeats <= names
}

func (s *sheet) completeSurvey(l *Layout) {
	if !s.needWhole() {
		return
	}
	if s.joined[l.Source] == nil {
		s.join(l.parts(l.Source))
	}
	s.dropSpam(l)
	l.Roll, l.Default = rollOf(s.profile(l.Source)), store.Arc
	if s.askAboutQuestions(l); s.Failed() {
		return
	}
	var lists []*profile
	for column := range widthOf(s.Rows) {
		if l.IsNames(column) && l.Roster[column] == "" {
			lists = append(lists, s.profile(column))
		}
	}
	l.Roll.learnLists(lists)
	s.splitSurvey(l)
	assumed := s.findCodesInNames(l)
	s.judgeTicks(l)
	for column, heading := range s.Header {
		switch folded := table.Fold(heading); {
		case folded == "finished" || l.Finished < 0 && l.Names != nil && column > l.Names[len(l.Names)-1] && (strings.HasSuffix(heading, "_complete") || heading == "Complete?"):
			l.Finished = column
		case s.isTool(column) && l.Time < 0 && s.profile(column).isMeasure():
			l.Time = column
		}
		if heading != "" && !slices.Contains(l.parts(l.Source), column) && column != l.Group && !l.IsNames(column) && !s.isTool(column) && !s.restatesRoster(l, column) {
			l.Attributes = append(l.Attributes, column)
		}
	}
	s.noteSurvey(l, assumed)
}

// dropSpam leaves out what Qualtrics marks as spam. It also marks answers that are merely
// alike, so the only response of someone whom others name is kept.
func (s *sheet) dropSpam(l *Layout) {
	status := s.Column("status")
	if !s.isTool(status) {
		return
	}
	named, rows := s.tally(l, l.Names...).people, s.profile(l.Source).keys
	s.Rows, s.profiles = slices.DeleteFunc(s.Rows, func(row table.Row) bool {
		own := key(row.Cell(l.Source))
		spam := spamMarks[table.Fold(row.Cell(status))] && (rows[own] != 1 || !named[own])
		if spam {
			s.Note(message.New("trial-response", "skipped line %d, and any like it, as spam", row.Line))
		}
		return spam
	}), nil
}

// askAboutQuestions asks which columns name people, if they come from several questions.
func (s *sheet) askAboutQuestions(l *Layout) {
	questions := append(s.rosterQuestions(l), s.byQuestion(only(l.Names, func(column int) bool { return l.Roster[column] == "" }))...)
	if len(questions) < 2 || s.names != nil || s.target >= 0 {
		return
	}
	unlikely := func(question []int) int {
		return 2*count(hostileWords.In(s.title(question[0]))) - count(asksForNames(s.title(question[0])))
	}
	slices.SortStableFunc(questions, func(a, b []int) int { return cmp.Or(unlikely(a)-unlikely(b), a[0]-b[0]) })
	var answers []message.Answer
	for _, question := range questions {
		meaning := message.New("question", "only %s", s.describe(question))
		if text := s.question(question[0]); text != "" {
			meaning = message.New("question", "%w, as in %s", meaning, input.Quote(text))
		}
		answers = append(answers, input.Answer(meaning, "names", s.references(question)))
	}
	s.ask(message.New("questions", "%d questions name people, and it is unclear which say whom they listen to", len(questions)),
		append(answers, input.Answer(message.New("all", "all of them"), "names", s.references(l.Names)))...)
}

// noteSurvey says in a line what was inferred, and leaves the rest to the details.
func (s *sheet) noteSurvey(l *Layout, assumed []string) {
	grouped := l.Group >= 0 && s.group < 0
	if s.Header == nil && assumed == nil && !grouped || s.source >= 0 && (s.names != nil || s.target >= 0) && assumed == nil && !grouped {
		return
	}
	reading := message.New("survey", "read as a survey, in which %s is the respondent", s.describe(l.parts(l.Source)))
	flags := message.New("flags", "{source-column=%s}", s.referenceTo(l, l.Source))
	if l.Names != nil {
		reading = message.New("survey", "%w and the names are in %s", reading, s.describe(l.Names))
		flags = message.New("flags", "%w {names=%s}", flags, s.references(l.Names))
	}
	if grouped {
		reading = message.New("survey", "%w; ids start again in each %s", reading, input.Quote(s.headingOf(l.Group)))
		flags = message.New("flags", "%w {within=%s}", flags, s.referenceTo(l, l.Group))
	}
	if assumed != nil {
		reading = message.New("survey", "%w; %s names nobody", reading, input.List(assumed))
		flags = message.New("flags", "%w {missing=%s}", flags, s.codesOption(l.Names, assumed))
	}
	s.Note(reading)
	s.Note(message.New("layout-flags", "to confirm or change that reading, pass %w", flags))
	if described := only(l.Attributes, func(column int) bool { return s.profile(column).filled > 0 }); described != nil && s.names == nil {
		s.Note(message.New("other-columns", "read %s as describing the respondent", input.List(table.Row{Cells: s.Header}.Pick(described))))
	}
}
