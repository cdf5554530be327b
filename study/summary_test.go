package study_test

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/netsway/netsway/study"
)

func TestTheSummaryHasGapsProofsAndTimes(t *testing.T) {
	dir := finished(t, parse(t, `version = 2
repeats = 6
methods = ["degree", "exact"]
k = 2
network = [{ kind = "erdos-renyi", nodes = 14, p = 0.3, connected = true }]
opponent = [{ random = 2 }]
`))
	results, summary := rows(dir, "results.csv"), rows(dir, "summary.csv")
	gap := 0.0
	for i := 0; i < len(results); i += 2 {
		gap += (results[i+1].number("mean_opinion") - results[i].number("mean_opinion")) / 6
	}
	if gap < 1e-3 {
		t.Fatalf("degree is only %v behind", gap)
	}
	near(t, "degree's gap", summary[0].number("gap"), gap, 1e-9)
	near(t, "exact's gap", summary[1].number("gap"), 0, 1e-8)
	if summary[0]["proved"] != "0" || summary[1]["proved"] != "6" {
		t.Errorf("degree proved %s plans, and exact %s", summary[0]["proved"], summary[1]["proved"])
	}
	seconds := func(name string) (total float64) {
		lines := must(csv.NewReader(strings.NewReader(read(filepath.Join(dir, name)))).ReadAll())
		for _, line := range lines[1:] {
			total += row{"seconds": line[slices.Index(lines[0], "seconds")]}.number("seconds")
		}
		return total
	}
	near(t, "the summary's seconds", 6*seconds("summary.csv"), seconds("results.csv"), 1e-8)
}

func TestResultsAreAsPrivateAsTheNetwork(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("files take their readers from their folder")
	}
	dir := t.TempDir()
	check(os.WriteFile(dir+"/ties.txt", []byte("a b\nb c\nc d\n"), 0o600))
	write(dir+"/spec.toml", fileSpec)
	must(must(study.Load(t.Context(), dir+"/spec.toml")).Run(t.Context(), dir+"/out", study.Options{}))
	for _, path := range append(journals(dir+"/out"), dir+"/out/results.csv", dir+"/out/summary.csv", dir+"/out/plot.svg", dir+"/out/sweep.json") {
		if mode := must(os.Stat(path)).Mode().Perm(); mode != 0o600 {
			t.Errorf("%s has the mode %o", filepath.Base(path), mode)
		}
	}
}
