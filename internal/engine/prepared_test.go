package engine

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/testkit/reference"
)

type request struct {
	reference reference.Model
	model     Model
	options   Options
}

// drawRequests returns problems on one network, which differ in their links, values,
// stubbornness and options.
func drawRequests(t *testing.T, r *rand.Rand, count int) []request {
	first := reference.Draw(r, 10+r.IntN(10), reference.Everything)
	w, requests := modelOf(first).W, make([]request, count)
	for i := range requests {
		m, other := first, reference.Draw(r, len(first.W), reference.Everything)
		if r.IntN(3) > 0 {
			m.Ours, m.Opponent, m.LinkWeight = other.Ours, other.Opponent, other.LinkWeight
		}
		if r.IntN(2) == 0 {
			m.Value = other.Value
		}
		if r.IntN(4) == 0 {
			m.Stubbornness, m.Innate = other.Stubbornness, other.Innate
		}
		model := modelOf(m)
		model.W = w
		requests[i] = request{m, model, []Options{tiny(t), tiny(t), {Strategy: linalg.Iterative, Likely: []int{1, 2}}, {}}[r.IntN(4)]}
	}
	return requests
}

// answer plans greedily, and writes out every bit of the outcome.
func (q request) answer(t *testing.T, p *Prepared) (text string, s *State) {
	e, err := p.Start(t.Context(), q.model, q.options)
	if err != nil {
		return err.Error(), nil
	}
	s = e.Start()
	for ahead := 5; ahead > 0 && err == nil; ahead-- {
		var choice Choice
		choice, err = s.Best(t.Context(), Query{Ahead: ahead, Allowed: func(v int) bool { return q.reference.Ours[v] == 0 }})
		if err == nil {
			err = s.Link(t.Context(), choice.Node)
		}
	}
	bounds, later := s.Bounds(t.Context())
	return fmt.Sprint(err, later, s.Plan(), s.Gains(), s.Opinions(), bounds, e.Solves()), s
}

func TestShuffledAndConcurrentRunsAnswerAsFreshOnes(t *testing.T) {
	updates := 0
	for seed := range uint64(40) {
		r := rand.New(rand.NewPCG(seed, 11))
		requests := drawRequests(t, r, 8)
		prepare := func() *Prepared { return Prepare(requests[0].model.W, requests[0].model.Symmetric, false) }
		fresh := make([]string, len(requests))
		for i, q := range requests {
			var s *State
			if fresh[i], s = q.answer(t, prepare()); s == nil {
				t.Fatalf("seed %d: %s", seed, fresh[i])
			}
			if want := q.reference.Mean(s.Plan()); !(math.Abs(s.Mean()-want) <= 1e-9) {
				t.Fatalf("seed %d, request %d: the mean is %v, want %v", seed, i, s.Mean(), want)
			}
			if s.basis.engine.root.inverse.update != nil {
				updates++
			}
		}
		shared := prepare()
		var callers sync.WaitGroup
		for range 3 {
			order := slices.Concat(r.Perm(len(requests)), r.Perm(len(requests)))
			callers.Go(func() {
				for _, i := range order {
					if got, _ := requests[i].answer(t, shared); got != fresh[i] {
						t.Errorf("seed %d, request %d:\n got %s\nwant %s", seed, i, got, fresh[i])
					}
				}
			})
		}
		callers.Wait()
	}
	if updates < 50 {
		t.Fatalf("only %d runs updated a base", updates)
	}
}

// The two sides have the same M, but reach it from different bases.
func TestTheOtherSideAnswersAsAFreshRun(t *testing.T) {
	m := reference.Draw(rand.New(rand.NewPCG(1, 16)), 30, reference.Features{})
	m.Ours, m.Opponent = linalg.Source{Node: 1}.Vector(30), linalg.Source{Node: 2}.Vector(30)
	m.Ours[1] = 0.3
	first := request{m, modelOf(m), tiny(t)}
	m.Ours, m.Opponent = m.Opponent, m.Ours
	second := request{m, modelOf(m), tiny(t)}
	second.model.W = first.model.W
	p := Prepare(first.model.W, true, true)
	first.answer(t, p)
	got, _ := second.answer(t, p)
	if want, s := second.answer(t, Prepare(first.model.W, true, true)); s == nil || got != want {
		t.Fatalf("got %s\nwant %s", got, want)
	}
}

// stored counts the solutions in the store that took a solve.
func (p *Prepared) stored() (count int) {
	for _, kept := range p.store.items {
		if kept.x != nil && kept.inverse.update == nil {
			count++
		}
	}
	return count
}

func TestALaterRunSolvesOnlyWhatIsNew(t *testing.T) {
	m := reference.Draw(rand.New(rand.NewPCG(1, 12)), 100, reference.Features{})
	tieEvenly(rand.New(rand.NewPCG(2, 12)), m.W)
	model, plan := modelOf(m), []int{10, 11, 12, 13}
	p := Prepare(model.W, true, true)
	for _, c := range []struct {
		name   string
		change func()
		solves int
	}{
		{"the first run", func() { model.Opponent = []int{1, 2} }, 2 + 1 + 1 + len(plan)}, // with a stand-in and h
		{"the same again", func() {}, 0},
		{"another opponent", func() { model.Opponent = []int{3, 4} }, 2},
		{"a link of ours", func() { model.Ours, model.OursWeight = []int{5}, 1 }, 1},
		{"other values", func() { model.Value = linalg.Source{Node: 7}.Vector(len(m.W)) }, 1},
	} {
		c.change()
		before := p.stored()
		e, err := p.Start(t.Context(), model, Options{Strategy: linalg.Iterative})
		must(t, err)
		_, err = e.With(t.Context(), plan)
		must(t, err)
		if solves := p.stored() - before; solves != c.solves {
			t.Errorf("%s took %d solves, want %d", c.name, solves, c.solves)
		}
	}
}

func TestTheStoreKeepsToItsLimit(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 13))
	model := modelOf(reference.Draw(r, 100, reference.Features{}))
	p := Prepare(model.W, true, true)
	for v := range 60 {
		model.Opponent = []int{v}
		e, err := p.Start(t.Context(), model, tiny(t))
		must(t, err)
		_, err = e.With(t.Context(), []int{v + 1, v + 2})
		must(t, err)
		total := int64(0)
		for _, kept := range p.store.items {
			total += kept.bytes()
		}
		if total > p.store.limit || p.stored() == 0 {
			t.Fatalf("the store has %d solutions in %d bytes, and a limit of %d", p.stored(), total, p.store.limit)
		}
	}
}

// Links that outweigh the ties would lose digits as an update, so they must not be one.
func TestAnUpdatedBaseIsAsExactAsItsOwnSolver(t *testing.T) {
	updates := 0
	const draws = 60
	for seed := range uint64(draws) {
		r := rand.New(rand.NewPCG(seed, 14))
		model := modelOf(reference.Draw(r, 100+r.IntN(100), reference.Features{Weighted: true, Disconnected: true}))
		model.Ours, model.Opponent = r.Perm(100)[:r.IntN(4)], r.Perm(100)[:1+r.IntN(8)]
		model.OursWeight, model.OpponentWeight = math.Pow(10, 4*r.NormFloat64()), math.Pow(10, 2*r.NormFloat64())
		exact, err := New(t.Context(), model, Options{Strategy: linalg.Direct})
		must(t, err)
		e, err := Prepare(model.W, true, false).Start(t.Context(), model, Options{Strategy: linalg.Iterative})
		must(t, err)
		if e.root.inverse.update == nil {
			continue
		}
		updates++
		nodes := r.Perm(100)[:8]
		got, err := e.Columns(t.Context(), nodes)
		must(t, err)
		want, err := exact.Columns(t.Context(), nodes)
		must(t, err)
		signed, within := make([]float64, e.Nodes()), math.Pow(10, -3-6*r.Float64())
		for v := range signed {
			signed[v] = r.NormFloat64()
		}
		solved := slices.Clone(signed)
		must(t, e.root.solver.SolveWithin(t.Context(), [][]float64{signed}, false, within))
		must(t, exact.root.solver.Solve(t.Context(), [][]float64{solved}, false))
		linalg.AddScaled(signed, -1, solved)
		if !(largest(signed) <= within) {
			t.Fatalf("seed %d: an error of %v, and %v was allowed", seed, largest(signed), within)
		}
		got, want = append(got, Column{Down: e.root.y}, Column{Down: e.root.h}), append(want, Column{Down: exact.root.y}, Column{Down: exact.root.h})
		for i, column := range want {
			x := column.Down
			for v, entry := range got[i].Down {
				if !(math.Abs(entry-x[v]) <= e.Accuracy()*slices.Max(x)) {
					t.Fatalf("seed %d, vector %d, node %d: %v, want %v", seed, i, v, entry, x[v])
				}
			}
		}
	}
	if updates < draws/4 || updates > draws*3/4 {
		t.Fatalf("%d of %d runs updated a base", updates, draws)
	}
}
