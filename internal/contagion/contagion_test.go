package contagion

import (
	"math"
	"testing"

	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/internal/engine"
	"github.com/netsway/netsway/internal/problem"
	"github.com/netsway/netsway/internal/problem/lever"
	"github.com/netsway/netsway/internal/store"
)

// onChain has four people, each of whom listens to the one before.
func onChain(t *testing.T) *problem.Question {
	b := new(graph.Builder)
	for _, tie := range [][2]string{{"b", "a"}, {"c", "b"}, {"d", "c"}} {
		b.AddArc(tie[0], tie[1])
	}
	g, _, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	return &problem.Question{Setup: lever.Setup{Model: engine.Model{W: store.Of(g).Out()}, Listeners: store.Of(g).In}}
}

func TestAThresholdStopsAtTheHorizonAndAtTheOpponent(t *testing.T) {
	for want, change := range map[float64]func(*problem.Question){
		1:    func(*problem.Question) {},
		0.75: func(q *problem.Question) { q.Horizon = 2 },
		0.5:  func(q *problem.Question) { q.Model.Opponent = []int{2} },
		0.25: func(q *problem.Question) { q.Model.Ours = []int{1} },
	} {
		q := onChain(t)
		change(q)
		if gain, standardError, err := Gain(t.Context(), q, Rule{Level: 1}, []int{0}, 1); gain != want || standardError != nil || err != nil {
			t.Errorf("the gain is %v, not %v: %v", gain, want, err)
		}
	}
}

func TestACascadeOnAChainIsAGeometricSeries(t *testing.T) {
	q, want := onChain(t), 0.8*(1+0.5+0.25+0.125)/4
	q.Accepts = []float64{0.8, 1, 1, 1}
	gain, standardError, err := Gain(t.Context(), q, Rule{Cascade: true, Level: 0.5}, []int{0}, 1)
	if err != nil || *standardError > precision || math.Abs(gain-want) > 4**standardError {
		t.Errorf("the gain is %v, not %v: %v", gain, want, err)
	}
}
