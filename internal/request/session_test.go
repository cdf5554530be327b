package request

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/internal/base/message"
)

type options = map[string]any

// twoLines is a-b-c-d-e and x-y-z.
const twoLines = "a b\nb c\nc d\nd e\nx y\ny z\n"

func given() *Session {
	s := &Session{Confined: true}
	s.GiveFile("ties.txt", []byte(twoLines))
	s.GiveFile("people.csv", []byte("id,label,team\na,Ann,red\nb,Bo,red\nc,Cy,blue\n"))
	s.GiveFile("names.txt", []byte("a\n"))
	return s
}

func answer(t *testing.T, s *Session, command Command, o options) *Response {
	t.Helper()
	r, err := s.Answer(t.Context(), Request{Command: command, Network: "ties.txt", Options: o}, Caller{})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func spelt(p *netsway.Problem, nodes []int) string { return strings.Join(IDs(p.Graph, nodes), "") }

func TestTheOpponentIsDrawnFromWhatIsLeft(t *testing.T) {
	r := answer(t, given(), Evaluate, options{"remove": "a", "opponent_top": 1, "largest_component": true, "targets": "d"})
	if p := r.Scene.Problem; spelt(p, p.Opponent) != "c" || p.Graph.Nodes() != 4 {
		t.Errorf("the opponent has %s among %d nodes", spelt(p, p.Opponent), p.Graph.Nodes())
	}
	intact := r.Findings.Intact
	if got := spelt(intact.Problem, intact.Problem.Opponent) + "/" + spelt(intact.Problem, intact.Nodes()); got != "c/d" || len(intact.After) != 5 {
		t.Errorf("the intact problem has %s among %d nodes", got, len(intact.After))
	}
}

func TestATargetOutsideTheIntactComponentHasOnlyAFreshPlanToCompareWith(t *testing.T) {
	f := answer(t, given(), Target, options{"remove": "c", "largest_component": true, "opponent": []string{"a", "x"}, "k": 1}).Findings
	if f.Intact != nil || f.Replanned == nil || len(f.Replanned.After) != 5 {
		t.Errorf("the findings are %+v", f)
	}
}

func TestAConfinedSessionReadsNoFileOfItsOwnAccord(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("mine.csv", []byte("id,opinion\na,1\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, r := range []Request{
		{Network: "mine.csv"}, {Network: "-"},
		{Network: "ties.txt", Options: options{"nodes": "mine.csv"}},
		{Network: "ties.txt", Options: options{"opponent": options{"file": "mine.csv"}}},
		{Network: "ties.txt", Options: options{"start": "@mine.csv"}},
	} {
		r.Command = Simulate
		if _, err := given().Answer(t.Context(), r, Caller{}); err == nil || !strings.Contains(err.Error(), "not among the files") {
			t.Errorf("%v gives %v", r, err)
		}
	}
	inputs := answer(t, given(), Info, options{"opponent": options{"file": "names.txt"}}).Request.Inputs
	want := Input{"names.txt", 2, "87428fc522803d31065e7bce3cf03fe475096631e5e07bbd7a0fde60c4cf25c7"}
	if len(inputs) != 2 || inputs[0] != want {
		t.Errorf("the inputs are %v", inputs)
	}
}

func TestANetworkIsReadAgainOnlyWhenItChanges(t *testing.T) {
	t.Chdir(t.TempDir())
	var s Session
	graphOf := func(content string, o options) *graph.Graph {
		if content != "" {
			if err := os.WriteFile("ties.txt", []byte(content), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		o["largest_component"] = true
		return answer(t, &s, Info, o).Scene.Problem.Graph
	}
	first := graphOf(twoLines, options{})
	if graphOf("", options{"opponent": "a", "k": 2}) != first {
		t.Error("another opponent has another graph")
	}
	if !graphOf("", options{"directed": true}).Directed() || graphOf(twoLines+"e x\n", options{}).Nodes() != 8 {
		t.Error("a stale graph is served")
	}
}

func TestANetworkInMemoryTakesANodeTableButNoOptionForFiles(t *testing.T) {
	s := given()
	s.GiveNetwork("ties.txt", answer(t, s, Info, nil).Scene.Source)
	r := answer(t, s, Evaluate, options{"nodes": "people.csv", "opponent": "Ann", "targets": "Bo", "by": "team", "remove": []string{"e", "x", "y", "z"}})
	if mean := r.Findings.Plan.Mean; !(math.Abs(mean-1.0/6) < 1e-9) || len(r.Outcomes.By[0].Groups) != 3 {
		t.Errorf("the mean is %v, with the groups %v", mean, r.Outcomes.By)
	}
	_, err := s.Answer(t.Context(), Request{Command: Info, Network: "ties.txt", Options: options{"directed": true}}, Caller{})
	if _, refused := errors.AsType[UsageError](err); !refused {
		t.Errorf("the error is %v", err)
	}
}

func TestShuffledAndConcurrentRequestsGetTheAnswersOfFreshSessions(t *testing.T) {
	var requests []options
	var want []string
	summary := func(s *Session, o options) string {
		r, err := s.Answer(t.Context(), Request{Command: Target, Network: "ties.txt", Options: o}, Caller{})
		if err != nil {
			return err.Error()
		}
		text, _ := json.Marshal([]any{r.Findings.Plan.Objective, r.Findings.Plan.Optimal, r.Outcomes, r.Findings.Plan.Nodes(), message.Sentences(r.Notes, Flag), r.Request})
		return string(text)
	}
	for i := range 24 {
		o := options{"k": 1 + i%3, "opponent": []string{"a", "x"}[i%2], "stubbornness": float64(i % 6), "directed": i%4 == 0}
		if i%5 == 0 {
			o["nodes"], o["remove"] = "people.csv", "Cy"
		}
		requests, want = append(requests, o), append(want, summary(given(), o))
	}
	shared := given()
	var group sync.WaitGroup
	for seed := range uint64(3) {
		group.Go(func() {
			for _, i := range rand.New(rand.NewPCG(seed, 1)).Perm(len(requests)) {
				if got := summary(shared, requests[i]); got != want[i] {
					t.Errorf("%v gives\n%s, but afresh\n%s", requests[i], got, want[i])
				}
			}
		})
	}
	group.Wait()
}

func TestACallersMethodHidesOursAndItsPanicIsAnError(t *testing.T) {
	s, r := given(), Request{Command: Target, Network: "ties.txt", Options: options{"k": 1, "opponent": "a", "method": "greedy"}}
	own := netsway.Method{Name: "greedy", Choose: func(context.Context, *netsway.Planner) error { panic("oops") }}
	if _, err := s.Answer(t.Context(), r, Caller{Methods: []netsway.Method{own}}); err == nil || !strings.Contains(err.Error(), "oops") {
		t.Errorf("the error is %v", err)
	}
	answer(t, s, Target, r.Options)
}

// Each option's example goes from a flag to JSON and back to the same flag.
func TestEveryOptionSurvivesJSONAndTheCommandLine(t *testing.T) {
	examples := map[Kind][]string{
		Switch: {"true"}, Whole: {"3"}, Number: {"0.5"}, Text: {"greedy"}, File: {"a file.csv"}, Duration: {"1.5"}, Size: {"2GB"},
		Texts: {"a=b:1"}, Mapping: {"value=Size, in all"}, Nodes: {`"@a","b, c"`, "@names.txt"}, Pairs: {"a,b", "@plan.json"}, Plans: {"mine=a,b"},
	}
	for _, o := range Options() {
		texts := examples[o.Kind]
		if o.Kind == Choice || o.Kind == Texts && len(o.Choices) > 0 {
			texts = o.Choices[:1]
		}
		first, again := Request{Command: o.Commands[0]}, Request{}
		for _, text := range texts {
			if err := first.Add(o, text); err != nil && o.Kind != Text {
				t.Errorf("%s: %v", o.Name, err)
			}
		}
		if first.Options == nil {
			continue // its text has a form of its own
		}
		var saved Request
		text, err := json.Marshal(first)
		if err = errors.Join(err, json.Unmarshal(text, &saved)); err != nil {
			t.Fatal(err)
		}
		standard, err := o.Standard(saved.Options[o.Key])
		if err != nil {
			t.Fatal(err)
		}
		for _, text := range o.Texts(standard) {
			err = errors.Join(err, again.Add(o, text))
		}
		if err != nil || !reflect.DeepEqual(again.Options, first.Options) {
			t.Errorf("%s: %v comes back as %v, %v", o.Name, first.Options, again.Options, err)
		}
	}
}

func TestMistakesInARequestNameTheOption(t *testing.T) {
	for text, want := range map[string]string{
		`{"k": 1.5}`:                          "-k cannot be",
		`{"k": 1, "opponent": [["a", "b"]]}`:  "--opponent cannot be",
		`{"k": 1, "column": ["value"]}`:       "--column cannot be",
		`{"k": 1, "by": [{}]}`:                "--by cannot be",
		`{"k": 1, "budget": 2}`:               "-k and --budget contradict",
		`{"k": 1, "damped": true}`:            "target does not take --damped",
		`{"k": 1, "oponent": "a"}`:            `unknown option "oponent"`,
		`{"k": null, "largest_component": 0}`: "needs to know how many",
	} {
		r, err := Parse("test", []byte(`{"version": 1, "command": "target", "network": "x", "options": `+text+`}`))
		if err == nil {
			_, err = r.Check()
		}
		if err == nil || !strings.Contains(message.Text(err, Flag), want) || message.Remedy(err, Flag) == "" {
			t.Errorf("%s gives %v", text, err)
		}
	}
}

func TestListsAsWindowsSavesThem(t *testing.T) {
	for encoding, text := range map[string]string{
		"UTF-8":        "\xef\xbb\xbfZoe\u0308\r\nBo\r\n",
		"UTF-16":       "\xff\xfeZ\x00o\x00\xeb\x00\r\x00\n\x00B\x00o\x00",
		"Windows-1252": "Zo\xeb\r\nBo",
	} {
		s := given()
		s.GiveFile("ties.txt", []byte("Bo Zoë\n"))
		s.GiveFile("names.txt", []byte(text))
		p := answer(t, s, Info, options{"ours": Name{File: "names.txt"}, "encoding": "windows-1252"}).Scene.Problem
		if got := IDs(p.Graph, p.Ours); !slices.Equal(got, []string{"Zoë", "Bo"}) {
			t.Errorf("%s gives %q", encoding, got)
		}
	}
}

func TestCommandLineIsQuotedForAShell(t *testing.T) {
	got := CommandLine([]string{"target", "my file.csv", "--opponent", "O'Neil,$x", "--ours", ""})
	if want := `netsway target 'my file.csv' --opponent 'O'\''Neil,$x' --ours ''`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestAFileOfAgreedPairsHasOneOnEachLine(t *testing.T) {
	s := given()
	s.GiveFile("pairs.txt", []byte("a,e\n"))
	plan := answer(t, s, Target, options{"opponent": "c", "lever": "tie", "k": 1, "agreed_pair": []Name{{File: "pairs.txt"}}}).Findings.Plan
	if got := JoinTargets(plan); got != "a,e" {
		t.Errorf("the plan is %s", got)
	}
}
