// Command sweep measures a sweep of 10,000 small runs: how much faster it goes on two
// cores than on one, how much of the time is bookkeeping, and how memory grows with the
// number of runs. Run it on a quiet machine:
//
//	go run ./bench/sweep
//
// Each measurement is a process of its own. Bookkeeping is every moment of a core that is
// not spent drawing a graph or planning: reading the spec, saving, merging and plotting.
// It exits with status 1 if a figure misses its target.
package main

import (
	"cmp"
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/netsway/netsway/study"
)

// Each repeat has 8 runs.
const spec = `version = 2
repeats = %d
methods = ["degree", "greedy", "blocking", "tree-like"]
k = 5

[[network]]
kind = "erdos-renyi"
nodes = [50, 100]
log_factor = 2
connected = true

[[opponent]]
random = 3
`

type measurement struct {
	Seconds     float64
	Bookkeeping float64 // share of the cores' time
	Megabytes   float64 // resident, at the peak
}

func main() {
	log.SetFlags(0)
	runs := flag.Int("runs", 10_000, "number of runs")
	rounds := flag.Int("rounds", 5, "measurements of each kind, of which the median counts")
	once := flag.Bool("once", false, "measure one sweep in this process, and print JSON")
	flag.Parse()
	if *once {
		m, err := sweep(*runs)
		if err = cmp.Or(err, json.NewEncoder(os.Stdout).Encode(m)); err != nil {
			log.Fatal(err)
		}
		return
	}

	var ones, twos []measurement
	for range max(*rounds, 1) {
		ones, twos = append(ones, child(*runs, 1)), append(twos, child(*runs, 2))
	}
	one, two, larger := median(ones), median(twos), child(4**runs, 2)
	fmt.Println("   runs  cores  seconds  bookkeeping  memory")
	const row = "%7d  %5d  %7.2f  %10.1f%%  %3.0f MB\n"
	fmt.Printf(row, *runs, 1, one.Seconds, 100*one.Bookkeeping, one.Megabytes)
	fmt.Printf(row, *runs, 2, two.Seconds, 100*two.Bookkeeping, two.Megabytes)
	fmt.Printf(row, 4**runs, 2, larger.Seconds, 100*larger.Bookkeeping, larger.Megabytes)

	speed, growth := one.Seconds/two.Seconds, larger.Megabytes/two.Megabytes
	bookkeeping := max(one.Bookkeeping, two.Bookkeeping)
	fmt.Printf("\ntwo cores against one:         %.2f times as fast (target: at least 1.7)\n", speed)
	fmt.Printf("bookkeeping:                   %.1f%% of the time (target: under 10%%)\n", 100*bookkeeping)
	fmt.Printf("memory at four times the runs: %.2f times as much (target: under 1.25)\n", growth)
	if speed < 1.7 || bookkeeping >= 0.1 || growth >= 1.25 {
		log.Fatal("a target was missed")
	}
}

func median(all []measurement) measurement {
	slices.SortFunc(all, func(a, b measurement) int { return cmp.Compare(a.Seconds, b.Seconds) })
	return all[len(all)/2]
}

func child(runs, cores int) (m measurement) {
	self, err := os.Executable()
	if err != nil {
		log.Fatal(err)
	}
	command := exec.Command(self, "-once", "-runs", strconv.Itoa(runs))
	command.Env, command.Stderr = append(os.Environ(), "GOMAXPROCS="+strconv.Itoa(cores)), os.Stderr
	out, err := command.Output()
	if err = cmp.Or(err, json.Unmarshal(out, &m)); err != nil {
		log.Fatal(err)
	}
	return m
}

func sweep(runs int) (measurement, error) {
	dir, err := os.MkdirTemp("", "sweep")
	if err != nil {
		return measurement{}, err
	}
	defer os.RemoveAll(dir)
	ctx, began := context.Background(), time.Now()
	s, err := study.Parse(ctx, "spec.toml", fmt.Appendf(nil, spec, max(1, runs/8)))
	if err != nil {
		return measurement{}, err
	}
	status, err := s.Run(ctx, dir, study.Options{})
	seconds := time.Since(began).Seconds()
	if err == nil && status.Failed > 0 {
		err = fmt.Errorf("%d runs failed, such as %s", status.Failed, status.FirstFailure)
	}
	return measurement{seconds, 1 - status.Busy.Seconds()/seconds/float64(runtime.GOMAXPROCS(0)), peakMegabytes()}, err
}

// peakMegabytes asks Linux, or elsewhere gives what Go has taken from the system.
func peakMegabytes() float64 {
	status, _ := os.ReadFile("/proc/self/status")
	_, peak, _ := strings.Cut(string(status), "VmHWM:")
	var kilobytes float64
	if _, err := fmt.Sscan(peak, &kilobytes); err == nil {
		return kilobytes * 1024 / 1e6
	}
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	return float64(memory.Sys) / 1e6
}
