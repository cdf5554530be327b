package objective_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/netsway/netsway/internal/eval/outcome"
	"github.com/netsway/netsway/internal/problem/objective"
	"github.com/netsway/netsway/internal/testkit/models"
	"github.com/netsway/netsway/internal/testkit/reference"

	"github.com/netsway/netsway/internal/base/list"
)

const threshold = 0.2

// drawView returns opinions on a network with a new tie, and that network written out.
func drawView(seed uint64) (objective.View, [][]float64) {
	r := rand.New(rand.NewPCG(seed, 24))
	m := reference.Draw(r, 7, reference.Everything)
	for v := range m.W {
		m.W[v][v] = 0
	}
	model := models.Question(m, 0).Model
	tie := outcome.Change{Kind: outcome.Tie, Node: 0, To: 1, Weight: 0.5}
	if model.Symmetric {
		tie.Back = tie.Weight
	}
	m.W[0][1], m.W[1][0] = m.W[0][1]+tie.Weight, m.W[1][0]+tie.Back
	x := list.Map(m.W, func([]float64) float64 { return 2*r.Float64() - 1 })
	return objective.View{X: x, Model: model, Changes: []outcome.Change{tie}, Weights: model.Value}, m.W
}

// eachShaped visits the objectives that need everyone's opinion, on some views.
func eachShaped(t *testing.T, visit func(t *testing.T, kind *objective.Kind, o objective.Shaped, v objective.View, w [][]float64)) {
	for _, kind := range objective.Kinds {
		if o, shaped := kind.New(objective.Setup{Threshold: threshold}).(objective.Shaped); shaped {
			t.Run(kind.Name, func(t *testing.T) {
				for seed := range uint64(50) {
					v, w := drawView(seed)
					visit(t, kind, o, v, w)
				}
			})
		}
	}
}

func shifted(v objective.View, node int, by float64) objective.View {
	v.X = slices.Clone(v.X)
	v.X[node] += by
	return v
}

func near(t *testing.T, what string, got, want, within float64) {
	t.Helper()
	if !(math.Abs(got-want) <= within*max(1, math.Abs(want))) {
		t.Fatalf("%s is %v, want %v", what, got, want)
	}
}

func TestValuesAreTheirDefinitions(t *testing.T) {
	eachShaped(t, func(t *testing.T, kind *objective.Kind, o objective.Shaped, v objective.View, w [][]float64) {
		var share, polarization, disagreement float64
		for i, x := range v.X {
			if x > threshold {
				share += v.Weights[i]
			}
			for j, y := range v.X {
				polarization += float64(len(w)) * v.Weights[i] * v.Weights[j] * (x - y) * (x - y) / 2
				disagreement += w[i][j] * (x - y) * (x - y) / 2
			}
		}
		want := map[string]float64{"share": share, "polarization": polarization, "disagreement": disagreement, "conflict": polarization + disagreement}
		near(t, "the value", kind.Sign(1)*o.Value(v), want[kind.Name], 1e-12)
	})
}

func TestGradientsAreFiniteDifferences(t *testing.T) {
	const step = 1e-6
	eachShaped(t, func(t *testing.T, kind *objective.Kind, o objective.Shaped, v objective.View, _ [][]float64) {
		for _, o := range []objective.Shaped{o, objective.Adverse(o)} {
			value, gradients := o.Value, o.Gradients(v)
			if kind.Threshold { // its widest gradient is that of a sigmoid
				value = func(v objective.View) (sum float64) {
					for i, x := range v.X {
						sum += v.Weights[i] / (1 + math.Exp((threshold-x)/0.4))
					}
					return sum
				}
			}
			for node, slope := range gradients[len(gradients)-1] {
				near(t, "a slope", slope, (value(shifted(v, node, step))-value(shifted(v, node, -step)))/(2*step), 1e-6)
			}
			if kind.Threshold {
				break
			}
		}
	})
}

func TestMovingOnePersonGainsWhatTheValueDoes(t *testing.T) {
	eachShaped(t, func(t *testing.T, kind *objective.Kind, o objective.Shaped, v objective.View, _ [][]float64) {
		within := 1e-12
		if kind.Threshold {
			within = 1e-3 // it leans a little towards the shift
		}
		for _, o := range []objective.Shaped{o, objective.Adverse(o)} {
			moving := o.Moving(v)
			for node, x := range v.X {
				near(t, "the gain", moving(node, -0.9*x), o.Value(shifted(v, node, -0.9*x))-o.Value(v), within)
			}
		}
	})
}

func TestTyingIsTheGainOfATieThatMovesNobody(t *testing.T) {
	eachShaped(t, func(t *testing.T, _ *objective.Kind, o objective.Shaped, v objective.View, _ [][]float64) {
		tied := v
		tied.Changes = append(slices.Clone(v.Changes), outcome.Change{Kind: outcome.Tie, Node: 2, To: 3, Weight: 1, Back: 2})
		near(t, "the gain", 3*o.Tying()*(v.X[2]-v.X[3])*(v.X[2]-v.X[3]), o.Value(tied)-o.Value(v), 1e-12)
	})
}

func TestTheWorstGroupIsTheLeastOfTheGroupsMeans(t *testing.T) {
	weighing := outcome.Weighing{Value: []float64{0.1, 0.3, 0.2, 0.4}, Group: []int32{1, 1, 2, 0}, Groups: 2}
	means := weighing.Means([]float64{1, -1, 0.5, -0.9})
	own := list.Gather(means, objective.WorstGroup.New(objective.Setup{Groups: 2, Group: weighing.Group}).Means())
	near(t, "the worst mean", slices.Min(own), -0.5, 1e-15)
	near(t, "the best mean", slices.Max(own), 0.5, 1e-15)
	near(t, "the mean", means[objective.Mean.New(objective.Setup{}).Means()[0]], -0.46, 1e-15)
}
