// Command bench times netsway beside the Python baselines in bench/peers, checks that the
// answers agree, and prints the tables of docs/performance.md. Run it from the top of the
// checkout, on a quiet machine:
//
//	go run ./bench [TABLE...]
//
// With no argument it prints every table, which takes about an hour.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

type table struct {
	name  string
	print func(*bench)
}

var tables = []table{
	{"speed", (*bench).speed},
	{"growth", (*bench).growth},
	{"requests", (*bench).requests},
	{"questions", (*bench).questions},
	{"survey-grid", (*bench).surveyGrid},
	{"enron-grid", (*bench).enronGrid},
	{"limits", (*bench).limits},
	{"scenarios", (*bench).scenarios},
	{"deadline", (*bench).deadline},
	{"cliffs", (*bench).cliffs},
	{"kernel", (*bench).kernel},
	{"quality", (*bench).quality},
	{"gaps", (*bench).gaps},
	{"lift", (*bench).lift},
	{"proofs", (*bench).proofs},
	{"becker", (*bench).becker},
	{"sweep", (*bench).sweep},
	// Last, as it plans in this process, whose peak memory would count towards every later child's.
	{"workspace", (*bench).workspace},
}

// bench is one run of the benchmark.
type bench struct {
	networks string // folder of the public networks
	work     string // folder for the program, the peers' Python and generated networks
	python   string
	program  string
	rounds   int

	before   string // an earlier build to run beside this one, or ""
	pairings []pairing
}

func main() {
	log.SetFlags(0)
	cache, _ := os.UserCacheDir()
	var b bench
	flag.StringVar(&b.networks, "networks", "../shared/networks", "`folder` of the public networks")
	flag.StringVar(&b.work, "work", filepath.Join(cache, "netsway-bench"), "`folder` for generated networks (about 2 GB)")
	flag.StringVar(&b.python, "python", "", "a `Python` with the peers' packages (default: install one with micromamba)")
	flag.StringVar(&b.before, "before", "", "an earlier build of the `program`, to run side by side")
	flag.IntVar(&b.rounds, "rounds", 5, "runs of each measurement, of which the median counts; long ones get fewer")
	flag.Parse()

	var names []string
	for _, t := range tables {
		names = append(names, t.name)
	}
	for _, name := range flag.Args() {
		if !slices.Contains(names, name) {
			log.Fatalf("no table is called %q; choose from %s", name, strings.Join(names, ", "))
		}
	}
	check(os.MkdirAll(b.work, 0o755))
	b.program = filepath.Join(b.work, "netsway.exe")
	show("go", "build", "-o", b.program, "./cmd/netsway")
	for _, t := range tables {
		if flag.NArg() == 0 || slices.Contains(flag.Args(), t.name) {
			fmt.Printf("\n## %s\n\n", t.name)
			t.print(&b)
		}
	}
	if b.pairings != nil {
		fmt.Print("\n## beside the earlier build\n\n")
		b.printPairings()
	}
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// header and row print a Markdown table.
func header(columns ...string) {
	row(columns...)
	row(slices.Repeat([]string{"---"}, len(columns))...)
}

func row(cells ...string) { fmt.Printf("| %s |\n", strings.Join(cells, " | ")) }

// against words a figure beside its target.
func against(figure, target string, met bool) string {
	if met {
		return fmt.Sprintf("%s (%s)", figure, target)
	}
	return fmt.Sprintf("%s (**missed**: %s)", figure, target)
}
