package lever_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/netsway/netsway/internal/engine/dynamics"
	"github.com/netsway/netsway/internal/eval/outcome"
	"github.com/netsway/netsway/internal/problem/lever"
	"github.com/netsway/netsway/internal/testkit/models"
	"github.com/netsway/netsway/internal/testkit/reference"

	"github.com/netsway/netsway/internal/base/list"
)

const message, strength = 0.4, 1.5

// byHand makes each lever's move on a dense model, as the manual words it.
var byHand = map[string]func(m *reference.Model, u, v int){
	"link": func(m *reference.Model, v, _ int) {
		m.Ours[v], m.Opponent[v] = m.Ours[v]+m.LinkWeight*(1+message)/2, m.Opponent[v]+m.LinkWeight*(1-message)/2
	},
	"recruit": func(m *reference.Model, v, _ int) {
		if !math.IsInf(m.Stubbornness[v], 1) {
			m.Stubbornness[v], m.Innate[v] = math.Inf(1), message
		}
	},
	"persuade": func(m *reference.Model, v, _ int) { m.Innate[v] = message },
	"harden":   func(m *reference.Model, v, _ int) { m.Stubbornness[v] += strength },
	"remove": func(m *reference.Model, v, _ int) {
		for u := range m.W {
			m.W[u][v] = 0
		}
	},
	"tie": func(m *reference.Model, u, v int) { setTie(m, u, v, strength) },
	"cut": func(m *reference.Model, u, v int) { setTie(m, u, v, 0) },
}

func setTie(m *reference.Model, u, v int, weight float64) {
	if m.Symmetric() {
		m.W[v][u] = weight
	}
	m.W[u][v] = weight
}

// draw gives the same model for the same seed, with links of finite weight and no self-weight.
func draw(seed uint64) reference.Model {
	m := reference.Draw(rand.New(rand.NewPCG(seed, 24)), 6, reference.Everything)
	m.LinkWeight = min(m.LinkWeight, 2)
	for v := range m.W {
		if m.W[v][v] = 0; m.Ours[v] > 0 {
			m.Ours[v] = m.LinkWeight
		}
	}
	return m
}

func setupOf(m reference.Model) lever.Setup {
	setup := models.Question(m, 0).Setup
	setup.Message, setup.Strength = message, strength
	return setup
}

func TestEachChangeIsWhatTheManualSaysOfItsMove(t *testing.T) {
	const steps = 4
	for _, kind := range lever.Kinds {
		tried := 0
		for seed := range uint64(40) {
			setup := setupOf(draw(seed))
			moves := kind.New(setup)
			for move := range moves.Moves() {
				dense := draw(seed)
				u, v := moves.Ends(move)
				byHand[kind.Name](&dense, u, v)
				model, x := outcome.Apply(setup.Model, []outcome.Change{moves.Change(move)}, nil)
				system := dynamics.NewSystem(model)
				for range steps {
					system.Step(x, slices.Clone(x))
				}
				for node, want := range dense.At(steps) {
					if !(math.Abs(x[node]-want) <= 1e-12) && (!kind.Removes || node != u) {
						t.Fatalf("seed %d: after %s on %d and %d, node %d is at %v, want %v", seed, kind.Name, u, v, node, x[node], want)
					}
				}
				tried++
			}
		}
		if tried < 100 {
			t.Errorf("%s had only %d moves", kind.Name, tried)
		}
	}
}

func TestTheMovesAreJustThoseThatAreAllowed(t *testing.T) {
	for seed := range uint64(100) {
		m, r := draw(seed), rand.New(rand.NewPCG(seed, 1))
		setup, n := setupOf(m), len(m.W)
		setup.Eligible = list.Map(m.W, func([]float64) bool { return r.IntN(5) > 0 })
		barred := lever.Pair{Node: r.IntN(n), To: r.IntN(n)}
		for _, kind := range lever.Kinds {
			if setup.Excluded, setup.FriendsOfFriends = nil, kind.Pairs && seed%3 == 0; kind.Pairs && seed%2 == 0 {
				setup.Excluded = []lever.Pair{barred}
			}
			allowed := func(u, v int) bool {
				if !kind.Pairs {
					return u == v && (m.Ours[v] == 0 || !kind.Links && !kind.Fixes)
				}
				friend := slices.ContainsFunc(list.Upto[int](n), func(f int) bool { return m.W[u][f] > 0 && m.W[f][v] > 0 })
				excluded := setup.Excluded != nil && (barred == lever.Pair{Node: u, To: v} || !setup.Directed && barred == lever.Pair{Node: v, To: u})
				return (u < v || u > v && setup.Directed) && m.W[u][v] > 0 == kind.Cuts && (friend || !setup.FriendsOfFriends) && !excluded
			}
			moves := kind.New(setup)
			var want []int
			for i := range n * n {
				if u, v := i/n, i%n; setup.Eligible[u] && setup.Eligible[v] && allowed(u, v) {
					move, impossible := moves.Move(u, v, func(int) bool { return false })
					if a, b := moves.Ends(max(move, 0)); impossible != "" || a != u || b != v || !moves.Free(move) {
						t.Fatalf("seed %d: the %s on %d and %d is move %d %s", seed, kind.Name, u, v, move, impossible)
					}
					want = append(want, move)
				}
			}
			if got := slices.Collect(moves.Moves()); !slices.Equal(got, want) || moves.Count() != len(want) {
				t.Fatalf("seed %d: %s counts %d moves, which are %v, want %v", seed, kind.Name, moves.Count(), got, want)
			}
		}
	}
}
