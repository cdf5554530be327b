package request

import (
	"math"
	"testing"
)

func gainOf(r *Response) float64 {
	score := r.Findings.Plan.Objective
	return score.Value - score.Before
}

func TestAVariedNumberMeansWhatItsOptionDoes(t *testing.T) {
	s := given()
	s.GiveFile("firm.csv", []byte("id,stubbornness\na,\nb,3\nc,\nd,0.1\n"))
	ask := func(stubbornness float64, vary ...string) *Response {
		return answer(t, s, Evaluate, options{"nodes": "firm.csv", "opponent": "a", "targets": "c", "remove": "z", "stubbornness": stubbornness, "vary": vary})
	}
	// Those who have their own stubbornness keep it.
	if got, want := ask(0.5, "stubbornness=2").Findings.Scenarios.List[1].Gain, gainOf(ask(2, "horizon=1")); math.Abs(got-want) > 1e-9 {
		t.Errorf("the scenario gains %v, and the same question asked outright %v", got, want)
	}
}

func TestTheUsualScenariosComeWithAHedgeOrUnasked(t *testing.T) {
	s, question := given(), options{"opponent": "a", "stubbornness": 0.5, "k": 2}
	plain := answer(t, s, Target, question)
	unasked, err := plain.WithUsualScenarios(t.Context(), nil)
	if err != nil || plain.Findings.Scenarios != nil {
		t.Fatalf("the response changed, or %v", err)
	}
	question["hedge"] = true
	hedged, lowest := answer(t, s, Target, question).Findings, 1.0
	for _, scenario := range unasked.Findings.Scenarios.List {
		lowest = min(lowest, *scenario.Share)
	}
	if h := hedged.Plan.Hedge; len(hedged.Scenarios.List) != 8 || math.Abs(h.UnhedgedShare-lowest) > 1e-8 || h.Share < lowest-1e-8 {
		t.Errorf("the hedge is %+v, and the plain plan's lowest share %v", h, lowest)
	}
}

func TestAnswersForPairsAreKept(t *testing.T) {
	question := options{"opponent": "a", "stubbornness": 0.5, "lever": "cut", "k": 2}
	question["agreed_pair"], question["exclude_pair"] = []Name{{ID: "y", To: "x"}}, []Name{{ID: "a", To: "b"}}
	names := TargetNames(answer(t, given(), Target, question).Findings.Plan)
	if len(names) != 2 || names[0] != (Name{ID: "b", To: "c"}) || names[1] != (Name{ID: "x", To: "y"}) {
		t.Errorf("the plan is %v", names)
	}
}

func TestFreshPlansBesideAHedgeAreHedged(t *testing.T) {
	s := given()
	s.GiveFile("own.csv", []byte("id,stubbornness\na,\nb,3\n"))
	question := options{"opponent": "a", "nodes": "own.csv", "stubbornness": 0.5, "k": 2, "hedge": true, "vary": []string{"usual", "stubbornness=2"}}
	whole := answer(t, s, Target, question).Findings.Plan
	question["remove"] = "z"
	if fresh := answer(t, s, Target, question).Findings.Replanned; fresh == nil || fresh.Hedge == nil || math.Abs(fresh.Hedge.Share-whole.Hedge.Share) > 1e-8 {
		t.Errorf("with nobody removed the fresh plan is %+v, and the hedge asked for outright %+v", fresh, whole.Hedge)
	}
}
