package linalg

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"sync"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/parallel"
	"github.com/netsway/netsway/internal/linalg/direct"
	"github.com/netsway/netsway/internal/linalg/lanes"
)

// Tolerance is the iterative solvers' usual Accuracy.
const Tolerance = 1e-10

// usualSteps is about how many products with the matrix a solve takes.
const usualSteps = 40

// errUnproved is the last resort.
var errUnproved error = message.New("unproved", "the weights lie so far apart that iteration cannot bound its error, and the network is too large to factor").
	Try("bring the weights of ties and links closer together, add a little {stubbornness}, or pass {engine=direct} and wait")

// goal is what a solve must prove: one of the bounds of [Solver]. The other is 0.
type goal struct {
	transposed         bool
	relative, absolute float64
}

// method solves a system, or the part of one that another method hands it.
type method interface {
	solve(ctx context.Context, vectors [][]float64, goal goal) error
	withAnchor(ctx context.Context, anchor []float64) (method, error)
	BatchCost() float64
	Bytes() int64
}

// iterative is a [Solver] that does not factor the whole of M.
type iterative struct {
	method
	anchor   []float64
	accuracy float64
	thrifty  bool
}

func newIterative(ctx context.Context, sys System, largest direct.Limits, options Options) (Solver, error) {
	create := newDirected
	if sys.Symmetric {
		create = newUndirected
	}
	m, err := create(ctx, sys, &resources{largest: largest, thrifty: options.Memory > 0})
	return iterative{m, sys.Anchor, cmp.Or(options.Accuracy, Tolerance), options.Memory > 0}, err
}

func (s iterative) Solve(ctx context.Context, vectors [][]float64, transposed bool) error {
	aim := goal{transposed: transposed, relative: s.accuracy}
	if !s.hasSecondSet() {
		return s.solve(ctx, vectors, aim)
	}
	for batch := range slices.Chunk(vectors, Batch) {
		errs := parallel.Map(len(batch), Lanes, func(lo, hi int) error { return s.solve(ctx, batch[lo:hi], aim) })
		if err := cmp.Or(errs...); err != nil {
			return err
		}
	}
	return nil
}

// Solutions is [Solver.Solve] for sources of n entries, which it leaves as they are. On a large
// network it takes less memory, as the solutions are made when the solver's own vectors are free.
func Solutions(ctx context.Context, solver Solver, n int, sources []Source, transposed bool) ([][]float64, error) {
	solutions := make([][]float64, len(sources))
	s, _ := solver.(iterative)
	whole, isSymmetric := s.method.(*symmetric)
	if !isSymmetric || s.hasSecondSet() {
		for i, source := range sources {
			solutions[i] = source.Vector(n)
		}
		return solutions, solver.Solve(ctx, solutions, transposed)
	}
	jobs := make([]*job, len(sources))
	for i, source := range sources {
		jobs[i] = &job{Source: source}
	}
	err := whole.finish(ctx, jobs, goal{relative: s.accuracy})
	for i, j := range jobs {
		solutions[i] = j.solution
	}
	return solutions, err
}

// SideBySide reports whether a solver takes a whole [Batch] at once, as two sets of lanes with a
// core each. It does while the vectors fit in the cache, where cores that share one set spend
// nearly as long passing it to and fro as they save.
func SideBySide(s Solver) bool { return !s.Direct() && s.BatchCost() <= 1e8 }

func (s iterative) hasSecondSet() bool { return !s.thrifty && SideBySide(s) }

func (s iterative) Width() int {
	if SideBySide(s) {
		return Lanes
	}
	return widthOf(s.method)
}

func widthOf(m method) int {
	if wide, ok := m.(interface{ width() int }); ok {
		return wide.width()
	}
	return Lanes
}

func (s iterative) SolveWithin(ctx context.Context, vectors [][]float64, transposed bool, within float64) error {
	var rest [][]float64
	for _, b := range vectors {
		if !transposed && s.isAbsorbed(b, within) {
			clear(b)
		} else {
			rest = append(rest, b)
		}
	}
	return s.solve(ctx, rest, goal{transposed: transposed, absolute: within})
}

// isAbsorbed reports whether |b| ≤ within·anchor, and so |M⁻¹b| ≤ within, as M·1 = anchor.
func (s iterative) isAbsorbed(b []float64, within float64) bool {
	for v, anchor := range s.anchor {
		if !(math.Abs(b[v]) <= within*anchor) {
			return false
		}
	}
	return true
}

func (s iterative) WithAnchor(ctx context.Context, anchor []float64) (Solver, error) {
	m, err := s.withAnchor(ctx, anchor)
	return iterative{m, anchor, Tolerance, s.thrifty}, err
}

func (s iterative) InverseDiagonal(ctx context.Context) ([]float64, error) {
	if d, ok := s.method.(*directed); ok {
		return d.inverseDiagonal(ctx)
	}
	return Vector(len(s.anchor)), nil
}

// Bytes allows for a second set of lanes.
func (s iterative) Bytes() int64 {
	if s.hasSecondSet() {
		return 2 * s.method.Bytes()
	}
	return s.method.Bytes()
}

func (s iterative) Accuracy() float64 { return s.accuracy }
func (iterative) Direct() bool        { return false }

// resources are shared by a solver's methods, and by the solvers made from it.
type resources struct {
	largest direct.Limits // of a factor to fall back on
	thrifty bool          // under a cap on memory, which allows for one group of lanes
	rows    lender[lanes.Row]
	vectors lender[float64]
}

// factorCore factors a system whose rows need not be sorted, unless that takes more flops.
func (r *resources) factorCore(ctx context.Context, sys System, flops float64) (factored, error) {
	sys.W = sys.W.Transpose().Transpose()
	factor, err := newFactored(ctx, sys, direct.Limits{Flops: min(flops, r.largest.Flops), Entries: r.largest.Entries})
	if errors.Is(err, direct.ErrTooDense) {
		err = errUnproved
	}
	return factor, err
}

// lazy holds what is made when first needed. A failure is not kept, as it may be one
// caller's cancellation.
type lazy[T any] struct {
	lock  sync.Mutex
	value T
	made  bool
}

func (l *lazy[T]) get(create func() (T, error)) (_ T, err error) {
	l.lock.Lock()
	defer l.lock.Unlock()
	if !l.made {
		l.value, err = create()
		l.made = err == nil
	}
	return l.value, err
}
