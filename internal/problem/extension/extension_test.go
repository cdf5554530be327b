// Package extension_test adds a lever and an objective, as a file each would, and looks for them in every
// front end. It is a package of its own because what is registered stays so.
package extension_test

import (
	"encoding/json"
	"html"
	"io"
	"math"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/netsway/netsway/internal/eval/outcome"
	"github.com/netsway/netsway/internal/front/cli"
	"github.com/netsway/netsway/internal/front/web"
	"github.com/netsway/netsway/internal/front/web/project"
	"github.com/netsway/netsway/internal/problem/lever"
	"github.com/netsway/netsway/internal/problem/objective"
)

var soothe = lever.Register(&lever.Kind{
	Name: "soothe", Rank: 100,
	Words: lever.Words{
		One: "soothing word", Many: "soothing words", Doing: "soothing", Imperative: "Soothe", Following: "Hushing",
		Axis: "People soothed", Mark: "Soothed", Choice: "Calm some people down", Meaning: "Someone who is soothed also hears a neutral voice.",
		Assumed: func(s lever.Sizes) string { return "The neutral voice weighs " + s.Strength + "." },
	},
	Rules: []lever.Rule{{
		Method: "loudest", Label: "The loudest", One: "loudest person", Many: "loudest people",
		Person: func(k lever.Known, v int) float64 { return math.Abs(k.Opinion[v]) },
	}},
	Strength: true, Anchors: true,
	New: func(s lever.Setup) lever.Lever { return soothing{lever.Harden.New(s), s.Strength} },
})

type soothing struct {
	lever.Lever
	strength float64
}

func (s soothing) Change(v int) outcome.Change {
	return outcome.Change{Kind: outcome.Pull, Node: v, Weight: s.strength}
}

var gulf = objective.Register(&objective.Kind{
	Name: "gulf", Rank: 100,
	Words: objective.Words{
		Phrase: "gulf between the groups", Choice: "Bring the groups together",
		Definition: "The gulf is the distance from the lowest group’s average to the highest.",
	},
	Unit: objective.Amount, Down: true, High: 2, Grouped: true,
	New: func(s objective.Setup) objective.Objective {
		return groupRange{objective.Polarization.New(s).(objective.Shaped), s}
	},
})

// groupRange borrows the estimates of polarization, and has a value of its own.
type groupRange struct {
	objective.Shaped
	setup objective.Setup
}

func (g groupRange) Value(v objective.View) float64 {
	means := outcome.Weighing{Group: g.setup.Group, Groups: g.setup.Groups}.Means(v.X)[1:]
	return slices.Min(means) - slices.Max(means)
}

func TestMain(m *testing.M) {
	if os.Getenv("AS_NETSWAY") != "" {
		os.Exit(cli.Main("test"))
	}
	os.Exit(m.Run())
}

// Each camp is a pair that holds its view with stubbornness 1. Soothing one of a pair with strength 3 leaves them
// at 3/9 and 6/9 of it, and so halves that camp's mean.
const (
	ties   = "source,target\nAnn,Bo\nCy,Di\n"
	people = "id,camp,innate\nAnn,left,-1\nBo,left,-1\nCy,right,0.5\nDi,right,0.5\n"
)

func mustHave(t *testing.T, place, text string, words ...string) {
	t.Helper()
	for _, word := range words {
		if !strings.Contains(html.UnescapeString(text), word) {
			t.Errorf("%s lacks %q in\n%.3000s", place, word, text)
		}
	}
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestTheTerminalAndTheReportHaveThem(t *testing.T) {
	folder := t.TempDir()
	check(t, os.WriteFile(filepath.Join(folder, "ties.csv"), []byte(ties), 0o600))
	check(t, os.WriteFile(filepath.Join(folder, "people.csv"), []byte(people), 0o600))
	run := func(args string) string {
		program, err := os.Executable()
		check(t, err)
		command := exec.CommandContext(t.Context(), program, strings.Fields(args)...)
		command.Dir, command.Env = folder, append(os.Environ(), "AS_NETSWAY=1")
		out, _ := command.CombinedOutput()
		return strings.Join(strings.Fields(string(out)), " ")
	}
	const question = "target ties.csv --nodes people.csv --stubbornness 1 --lever soothe --strength 3 --objective gulf -k 1"
	mustHave(t, "the help", run("target --help"), soothe.Name, gulf.Name)
	mustHave(t, "the refusal", run(question), "gulf needs groups")
	mustHave(t, "the terminal", run(question+" --by camp --report plan.html"),
		"Soothing 1 person lowers the gulf between the groups from 1.5000 to 1.0000", "1 soothing word", "ushing the loudest person", gulf.Definition)
	report, err := os.ReadFile(filepath.Join(folder, "plan.html"))
	check(t, err)
	mustHave(t, "the report", string(report), "Soothe Ann", soothe.Axis, soothe.Mark, soothe.Meaning, "The neutral voice weighs 3.",
		"Simple rule (the loudest)", gulf.Definition, "from 1.5000 to 1.0000")
}

func TestTheWorkbenchHasThem(t *testing.T) {
	server, err := web.Listen(t.Context(), 0, "test", project.Folder(t.TempDir()))
	check(t, err)
	stopped := make(chan error)
	go func() { stopped <- server.Serve(t.Context()) }()
	t.Cleanup(func() { check(t, <-stopped) })
	post := func(path string, body any) string {
		text, err := json.Marshal(body)
		check(t, err)
		r, err := http.NewRequestWithContext(t.Context(), http.MethodPost, server.URL()+"api/"+path, strings.NewReader(string(text)))
		check(t, err)
		r.Header.Set("Origin", (&url.URL{Scheme: r.URL.Scheme, Host: r.URL.Host}).String())
		response, err := http.DefaultClient.Do(r)
		check(t, err)
		defer func() { check(t, response.Body.Close()) }()
		text, err = io.ReadAll(response.Body)
		check(t, err)
		return string(text)
	}
	type object = map[string]any
	mustHave(t, "the form", post("start", object{}), soothe.Choice, gulf.Choice)
	opened := post("file?name=p.netsway", object{
		"format": "netsway-project", "version": 2, "network": "ties.csv",
		"options": object{"nodes": "people.csv", "stubbornness": 1, "lever": "soothe", "strength": 3, "objective": "gulf", "by": []string{"camp"}, "k": 1},
		"files":   []object{{"name": "ties.csv", "content": []byte(ties)}, {"name": "people.csv", "content": []byte(people)}},
	})
	version := regexp.MustCompile(`"version":"([^"]+)"`).FindStringSubmatch(opened)
	if version == nil {
		t.Fatalf("the project did not open: %s", opened)
	}
	mustHave(t, "the answer", post("answer", object{"version": version[1], "kind": "whole"}), "Soothe Ann", "from 1.5000 to 1.0000", gulf.Definition)
}
