package contagion

import (
	"math"
	"testing"

	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/internal/store"
)

// onChain has four people, each of whom listens to the one before.
func onChain(t *testing.T, rule Rule) Model {
	b := new(graph.Builder)
	for _, tie := range [][2]string{{"b", "a"}, {"c", "b"}, {"d", "c"}} {
		b.AddArc(tie[0], tie[1])
	}
	g, _, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	return Model{Rule: rule, Listens: store.Of(g).Out(), Listeners: store.Of(g).In(), Ours: make([]float64, 4), Theirs: make([]float64, 4)}
}

func TestAThresholdStopsAtTheHorizonAndAtTheOpponent(t *testing.T) {
	for want, change := range map[float64]func(*Model){
		1:    func(*Model) {},
		0.75: func(m *Model) { m.Steps = 2 },
		0.5:  func(m *Model) { m.Theirs[2] = 1 },
		0.25: func(m *Model) { m.Ours[1] = 1 },
	} {
		m := onChain(t, Threshold(1))
		change(&m)
		if gain, standardError, err := m.Gain(t.Context(), []Seed{{0, 1}}, 1); gain != want || standardError != nil || err != nil {
			t.Errorf("the gain is %v, not %v: %v", gain, want, err)
		}
	}
}

func TestACascadeOnAChainIsAGeometricSeries(t *testing.T) {
	m, want := onChain(t, Cascade(0.5)), 0.8*(1+0.5+0.25+0.125)/4
	gain, standardError, err := m.Gain(t.Context(), []Seed{{0, 0.8}}, 1)
	if err != nil || *standardError > precision || math.Abs(gain-want) > 4**standardError {
		t.Errorf("the gain is %v, not %v: %v", gain, want, err)
	}
}
