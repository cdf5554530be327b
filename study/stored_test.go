package study_test

import (
	"os"
	"slices"
	"strconv"
	"testing"

	"github.com/netsway/netsway/study"
)

// stored returns a copy of the version 1 sweep, with the journals of its two shards.
func stored(t *testing.T) (s *study.Study, dir string) {
	dir = t.TempDir()
	check(os.CopyFS(dir, os.DirFS("testdata/v1/out")))
	check(os.Remove(dir + "/results.csv"))
	return must(study.Load(t.Context(), "testdata/v1/spec.toml")), dir
}

// likeStored allows new columns, new wording in the free ones, and other last digits.
func likeStored(t *testing.T, dir string, free ...string) {
	t.Helper()
	for _, name := range []string{"results.csv", "summary.csv", "pairs.csv"} {
		got, want := rows(dir, name), rows("testdata/v1/out", name)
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
	s, dir := stored(t)
	if status := must(s.Run(t.Context(), dir, study.Options{})); status.Done != 60 || status.New != 0 {
		t.Errorf("%d runs are done, %d of them anew", status.Done, status.New)
	}
	likeStored(t, dir)
}

// If this fails, a seed, a generator or the order of runs has changed, and a sweep that
// was begun by an earlier release would be finished on other instances.
func TestAVersion1FolderResumes(t *testing.T) {
	for lost := range 2 {
		s, dir := stored(t)
		check(os.Remove(journals(dir)[lost]))
		_, err := s.Run(t.Context(), dir, study.Options{})
		refused(t, err, "another build")
		if status := must(s.Run(t.Context(), dir, study.Options{MixPrograms: true})); status.Done != 60 || status.New != 30 {
			t.Errorf("%d runs are done, %d of them anew", status.Done, status.New)
		}
		likeStored(t, dir, "warnings", "error")
	}
}
