package main

import (
	"fmt"
	"log"
	"strconv"
)

func times(ratio, least float64) string {
	return against(fmt.Sprintf("%.1f×", ratio), fmt.Sprint("at least ", least), ratio >= least)
}

func atMost(ratio, most float64) string {
	return against(fmt.Sprintf("%.1f×", ratio), fmt.Sprint("at most ", most), ratio <= most)
}

func under(r result, megabytes float64) string {
	return against(r.memory(), fmt.Sprint("under ", megabytes), r.megabytes < megabytes)
}

func (b *bench) speed() {
	header("network", "peer", "peer's time", "our time", "ratio (target)", "peer's memory", "our memory (target)")
	compare := func(name, engine string, ours, theirs result, least float64, memory string) {
		row(name, "`"+engine+"`", theirs.time(), ours.time(), times(theirs.seconds/ours.seconds, least), theirs.memory(), memory)
	}
	peers := map[string]result{}
	for _, c := range []struct {
		name, file, opponent, engine string
		least, megabytes             float64
	}{
		{"DBLP", b.public("dblp.csv.gz"), usualOpponent, "pruned", 20, 500},
		{"Douban", b.public("soc-douban.mtx.gz"), usualOpponent, "pruned", 20, 0},
		{"Facebook, New Orleans", b.public("facebook-links.txt.gz"), usualOpponent, "pruned", 20, 0},
		{"communities, 1 million", b.communities(1_000_000), usualOpponent, "pruned", 14, 1000},
		{"Facebook, ego networks", b.public("facebook_combined.txt"), "11,2200,3500", "direct", 3, 0},
		{"US roads", b.public("road-usroads.mtx.gz"), "1100,22000,35000", "direct", 3, 500},
	} {
		theirs, ours := b.peer(c.engine, c.file, c.opponent), b.greedy(0, c.file, c.opponent)
		mustAgree(c.name, ours, theirs)
		memory := ours.memory()
		if c.megabytes > 0 {
			memory = under(ours, c.megabytes)
		}
		compare(c.name, c.engine, ours, theirs, c.least, memory)
		peers[c.name] = theirs
	}

	best := b.greedy(0, b.public("dblp.csv.gz"), usualOpponent, "--method", "best")
	if best.Mean < peers["DBLP"].Mean-1e-8 {
		log.Fatalf("best reaches %v, less than the peer's greedy", best.Mean)
	}
	compare("DBLP, our `best` with its bound", "pruned", best, peers["DBLP"], 3, best.memory())

	slashdot := b.public("soc-Slashdot0902.txt.gz")
	directed := []string{"--directed", "--stubbornness", "0.1"}
	theirs, ours := b.peer("pruned", slashdot, usualOpponent, directed...), b.greedy(0, slashdot, usualOpponent, directed...)
	mustAgree("Slashdot", ours, theirs)
	compare("Slashdot, directed, stubbornness 0.1", "pruned", ours, theirs, 1, ours.memory())
}

func (b *bench) growth() {
	million := b.communities(1_000_000)
	base := b.greedy(0, million, usualOpponent)
	header("run", "time", "against the first (target)", "memory (target)", "solves", "slack")
	add := func(name string, r result, ratio, memory string) {
		row(name, r.time(), ratio, memory, strconv.Itoa(r.Solves), fmt.Sprintf("%.1g", r.Slack))
	}
	add("1 million nodes, k = 10", base, "", base.memory())
	single := b.greedy(1, million, usualOpponent)
	mustAgree("one core", single, base)
	add("on one core", single, times(single.seconds/base.seconds, 1.6), single.memory())
	longer := b.greedy(0, million, usualOpponent, "-k", "100")
	add("k = 100", longer, atMost(longer.seconds/base.seconds, 10), longer.memory())
	larger := b.greedy(0, b.communities(10_000_000), usualOpponent)
	add("10 million nodes", larger, atMost(larger.seconds/base.earlier().seconds, 12), under(larger, 4000))
	longest := b.greedy(0, b.public("dblp.csv.gz"), usualOpponent, "-k", "1000", "--memory", "500MB")
	add("DBLP, k = 1,000, `--memory 500MB`", longest, "", under(longest, 500))
}

func (b *bench) cliffs() {
	const million = "1000000"
	header("network", "engine", "time", "memory", "solves", "slack")
	for _, c := range []struct{ name, file string }{
		{"1000 × 1000 grid", b.generated("grid", "grid", "--sides", "1000,1000")},
		{"60 × 60 × 60 mesh", b.generated("mesh", "grid", "--sides", "60,60,60")},
		{"path", b.generated("path", "line", "--nodes", million)},
		{"star", b.star()},
		{"small world, degree 6, a tenth rewired", b.generated("small-world", "watts-strogatz", "--nodes", million, "--degree", "6", "--rewire", "0.1")},
		{"random regular, degree 4", b.generated("regular", "regular", "--nodes", million, "--degree", "4")},
	} {
		r := b.target(0, c.file, peersTask(usualOpponent)...)
		row(c.name, r.Engine, r.time(), r.memory(), strconv.Itoa(r.Solves), fmt.Sprintf("%.1g", r.Slack))
	}
}

func (b *bench) kernel() {
	show("go", "test", "./internal/linalg", "-run", "^$", "-bench", "Kernel", "-network", b.communities(1_000_000))
}

func (b *bench) sweep() { show("go", "run", "./bench/sweep") }
