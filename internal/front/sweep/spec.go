// Package sweep turns a spec into numbered runs, and performs one run.
//
// The order of runs and the way that seeds are made are part of the spec's format.
// Saved folders depend on both, so neither may change.
package sweep

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/front/sweep/tomldoc"
	"github.com/netsway/netsway/internal/request"
)

// Version is the version of the spec's format.
const Version = 2

// These limits catch a slip of the keyboard before it fills the memory.
const (
	mostRuns   = 20_000_000
	mostLevels = 100_000
)

// Spec is a study: every network × repeat × opponent × model × limit × method.
type Spec struct {
	Text    string
	Seed    int
	Repeats int
	Methods []netsway.Method

	doubt     error
	version   int
	networks  []network
	opponents []opponent
	models    []model
	limits    []limit
	commands  []*command
	options   options // of every run

	dir    string // from which its paths start
	top    tomldoc.Value
	inputs map[string]*inputFile
	files  fileCache
}

// Parse reads a spec. Its files are named relative to dir, and are not opened yet.
// The spec may name the own methods as well as ours.
func Parse(name, dir string, text []byte, own []netsway.Method) (*Spec, error) {
	top, err := tomldoc.Parse(name, text)
	if err != nil {
		return nil, err
	}
	version := checkVersion(top.Get("version"))
	general := optionsIn(request.SpecTop)
	top.Only(specKeys(general, "version", "seed", "repeats", "methods", "k", "budget", "goal", "network", "opponent", "model", "command")...)
	s := &Spec{Text: string(text), version: version, dir: dir, top: top, inputs: map[string]*inputFile{}, Seed: 1}
	if seed := top.Get("seed"); seed.Given() {
		s.Seed = seed.Int(0, math.MaxInt)
	}
	s.Repeats = max(1, top.Get("repeats").Int(1, mostRuns))
	s.Methods = parseMethods(top.Get("methods"), s.parseCommands(top.Get("command"), own))
	s.options = s.readAll(general, top)
	s.networks = s.parseNetworks(top.Get("network"))
	s.opponents = parseOpponents(top.Get("opponent"))
	s.models = s.parseModels(top.Get("model"))
	s.limits = s.parseLimits(top)
	runs := float64(s.Repeats)
	for _, n := range []int{len(s.networks), len(s.opponents), len(s.models), len(s.limits), len(s.Methods)} {
		runs *= float64(n)
	}
	if runs > mostRuns {
		top.Get("repeats").Fail("split the study into several", "the study has %.0f runs, over the limit of %d", runs, mostRuns)
	}
	s.checkRequests()
	return s, top.Err()
}

func checkVersion(v tomldoc.Value) int {
	version := v.Int(1, math.MaxInt)
	if !v.Given() {
		v.Fail(fmt.Sprint("begin the file with the line: version = ", Version), "the spec has no version")
	} else if version > Version {
		v.Fail(fmt.Sprint("upgrade netsway, or write version = ", Version), "the spec has version %d, but this program knows only up to %d", version, Version)
	}
	return version
}

func parseMethods(list tomldoc.Value, own []netsway.Method) (methods []netsway.Method) {
	if !list.Given() {
		list.Fail(`add a line such as methods = ["degree", "greedy"] above the first [heading]`, "the spec has no methods")
	}
	known := netsway.MethodNames()
	for _, method := range own {
		known = append(known, method.Name)
	}
	named := func(name string) func(netsway.Method) bool {
		return func(m netsway.Method) bool { return m.Name == name }
	}
	for _, item := range list.List() {
		name := item.Text()
		method, err := netsway.MethodNamed(name)
		if at := slices.IndexFunc(own, named(name)); at >= 0 {
			method, err = own[at], nil
		}
		if name == "" || err != nil && !strings.Contains(name, "+") {
			item.Fail("use one of "+strings.Join(known, ", "), "unknown method %q", name)
		} else if err != nil {
			item.Fail("+random-ties may follow degree; +block-all or +block-hubs may end a method that adds links one by one", "%w", inSpec(err))
		} else if slices.ContainsFunc(methods, named(method.Name)) {
			item.Fail("list it once", "the method %q is repeated", method.Name)
		}
		methods = append(methods, method)
	}
	return methods
}

// checkRequests refuses a model that makes no sense, alone or with a goal.
func (s *Spec) checkRequests() {
	for _, m := range s.models {
		for i, l := range s.limits {
			if i > 0 && l.value["goal"] == nil || s.top.Err() != nil {
				continue
			}
			_, err := request.Request{Command: request.Target, Network: inMemory, Options: m.value.with(l.value)}.Check()
			if err != nil && slices.Contains(message.Mentions(err), message.Mention{Option: "goal"}) {
				l.at.Check(inSpec(err))
			}
			m.at.Check(inSpec(err))
		}
	}
}

// Meaning returns the spec without its comments, spacing or order of keys.
func (s *Spec) Meaning() string { return canonical(s.top.Data) }

// Difference returns a top-level key whose value differs in the other text, or "".
func (s *Spec) Difference(other string) string {
	old, err := tomldoc.Parse("", []byte(other))
	if err != nil {
		return "version"
	}
	for _, key := range append(s.top.Keys(), old.Keys()...) {
		if canonical(s.top.Get(key).Data) != canonical(old.Get(key).Data) {
			return key
		}
	}
	return ""
}

func canonical(data any) string {
	text, _ := json.Marshal(data) // a valid spec has no NaN or infinity
	return string(text)
}
