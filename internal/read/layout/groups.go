package layout

import (
	"maps"
	"regexp"
	"slices"
	"sort"
	"strconv"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/network"
	"github.com/netsway/netsway/internal/read/table"
)

// The same id in several rows is one person at several times, or several people in different places.

// canvasEgo heads the column that tells Network Canvas' interviews apart. Each numbers its own people from 1.
const canvasEgo = "networkCanvasEgoUUID"

// isWave recognises a column of waves by its heading, or by values such as "baseline".
func (p *profile) isWave() bool {
	named := len(p.keys) > 1 && len(p.keys) <= 12 && !slices.ContainsFunc(slices.Collect(maps.Keys(p.keys)), func(cell string) bool { return !waveNames.In(cell) })
	return named || waveWords.In(p.title) && !sortWords.In(p.title) && len(p.keys) <= 50 && (!p.isBinary() || len(longWords(p.title)) == 1)
}

func isPlace(heading string) bool { return IsPlaceHeading(heading) && !asksForNames(heading) }

// answersByValue offers the rows of each value, and then all of them.
func (s *sheet) answersByValue(column int, cells []string, pooling ...string) (answers []message.Answer) {
	name := s.Reference(column)
	for _, cell := range cells {
		answers = append(answers, input.Answer(message.New("rows", "only the rows with %s", input.Quote(cell)), "where", name+"="+cell))
	}
	return append(answers, input.Answer(message.New("all", "all the rows, as one network"), append([]string{"other-columns", name}, pooling...)...))
}

func (s *sheet) askAboutWaves(column int, rows []table.Row, pooling ...string) {
	s.ask(message.New("waves", "the same ids recur under several values of %s", s.ColumnName(column)), s.answersByValue(column, values(rows, column), pooling...)...)
}

// askAboutPlaces offers the rows of each value too, where the heading may as well mean waves.
func (s *sheet) askAboutPlaces(column int) {
	answers := []message.Answer{input.Answer(message.New("apart", "ids start again in each, and are different people"), "within", s.Reference(column))}
	if cells := values(s.Rows, column); len(cells) <= 6 && (!isPlace(s.title(column)) || table.Fold(s.Heading(column)) == "network") {
		answers = append(answers, s.answersByValue(column, cells)[:len(cells)]...)
	}
	s.ask(message.New("ids-restart", "the same ids recur under several values of %s", s.ColumnName(column)),
		append(answers, input.Answer(message.New("together", "an id is one person everywhere"), "within", network.NoGroups))...)
}

// splitTies asks about a column of waves or places in a table of ties, if the same ids recur under it.
func (s *sheet) splitTies(l *Layout, p *profile) {
	few, numbered := 2*len(p.keys) <= len(s.Rows), s.profile(l.Source).isNumeric()
	wave := p.isWave() || periodWords.In(p.title) && len(p.keys) <= 4 && len(s.Rows) >= 20 && p.dates == 0
	place := s.options.Within == "" && l.Group < 0 && l.NodeID < 0 && (isPlace(p.title) ||
		numbered && few && p.column == min(l.Source, l.Target)-1 && !isWaveHeading(p.title) && !isIndexName(p.title) && 3*len(p.keys) <= len(s.Rows) &&
			!isRespondentHeading(p.title) && !isAttributeHeading(p.title) && p.dates == 0 && len(slices.Compact(table.ColumnOf(s.Rows, p.column))) == len(p.keys))
	if !wave && !place || !few && p.title != canvasEgo || !s.needWhole() {
		return
	}
	first, sizes, shared := map[[2]string]string{}, map[string]int{}, 0 // the first value under which each id comes, or "" after a second
	for _, row := range s.Rows {
		for _, id := range [][2]string{{row.Cell(l.Group), row.Cell(l.Source)}, {row.Cell(l.Group), row.Cell(l.Target)}} {
			if value, seen := first[id]; !seen {
				first[id] = row.Cell(p.column)
				sizes[row.Cell(p.column)]++
			} else if value != row.Cell(p.column) && value != "" && row.Cell(p.column) != "" {
				first[id], shared = "", shared+1
			}
		}
	}
	switch {
	case p.title == canvasEgo && shared > 0:
		l.Group = p.column
		s.Note(message.New("assumed-groups", "each Network Canvas interview numbers its own people, so each id is written as INTERVIEW/ID").
			Try("to confirm that, pass {within=%s}; if an id is one person everywhere, {within=none}", canvasEgo))
	case shared < 2 || !wave && s.describesEnd(l, p) || 3*shared < len(first) && (!numbered || 10*shared < len(first)):
	case wave:
		s.askAboutWaves(p.column, s.Rows)
	default:
		s.askAboutPlaces(p.column)
	}
}

// dividers returns the columns of a survey that may hold waves, and those that may hold places.
func (s *sheet) dividers(l *Layout) (waves, places []int) {
	for column := range min(len(s.Header), widest) {
		if title := s.title(column); column == l.Source || l.IsNames(column) || 2*len(s.profile(column).keys) > len(s.Rows) {
			continue
		} else if s.profile(column).isWave() || periodWords.In(title) && len(s.profile(column).keys) <= 12 && !isSentence(title) {
			waves = append(waves, column)
		} else if isPlace(title) && 10*s.profile(column).filled >= 9*len(s.Rows) {
			places = append(places, column)
		}
	}
	return waves, places
}

// otherDivider returns a column of no known meaning within whose values the respondents hardly repeat, or −1.
func (s *sheet) otherDivider(l *Layout) int {
	headings := make([]string, min(max(len(s.Header), l.Source), widest))
	for column := range headings {
		if s.Header == nil {
			headings[column] = strconv.Itoa(column + 1)
		} else if !l.IsNames(column) && !s.isTool(column) && (column < l.Source || !attributeWords.In(s.Heading(column))) {
			headings[column] = s.Heading(column)
		}
	}
	return GroupColumn(headings, s.Rows, l.Source)
}

// splitSurvey explains respondents who have several rows.
func (s *sheet) splitSurvey(l *Layout) {
	if s.respellGroups(l); combinations(s.Rows, l.Group, l.Source) == len(s.Rows) {
		return
	}
	waves, places := s.dividers(l)
	if s.options.Within == "" {
		s.findPlaces(l, waves, places)
	}
	s.respellGroups(l)
	answered := only(s.Rows, func(row table.Row) bool {
		for _, cell := range l.NameCells(row) {
			if !IsBlank(cell) {
				return row.Cell(l.Source) != ""
			}
		}
		return false
	})
	person := []int{l.Group, l.Source}
	for _, column := range waves {
		again := combinations(answered, append(person, column)...) - combinations(answered, person...)
		if s.settled[column] {
			person = append(person, column)
		} else if again > 0 && !s.options.KeepLast && (s.profile(column).isWave() || 5*again >= len(answered)) {
			s.askAboutWaves(column, answered)
		}
	}
	people, divider := combinations(answered, person...), -1
	again, throughout := combinations(answered, slices.Concat(person, l.Names, span(len(s.Header), widthOf(answered)))...)-people, 5*people <= 4*len(answered)
	if l.Group < 0 && s.options.Within == "" {
		divider = s.otherDivider(l)
	}
	switch o := s.options; {
	case o.KeepLast || o.MergeRepeats || o.SumRepeats || o.Within == network.NoGroups && throughout || s.Column("redcap_repeat_instance") >= 0:
	case throughout && divider >= 0 && (!s.isLong(l) || divider < l.Source):
		s.askAboutPlaces(divider)
	case again > 0 && (!throughout || !s.isLong(l)):
		first := sort.Search(len(answered), func(i int) bool { return combinations(answered[:i+1], person...) <= i }) // to repeat another
		s.askAboutRepeats(again, answered[first].Cell(l.Source), divider)
	}
}

// askAboutRepeats takes the number of further answers, one who gave such, and any column that divides them.
func (s *sheet) askAboutRepeats(again int, example string, divider int) {
	answers := []message.Answer{
		input.Answer(message.New("last", "each one's last answer replaces the earlier ones"), "repeats", "last"),
		input.Answer(message.New("merge", "all their answers count"), "repeats", "merge"),
	}
	if divider >= 0 && isPlace(s.title(divider)) {
		answers = append(answers, input.Answer(message.New("apart", "they are different people, in each %s", input.Quote(s.Heading(divider))), "within", s.Reference(divider)))
	}
	s.ask(message.New("answers-again", "it has %s from someone who had answered already, such as %s",
		wording.Count(again, "row", "rows"), input.Quote(example)).Try("if ids start again in each village or class, name that column with {within}"), answers...)
}

// respellGroups gives a village whose name was typed in several ways its commonest spelling.
func (s *sheet) respellGroups(l *Layout) {
	counts, usual := table.Occurrences(s.Rows, l.Group), map[string]string{}
	for _, cell := range slices.Sorted(maps.Keys(counts)) {
		if counts[cell] > counts[usual[key(cell)]] {
			usual[key(cell)] = cell
		}
	}
	for i, row := range s.Rows {
		if cell := row.Cell(l.Group); table.IsText(cell) && usual[key(cell)] != cell {
			s.Rows[i].Cells = slices.Replace(slices.Clone(row.Cells), l.Group, l.Group+1, usual[key(cell)])
		}
	}
}

func widthOf(rows []table.Row) (width int) {
	for _, row := range rows {
		width = max(width, row.Width())
	}
	return width
}

// isLong recognises a survey with a row for each name that a respondent gave.
func (s *sheet) isLong(l *Layout) bool {
	return len(l.Names) == 1 && l.Roster == nil && s.tally(l, l.Names[0]).lists == 0
}

// findPlaces keeps apart the people of each village or school, if counted ids start again there.
func (s *sheet) findPlaces(l *Layout, waves, places []int) {
	people := func(within ...int) int { return combinations(s.Rows, slices.Concat(waves, within, []int{l.Source})...) }
	apart := people(places...)
	if 5*(apart-people()) < apart || len(only(slices.Collect(maps.Keys(s.profile(l.Source).keys)), countedID.MatchString)) < len(s.profile(l.Source).keys) {
		return
	}
	slices.SortStableFunc(places, func(a, b int) int { return len(s.profile(a).keys) - len(s.profile(b).keys) })
	if i := slices.IndexFunc(places, func(column int) bool { return 50*people(column) >= 49*apart }); i >= 0 {
		places = places[i : i+1]
	}
	l.Group = s.join(places)
}

// countedID matches an id that could have been handed out in each place: a few digits, perhaps after a letter or two.
var countedID = regexp.MustCompile(`^(.{0,2}\D)?\d{1,5}$`)

// GroupColumn returns a column within whose values the ids of another hardly repeat,
// though they do across the table, or -1. It prefers a heading such as "village", and
// then the fewest groups.
func GroupColumn(header []string, rows []table.Row, id int) int {
	repeats := len(rows) - len(table.Occurrences(rows, id))
	best, fewest := -1, 0
	for column, heading := range header[:min(len(header), 200)] {
		if column == id || heading == "" || repeats == 0 {
			continue
		}
		groups, pairs := table.Occurrences(rows, column), map[[2]string]bool{}
		if _, filled := table.Tally(rows, column, table.IsText); len(groups) < 2 || 2*len(groups) > len(rows) || 10*filled < 9*len(rows) {
			continue
		}
		for _, row := range rows {
			pairs[[2]string{row.Cell(column), row.Cell(id)}] = true
		}
		size := len(groups)
		if !IsPlaceHeading(heading) {
			size += len(rows)
		}
		if 10*(len(rows)-len(pairs)) <= repeats && (best < 0 || size < fewest) && !nameWords.In(heading) {
			best, fewest = column, size
		}
	}
	return best
}
