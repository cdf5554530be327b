package web

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/request"
)

const wards = "id,friend1,friend2,ward,cost\nAnn,Bo,Cy,North,1\nBo,Cy,Di,North,2\nCy,Ann,Ed,North,1\nDi,Ann,Bo,North,3\n" +
	"Ed,Flo,Gil,South,1\nFlo,Gil,Hal,South,1\nGil,Hal,Ann,South,1\nHal,Ed,Flo,South,1\n"

func TestAllWhoAgreedAreInThePlanEvenBeyondTheLimit(t *testing.T) {
	b := start(t)
	for _, try := range []struct {
		options  map[string]any
		size     int
		isBeyond bool
	}{
		{map[string]any{"k": 4}, 4, false},
		{map[string]any{"k": 2}, 3, true},
		{map[string]any{"k": 2, "method": "degree"}, 3, true},
		{map[string]any{"k": 2, "hedge": true, "vary": []string{"horizon=2"}}, 3, true},
		{map[string]any{"budget": 5}, 3, true},
		{map[string]any{"k": 2, "per": "ward"}, 5, true}, // the South keeps its two
		{map[string]any{"k": 4, "at_most": "ward=North:1"}, 4, true},
		{map[string]any{"k": 3, "at_least": "ward=South:1"}, 3, true},
	} {
		try.options["stubbornness"] = 1
		b.begin("wards.csv", wards, try.options)
		for _, id := range []string{"Ann", "Bo", "Di"} {
			b.record(id, true)
		}
		b.record("Ed", false)
		e := b.try("answer", whole)
		if e.Error != nil {
			t.Errorf("%v: %+v", try.options, e.Error)
			continue
		}
		a := e.Answer
		if got := a.names(); len(a.Targets) != try.size || strings.Count(got, "+") != 3 || strings.Contains(got, "Ed") || strings.Contains(textOf(a.Cautions), "no room") != try.isBeyond {
			t.Errorf("%v gives %s, with %s", try.options, got, textOf(a.Cautions))
		}
		if list := string(b.ask("download", "field-list.csv").content); strings.Count(list, ",agreed,") != 3 || strings.Contains(list, "Ed,") {
			t.Errorf("%v gives the list\n%s", try.options, list)
		}
		b.do(edit{Do: "keep", Shown: a.shown()})
		for _, figures := range b.ask("compare", "").Comparison.Figures {
			if meanIn(figures) == "" || meanIn(figures) != meanIn(a.Figures) {
				t.Errorf("%v gives %v, but kept %v", try.options, a.Figures, figures)
			}
		}
	}
}

func TestAPairThatAgreedIsInThePlanThoughNoCandidate(t *testing.T) {
	b := start(t)
	b.begin("line.csv", line+"Di,Ed\nEd,Flo\n", map[string]any{"k": 2, "lever": "tie", "candidates": "friends-of-friends", "opponent": "Ann", "ours": "Flo"})
	b.do(edit{Do: "answer", Who: request.Name{ID: "Ann", To: "Flo"}, On: true})
	if a := b.plan(); len(a.Targets) != 2 || !strings.Contains(a.names(), "Ann–Flo+") {
		t.Errorf("the plan is %s", a.names())
	}
}

func TestAPairThatRefusedIsNotProposedTheOtherWayRound(t *testing.T) {
	b := start(t)
	b.begin("line.csv", line, map[string]any{"directed": true, "k": 1, "lever": "tie", "opponent": "Ann", "ours": "Di", "stubbornness": 1})
	best := b.plan().Targets[0].Target
	b.do(edit{Do: "answer", Who: request.Name{ID: best.To, To: best.ID}})
	if a := b.plan(); a.Targets[0].Target == best {
		t.Errorf("after their refusal the plan is still %s", a.names())
	}
	b.do(edit{Do: "answer", Who: best, On: true})
	if a := b.plan(); a.Targets[0].Target != best || len(b.shown.Project.Answers) != 2 {
		t.Errorf("once they agree to it this way round, the plan is %s", a.names())
	}
}

func TestNamesakesAreToldApartInThePlanAndTheRecord(t *testing.T) {
	b := start(t)
	b.begin("survey.csv", "id,label,friend1,friend2\n1,Mary,2,3\n2,Mary,3,1\n3,Olive,1,2\n", map[string]any{"k": 3, "stubbornness": 1})
	b.record("1", false)
	b.record("Olive", true)
	a, answers := b.plan(), b.shown.Project.Answers
	if !strings.Contains(a.names(), "Mary (2)") || answers[0].Name != "Mary (1)" || answers[1].Name != "Olive" || strings.Contains(textOf(a.Cautions), "same id") {
		t.Errorf("the plan is %s, with %v and %s", a.names(), answers, textOf(a.Cautions))
	}
}

func TestSomeoneWhoAnsweredMayBeLeftOutOfTheNetwork(t *testing.T) {
	b := start(t)
	b.begin("wards.csv", wards, map[string]any{"k": 2, "stubbornness": 1, "remove": []string{"Ann", "Bo"}})
	b.record("Ann", false)
	b.record("Bo", true)
	if a, standings := b.plan(), b.ask("compare", "").Standings; len(a.Targets) != 2 || slices.Contains(standings, "") {
		t.Errorf("the plan is %s, and the answers stand as %q", a.names(), standings)
	}
}

func TestAnAnswerWhoseIdHasGoneOrMovedIsPointedOut(t *testing.T) {
	graph := func(names ...string) (text string) {
		for i, name := range names {
			text += fmt.Sprintf("%d,%d,%s\n", i+1, (i+1)%len(names)+1, name)
		}
		return "id,friend1,label\n" + text
	}
	b := start(t)
	b.begin("survey.csv", graph("Ann", "Bo", "Cy", "Di", "Ed"), map[string]any{"k": 1, "stubbornness": 1, "names": "friend1", "source_column": "id"})
	b.record("2", false)
	b.record("5", false)
	before := textOf(b.plan().Cautions)
	b.do(edit{Do: "use-file", File: b.upload("survey.csv", graph("Ann", "Cy", "Di", "Ed"))})
	if said := textOf(b.plan().Cautions); strings.Contains(before, "Bo") || !strings.Contains(said, "lacks Ed, who had refused") || !strings.Contains(said, "answer of Bo now counts for Cy") {
		t.Errorf("the cautions were %s, and are %s", before, said)
	}
}

// The team marks as ours those who agreed, and goes on to the next round.
func TestSomeoneWhoAgreedMayBecomeOurs(t *testing.T) {
	b := start(t)
	for _, lever := range netsway.Levers() {
		for _, more := range []map[string]any{nil, {"message": 0.5}, {"message": 1}, {"links_each": 2}} {
			b.begin("wards.csv", wards, map[string]any{"k": 2, "lever": lever, "opponent": "Ann", "ours": "Hal"})
			if b.set(more); b.try("answer", outcomeOnly).Error != nil {
				continue // the lever takes no such option
			}
			b.record("Hal", true)
			e, standings := b.try("answer", outcomeOnly), b.ask("compare", "").Standings
			if e.Error != nil || strings.Contains(e.Answer.names(), "Hal+") == (standings[0] != "") {
				t.Errorf("%v with %v gives %+v, and the answer stands as %q", lever, more, e.Error, standings)
			}
		}
	}
}

func TestStopKeepsAPlanBeyondTheLimit(t *testing.T) {
	b := start(t)
	b.begin("wards.csv", wards, map[string]any{"k": 1, "stubbornness": 1, "robust": 1_000_000})
	b.record("Ann", true)
	b.record("Bo", true)
	running := beginLongWork(t.Context(), b, "long")
	b.ask("stop", "long")
	if a := b.must(b.read(running)).Answer; !a.Stopped || a.names() != "Ann+,Bo+" {
		t.Errorf("Stop left %+v", a)
	}
}
