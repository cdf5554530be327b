package layout_test

import (
	"errors"
	"flag"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/netsway/netsway/graphio"
)

// arcs returns the drawn ties, as Describe writes them.
func (s *study) arcs() (arcs []string) {
	for v := range s.named {
		for _, name := range s.namesOf(v) {
			arcs = append(arcs, s.ids[v]+">"+name)
		}
	}
	slices.Sort(arcs)
	return arcs
}

// extras are columns that say nothing of the ties, though some look as if they might.
func (s *study) extras() []block {
	all := []block{
		s.numbers("age", 18, 70), s.words("sex", "F", "M"), s.numbers("q7", 1, 5), s.numbers("minutes", 1, 90), s.numbers("x9", 0, 1),
		s.words("colour", "red", "green", "blue", ""), s.words("score", "0.5", "1.25", "3.75"), s.words("study", "A7"),
		s.words("Remarks", "", "", "Thanks a lot", "none"), s.words("when", "2025-03-01 10:00", "2025-03-02 11:30"),
		fixed("row", func(v int) string { return strconv.Itoa(v + 1) }),
	}
	s.random.Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
	return all[:s.random.IntN(5)]
}

// among puts the extras anywhere between some blocks, which keep their order.
func (s *study) among(blocks ...block) []block {
	for _, extra := range s.extras() {
		blocks = slices.Insert(blocks, s.random.IntN(len(blocks)+1), extra)
	}
	return blocks
}

// table writes rows of cells under headings, in any order and with extras.
func (s *study) table(headings string, rows [][]string) string {
	s.random.Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
	var blocks []block
	for column, heading := range strings.Split(headings, ",") {
		blocks = append(blocks, fixed(heading, func(row int) string { return rows[row][column] }))
	}
	long := *s
	long.named = make([][]int, len(rows))
	return long.write(s.among(blocks...))
}

// layouts writes the study's network in many ways.
func (s *study) layouts() map[string]string {
	pick := func(words ...string) string { return words[s.random.IntN(len(words))] }
	other := *s // a second question, or wave
	other.named = nil
	for v := range s.named {
		other.named = append(other.named, []int{(v + 1 + s.random.IntN(len(s.ids)-1)) % len(s.ids)})
	}
	var ties, pairs, waves, signed, answers [][]string
	for v := range s.named {
		for _, name := range s.namesOf(v) {
			ties, waves, signed = append(ties, []string{s.ids[v], name}), append(waves, []string{s.ids[v], name, "1"}), append(signed, []string{s.ids[v], name, "1"})
		}
		for u, id := range s.ids {
			if u != v {
				pairs = append(pairs, []string{s.ids[v], id, map[bool]string{true: "1", false: "0"}[slices.Contains(s.named[v], u)]})
			}
		}
		foe := other.namesOf(v)[0]
		waves, signed = append(waves, []string{s.ids[v], foe, "2"}), append(signed, []string{s.ids[v], foe, "-1"})
		answers = append(answers, slices.Concat([]string{s.ids[v], "baseline"}, s.nameColumns("%d", "").cells(v)), []string{s.ids[v], "later", foe, "", ""})
	}
	ends := func() string {
		return pick("source,target", "ego,alter", "i,j", "pupil,friend", "geber,nehmer", "person1,person2")
	}
	own := func() block { return s.respondent(pick("id", "Name", "respondent", "Kennung")) }
	names := func() block {
		return s.nameColumns(pick("friend%d", "Adviser %d", "Q4_%d", "wahl%d"), pick("", "NA", "-9"))
	}
	return map[string]string{
		"ties":          s.table(ends(), ties),
		"all pairs":     s.table(ends()+","+pick("advice", "tie", "y"), pairs),
		"waves of ties": s.table(ends()+",wave", waves),
		"signed ties":   s.table(ends()+",sign", signed),
		"survey":        s.write(s.among(own(), names())),
		"names first":   s.write(s.among(names(), s.respondent("respondent"))),
		"two questions": s.write(s.among(own(), names(), other.nameColumns("dislike%d", ""))),
		"word for none": s.write(s.among(own(), s.nameColumns("friend%d", pick("keine", "n.a.", "#N/A")))),
		"survey waves":  s.table("id,event,friend1,friend2,friend3", answers),
		"lists":         s.write(s.among(own(), s.list(pick("Whom do you ask?", "asks"), pick(";", ", ", "|")))),
		"roster":        s.write(s.among(own(), s.roster(pick("Ask [%s]", "ask___%s"), pick("1", "Yes"), pick("0", "")))),
		"1 is yes":      s.write(s.among(own(), s.roster("Ask [%s]", "1", "2"))),
		"bare roster":   s.write(s.among(own(), s.roster("%s", "1", "0"))),
		"matrix":        s.write([]block{s.respondent(pick("", "id")), s.roster("%s", "1", "0")}),
	}
}

// readsAs reports whether a text gives the arcs, by the options or by some of the answers that it is
// offered. Where nothing shows a direction, the same pairs as mutual ties will do. Each answer's counts must be true.
func readsAs(t *testing.T, text string, opts graphio.Options, arcs []string) (right, asked bool) {
	g, _, err := graphio.Read(t.Context(), strings.NewReader(text), "network.csv", opts)
	if questions, ok := errors.AsType[graphio.Questions](err); ok {
		for _, answer := range questions[0].Answers {
			answered := opts.With(answer)
			found, _ := readsAs(t, text, answered, arcs)
			right, answered.FirstAnswers = right || found, true
			if g, _, err := graphio.Read(t.Context(), strings.NewReader(text), "network.csv", answered); err != nil || g.Nodes() != answer.People || g.Ties() != answer.Ties {
				t.Errorf("%v promises %d people and %d ties, but does not give them: %v", answer.Options, answer.People, answer.Ties, err)
			}
		}
		return right, len(questions) > 1 || questions[0].Code != "direction"
	} else if err != nil {
		return false, false
	}
	want, got := map[string]bool{}, map[string]bool{}
	for _, arc := range arcs {
		from, to, _ := strings.Cut(arc, ">")
		if want[arc] = true; !g.Directed() && opts.Direction == graphio.AsDeclared {
			want[to+">"+from] = true
		}
	}
	for u := range g.Nodes() {
		for v, weight := range g.Neighbors(u) {
			got[g.ID(u)+">"+g.ID(v)] = weight == 1
		}
	}
	return maps.Equal(got, want), false
}

func TestEveryLayoutIsReadRightlyOrAskedAbout(t *testing.T) {
	plain := []string{"ties", "all pairs", "survey", "names first", "lists", "roster", "bare roster", "matrix"}
	files, questions := 0, 0
	for seed := range uint64(*layoutSeeds) {
		s := drawStudy(seed)
		layouts := s.layouts()
		for _, name := range slices.Sorted(maps.Keys(layouts)) {
			right, asked := readsAs(t, layouts[name], graphio.Options{Nonresponse: graphio.KeepNonresponse}, s.arcs())
			if !right {
				t.Errorf("%s, seed %d, is wrong (asked: %v):\n%.400s", name, seed, asked, layouts[name])
			}
			if slices.Contains(plain, name) {
				if files++; asked {
					questions++
				}
			}
		}
	}
	t.Logf("%d of %d files with one reading were asked about", questions, files)
	if 10*questions > files {
		t.Error("that is more than one in ten")
	}
}

var layoutSeeds = flag.Int("layouts", 12, "how many networks to write in every layout")

// A table may need more rows than its sample to be judged, and be longer still than those.
func TestLongTableWithSortsOfTie(t *testing.T) {
	var text strings.Builder
	text.WriteString("source,target,relation\n")
	for i := range 101_500 {
		fmt.Fprintf(&text, "%d,%d,%s\n", i+1, i+2, []string{"kin", "work"}[i%2])
	}
	g, _, err := graphio.Read(t.Context(), strings.NewReader(text.String()), "ties.csv", graphio.Options{})
	if err != nil || g.Edges() != 101_500 {
		t.Fatal(err)
	}
}

func TestHostileTiesBeyondTheSample(t *testing.T) {
	for _, c := range []struct {
		heading, friendly, hostile string
		rows                       int
	}{{"s", "1", "-1", 3000}, {"rating", "4", "-2", 3000}, {"what", "advice", "bully", 3000}} {
		var text strings.Builder
		text.WriteString("source,target," + c.heading + "\n")
		for i := range c.rows {
			fmt.Fprintf(&text, "%d,%d,%s\n", i+1, i+2, c.friendly)
		}
		text.WriteString("1,3," + c.hostile + "\n")
		_, _, err := graphio.Read(t.Context(), strings.NewReader(text.String()), "ties.csv", graphio.Options{})
		asked, ok := errors.AsType[graphio.Questions](err)
		if !ok {
			t.Fatalf("%s: %v; want a question", c.heading, err)
		}
		g, _, err := graphio.Read(t.Context(), strings.NewReader(text.String()), "ties.csv", graphio.Options{}.With(asked[0].Answers[0]))
		if err != nil || g.Edges() != c.rows {
			t.Fatalf("%s: %v, or not %d ties", c.heading, err, c.rows)
		}
	}
}
