package study_test

import (
	"encoding/csv"
	"maps"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/study"
)

// smallSpec has 2 × 10 × 2 × 3 = 120 runs.
const smallSpec = `version = 1
repeats = 10
methods = ["degree", "greedy", "random"]
k = [2, 3]

[[network]]
kind = "barabasi-albert"
nodes = [20, 30]
attach = 2

[[opponent]]
random = 2
`

func must[T any](x T, err error) T {
	check(err)
	return x
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}

func write(path, text string) { check(os.WriteFile(path, []byte(text), 0o666)) }
func read(path string) string { return string(must(os.ReadFile(path))) }

// edit replaces each old text, which must be there, with the new one that follows it.
func edit(text string, oldNew ...string) string {
	for i := 0; i < len(oldNew); i += 2 {
		if !strings.Contains(text, oldNew[i]) {
			panic("no " + oldNew[i])
		}
		text = strings.Replace(text, oldNew[i], oldNew[i+1], 1)
	}
	return text
}

func parse(t *testing.T, spec string, own ...netsway.Method) *study.Study {
	return must(study.Parse(t.Context(), "spec.toml", []byte(spec), own...))
}

// finished returns the folder of a whole sweep.
func finished(t *testing.T, s *study.Study) string {
	t.Helper()
	dir := t.TempDir()
	if status := must(s.Run(t.Context(), dir, study.Options{})); status.Done != s.Runs() {
		t.Fatalf("%d of %d runs are done", status.Done, s.Runs())
	}
	return dir
}

type row map[string]string

func (r row) number(heading string) float64 { return must(strconv.ParseFloat(r[heading], 64)) }

func (r row) only(headings ...string) (text string) {
	for _, heading := range headings {
		text += r[heading] + "|"
	}
	return text
}

// rows reads a table, less its column of seconds.
func rows(dir, name string) (all []row) {
	lines := must(csv.NewReader(strings.NewReader(read(filepath.Join(dir, name)))).ReadAll())
	for _, line := range lines[1:] {
		r := row{}
		for i, heading := range lines[0] {
			r[heading] = line[i]
		}
		delete(r, "seconds")
		all = append(all, r)
	}
	return all
}

func sameTables(t *testing.T, gotDir, wantDir string) {
	t.Helper()
	for _, name := range []string{"results.csv", "summary.csv", "pairs.csv"} {
		got, want := rows(gotDir, name), rows(wantDir, name)
		if len(got) != len(want) {
			t.Fatalf("%s has %d rows, want %d", name, len(got), len(want))
		}
		for i := range want {
			if !maps.Equal(got[i], want[i]) {
				t.Fatalf("row %d of %s is\n%v, want\n%v", i+1, name, got[i], want[i])
			}
		}
	}
}

func journals(dir string) []string {
	return must(filepath.Glob(filepath.Join(dir, "journal", "*.log")))
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.12g, want %.12g", what, got, want)
	}
}

func refused(t *testing.T, err error, words string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), words) {
		t.Errorf("the error is %v, want %q", err, words)
	}
}
