package study_test

import (
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/netsway/netsway/study"
)

// stored returns a copy of a version 1 sweep, with the journals of its two shards.
func stored(t *testing.T, spec, out string) (s *study.Study, dir string) {
	dir = t.TempDir()
	check(os.CopyFS(dir, os.DirFS(out)))
	check(os.Remove(dir + "/results.csv"))
	return must(study.Load(t.Context(), spec)), dir
}

// likeStored allows new columns, new wording in the free ones, and other last digits.
func likeStored(t *testing.T, dir, out string, free ...string) {
	t.Helper()
	for _, name := range []string{"results.csv", "summary.csv", "pairs.csv"} {
		got, want := rows(dir, name), rows(out, name)
		if len(got) != len(want) {
			t.Fatalf("%s has %d rows, want %d", name, len(got), len(want))
		}
		for i := range want {
			for heading, text := range want[i] {
				if got[i][heading] == text || slices.Contains(free, heading) {
					continue
				}
				if _, err := strconv.ParseFloat(text, 64); err != nil {
					t.Fatalf("%s of row %d of %s is %q, want %q", heading, i+1, name, got[i][heading], text)
				}
				near(t, heading+" of row "+strconv.Itoa(i+1), got[i].number(heading), want[i].number(heading), 2e-8)
			}
		}
	}
}

func TestAVersion1FolderOpensWhole(t *testing.T) {
	for _, name := range []string{"v1/out", "v1-defaults/recruit", "v1-defaults/survey", "v1-defaults/direction"} {
		s, dir := stored(t, specOf(name), "testdata/"+name)
		if status := must(s.Run(t.Context(), dir, study.Options{})); status.Done != s.Runs() || status.New != 0 {
			t.Errorf("%s: %d runs are done, %d of them anew", name, status.Done, status.New)
		}
		likeStored(t, dir, "testdata/"+name)
	}
}

func specOf(folder string) string {
	return "testdata/" + strings.Replace(folder, "/out", "/spec", 1) + ".toml"
}

// If this fails, a seed, a generator or the order of runs has changed, and a sweep that
// was begun by an earlier release would be finished on other instances.
func TestAVersion1SpecGivesTheSameRuns(t *testing.T) {
	answered := edit(read(specOf("v1/out")), `"people.csv"`, `"people.csv", blank_cost = 1`)
	s := must(study.Parse(t.Context(), specOf("v1/out"), []byte(answered)))
	likeStored(t, finished(t, s), "testdata/v1/out", "warnings", "error")
}

func TestAVersion1FolderResumes(t *testing.T) {
	const name = "v1-defaults/recruit"
	for lost := range 2 {
		s, dir := stored(t, specOf(name), "testdata/"+name)
		check(os.Remove(journals(dir)[lost]))
		_, err := s.Run(t.Context(), dir, study.Options{})
		refused(t, err, "another build")
		if status := must(s.Run(t.Context(), dir, study.Options{MixPrograms: true})); status.Done != 8 || status.New != 4 {
			t.Errorf("%d runs are done, %d of them anew", status.Done, status.New)
		}
		likeStored(t, dir, "testdata/"+name, "warnings", "error")
	}
}

func TestRunsUnderOldAndNewDefaultsAreNeverMixed(t *testing.T) {
	for name, cause := range map[string]string{"v1-defaults/survey": "other defaults", "v1-defaults/direction": "both ways", "v1/out": "cost"} {
		s, dir := stored(t, specOf(name), "testdata/"+name)
		check(os.Remove(journals(dir)[0]))
		_, err := s.Run(t.Context(), dir, study.Options{MixPrograms: true})
		refused(t, err, cause)
		if status := must(s.Status(dir)); status.Done != s.Runs()/2 {
			t.Errorf("%s has %d results", name, status.Done)
		}
	}
}

func TestOnlyAVersion1SpecHasTheSwitchRecruit(t *testing.T) {
	_, err := study.Parse(t.Context(), "spec.toml", []byte(edit(read(specOf("v1-defaults/recruit")), "version = 1", "version = 2")))
	refused(t, err, `unknown key "recruit"`)
}
