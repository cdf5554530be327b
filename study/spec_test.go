package study_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/study"
)

func TestAMistakeIsReportedWithItsLineAndARemedy(t *testing.T) {
	t.Chdir(t.TempDir())
	write("ties.txt", "ann bo\nbo cy\n")
	write("signed.txt", "ann bo 1\nbo cy -1\n")
	write("people.csv", "id,cost\nann,1\n")
	const generator, opponent = "kind = \"barabasi-albert\"\nnodes = [20, 30]\nattach = 2", "[[opponent]]\nrandom = 2"
	for _, c := range []struct {
		edits         []string
		line          int
		cause, remedy string
	}{
		{[]string{"version = 1", ""}, 1, "no version", "version = 2"},
		{[]string{"version = 1", "version = 3"}, 1, "version 3", "upgrade"},
		{[]string{"repeats", "repeat"}, 2, `unknown key "repeat"`, "repeats"},
		{[]string{"10", "0"}, 2, "repeats cannot be 0", "from 1"},
		{[]string{"10", "2.5"}, 2, "whole number", "digits"},
		{[]string{"10", "1e7"}, 2, "120000000 runs", "split"},
		{[]string{`"greedy"`, "\n\"gredy\""}, 4, `unknown method "gredy"`, "greedy"},
		{[]string{`"greedy"`, `"degree"`}, 3, "repeated", "once"},
		{[]string{`"greedy"`, `"best+block-all"`}, 3, "cannot follow blocking", "+block-all"},
		{[]string{"[2, 3]", "[\n2,\n-3]"}, 6, "k cannot be -3", "from 0"},
		{[]string{"[2, 3]", "[]"}, 4, "empty list", "at least one"},
		{[]string{"k = [2, 3]", ""}, 1, "no k, budget or goal", "k = "},
		{[]string{"k = [2, 3]", "goal = 2"}, 4, "goal cannot be 2", "-1 to 1"},
		{[]string{"k = [2, 3]", "k = 2\nk = 3"}, 5, "already defined", "once"},
		{[]string{"k = [2, 3]", "k = 2\ntime_limit = 30"}, 5, "time_limit cannot be 30", `"30s"`},
		{[]string{"barabasi-albert", "barabasi"}, 7, `"barabasi"`, "barabasi-albert"},
		{[]string{"attach = 2", "attach = 2\np = 0.5"}, 6, "p does not apply", "attach"},
		{[]string{"attach = 2", "attach = 2\nfile = 'ties.txt'"}, 7, "cannot go with", "exactly one"},
		{[]string{"30]", "20]"}, 6, "repeated", "once"},
		{[]string{generator, "file = 'absent.txt'"}, 7, "absent.txt", "spec's own folder"},
		{[]string{generator, "file = ['ties.txt']"}, 7, "not a list", "repeat the [[heading]]"},
		{[]string{generator, `file = "C:\Users\me.txt"`}, 7, "escape", "single quotes"},
		{[]string{generator, "file = 'signed.txt'"}, 6, "signed.txt:2", `negative = "drop"`},
		{[]string{generator, "file = 'ties.txt'", "random = 2", "ids = 'anne'"}, 10, `unknown node "anne"`, `"ann"`},
		{[]string{generator, "file = 'ties.txt'\nnode_table = 'people.csv'", opponent, ""}, 6, "no opponent", "[[opponent]]"},
		{[]string{opponent, ""}, 6, "no opponent", "[[opponent]]"},
		{[]string{"random = 2", "random = [2,\n21]"}, 13, "21 of 20 nodes", "top or random"},
		{[]string{"random = 2", "ids = [25]"}, 12, `unknown node "25"`, ""},
		{[]string{"random = 2", "random = 2\nseed = 5"}, 13, `unknown key "seed"`, "last [heading]"},
		{[]string{"random = 2", "random = 2\n[[model]]\n[[model]]\nstubbornness = nan"}, 15, "NaN", "from 0"},
	} {
		_, err := study.Parse(t.Context(), "spec.toml", []byte(edit(smallSpec, c.edits...)))
		message, hint := fmt.Sprint(err), netsway.Hint(err)
		if !strings.HasPrefix(message, fmt.Sprintf("spec.toml:%d: ", c.line)) || !strings.Contains(message, c.cause) ||
			hint == "" || !strings.Contains(hint, c.remedy) || strings.Contains(message+hint, " --") {
			t.Errorf("%q gives %q and the hint %q; want line %d, %q and %q", c.edits, message, hint, c.line, c.cause, c.remedy)
		}
	}
}

func TestASpecSavedOnWindowsMeansTheSame(t *testing.T) {
	dir := finished(t, parse(t, smallSpec))
	saved := parse(t, "\ufeff# A comment\r\n"+strings.ReplaceAll(smallSpec, "\n", " \r\n"))
	if status := must(saved.Run(t.Context(), dir, study.Options{})); status.Done != 120 || status.New != 0 {
		t.Errorf("%d runs are done, %d of them anew", status.Done, status.New)
	}
}

func TestPathsStartFromTheSpec(t *testing.T) {
	dir := t.TempDir()
	write(filepath.Join(dir, "ties.txt"), "a b\nb c\nc c\n")
	write(filepath.Join(dir, "spec.toml"), fileSpec)
	s := must(study.Load(t.Context(), filepath.Join(dir, "spec.toml")))
	if said := s.Notes(); len(said) != 1 || !strings.Contains(said[0].Error(), "loop") {
		t.Errorf("the notes are %q, want one on the self-loop", said)
	}
}

func TestOwnMethodsNeedANameOfTheirOwnAndAPlaceInTheSpec(t *testing.T) {
	mine := netsway.Method{Name: "mine", Choose: netsway.Random().Choose}
	for _, own := range [][]netsway.Method{{netsway.Greedy()}, {netsway.DegreeByLot()}, {mine, mine}} {
		_, err := study.Parse(t.Context(), "spec.toml", []byte(smallSpec), own...)
		refused(t, err, "two methods")
	}
	if said := parse(t, smallSpec, mine).Notes(); len(said) != 1 || !strings.Contains(said[0].Error(), `"mine" is not run`) {
		t.Errorf("the notes are %q", said)
	}
	_, err := study.Parse(t.Context(), "spec.toml", []byte(edit(smallSpec, `"random"`, `"mien"`)), mine)
	if !strings.HasSuffix(netsway.Hint(err), "mine") {
		t.Errorf("%v has the hint %q", err, netsway.Hint(err))
	}
}
