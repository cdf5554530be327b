package request

import (
	"math"
	"os"
	"slices"
	"testing"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/message"
)

// The files in testdata/v1 were written by 180a9e1. Never change them.
func TestResultsOfVersion1Open(t *testing.T) {
	t.Chdir("testdata/v1")
	text, err := os.ReadFile("result.json")
	if err != nil {
		t.Fatal(err)
	}
	saved, err := Parse("result.json", text)
	if err != nil {
		t.Fatal(err)
	}
	ask := func(r Request) *Response {
		t.Helper()
		response, err := new(Session).Answer(t.Context(), r, Caller{})
		if err != nil {
			t.Fatal(err)
		}
		return response
	}
	toldOfDefault := func(r *Response) bool {
		return slices.ContainsFunc(r.Notes, func(note *message.Message) bool { return note.Code == "new-default" })
	}

	today := ask(saved)
	if lever := today.Findings.Plan.Problem.Lever; lever != netsway.LeverRecruit || !toldOfDefault(today) {
		t.Errorf("the lever is %q, and the notes %v", lever, today.Notes)
	}
	saved.Options["nonresponse"] = "keep"
	if then := ask(saved); toldOfDefault(then) || math.Abs(then.Findings.Plan.Mean-0.3266666666666669) > 1e-8 {
		t.Errorf("under the old default the mean is %v, and the notes %v", then.Findings.Plan.Mean, then.Notes)
	}

	for file, want := range map[string][]string{"result.json": {"Ann"}, "export.json": {"Ann", "Eve"}} {
		plan := ask(Request{Command: Evaluate, Network: "survey.csv", Options: options{
			"targets": []Name{{File: file}}, "lever": "recruit", "stubbornness": 0.5,
		}}).Findings.Plan
		if got := IDs(plan.Problem.Graph, plan.Nodes()); !slices.Equal(got, want) {
			t.Errorf("%s has the targets %v, want %v", file, got, want)
		}
	}
}
