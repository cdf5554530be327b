package layout

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/table"
)

// A roster lists everyone, and takes a tick or a rating for each.

// roster gives the person whom each column of one question stands for.
type roster map[int]string

func (r roster) columns() []int { return slices.Sorted(maps.Keys(r)) }

// splits yields the ways in which a heading may be a question and a person: "Whom? [Ann]"
// (Google Forms), "ask___7" and "Whom? (choice=Ann)" (REDCap), "ask/7" (KoboToolbox and
// ODK), "Whom? - Ann" and "What? - Ann - Lunch" (Qualtrics), "ask_7", "ask7", "7_ask", or the person alone.
func splits(heading string, yield func(question, person string)) {
	for _, brackets := range [][2]string{{"(choice=", ")"}, {"[", "]"}, {"(", ")"}} {
		if open := strings.LastIndex(heading, brackets[0]); open > 0 && strings.HasSuffix(heading, brackets[1]) {
			yield(heading[:open+1], strings.TrimSpace(heading[open+len(brackets[0]):len(heading)-1]))
			if brackets[0] != "(" { // which may be part of a name
				return
			}
		}
	}
	parts := strings.Split(heading, " - ")
	for i := 0; i < len(parts)-1 && len(parts) < 6; i++ {
		yield(strings.Join(slices.Concat(parts[:i], []string{"…"}, parts[i+1:]), " - "), parts[i])
	}
	const marks, mostSplits = "/_-:. ", 6
	for end, count := len(heading), 0; count < mostSplits; count++ {
		i := strings.LastIndexAny(heading[:end], marks)
		if i <= 0 {
			break
		}
		yield(heading[:i+1], heading[i+1:])
		end = len(strings.TrimRight(heading[:i], marks))
	}
	if i := strings.IndexByte(heading, '_'); i > 0 {
		yield("…"+heading[i:], heading[:i])
	}
	if word := strings.TrimRight(heading, "0123456789"); (len(word) > 1 || len(heading) > 3) && !thingWords.In(word) { // but E7 may be an event
		yield(word, heading[len(word):])
	}
	yield("", heading)
}

// rosters groups the columns by each question that their headings may share.
func (s *sheet) rosters(l *Layout, headings []string) map[string]roster {
	questions := map[string]roster{}
	for column, heading := range headings[:min(len(headings), len(s.Header))] {
		if column == l.Source || column == l.Group {
			continue
		}
		splits(heading, func(question, person string) {
			if questions[question] == nil {
				questions[question] = roster{}
			}
			if person != "" {
				questions[question][column] = person
			}
		})
	}
	return questions
}

// trueRosters returns the questions whose people are, by and large, the respondents, spelt as they are.
func (s *sheet) trueRosters(l *Layout, headings []string) (found []roster) {
	spelt := map[string]string{} // each respondent, under its own spelling and under a looser one
	for _, row := range s.Rows {
		cell := row.Cell(l.Source)
		spelt[" "+table.Fold(key(cell))], spelt[table.Tidy(cell)] = cell, cell
	}
	delete(spelt, " ")
	questions, support := s.rosters(l, headings), map[string]int{}
	for question, members := range questions {
		known := map[string]bool{}
		for column, person := range members {
			if same := cmp.Or(spelt[table.Tidy(person)], spelt[" "+table.Fold(key(person))]); same != "" {
				members[column], known[same] = same, true
			}
		}
		if len(known) > 1 && question == "" {
			s.dropStrangers(members, known)
		}
		if len(known) > 1 && (2*len(known) >= len(l.Roll.spelt) || !l.Roll.Numbered && 2*len(known) > len(members)) && s.holdsTicks(l, members) {
			support[question] = len(known)
		}
	}
	ranked := slices.SortedFunc(maps.Keys(support), func(a, b string) int { return cmp.Or(support[b]-support[a], strings.Compare(a, b)) })
	taken := map[int]bool{}
	for _, question := range ranked {
		columns := questions[question].columns()
		if slices.ContainsFunc(columns, func(column int) bool { return taken[column] }) || l.Roll.Numbered && 5*support[question] < 4*support[ranked[0]] {
			continue // the codes of an ordinary checkbox question meet only the lowest ids
		}
		for _, column := range columns {
			taken[column] = true
		}
		found = append(found, questions[question])
	}
	return found
}

// findRoster fills in the layout's roster, if it has one. The text of the questions counts
// before the headings, whose numbers may only count the columns.
func (s *sheet) findRoster(l *Layout) (doubt *message.Message) {
	found := s.trueRosters(l, s.Questions)
	if found == nil {
		if found = s.trueRosters(l, s.Header); found != nil && s.question(found[0].columns()[0]) != "" && s.source < 0 {
			doubt = message.New("numbered-roster", "the roster's people have no rows by name, and its numbers may not be those in %s", s.ColumnName(l.Source))
		}
	}
	for _, members := range found {
		for column, person := range members {
			if !s.settled[column] {
				l.Roster = setIn(l.Roster, column, person)
			}
		}
	}
	return doubt
}

func setIn[T any](m map[int]T, column int, value T) map[int]T {
	if m == nil {
		m = map[int]T{}
	}
	m[column] = value
	return m
}

// rosterQuestions returns the columns of each question. Lists of different people, as for each class, are one.
func (s *sheet) rosterQuestions(l *Layout) (questions [][]int) {
	if l.Roster == nil {
		return nil
	}
	times := map[string]int{} // that each person has come up so far
	for _, column := range roster(l.Roster).columns() {
		i := times[l.Roster[column]]
		if times[l.Roster[column]]++; i == len(questions) {
			questions = append(questions, nil)
		}
		questions[i] = append(questions[i], column)
	}
	return only(questions, func(columns []int) bool { return len(columns) > 1 })
}

// dropStrangers keeps, of columns headed by a name alone, those of respondents, and those beside
// them that are headed and filled like theirs: with the same ticks, and not many more of them.
func (s *sheet) dropStrangers(members roster, known map[string]bool) {
	ticks, stems, most, numbered := map[string]int{"0": 1}, map[string]bool{}, 0, false
	ticked := func(p *profile) int { return p.filled - p.noes }
	columns := only(members.columns(), func(column int) bool { return known[members[column]] })
	for _, column := range columns {
		maps.Copy(ticks, s.profile(column).keys)
		most, numbered, stems[stem(members[column])] = max(most, ticked(s.profile(column))), table.IsNumber(members[column]), true
	}
	isMember := func(column int) bool {
		p, person := s.profile(column), members[column]
		return person != "" && overlap(p.keys, ticks) == len(p.keys) && 2*ticked(p) <= 3*most+4 && !isTrait(person) && !s.isTool(column) && !isSentence(person) &&
			table.IsNumber(person) == numbered && (stems[stem(person)] || len(stems) > 1)
	}
	first, last := columns[0], columns[len(columns)-1]
	for first > 0 && isMember(first-1) {
		first--
	}
	for isMember(last + 1) {
		last++
	}
	maps.DeleteFunc(members, func(column int, person string) bool {
		return column < first || column > last || !known[person] && isTrait(person)
	})
}

// holdsTicks tells a roster of numbered people from "friend_1, friend_2" or "item_1,
// item_2": on a roster, people leave out themselves, or else all tick themselves.
func (s *sheet) holdsTicks(l *Layout, members roster) bool {
	columns := map[string]int{}
	for _, column := range members.columns() {
		columns[members[column]] = column
		if nobody, _ := l.Roll.Nobody(members[column]); !table.IsDigits(members[column]) && len(members[column]) > 1 && !nobody {
			return true
		}
	}
	diagonal, ticked, answers := 0, 0, map[string]bool{}
	for _, row := range s.Rows {
		if column, ok := columns[row.Cell(l.Source)]; ok {
			diagonal++
			if cell := row.Cell(column); ReadTick(cell, "") > No && !table.LooksLikeCode(cell) {
				ticked, answers[cell] = ticked+1, true
			}
		}
	}
	return 10*ticked <= diagonal || ticked == diagonal && len(answers) == 1 && diagonal > 3
}

// keepListedRoster narrows the roster to the columns that the user gave. If those are all
// ticks under one question, they are a roster whoever is on it.
func (s *sheet) keepListedRoster(l *Layout) {
	if maps.DeleteFunc(l.Roster, func(column int, _ string) bool { return !l.IsNames(column) }); len(l.Roster) > 0 {
		return
	}
	l.Roster = nil
	for _, column := range l.Names {
		for cell := range s.profile(column).cells {
			if ReadTick(cell, "") > Yes && !l.IsTickCode(column, cell) {
				return
			}
		}
	}
	if len(l.Names) < 2 || s.Header == nil || len(l.Roll.spelt) < 4 && l.Roll.Numbered { // too few to tell the id 1 from a tick
		return
	}
	headings := s.Header
	if s.Questions != nil {
		headings = s.Questions
	}
	questions := s.rosters(l, headings)
	for _, question := range slices.Sorted(maps.Keys(questions)) {
		if members := questions[question]; !slices.ContainsFunc(l.Names, func(column int) bool { return members[column] == "" }) {
			maps.DeleteFunc(members, func(column int, _ string) bool { return !l.IsNames(column) })
			l.Roster = members
		}
	}
	l.TwoMode = l.Roster != nil && l.Roll.known(slices.Collect(maps.Values(l.Roster))) == 0
}

// memberships returns the reading in which columns of 0 and 1 are clubs or events, if there are such.
func (s *sheet) memberships() []candidate {
	l := newLayout(Survey)
	for _, p := range s.columns() {
		if p.isBinary() && !isTrait(p.title) && !s.isTool(p.column) {
			l.Names = append(l.Names, p.column)
		} else if p.isDistinct() && !p.isMeasure() && (l.Source < 0 || p.title != "" && s.Heading(l.Source) == "") {
			l.Source = p.column
		}
	}
	if s.source >= 0 {
		l.Source = s.source
	}
	if len(l.Names) < 2 || l.Source < 0 || s.Header == nil {
		return nil
	}
	return []candidate{{l, message.New("memberships", "the ticks in %s may tie people to clubs or events", s.describe(l.Names))}}
}

// restatesRoster recognises the column in which KoboToolbox and ODK also list a roster's ticks.
func (s *sheet) restatesRoster(l *Layout, column int) bool {
	return l.Roster[column+1] != "" && strings.HasPrefix(s.Heading(column+1), s.Heading(column)+"/")
}

// Tick is what a cell of a roster says.
type Tick int

// The ticks.
const (
	Blank Tick = iota
	No
	Yes
	Rating // a number
	Word   // such as "Often"
)

// ReadTick reads what someone said of a person.
func ReadTick(cell, person string) Tick {
	if cell == "" {
		return Blank
	}
	lower := strings.ToLower(cell)
	answer, isAnswer := table.ParseAnswer(cell)
	switch {
	case lower == "none" || lower == "unchecked" || lower == "never" || lower == "not at all" || lower == "not selected" || isAnswer && !answer:
		return No
	case IsBlank(cell):
		return Blank
	case isAnswer || lower == "checked" || lower == "selected" || lower == "on" || cell == "✓" || cell == "✔" || person != "" && key(cell) == key(person) && !table.IsNumber(cell):
		return Yes
	case table.IsNumber(cell):
		return Rating
	}
	return Word
}

// IsTickCode allows for Qualtrics' -99, a question that was seen and not answered.
func (l *Layout) IsTickCode(column int, cell string) bool {
	return l.IsCode(column, cell) || cell == "-99"
}

// Tick reads a cell in its column. A code is a blank if it is one for no answer, such as 99, and otherwise a no.
func (l *Layout) Tick(column int, cell string) Tick {
	tick := ReadTick(cell, l.Roster[column])
	switch {
	case tick <= No || !l.IsTickCode(column, cell):
		return tick
	case table.LooksLikeCode(cell) || IsRefusal(cell):
		return Blank
	}
	return No
}

// judgeTicks asks about answers on a roster that may or may not be ties, and finds whether they are weights.
func (s *sheet) judgeTicks(l *Layout) {
	counts, columns := map[string]int{}, roster(l.Roster).columns()
	ties, noes, words := 0, 0, 0
	for _, column := range columns {
		for cell, n := range s.profile(column).cells {
			switch tick := l.Tick(column, cell); {
			case tick == No:
				noes += n
			case tick > No && cell != l.Roster[column]: // a tick may be the id itself
				words += count(tick == Word && counts[cell] == 0)
				counts[cell], ties, l.Ratings = counts[cell]+n, ties+n, l.Ratings || tick == Rating
			}
		}
	}
	answers := slices.SortedFunc(maps.Keys(counts), func(a, b string) int {
		return cmp.Or(count(words > 0)*(counts[b]-counts[a]), byNumber(a, b))
	})
	if columns == nil || l.Codes.Any() && words > 0 || l.ColumnCodes[columns[0]].Any() || l.Codes.Has("none") {
		return
	}
	everyone := noes == 0 && len(answers) > 1 && 10*ties >= 8*len(s.Rows)*(len(columns)-1) && len(columns) > 3
	switch {
	case words == 0 && (everyone || noes == 0 && slices.Equal(answers, []string{"1", "2"})):
		s.askAboutScale(columns, answers)
	case words == len(answers) && noes == 0 && 2*ties < len(s.Rows)*len(columns) && !slices.ContainsFunc(answers, isFaint):
		// Most are left blank, so the words are sorts of tie.
	case words > 0 && len(answers) > 1:
		s.askAboutAnswers(columns, answers, answers...)
	case l.Ratings && areMatrixCodes(answers):
		s.askAboutCodes("they are strengths", answers[1:], columns)
	case l.Ratings && !s.options.Unweighted:
		s.Note(message.New("roster-weights", "read the numbers on the roster as the strengths of ties").Try("list any that mean no tie with {missing}, or ignore their size with {unweighted}"))
	}
}

// askAboutScale asks which end of a scale is no tie, where it has no 0. Of just 1 and 2, that is usually 2.
func (s *sheet) askAboutScale(columns []int, answers []string) {
	ends := []string{answers[0], answers[len(answers)-1]}
	if len(answers) == 2 {
		slices.Reverse(ends)
	}
	s.askAboutAnswers(columns, answers, ends...)
}

// isFaint recognises an answer such as "rarely" or "dislike".
func isFaint(answer string) bool { return faintWords.In(answer) || hostileWords.In(answer) }

func (s *sheet) askAboutAnswers(columns []int, all []string, noes ...string) {
	var answers []message.Answer
	if faint := only(all, isFaint); faint != nil && len(faint) < len(all) {
		answers = append(answers, input.Answer(message.New("no-tie", "%s: no tie", input.List(faint)), "missing", s.codesOption(columns, faint)))
		noes = only(noes, func(no string) bool { return !slices.Equal(faint, []string{no}) })
	}
	for _, no := range noes {
		answers = append(answers, input.Answer(message.New("no-tie", "%s: no tie", input.Quote(no)), "missing", s.codesOption(columns, []string{no})))
	}
	s.ask(message.New("roster-answers", "the roster has the answers %s, and nothing shows which are ties", input.List(all)).Try("list all that are no tie after the ="),
		append(answers, input.Answer(message.New("all", "all are ties"), "missing", s.codesOption(columns, []string{"none"})))...)
}
