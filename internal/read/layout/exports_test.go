package layout_test

import (
	"encoding/csv"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/testkit/readtest"
)

// study is a drawn survey, to be written as each tool exports it.
type study struct {
	random *rand.Rand
	ids    []string // the first answer; the last few do not
	named  [][]int  // by each who answers
}

const mostNames = 3

func drawStudy(seed uint64) *study {
	s := &study{random: rand.New(rand.NewPCG(seed, 15))}
	n, spelling := 14+s.random.IntN(60), s.random.IntN(4)
	for v := range n {
		word := string([]byte{"bdfgk"[v%5], "aeiou"[v/5%5], "lmrt"[v/25]})
		s.ids = append(s.ids, []string{strconv.Itoa(v + 1), strconv.Itoa(v + 201), word + "o", "P" + strconv.Itoa(v+1)}[spelling])
	}
	s.random.Shuffle(n, func(i, j int) { s.ids[i], s.ids[j] = s.ids[j], s.ids[i] })
	for v := range n - s.random.IntN(n/5) {
		others := slices.DeleteFunc(s.random.Perm(n), func(u int) bool { return u == v })
		s.named = append(s.named, others[:1+(v+1)%mostNames])
	}
	return s
}

// block is some columns: the rows that head them, and the cells for a respondent.
type block struct {
	heads [][]string
	cells func(v int) []string
}

func fixed(heading string, cell func(v int) string) block {
	return block{[][]string{{heading}}, func(v int) []string { return []string{cell(v)} }}
}

func (s *study) respondent(heading string) block {
	return fixed(heading, func(v int) string { return s.ids[v] })
}

func (s *study) numbers(heading string, low, high int) block {
	return fixed(heading, func(int) string { return strconv.Itoa(low + s.random.IntN(high-low+1)) })
}

func (s *study) words(heading string, words ...string) block {
	return fixed(heading, func(int) string { return words[s.random.IntN(len(words))] })
}

func (s *study) namesOf(v int) (names []string) {
	for _, u := range s.named[v] {
		names = append(names, s.ids[u])
	}
	return names
}

func (s *study) nameColumns(format, filler string) block {
	b := block{heads: make([][]string, 1), cells: func(v int) []string {
		return append(s.namesOf(v), slices.Repeat([]string{filler}, mostNames-len(s.named[v]))...)
	}}
	for i := range mostNames {
		b.heads[0] = append(b.heads[0], fmt.Sprintf(format, i+1))
	}
	return b
}

func (s *study) list(heading, mark string) block {
	return fixed(heading, func(v int) string { return strings.Join(s.namesOf(v), mark) })
}

func (s *study) roster(format, yes, no string) block {
	b := block{heads: make([][]string, 1), cells: func(v int) []string {
		cells := slices.Repeat([]string{no}, len(s.ids))
		for _, u := range s.named[v] {
			cells[u] = strings.ReplaceAll(yes, "*", s.ids[u])
		}
		return cells
	}}
	for _, id := range s.ids {
		b.heads[0] = append(b.heads[0], fmt.Sprintf(format, id))
	}
	return b
}

// retitled gives a block's first column another heading.
func retitled(b block, heading string) block {
	b.heads[0][0] = heading
	return b
}

// qualtrics puts a block's headings under codes, and the row of ImportId under them.
func qualtrics(code string, b block) block {
	var codes, imports []string
	for i := range b.heads[0] {
		codes = append(codes, code)
		if len(b.heads[0]) > 1 {
			codes[i] += "_" + strconv.Itoa(i+1)
		}
		imports = append(imports, `{"ImportId":"`+codes[i]+`"}`)
	}
	b.heads = [][]string{codes, b.heads[0], imports}
	return b
}

func (s *study) write(blocks []block) string {
	rows := make([][]string, len(blocks[0].heads)+len(s.named))
	for _, b := range blocks {
		for i := range rows {
			if i < len(b.heads) {
				rows[i] = append(rows[i], b.heads[i]...)
			} else {
				rows[i] = append(rows[i], b.cells(i-len(b.heads))...)
			}
		}
	}
	var text strings.Builder
	w := csv.NewWriter(&text)
	w.Comma = []rune{',', ';', '\t'}[s.random.IntN(3)]
	readtest.Must(0, w.WriteAll(rows))
	return text.String()
}

func (s *study) exports() map[string][]block {
	moment := func(v int) string { return fmt.Sprintf("2025-03-01 10:%02d:%02d", v/60, v%60) }
	serial := func(v int) string { return strconv.Itoa(v + 1) }
	age, sex, view := s.numbers("age", 18, 70), s.words("sex", "F", "M"), s.numbers("q7", 1, 5)
	start := []block{
		qualtrics("StartDate", fixed("Start Date", moment)), qualtrics("EndDate", fixed("End Date", moment)), qualtrics("Status", s.words("Response Type", "IP Address")),
		qualtrics("Duration (in seconds)", s.numbers("Duration (in seconds)", 20, 300)), qualtrics("ResponseId", fixed("Response ID", func(v int) string { return "R_x" + serial(v) })),
		qualtrics("Q1", s.respondent("Who are you?")), qualtrics("Q2", s.numbers("How old are you?", 18, 70)),
	}
	return map[string][]block{
		"typed":          {s.respondent("Name"), sex, s.nameColumns("Friend %d", ""), age, s.words("Hobby", "chess", "football", "reading", "")},
		"coded":          {s.respondent("id"), s.nameColumns("net%d", []string{"0", "-9", "999", "NA"}[s.random.IntN(4)]), age, view, s.numbers("tenure", 1, 40)},
		"numbered":       {s.respondent("resp"), view, s.nameColumns("q3_%d", "."), s.numbers("q4_1", 1, 5), s.numbers("q4_2", 1, 5)},
		"German":         {s.respondent("Nr"), s.nameColumns("Frage%d", "0"), s.numbers("Alter", 75, 94)},
		"closest":        {s.respondent("id"), retitled(s.nameColumns("friend%d", ""), "closest"), age},
		"Chinese list":   {s.respondent("id"), s.list("friends", "、")},
		"R's lists":      {s.respondent("id"), fixed("friends", func(v int) string { return `c("` + strings.Join(s.namesOf(v), `", "`) + `")` })},
		"SQL's arrays":   {s.respondent("id"), fixed("friends", func(v int) string { return "{" + strings.Join(s.namesOf(v), ",") + "}" })},
		"person first":   {s.respondent("id"), age, s.roster("%s_advice", "1", "0")},
		"named ticks":    {s.respondent("Name"), s.roster("%s", "x", "")},
		"ticks":          {s.respondent(""), s.roster("%s", "X", "")},
		"last":           {s.nameColumns("Adviser %d", ""), age, s.respondent("Respondent")},
		"Qualtrics":      append(slices.Clip(start), qualtrics("Q3", s.nameColumns("Whom do you ask? - %d", ""))),
		"Qualtrics list": append(slices.Clip(start), qualtrics("Q3", s.list("Whom do you ask?", ","))),
		"Qualtrics grid": append(slices.Clip(start), qualtrics("Q3", s.roster("Whom do you ask? - %s", "*", ""))),
		"ODK":            {fixed("start", moment), fixed("end", moment), s.respondent("hhid"), age, s.list("advisers", " "), fixed("_index", serial)},
		"KoboToolbox":    {fixed("start", moment), s.respondent("hhid"), s.list("advisers", " "), s.roster("advisers/%s", "1", "0"), age, fixed("_id", serial)},
		"REDCap":         {s.respondent("record_id"), age, s.numbers("race___1", 0, 1), s.numbers("race___2", 0, 1), s.roster("ask___%s", "1", "0"), s.words("form_complete", "2")},
		"REDCap labels":  {s.respondent("Record ID"), sex, s.roster("Whom do you ask? (choice=%s)", "Checked", "Unchecked")},
		"Forms":          {fixed("Timestamp", moment), s.respondent("Your name"), s.list("Whom do you ask?", ", "), s.words("Any comments?", "", "No", "Thanks a lot")},
		"Forms grid":     {fixed("Timestamp", moment), fixed("Email Address", func(v int) string { return serial(v) + "@x.example" }), s.respondent("Your name"), s.roster("Ask [%s]", "Yes", "No")},
	}
}

// With no option at all, every tool's export gives the ties that were drawn.
func TestExportsNeedNoOptions(t *testing.T) {
	for seed := range uint64(24) {
		s := drawStudy(seed)
		var want []string
		for v := range s.named {
			for _, name := range s.namesOf(v) {
				want = append(want, s.ids[v]+">"+name)
			}
		}
		slices.Sort(want)
		exports := s.exports()
		for _, tool := range slices.Sorted(maps.Keys(exports)) {
			text := s.write(exports[tool])
			g, notes, err := graphio.Read(t.Context(), strings.NewReader(text), "export.csv", graphio.Options{Nonresponse: graphio.KeepNonresponse})
			if err != nil {
				t.Errorf("%s, seed %d: %v\n%.120s", tool, seed, err, text)
				continue
			}
			got := slices.DeleteFunc(strings.Fields(readtest.Describe(g)), func(part string) bool { return slices.Contains(s.ids, part) })
			slices.Sort(got)
			if !slices.Equal(got, want) {
				t.Errorf("%s, seed %d: %d ties for %d, with %.150q\n%.120s", tool, seed, len(got), len(want), readtest.Said(notes), text)
				continue
			}
			for row, id := range notes.Nodes.IDs {
				if answered := slices.Index(s.ids, id) < len(s.named); notes.Nodes.Unanswered[row] == answered {
					t.Errorf("%s, seed %d: whether %s answered is wrong", tool, seed, id)
				}
			}
		}
	}
}
