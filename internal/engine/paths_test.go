package engine

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/testkit/reference"
	"github.com/netsway/netsway/internal/tuning"
	"github.com/netsway/netsway/internal/tuning/tuningtest"
)

// tiny sends small problems down the paths of large ones.
func tiny(t *testing.T) Options {
	tuningtest.Set(t, &tuning.KeptColumns, 8)
	tuningtest.Set(t, &tuning.ColumnsPerRound, 2)
	tuningtest.Set(t, &tuning.CrowdPushWork, 400)
	return Options{Strategy: linalg.Iterative}
}

// anchored draws a model of middling size in which every node hears some anchor.
func anchored(r *rand.Rand) reference.Model {
	m := reference.Draw(r, 40+r.IntN(60), reference.Features{Weighted: true, Directed: true})
	if r.IntN(2) == 0 {
		tieEvenly(r, m.W)
	}
	for v := 0; !m.Symmetric() && v < len(m.W); v++ {
		m.Stubbornness[v] = 0.01
	}
	m.LinkWeight = []float64{1, 0.3, 1e3}[r.IntN(3)]
	return m
}

// tieEvenly redraws the ties as three random rings, on which gains are almost equal, with
// every node doubled into a pair of twins.
func tieEvenly(r *rand.Rand, w [][]float64) {
	pairs := (len(w) + 1) / 2
	for _, row := range w {
		clear(row)
	}
	for range 3 {
		ring := r.Perm(pairs)
		for i, a := range ring {
			b := ring[(i+1)%pairs]
			for u := a; u < len(w); u += pairs {
				for v := b; v < len(w); v += pairs {
					w[u][v], w[v][u] = 1, 1
				}
			}
		}
	}
}

// denseGains returns the mean under a plan and every node's next gain, from a dense inverse.
func denseGains(t *testing.T, m reference.Model, plan []int) (mean float64, gains []float64) {
	n := len(m.W)
	system, b, c := mat.NewDense(n, n, nil), mat.NewVecDense(n, nil), mat.NewVecDense(n, nil)
	for i, row := range m.W {
		diagonal := m.Opponent[i] + m.Stubbornness[i]
		for j, w := range row {
			system.Set(i, j, -w)
			diagonal += w
		}
		if slices.Contains(plan, i) {
			diagonal += m.LinkWeight
		}
		system.Set(i, i, diagonal)
		b.SetVec(i, 2*m.Opponent[i]+m.Stubbornness[i])
		c.SetVec(i, 1/float64(n))
	}
	var g mat.Dense
	var y, h mat.VecDense
	must(t, g.Inverse(system))
	y.MulVec(&g, b)
	h.MulVec(g.T(), c)
	gains = make([]float64, n)
	for v := range gains {
		if !slices.Contains(plan, v) {
			gains[v] = h.AtVec(v) * y.AtVec(v) / (1/m.LinkWeight + g.At(v, v))
		}
	}
	return 1 - mat.Dot(c, &y), gains
}

func TestGreedyIsExactOrItsSlackIsTrueOnEveryPath(t *testing.T) {
	reached := map[string]int{}
	count := func(path string, taken bool) {
		reached[path] += 0
		if taken {
			reached[path]++
		}
	}
	for seed := range uint64(60) {
		r := rand.New(rand.NewPCG(seed, 8))
		m, options, q := anchored(r), tiny(t), Query{}
		tuningtest.Set(t, &tuning.StepWork, []float64{4e8, 1}[seed%2])
		tuningtest.Set(t, &tuning.ColumnsPerRound, []int{2, 1}[seed%2])
		for v := 0; seed%3 == 2 && v < len(m.W); v++ {
			q.Cost = append(q.Cost, float64(1+r.IntN(3)))
		}
		e, err := New(t.Context(), modelOf(m), options)
		must(t, err)
		s := e.Start()
		for q.Ahead = 14; q.Ahead > 0; q.Ahead-- {
			choice, err := s.Best(t.Context(), q)
			must(t, err)
			mean, gains := denseGains(t, m, s.Plan())
			if !(math.Abs(s.Mean()-mean) <= 1e-9 && math.Abs(choice.Gain-gains[choice.Node]) <= 1e-9) {
				t.Fatalf("seed %d: mean %v and %+v, want %v and a gain of %v", seed, s.Mean(), choice, mean, gains[choice.Node])
			}
			for v, gain := range gains {
				excess := gain/q.cost(v) - q.Rank(choice)
				if excess > choice.Slack+1e-9 { // no cost is below 1
					t.Fatalf("seed %d, plan %v: chose %+v, and node %d ranks %v higher", seed, s.Plan(), choice, v, excess)
				}
				count("a slack that hides a better node", excess > 1e-9)
				_, isPinned := s.basis.pins[v]
				count("eviction", s.basis == e.root && s.basis.known[v] && !s.basis.hasColumn(v))
				count("a column from a twin", isPinned && s.basis.twins[v] != nil)
				count("a local bound that spares a solve", s.basis.pushed[v] > 0 && !s.basis.known[v])
			}
			count("a fold", s.basis != e.root)
			count("a slack", choice.Slack > 0)
			must(t, s.Link(t.Context(), choice.Node))
		}
	}
	for path, times := range reached {
		if times < 3 {
			t.Errorf("%s was met only %d times", path, times)
		}
	}
}

func TestALongPlanLinkedAtOnceHasEveryGain(t *testing.T) {
	for seed := range uint64(80) {
		r := rand.New(rand.NewPCG(seed, 9))
		m := reference.Draw(r, 8+r.IntN(12), reference.Everything)
		if seed%4 == 0 { // so weak an opponent that the first link costs too many digits
			linalg.Scale(m.Opponent, 1e-8)
		}
		options := tiny(t)
		tuningtest.Set(t, &tuning.KeptColumns, []int{4, 8, 64}[seed%3])
		e, err := New(t.Context(), modelOf(m), options)
		must(t, err)
		free := slices.DeleteFunc(r.Perm(len(m.W)), func(v int) bool { return m.Ours[v] > 0 })
		// The second plan has some nodes in common with the first.
		other := slices.Clone(free[2:])
		slices.Reverse(other)
		for _, plan := range [][]int{free[:len(free)-2], other} {
			s, err := e.With(t.Context(), plan[:1])
			must(t, err)
			must(t, s.Link(t.Context(), plan[1:]...))
			mean := e.Start().Mean()
			for i, gain := range s.Gains() {
				mean += gain
				if want := m.Mean(plan[:i+1]); !(math.Abs(mean-want) <= 1e-8) {
					t.Fatalf("seed %d: the first %d links reach %v, want %v", seed, i+1, mean, want)
				}
			}
			if !slices.Equal(s.Plan(), plan) || !(math.Abs(s.Mean()-mean) <= 1e-8) {
				t.Fatalf("seed %d: the plan %v reaches %v, want %v and %v", seed, s.Plan(), s.Mean(), plan, mean)
			}
		}
	}
}

// expiring is a context that ends when it has been asked so many times.
type expiring struct {
	context.Context
	left *atomic.Int64
}

func (c expiring) Err() error {
	if c.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func TestACancelledCallLeavesTheStateAsItWas(t *testing.T) {
	cancelled := 0
	for seed := range uint64(6) {
		r := rand.New(rand.NewPCG(seed, 10))
		m := anchored(r)
		e, err := New(t.Context(), modelOf(m), tiny(t))
		must(t, err)
		s, nodes := e.Start(), r.Perm(len(m.W))
		for _, count := range []int{1, 3, 1, 9, 2} {
			for patience := int64(0); ; patience += 1 + patience/2 {
				ctx, plan := expiring{t.Context(), new(atomic.Int64)}, slices.Clone(s.Plan())
				ctx.left.Store(patience)
				err := s.Link(ctx, nodes[len(plan):][:count]...)
				if err == nil {
					break
				}
				ctx.left.Store(patience)
				_, _ = s.Best(ctx, Query{Ahead: 3})
				choice, later := s.Best(t.Context(), Query{})
				must(t, later)
				mean, gains := denseGains(t, m, plan)
				if !errors.Is(err, context.Canceled) || !slices.Equal(s.Plan(), plan) || len(s.Gains()) != len(plan) ||
					!(math.Abs(s.Mean()-mean)+math.Abs(choice.Gain-slices.Max(gains)) <= choice.Slack+1e-9) {
					t.Fatalf("seed %d: after %v, the plan %v has mean %v and %+v; want %v and %v", seed, err, s.Plan(), s.Mean(), choice, plan, mean)
				}
				cancelled++
			}
		}
	}
	if cancelled < 100 {
		t.Fatalf("only %d calls were cancelled", cancelled)
	}
}
