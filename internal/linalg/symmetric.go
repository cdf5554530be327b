package linalg

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/linalg/lanes"
)

// symmetric iterates on a symmetric M, and checks each solution by a [tree]. One that
// fails is refined: by [seidel] in double precision, then by [sampled], and at last it is left to a factor.
// Every vector starts at the beginning, whatever became of others.
type symmetric struct {
	*resources
	graph   *grounded
	spread  bool
	seidel  *seidel
	sampled lazy[*sampled]
	factor  lazy[factored]
}

// isSpread reports whether some ties are much stronger than others.
func isSpread(weights []float64) bool {
	return len(weights) > 0 && slices.Max(weights) > 30*slices.Min(weights)
}

func newSymmetric(ctx context.Context, sys System, spread bool, shared *resources) (*symmetric, error) {
	g := newGrounded(sys)
	return &symmetric{resources: shared, graph: g, spread: spread, seidel: newSeidel(g, spread)}, ctx.Err()
}

func (s *symmetric) withAnchor(ctx context.Context, anchor []float64) (method, error) {
	sys := s.graph.System
	sys.Anchor = anchor
	return newSymmetric(ctx, sys, s.spread, s.resources)
}

func (s *symmetric) Bytes() int64 {
	bytes := s.seidel.bytes()
	if single := s.seidel.single; single != nil {
		bytes += 4 * int64(len(single.lower.Weight)+len(single.upper.Weight))
	}
	return bytes
}

func (s *symmetric) BatchCost() float64 {
	return usualSteps * float64(len(s.graph.W.Index)+4*s.graph.size())
}

// width is how many vectors the first attempt takes at once.
func (s *symmetric) width() int {
	if s.seidel.single != nil && !s.thrifty {
		return Batch
	}
	return Lanes
}

// job is one vector on its way to a checked solution.
type job struct {
	Source
	solution       []float64 // where it goes, which may be B, or nil for a new slice
	rough          []float64 // a solution that has failed its check, or nil
	bound, allowed float64   // for the energy of its error
	done, isSlow   bool
}

func (s *symmetric) solve(ctx context.Context, vectors [][]float64, goal goal) error {
	var jobs []*job
	for _, b := range vectors {
		if goal.absolute > 0 && s.seidel.isNegligible(b, goal.absolute) {
			clear(b)
		} else {
			jobs = append(jobs, &job{Source: Source{B: b}, solution: b})
		}
	}
	return s.finish(ctx, jobs, goal)
}

// finish gives each job its solution.
func (s *symmetric) finish(ctx context.Context, jobs []*job, goal goal) error {
	const seidelRounds, sampledRounds = 3, 4
	try := func(m *laplacian, iterate iteration, width int, evenSlow bool) error {
		open := slices.DeleteFunc(slices.Clone(jobs), func(j *job) bool { return j.done || j.isSlow && !evenSlow })
		for batch := range slices.Chunk(open, width) {
			if err := s.attempt(ctx, m, iterate, batch, goal); err != nil {
				return err
			}
		}
		return nil
	}
	var err error
	if s.seidel.single != nil {
		err = try(s.seidel.laplacian, s.seidel.iterateSingle, s.width(), false)
	}
	for round := 0; round < seidelRounds && err == nil; round++ {
		err = try(s.seidel.laplacian, s.seidel.iterateDouble, Lanes, false)
	}
	isOpen := func(j *job) bool { return !j.done }
	for round := 0; round < sampledRounds && err == nil && slices.ContainsFunc(jobs, isOpen); round++ {
		var fallback *sampled
		if fallback, err = s.sampled.get(func() (*sampled, error) { return newSampled(ctx, s.graph) }); err == nil {
			err = try(fallback.laplacian, fallback.iterate, Lanes, true)
		}
	}
	for _, j := range jobs {
		if err != nil || j.done {
			continue
		}
		var factor factored
		if factor, err = s.factor.get(func() (factored, error) { return s.factorCore(ctx, s.graph.System, math.Inf(1)) }); err == nil {
			x := j.Vector(s.graph.nodes)
			factor.factor.Solve(x)
			j.deliver(x)
		}
	}
	return cmp.Or(err, ctx.Err())
}

func (j *job) deliver(x []float64) {
	if j.solution == nil {
		j.solution = x
	} else if &j.solution[0] != &x[0] {
		copy(j.solution, x)
	}
}

// iteration returns about L⁻¹b for each group of lanes, and one more vector of its workspace.
type iteration func(ctx context.Context, cg *gradients, b []*sides, space *workspace[lanes.Row]) (x [][]lanes.Row, spare []lanes.Row, err error)

// attempt solves for what each job still lacks, and checks the result. The workspace
// is given up piece by piece, so that new solutions can take its place.
func (s *symmetric) attempt(ctx context.Context, m *laplacian, iterate iteration, jobs []*job, goal goal) error {
	space := s.rows.lend()
	defer s.rows.takeBack(space)
	cg, b := s.start(m, jobs, goal)
	x, spare, err := iterate(ctx, cg, b, space)
	if err != nil {
		return err
	}
	for g, group := range b {
		energy, bound := group.check(x[g], spare)
		for l := range group.b {
			j, own := jobs[g*Lanes+l], &cg.each[g*Lanes+l]
			j.bound, j.allowed = bound[l], own.allowed(energy[l])
			j.done, j.isSlow = j.bound <= j.allowed && j.allowed <= math.MaxFloat64, own.state == slow
		}
	}
	for g, group := range b {
		space.releaseLarge(x[g:]...)
		s.collect(jobs[g*Lanes:][:len(group.b)], group, x[g])
		x[g] = nil
	}
	space.releaseLarge()
	return nil
}

// start returns the lanes for what each job still lacks.
func (s *symmetric) start(m *laplacian, jobs []*job, goal goal) (cg *gradients, b []*sides) {
	cg = &gradients{each: make([]gradient, len(jobs))}
	sources := make([]Source, len(jobs))
	for l, j := range jobs {
		own := &cg.each[l]
		if sources[l] = j.Source; j.rough != nil {
			sources[l].B = s.graph.Residual(j.Vector(s.graph.nodes), j.rough)
		} else {
			own.relative = goal.relative * goal.relative
		}
		// An error of energy E is at most √(E M⁻¹_vv) at v.
		own.absolute, own.failed = max(j.allowed, goal.absolute*goal.absolute/m.tree.furthest), j.bound
	}
	for group := range slices.Chunk(sources, Lanes) {
		b = append(b, m.newSides(group))
	}
	for l := range cg.each {
		cg.each[l].flat, cg.each[l].least = b[l/Lanes].flat[l%Lanes], b[l/Lanes].least[l%Lanes]
	}
	return cg, b
}

// collect gives a group of jobs what an attempt has found.
func (s *symmetric) collect(jobs []*job, b *sides, x []lanes.Row) {
	found := make([][]float64, len(jobs))
	for l, j := range jobs {
		if found[l] = j.solution; !j.done || j.rough != nil || j.solution == nil {
			found[l] = Uncleared(s.graph.nodes)
		}
	}
	b.store(found, x)
	for l, j := range jobs {
		if j.rough != nil {
			AddScaled(found[l], 1, j.rough)
		}
		switch {
		case j.done:
			j.deliver(found[l])
		case j.bound+j.allowed <= math.MaxFloat64:
			j.rough = found[l]
		default:
			*j = job{Source: j.Source, solution: j.solution, isSlow: true}
		}
	}
}
