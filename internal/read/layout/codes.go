package layout

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/table"
	"github.com/netsway/netsway/internal/store"
)

// mostCodes is how many codes a survey is believed to have.
const mostCodes = 10

// giveCodes puts the user's codes in their columns. A bare number is no code for names if
// it is the id of someone who has a row.
func (s *sheet) giveCodes(l *Layout) {
	l.Codes, l.NameCodes, l.ColumnCodes, l.Coded = s.missing.Bare, table.Codes{}, nil, nil
	for _, heading := range s.Header { // Stata shows a label in place of its code
		for _, label := range slices.Sorted(maps.Keys(s.Codebook[heading])) {
			if s.missing.Bare.Has(s.Codebook[heading][label]) && !l.Codes.Has(label) {
				l.Codes = l.Codes.With(label)
			}
		}
	}
	for _, code := range l.Codes.Words() {
		if l.Source < 0 || !table.IsDigits(code) || s.profile(l.Source).keys[key(code)] == 0 {
			l.NameCodes = l.NameCodes.With(code)
		}
	}
	for _, given := range s.missing.Columns {
		columns, absent := s.listedColumns(given.Column)
		if absent == "" { // or else it may be in the table of people
			l.Coded = append(l.Coded, given.Column)
		}
		for _, column := range columns {
			l.ColumnCodes = setIn(l.ColumnCodes, column, l.ColumnCodes[column].With(given.Codes.Words()...))
		}
	}
}

// codesOption is the value of the option missing that gives codes to some columns, or to all if there are none.
func (s *sheet) codesOption(columns []int, words []string) string {
	codes := table.Codes{}.With(words...)
	if columns == nil {
		return codes.String()
	}
	return s.references(columns) + "=" + codes.String()
}

func (s *sheet) askAboutCodes(otherwise string, suspects []string, columns []int) {
	suspects = suspects[:min(len(suspects), mostCodes)]
	s.ask(message.New("codes", "%s may be a code for no answer", input.List(suspects)),
		input.Answer(message.New("code", "it is a code"), "missing", s.codesOption(columns, suspects)),
		input.Answer(message.New("no-code", "%s", otherwise), "missing", s.codesOption(columns, []string{"none"})))
}

// usage is how a survey uses one name.
type usage struct {
	name, spelt string
	count, line int
	running     int // rows that give it twice running
	inside      int // times that another name follows it
}

// findCodesInNames finds the numbers that stand for nobody. One is sure if it is no respondent,
// and is negative, is a number among words, lies far above the ids, or fills the spare
// cells of rows. Any other that looks like a code is asked about.
func (s *sheet) findCodesInNames(l *Layout) (sure []string) {
	columns := only(span(0, max(len(s.Header), widthOf(s.Rows))), l.IsNames)
	if columns == nil || l.NameCodes.Has("none") || l.ColumnCodes[columns[0]].Has("none") {
		return nil
	}
	used, highest, runnerUp := s.usages(l)
	var suspects []string
	for _, u := range used {
		x, isNumber := table.ParseFloat(u.name)
		stranger, beyond := !l.Roll.Has(u.name), x == 0 || x > highest
		far := x == 0 || x > 1.2*highest
		pads := len(l.Names) > 1 && u.inside == 0 && u.count > max(runnerUp, 3) && far
		switch {
		case !isNumber:
			suspects = append(suspects, u.spelt)
		case stranger && (x < 0 && l.Roll.quantile(0) >= 0 || !l.Roll.Numbered || x >= 11111 || x > max(2*highest, 70) || pads || u.running > 0 && (beyond || u.count > runnerUp)):
			sure = append(sure, u.name)
		case u.running > 1 || stranger && x >= 0 && (far || beyond && u.count > runnerUp || u.count > 2*runnerUp+1):
			suspects = append(suspects, u.name)
		}
	}
	if len(sure) > mostCodes || len(suspects) > mostCodes { // such as negative ids or typed names for outsiders
		sure, suspects = only(sure, func(code string) bool { return code == "0" }), nil
	}
	if suspects != nil {
		s.askAboutCodes("it is a person", append(sure, suspects...), columns)
	}
	l.NameCodes = l.NameCodes.With(sure...)
	return sure
}

// usages counts the names that look like codes, in the order of their first use. Of the
// other names and the respondents it returns the highest number, and the greatest count.
func (s *sheet) usages(l *Layout) (codes []*usage, highest float64, most int) {
	used := map[string]*usage{}
	for _, row := range s.Rows {
		last, repeated := "", false
		for column, cell := range l.NameCells(row) {
			if l.Roster[column] != "" {
				continue
			}
			for _, spelt := range l.Roll.Split(cell) {
				if nobody, _ := l.Roll.Nobody(spelt); nobody || l.IsNameCode(column, spelt) {
					continue
				}
				name := key(spelt)
				if used[name] == nil {
					used[name] = &usage{name: name, spelt: spelt, line: row.Line}
				}
				if used[name].count++; name == last && !repeated {
					used[name].running, repeated = used[name].running+1, true
				} else if last != "" && last != name {
					used[last].inside++
				}
				last = name
			}
		}
	}
	highest = l.Roll.quantile(1)
	for _, u := range used {
		if table.LooksLikeCode(u.name) || (l.Roll.Numbered || u.running > 1) && !table.IsNumber(u.name) && !l.Roll.Has(u.name) {
			codes = append(codes, u)
		} else if most = max(most, u.count); table.IsDigits(u.name) {
			x, _ := table.ParseFloat(u.name)
			highest = max(highest, x)
		}
	}
	slices.SortFunc(codes, func(u, v *usage) int { return cmp.Or(u.line-v.line, strings.Compare(u.name, v.name)) })
	return codes, highest, most
}

// findCodesInTies asks about a target that is never a source, and looks like a code for nobody:
// NA, a negative number, one such as 99 far above the others, or a respondent's 0.
func (s *sheet) findCodesInTies(l *Layout) {
	sources, targets := s.profile(l.Source), s.profile(l.Target)
	if s.missing.Bare.Any() && s.short {
		s.Stop(errMoreRows)
	} else if l.NameCodes.Has("none") || l.ColumnCodes[l.Target].Has("none") {
		return
	}
	highest, negative := 0.0, sources.negatives > 0
	for _, p := range []*profile{sources, targets} {
		for name := range p.keys {
			if x, ok := table.ParseFloat(name); ok && (p == sources || !table.LooksLikeCode(name)) {
				highest = max(highest, x)
			}
		}
	}
	suspects := only(values(s.Rows, l.Target), func(cell string) bool {
		switch {
		case l.IsNameCode(l.Target, cell):
			return false
		case cell == "NA" || cell == "NULL" || cell == "NaN" || cell == "nan":
			return !sources.isNumeric()
		case sources.keys[key(cell)] > 0 || !table.LooksLikeCode(cell) || !sources.isNumeric() && !l.Answers:
			return false
		}
		x, _ := table.ParseFloat(cell)
		return x < 0 && !negative && s.preamble.direction == store.Undeclared && l.Direction < 0 || s.Whole && targets.cells[cell] > 1 && (x > 1.2*highest && x > 9 && s.Header != nil || x == 0 && l.Answers && len(sources.keys) > targets.cells[cell])
	})
	if suspects != nil && len(suspects) <= mostCodes {
		s.askAboutCodes("it is a person", suspects, []int{l.Target})
	}
}
