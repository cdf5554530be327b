package outcome_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/netsway/netsway/internal/engine"
	"github.com/netsway/netsway/internal/eval/outcome"
	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/testkit/models"
	"github.com/netsway/netsway/internal/testkit/reference"
	"github.com/netsway/netsway/internal/tuning/tuningtest"
)

// trial is a backend with the dense model that it must agree with. The even nodes are a group, and the odd ones.
type trial struct {
	outcome.Backend
	*testing.T
	r       *rand.Rand
	model   reference.Model
	horizon int
}

// eachTrial takes both backends, and both solvers, by the routes of a small network and of a large one.
func eachTrial(t *testing.T, visit func(trial)) {
	for seed := range uint64(240) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			r := rand.New(rand.NewPCG(seed, 21))
			m, options := reference.Draw(r, 5+r.IntN(6), reference.Everything), engine.Options{Strategy: linalg.Direct}
			if seed%2 == 1 {
				tuningtest.AsIfLarge(t)
				options.Strategy = linalg.Iterative
			}
			q := models.Question(m, []int{0, 0, 1 + r.IntN(9)}[seed%3])
			weighing := outcome.Weighing{Value: q.Model.Value, Groups: 2}
			for v := range m.W {
				weighing.Group = append(weighing.Group, int32(1+v%2))
			}
			if q.Horizon > 0 {
				visit(trial{outcome.NewHorizon(q.Model, q.Listeners(), weighing, q.Horizon, 0), t, r, m, q.Horizon})
				return
			}
			run, err := engine.New(t.Context(), q.Model, options)
			if err != nil {
				t.Fatal(err)
			}
			visit(trial{outcome.NewSettled(run, q.Model, weighing, options), t, r, m, 0})
		})
	}
}

func (z trial) must(err error) {
	z.Helper()
	if err != nil {
		z.Fatal(err)
	}
}

func (z trial) near(what string, got, want float64) {
	z.Helper()
	if !(math.Abs(got-want) <= 2e-8) {
		z.Fatalf("%s is %.12g, want %.12g", what, got, want)
	}
}

func link(v int, weight, opinion float64) outcome.Change {
	return outcome.Change{Kind: outcome.Pull, Node: v, Weight: weight, Opinion: opinion}
}

// drawSet returns changes of one kind to different people, as a lever makes them, and at times a hostile link.
func (z trial) drawSet() (set []outcome.Change) {
	n, kind, w := len(z.model.W), z.r.IntN(6), z.model.W
	people := z.r.Perm(n)
	for i, v := range people[:z.r.IntN(min(5, n-2))] {
		u, opinion := people[i+1], 2*z.r.Float64()-1
		tie := outcome.Change{Kind: outcome.Tie, Node: v, To: u, Weight: 0.7}
		if kind == 5 {
			tie.Weight = -w[v][u]
		}
		if z.model.Symmetric() {
			tie.Back = tie.Weight
		}
		change := []outcome.Change{
			link(v, 3*z.r.Float64(), opinion), link(v, math.Inf(1), opinion),
			{Kind: outcome.Persuade, Node: v, Opinion: opinion}, {Kind: outcome.Remove, Node: v}, tie, tie,
		}[kind]
		if change.Kind != outcome.Tie || change.Weight != 0 {
			set = append(set, change)
		}
	}
	if z.r.IntN(3) == 0 {
		set = append(set, link(people[n-1], 1, -1))
	}
	return set
}

// opinions makes the changes in the dense model. Those who are removed get NaN.
func (z trial) opinions(set []outcome.Change) []float64 {
	m := z.model
	m.Ours, m.Opponent, m.Stubbornness, m.Innate = slices.Clone(m.Ours), slices.Clone(m.Opponent), slices.Clone(m.Stubbornness), slices.Clone(m.Innate)
	m.W = slices.Clone(m.W)
	for v := range m.W {
		m.W[v] = slices.Clone(m.W[v])
	}
	for _, c := range set {
		switch v := c.Node; {
		case c.Kind == outcome.Persuade:
			m.Innate[v] = c.Opinion
		case c.Kind == outcome.Tie:
			m.W[v][c.To], m.W[c.To][v] = m.W[v][c.To]+c.Weight, m.W[c.To][v]+c.Back
		case c.Kind == outcome.Remove:
			for u := range m.W {
				m.W[u][v], m.W[v][u] = 0, 0
			}
		case !math.IsInf(c.Weight, 1):
			m.Ours[v], m.Opponent[v] = m.Ours[v]+c.Weight*(1+c.Opinion)/2, m.Opponent[v]+c.Weight*(1-c.Opinion)/2
		case !math.IsInf(m.Stubbornness[v], 1):
			m.Stubbornness[v], m.Innate[v] = c.Weight, c.Opinion
		}
	}
	x := m.At(z.horizon)
	if z.horizon == 0 {
		x = m.Opinions(nil)
	}
	for _, v := range outcome.Removed(set) {
		x[v] = math.NaN()
	}
	return x
}

// mean is that of everyone, or of a group, by value if they have any. It is NaN if nobody is left.
func (z trial) mean(set []outcome.Change, group int) float64 {
	var valued, value, plain, count float64
	for v, x := range z.opinions(set) {
		if !math.IsNaN(x) && (group == 0 || group == 1+v%2) {
			valued, value, plain, count = valued+z.model.Value[v]*x, value+z.model.Value[v], plain+x, count+1
		}
	}
	if value == 0 {
		return plain / count
	}
	return valued / value
}

func TestOpinionsAndMeansAfterAnyChangesAreThoseOfTheDynamics(t *testing.T) {
	eachTrial(t, func(z trial) {
		sets := make([][]outcome.Change, 10) // more than one batch of lanes
		for i := range sets {
			sets[i] = z.drawSet()
		}
		check := func(i int, x []float64) {
			for v, want := range z.opinions(sets[i]) {
				if !math.IsNaN(want) {
					z.near(fmt.Sprintf("the opinion of %d after %v", v, sets[i]), x[v], want)
				}
			}
		}
		z.must(z.Opinions(z.Context(), sets, check))
		confirmed, err := z.Confirm(z.Context(), sets[0])
		z.must(err)
		check(0, confirmed)
		means, err := z.Means(z.Context(), sets)
		z.must(err)
		for i, set := range sets {
			for group, got := range means[i] {
				if want := z.mean(set, group); !math.IsNaN(want) || !math.IsInf(got, 1) {
					z.near(fmt.Sprintf("the mean %d after %v", group, set), got, want)
				}
			}
		}
	})
}

func TestTheGradientBoundsTheGainOfALinkAndIsItsSlope(t *testing.T) {
	eachTrial(t, func(z trial) {
		set, group := []outcome.Change{link(0, 2, 1), link(1, 0.5, -1), link(2, 1, 1)}[:z.r.IntN(4)], z.r.IntN(3)
		g, err := z.Gradients(z.Context(), set, outcome.Functions{Means: []int{group}})
		z.must(err)
		before := z.mean(set, group)
		z.near("the mean", g.Each[0].Mean, before)
		for v := range z.model.W {
			gain := func(weight float64) float64 {
				return z.mean(append(slices.Clip(set), link(v, weight, 1)), group) - before
			}
			if upper := g.Pull(&g.Each[0], v, 1.5, 1); !(upper >= gain(1.5)-1e-8) {
				z.Fatalf("a link at %d gains %v, above its bound of %v", v, gain(1.5), upper)
			}
			const weak = 1e-6
			if got, want := g.Pull(&g.Each[0], v, weak, 1), gain(weak); !(math.Abs(got-want) <= 0.01*want+1e-10) {
				z.Fatalf("a weak link at %d gains %v, and by the gradient %v", v, want, got)
			}
		}
	})
}

func TestCountingReturnsBoundsTheGainAtAHorizonClosely(t *testing.T) {
	closer := 0
	eachTrial(t, func(z trial) {
		h, timed := z.Backend.(*outcome.Horizon)
		for v := 0; timed && v < len(z.model.W); v++ {
			pull := link(v, []float64{2, math.Inf(1)}[v%2], 1)
			upper, err := h.GainBounds(z.Context(), nil, 0, []outcome.Change{pull})
			z.must(err)
			gain := z.mean([]outcome.Change{pull}, 0) - z.mean(nil, 0)
			if !(upper[0] >= gain-1e-12 && upper[0] <= 1.05*gain+1e-12) {
				z.Fatalf("%v gains %v, and its bound is %v", pull, gain, upper[0])
			}
			if gain > 0 {
				closer++
			}
		}
	})
	if closer < 200 {
		t.Fatalf("only %d gains were bounded", closer)
	}
}

func TestWeakenedLinksHurtNoMoreThanTheChancesAreExpectedTo(t *testing.T) {
	felt := 0
	eachTrial(t, func(z trial) {
		hostile, p := []outcome.Change{link(0, 2, -1), link(1, 1, -1)}, []float64{z.r.Float64(), z.r.Float64()}
		weaker, err := z.Weaken(z.Context(), nil, hostile, p)
		z.must(err)
		for v := range z.model.W {
			with := func(more ...outcome.Change) float64 {
				return z.mean(append([]outcome.Change{link(v, 1, 1)}, more...), 0)
			}
			expected := (1-p[0])*((1-p[1])*with()+p[1]*with(hostile[1])) + p[0]*((1-p[1])*with(hostile[0])+p[1]*with(hostile...))
			if !(with(weaker...) >= expected-1e-9) {
				z.Fatalf("with a link at %d, %v leave %v, and the chances %v", v, weaker, with(weaker...), expected)
			}
			if with()-with(weaker...) > (with()-expected)/2 {
				felt++
			}
		}
	})
	if felt < 600 {
		t.Fatalf("the weaker links did half the harm only %d times", felt)
	}
}

// The backend keeps what a set's first changes did to the diagonal, so the sets grow and then shrink.
func TestTheGradientGivesALinksExactGainAfterAnySet(t *testing.T) {
	eachTrial(t, func(z trial) {
		set := z.drawSet()
		if z.horizon > 0 || outcome.Removes(set) {
			return
		}
		for _, length := range []int{1, 2, len(set), 1, len(set)} {
			set := slices.Clip(set[:min(length, len(set))])
			g, err := z.Gradients(z.Context(), set, outcome.Functions{Means: []int{0}})
			z.must(err)
			for v := 0; v < len(g.X) && !g.Rough; v++ {
				if gain := z.mean(append(set, link(v, 1.5, 1)), 0) - z.mean(set, 0); !g.Unanchored(v) {
					z.near(fmt.Sprintf("the gain at %d after %v", v, set), g.Pull(&g.Each[0], v, 1.5, 1), gain)
				}
			}
		}
	})
}
