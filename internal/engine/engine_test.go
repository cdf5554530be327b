package engine

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/linalg/sparse"
	"github.com/netsway/netsway/internal/testkit/reference"
)

func modelOf(m reference.Model) Model {
	model := Model{
		W: &sparse.Matrix{Start: []int32{0}}, Symmetric: m.Symmetric(),
		Stubbornness: m.Stubbornness, Innate: m.Innate, Resistance: 1 / m.LinkWeight,
	}
	total := 0.0
	for i, row := range m.W {
		for j, w := range row {
			if w > 0 {
				model.W.Index, model.W.Weight = append(model.W.Index, int32(j)), append(model.W.Weight, w)
			}
		}
		model.W.Start, total = append(model.W.Start, int32(len(model.W.Index))), total+m.Value[i]
	}
	for _, value := range m.Value {
		model.Value = append(model.Value, value/total)
	}
	model.Ours, model.OursWeight = reference.Linked(m.Ours)
	model.Opponent, model.OpponentWeight = reference.Linked(m.Opponent)
	return model
}

// eachState visits seeded problems under each solver, after up to three links.
func eachState(t *testing.T, visit func(seed uint64, m reference.Model, s *State)) {
	for seed := range uint64(120) {
		for _, strategy := range []linalg.Strategy{linalg.Iterative, linalg.Direct} {
			r := rand.New(rand.NewPCG(seed, 5))
			m := reference.Draw(r, 4+r.IntN(12), reference.Everything)
			e, err := New(t.Context(), modelOf(m), Options{Strategy: strategy})
			if err != nil {
				t.Fatal(err)
			}
			free := slices.DeleteFunc(r.Perm(len(m.W)), func(v int) bool { return m.Ours[v] > 0 })
			s, err := e.With(t.Context(), free[:min(r.IntN(4), len(free))])
			if err != nil {
				t.Fatal(err)
			}
			visit(seed, m, s)
		}
	}
}

func TestNoBoundIsBelowItsGain(t *testing.T) {
	loose := 0
	eachState(t, func(seed uint64, m reference.Model, s *State) {
		bounds, err := s.Bounds(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		before := m.Mean(s.Plan())
		for v, bound := range bounds {
			if m.Ours[v] > 0 || slices.Contains(s.Plan(), v) {
				continue
			}
			want := m.Mean(append(slices.Clone(s.Plan()), v)) - before
			gain, err := s.Gain(t.Context(), v)
			if err != nil || !(bound >= want-1e-9) || !(math.Abs(gain-want) <= 1e-9) {
				t.Fatalf("seed %d, node %d: bound %v and gain %v (%v), want a gain of %v", seed, v, bound, gain, err, want)
			}
			if bound > want+1e-6 {
				loose++
			}
		}
	})
	if loose == 0 {
		t.Fatal("every bound was exact, so pinning went untested")
	}
}

func TestWhatIsKnownOfTheDiagonalOutlivesAFold(t *testing.T) {
	inherited := 0
	eachState(t, func(seed uint64, m reference.Model, s *State) {
		free := func(v int) bool { return m.Ours[v] == 0 && !slices.Contains(s.Plan(), v) }
		for link := range m.W {
			if !free(link) {
				continue
			}
			_, err := s.Gain(t.Context(), len(m.W)-1-link)
			if err := errors.Join(err, s.Link(t.Context(), link)); err != nil {
				t.Fatal(err)
			}
			if len(s.links.pins) == 0 {
				continue
			}
			err = s.fold(t.Context(), nil)
			bounds, later := s.Bounds(t.Context())
			if err = errors.Join(err, later); err != nil {
				t.Fatal(err)
			}
			before := m.Mean(s.Plan())
			for v, bound := range bounds {
				if !free(v) {
					continue
				}
				want, exact := m.Mean(append(slices.Clone(s.Plan()), v))-before, s.basis.isKnown(s.basis.sys.head(v))
				if !(bound >= want-1e-9) || exact && bound > want+1e-9 {
					t.Fatalf("seed %d, plan %v, node %d: bound %v (exact: %v), and gain %v", seed, s.Plan(), v, bound, exact, want)
				}
				if s.basis.known != nil && s.basis.known[v] {
					inherited++
				}
			}
		}
	})
	if inherited < 100 {
		t.Fatalf("only %d entries were inherited", inherited)
	}
}

func TestTakingALinkOutAndFoldingThemIn(t *testing.T) {
	eachState(t, func(seed uint64, m reference.Model, s *State) {
		folded, err := s.basis.engine.Folded(t.Context(), s.Plan())
		if err != nil {
			t.Fatal(err)
		}
		states := []*State{s, folded}
		for _, v := range s.Plan() {
			without, err := s.Without(t.Context(), v)
			if err != nil || len(without.Plan()) != len(s.Plan())-1 {
				t.Fatalf("seed %d: taking %d out of %v: %v", seed, v, s.Plan(), err)
			}
			states = append(states, without)
		}
		for _, state := range states {
			got := state.Opinions()
			for v, want := range m.Opinions(state.Plan()) {
				if !(math.Abs(got[v]-want) <= 1e-8) {
					t.Fatalf("seed %d, plan %v: node %d holds %v, want %v", seed, state.Plan(), v, got[v], want)
				}
			}
		}
	})
}

func TestStrongAnchorsCostTheIterativeSolverNoDigits(t *testing.T) {
	for seed := range uint64(60) {
		r := rand.New(rand.NewPCG(seed, 7))
		model := modelOf(reference.Draw(r, 100+r.IntN(100), reference.Features{}))
		model.Ours, model.OursWeight, model.Opponent, model.OpponentWeight = []int{0, 1}, 1, []int{2, 3}, 1e10
		var plan []int
		if seed%2 == 1 { // strong links, some of them against the opponent's
			model.OursWeight, model.Resistance, plan = 1e10, 1e-10, []int{4, 2, 3}
		}
		var opinions [2][]float64
		for i, strategy := range []linalg.Strategy{linalg.Direct, linalg.Iterative} {
			e, err := New(t.Context(), model, Options{Strategy: strategy})
			if err != nil {
				t.Fatal(err)
			}
			s, err := e.With(t.Context(), plan)
			if err != nil {
				t.Fatal(err)
			}
			opinions[i] = append(s.Opinions(), s.Mean())
		}
		for v, want := range opinions[0] {
			if got := opinions[1][v]; !(math.Abs(got-want) <= 1e-9) {
				t.Fatalf("seed %d: node %d holds %v, want %v", seed, v, got, want)
			}
		}
	}
}

func TestTheMemoryThatAnErrorAsksForIsEnough(t *testing.T) {
	const n = 100_000
	model := Model{W: &sparse.Matrix{Start: make([]int32, n+1)}, Symmetric: true, Stubbornness: slices.Repeat([]float64{1}, n)}
	_, err := New(t.Context(), model, Options{Strategy: linalg.Iterative, Memory: 1})
	var hinted interface{ Hint() string }
	if !errors.As(err, &hinted) {
		t.Fatalf("got %v", err)
	}
	var megabytes int64
	if _, err := fmt.Sscanf(hinted.Hint(), "pass `memory=%dMB", &megabytes); err != nil {
		t.Fatal(err)
	}
	if _, err := New(t.Context(), model, Options{Strategy: linalg.Iterative, Memory: megabytes * 1e6}); err != nil {
		t.Fatal(err)
	}
}

func TestLocalBoundsRiseButNeverPastTheDiagonal(t *testing.T) {
	raised := 0
	for seed := range uint64(40) {
		r := rand.New(rand.NewPCG(seed, 6))
		m := reference.Draw(r, 30+r.IntN(150), reference.Features{Disconnected: true, People: true})
		for i, row := range m.W {
			for j := range i {
				row[j] *= math.Pow(10, 8*r.Float64()-4)
				m.W[j][i] = row[j]
			}
		}
		lowerBounds := func(strategy linalg.Strategy) (before, after []float64) {
			e, err := New(t.Context(), modelOf(m), Options{Strategy: strategy, Likely: []int{0, 1, 2}})
			if err != nil {
				t.Fatal(err)
			}
			s := e.Start()
			if err := s.prepare(t.Context()); err != nil {
				t.Fatal(err)
			}
			before = slices.Clone(e.root.lower)
			if e.root.known != nil {
				s.boundLocally(t.Context(), Query{}, s.above(Query{}, 1e-12), 1e-12, 1e3)
			}
			return before, e.root.lower
		}
		diagonal, _ := lowerBounds(linalg.Direct)
		before, after := lowerBounds(linalg.Iterative)
		for v, lower := range after {
			if !(lower <= diagonal[v]*(1+1e-9)) {
				t.Fatalf("seed %d, node %d: the lower bound is %v, and the diagonal %v", seed, v, lower, diagonal[v])
			}
			if lower > 2*before[v] {
				raised++
			}
		}
	}
	if raised < 100 {
		t.Fatalf("only %d lowerBounds doubled", raised)
	}
}
