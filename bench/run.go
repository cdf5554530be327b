package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"log"
	"math"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"time"
)

// result is what netsway or a peer printed, and what the run took.
type result struct {
	Mean    float64 `json:"mean_opinion"`
	Bound   float64 `json:"upper_bound"`
	Optimal bool
	Slack   float64
	Solves  int
	Engine  string
	Targets []target

	Objective  struct{ Before, Value, Bound, Guaranteed float64 }
	SimpleRule struct{ Value float64 } `json:"simple_rule"`

	Hedge struct {
		Share, Bound  float64
		UnhedgedShare float64 `json:"unhedged_share"`
	}

	Read    float64 `json:"read_seconds"`
	Compute float64 `json:"compute_seconds"`

	seconds   float64
	megabytes float64
	before    *result // of the program that -before names
}

// target is an id, which a peer prints bare and netsway in an object.
type target struct{ ID string }

func (t *target) UnmarshalJSON(text []byte) error {
	if text[0] == '"' {
		return json.Unmarshal(text, &t.ID)
	}
	type object target
	return json.Unmarshal(text, (*object)(t))
}

func (r result) time() string   { return fmt.Sprintf("%.3g s", r.seconds) }
func (r result) memory() string { return fmt.Sprintf("%.0f MB", r.megabytes) }

// measure runs a program that prints JSON. With cores 0 it may use them all.
func measure(cores int, program string, args ...string) (r result) {
	command := exec.Command(program, args...)
	command.Stderr = os.Stderr
	if cores > 0 {
		command.Env = append(os.Environ(), "GOMAXPROCS="+strconv.Itoa(cores))
	}
	began := time.Now()
	out, err := command.Output()
	seconds := time.Since(began).Seconds()
	if err = cmp.Or(err, json.Unmarshal(out, &r)); err != nil {
		log.Fatalf("%v: %v", command, err)
	}
	r.seconds, r.megabytes = seconds, peakMegabytes(command.ProcessState)
	return r
}

// median repeats a measurement until it has the rounds or has taken ten seconds.
func (b *bench) median(once func() result) result {
	var all []result
	for began := time.Now(); len(all) == 0 || len(all) < b.rounds && time.Since(began) < 10*time.Second; {
		all = append(all, once())
	}
	return middleOf(all)
}

// middleOf returns the result of the median time, with the highest memory of any.
func middleOf(all []result) result {
	middle := slices.SortedFunc(slices.Values(all), func(a, b result) int { return cmp.Compare(a.seconds, b.seconds) })[len(all)/2]
	for _, r := range all {
		middle.megabytes = max(middle.megabytes, r.megabytes)
	}
	return middle
}

// target times one whole run of netsway.
func (b *bench) target(cores int, file string, flags ...string) result {
	return measure(cores, b.program, targetArguments(file, flags)...)
}

func targetArguments(file string, flags []string) []string {
	return slices.Concat([]string{"target", file, "--json", "--quiet"}, flags)
}

// peersTask gives the flags for what the peers do.
func peersTask(opponent string) []string {
	return []string{"--opponent", opponent, "-k", "10", "--method", "greedy", "--largest-component"}
}

// greedy times the task of the peers. Later flags override, and ties are mutual unless they say otherwise.
func (b *bench) greedy(cores int, file, opponent string, flags ...string) result {
	if !slices.Contains(flags, "--directed") {
		flags = append(flags, "--undirected")
	}
	return b.timed(cores, file, append(peersTask(opponent), flags...)...)
}

// peer returns a baseline's own time for reading and computing, without its start-up.
func (b *bench) peer(engine, file, opponent string, flags ...string) result {
	python := b.peerPython()
	return b.median(func() result {
		r := measure(0, python, append([]string{"bench/peers/peer.py", file, "--opponent", opponent, "-k", "10", "--engine", engine}, flags...)...)
		r.seconds = r.Read + r.Compute
		return r
	})
}

func mustAgree(name string, ours, theirs result) {
	if !slices.Equal(ours.Targets, theirs.Targets) || !(math.Abs(ours.Mean-theirs.Mean) <= 1e-8) {
		log.Fatalf("%s: the answers differ: %v reach %v, against %v and %v", name, ours.Targets, ours.Mean, theirs.Targets, theirs.Mean)
	}
}

// show runs a program and passes its output on.
func show(program string, args ...string) {
	if err := outputOf(program, args...)(os.Stdout); err != nil {
		log.Fatalf("%s %s: %v", program, strings.Join(args, " "), err)
	}
}
