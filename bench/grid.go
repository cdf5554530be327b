package main

import (
	"fmt"
	"io"
	"slices"
	"strings"
)

// gridLevers and gridVariants make the 42 questions of the grid. A variant's groups are the column "village".
var (
	gridLevers = []string{"link", "recruit", "persuade", "harden", "remove", "tie --objective conflict", "cut --objective disagreement"}

	gridVariants = []struct{ name, flags string }{
		{"`-k 10`", "-k 10"},
		{"horizon", "-k 10 --horizon 6"},
		{"refusals", "-k 10 --accepts 0.7"},
		{"reply", "-k 10 --reply 3"},
		{"groups", "-k 2 --per village"},
		{"combined", "-k 2 --per village --horizon 6 --accepts 0.7 --explain"},
	}
)

const gridPeople = "--innate random --stubbornness 0.2"

// villages writes a node table that cuts a public network into so many runs of ids.
func (b *bench) villages(name string, count int) string {
	return b.made(fmt.Sprint("villages-", count, "-", name), func(w io.Writer) error {
		g := b.graphOf(b.public(name))
		_, err := fmt.Fprintln(w, "id,village")
		for v := 0; v < g.Nodes() && err == nil; v++ {
			_, err = fmt.Fprintf(w, "%s,%d\n", g.ID(v), count*v/g.Nodes())
		}
		return err
	})
}

// grid prints the time of each question, and returns them all, the plainest first.
func (b *bench) grid(file string, flags ...string) (all []result) {
	headings := []string{"lever"}
	for _, variant := range gridVariants {
		headings = append(headings, variant.name)
	}
	header(headings...)
	for _, lever := range gridLevers {
		cells := []string{"`" + lever + "`"}
		for _, variant := range gridVariants {
			r := b.timed(0, file, words(strings.Join([]string{"--lever", lever, variant.flags, gridPeople}, " "), flags...)...)
			all, cells = append(all, r), append(cells, r.time())
		}
		row(cells...)
	}
	return all
}

func sumUpGrid(all []result, name string, unit result, slowest, median float64) {
	slow := slices.DeleteFunc(slices.Clone(all), func(r result) bool { return r.seconds <= slowest*unit.seconds })
	ratio := middleOf(all).seconds / unit.seconds
	fmt.Printf("\nAgainst %s, %s: %s take over %v times as long, and the median %s.\n", name, unit.time(),
		against(fmt.Sprint(len(slow)), "none", len(slow) == 0), slowest, against(fmt.Sprintf("%.2f×", ratio), fmt.Sprint("at most ", median), ratio <= median))
}

func (b *bench) surveyGrid() {
	all := b.grid(b.public("korean_villages.csv"), "--nonresponse", "reciprocate")
	sumUpGrid(all, "DBLP's plain run", b.ask(b.public("dblp.csv.gz")).earlier(), 2, 0.25)
}

func (b *bench) enronGrid() {
	const enron = "email-Enron.txt.gz"
	all := b.grid(b.public(enron), words("--opponent-top 3 --nodes", b.villages(enron, 25))...)
	sumUpGrid(all, "its first question", all[0].earlier(), 20, 4)
}

// limits tries a time limit and a cap on memory where they are hardest to keep.
func (b *bench) limits() {
	const enron, dblp = "email-Enron.txt.gz", "dblp.csv.gz"
	header("request", "limit", "reached (target)")
	thousand := func(name string) []string { return words("-k 1 --per village --nodes", b.villages(name, 1000)) }
	for _, c := range []struct {
		name, file string
		flags      []string
	}{
		{"DBLP, refusals", dblp, words("-k 50 --accepts 0.7")},
		{"DBLP, a thousand groups", dblp, thousand(dblp)},
		{"Enron, a thousand groups, refusals and reasons", enron, words("--accepts 0.7 --explain", thousand(enron)...)},
		{"Enron, removals at a horizon, against a reply", enron, words("-k 50 --lever remove --horizon 6 --reply 3")},
	} {
		task := words(gridPeople + " --opponent-top 3")
		first := measure(0, b.program, slices.Concat(words("evaluate --json --quiet", b.public(c.file)), task)...)
		r := b.target(0, b.public(c.file), slices.Concat(task, c.flags, words("--time-limit 1s"))...)
		row(c.name, "1 s, and "+first.time()+" to read and solve", against(r.time(), "within 2 s of those", r.seconds <= first.seconds+3))
	}
	for _, c := range []struct {
		name  string
		flags []string
	}{
		{"Enron, a thousand groups and refusals", words("--accepts 0.7", thousand(enron)...)},
		{"Enron, removals at a horizon", words("-k 10 --lever remove --horizon 6")},
	} {
		r := b.target(0, b.public(enron), words(gridPeople+" --opponent-top 3 --memory 300MB", c.flags...)...)
		row(c.name, "300 MB", under(r, 315)+", in "+r.time())
	}
}
