package eval

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/netsway/netsway/internal/engine"
	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/problem"
	"github.com/netsway/netsway/internal/testkit/models"
	"github.com/netsway/netsway/internal/testkit/reference"
	"github.com/netsway/netsway/internal/tuning/tuningtest"
)

// trial is an evaluator with the value of each plan by the dense model.
type trial struct {
	Evaluator
	*testing.T
	free  []int // in a random order
	value func(plan []int) float64
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func (z trial) near(what string, got, want float64) {
	z.Helper()
	if !(math.Abs(got-want) <= 1e-7) {
		z.Fatalf("%s is %.12g, want %.12g", what, got, want)
	}
}

// ifAccepted returns the expected value of a plan whose targets each accept by a chance.
func ifAccepted(chance float64, value func([]int) float64) func([]int) float64 {
	var expected func(sure, open []int) float64
	expected = func(sure, open []int) float64 {
		if len(open) == 0 {
			return value(sure)
		}
		return chance*expected(append(slices.Clip(sure), open[0]), open[1:]) + (1-chance)*expected(sure, open[1:])
	}
	return func(plan []int) float64 { return expected(nil, plan) }
}

// eachTrial takes the paper's question to either evaluator, and then a horizon, refusals, and a hedge over all
// three with another matrix. Half take the routes of a large network.
func eachTrial(t *testing.T, visit func(trial)) {
	for seed := range uint64(200) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			r, options := rand.New(rand.NewPCG(seed, 22)), Options{Engine: engine.Options{Strategy: linalg.Direct}}
			if seed%2 == 1 {
				tuningtest.AsIfLarge(t)
				options.Engine.Strategy = linalg.Iterative
			}
			m, horizon := reference.Draw(r, 6+r.IntN(3), reference.Everything), 1+r.IntN(6)
			other := m
			other.W = reference.Draw(r, len(m.W), reference.Everything).W
			questions := []*problem.Question{models.Question(m, 0), models.Question(m, 0), models.Question(m, horizon), models.Question(other, 0)}
			questions[3].Accepts = slices.Repeat([]float64{0.6}, len(m.W))
			timed := func(plan []int) float64 { return models.Mean(m, horizon, plan) }
			values := []func([]int) float64{m.Mean, m.Mean, timed, ifAccepted(0.6, other.Mean)}
			hedged := models.Question(m, 0)
			for i, q := range questions[1:] {
				hedged.Hedge = append(hedged.Hedge, problem.Case{Question: q, Offset: values[1+i](nil), Scale: 0.5 + 2*r.Float64()})
			}
			questions, values = append(questions, hedged), append(values, func(plan []int) float64 {
				least := math.Inf(1)
				for i, c := range hedged.Hedge {
					least = min(least, (values[1+i](plan)-c.Offset)*c.Scale)
				}
				return least
			})
			q := questions[seed%5]
			moves := q.Lever.New(q.Setup)
			z := trial{must(New(t.Context(), q, moves, options)), t, slices.Collect(moves.Moves()), values[seed%5]}
			if seed%5 == 1 {
				z.Evaluator = must(newGeneral(t.Context(), q, moves, options))
			}
			r.Shuffle(len(z.free), func(i, j int) { z.free[i], z.free[j] = z.free[j], z.free[i] })
			if len(z.free) >= 4 {
				visit(z)
			}
		})
	}
}

func (z trial) holding(plan []int) State {
	s := z.Start()
	must(0, s.Add(z.Context(), plan...))
	return s
}

func TestEveryRouteToAPlanGivesItsValue(t *testing.T) {
	eachTrial(t, func(z trial) {
		ctx, plan := z.Context(), z.free[:4]
		s := z.holding(plan[:3])
		z.near("a gain", must(s.Gain(ctx, plan[3])), z.value(plan)-z.value(plan[:3]))
		whole := s.Clone()
		must(0, whole.Add(ctx, plan[3]))
		z.near("the value", whole.Value(), z.value(plan))
		z.near("the value of the state that was copied", s.Value(), z.value(plan[:3]))
		z.near("the value without a move", must(whole.Without(ctx, plan[0])).Value(), z.value(plan[1:]))
		resumed, _, err := z.Resume(ctx, plan, slices.Repeat([]float64{1}, 9))
		z.near("the value when resumed", must(resumed, err).Value(), z.value(plan))
		loose, end, err := z.Loosen(ctx, plan, 3)
		z.near("the value when loosened", must(must(loose, err).Without(ctx, plan[end-1])).Value(), z.value(plan[:3]))
		for i, f := range must(z.Figures(ctx, Prefixes(plan), nil)) {
			z.near("a figure", f.Value, z.value(plan[:i]))
		}
	})
}

func TestStepsAddUpToTheOutcome(t *testing.T) {
	eachTrial(t, func(z trial) {
		if g, ok := z.Evaluator.(*general); ok && g.question.Hedge != nil {
			return
		}
		plan, before := z.free[:3], must(z.Outcome(z.Context(), nil, nil, Detail{}))
		for _, held := range []State{nil, z.holding(plan)} {
			o, value := must(z.Outcome(z.Context(), plan, held, Detail{Before: before, Steps: true})), before.Value
			for i, step := range o.Steps {
				value += step.ValueGain
				z.near("the value after a step", value, z.value(plan[:i+1]))
			}
			z.near("the value", o.Value, z.value(plan))
			z.near("the sum of the steps", value, o.Value)
		}
	})
}

func TestBestFindsTheLargestGain(t *testing.T) {
	eachTrial(t, func(z trial) {
		plan := z.free[:1]
		choice, most := must(z.holding(plan).Best(z.Context(), Query{Allowed: func(v int) bool { return slices.Contains(z.free, v) }})), math.Inf(-1)
		for _, v := range z.free[1:] {
			most = max(most, z.value([]int{plan[0], v}))
		}
		// Among several cases it leans by a thousandth on those that are nearly the lowest.
		allowed := 1e-8
		if !z.Traits().Monotone {
			allowed = 5e-3
		}
		if got := z.value([]int{plan[0], choice.Node}); got < most-allowed-choice.Slack {
			z.Fatalf("%+v reaches %v, and another move %v", choice, got, most)
		}
	})
}

func TestNoPlanPassesAPlaneOrATangent(t *testing.T) {
	planes, tangents, touching := 0, 0, 0
	eachTrial(t, func(z trial) {
		moves, plan := slices.Sorted(slices.Values(z.free[:4])), z.free[:1]
		trials := z.holding(plan).Trials(4)
		if trials == nil {
			return
		}
		check := func(height func(sum func([]float64) float64) float64) {
			lowest := math.Inf(1)
			for set := range 1 << len(moves) {
				chosen := slices.DeleteFunc(slices.Clone(moves), func(v int) bool { return set>>slices.Index(moves, v)&1 == 0 })
				lowest = min(lowest, height(func(x []float64) (sum float64) {
					for _, v := range chosen {
						sum += x[slices.Index(moves, v)]
					}
					return sum
				})-z.value(chosen))
			}
			if !(lowest >= -1e-10) {
				z.Fatalf("a plan passes a bound by %v", -lowest)
			} else if lowest < 1e-6 {
				touching++
			}
		}
		must(0, trials.Planes(z.Context(), plan, moves, func(base float64, gain []float64) {
			planes++
			check(func(sum func([]float64) float64) float64 { return base + sum(gain) })
		}))
		for _, b := range must(trials.Tangents(z.Context(), moves, map[int]float64{0: 1, 2: 0.3})) {
			if b.Rest > 0 {
				tangents++
				check(func(sum func([]float64) float64) float64 {
					return b.Top - b.Rest*math.Exp((b.Here-sum(b.Slope))/b.Rest) + sum(b.Flat)
				})
			}
		}
	})
	if planes < 150 || tangents < 100 || touching < 100 {
		t.Fatalf("of %d planes and %d tangents, %d touch a plan", planes, tangents, touching)
	}
}
