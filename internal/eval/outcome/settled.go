package outcome

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"

	"github.com/netsway/netsway/internal/base/parallel"
	"github.com/netsway/netsway/internal/engine"
	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/linalg/sparse"
	"github.com/netsway/netsway/internal/tuning"
)

// Settled is the [Backend] for opinions that have settled. It treats a set of changes as an
// update of low rank. What cannot be one, or would lose too many digits as one, is folded into
// another model that is solved afresh.
type Settled struct {
	*meter
	model    engine.Model
	weighing Weighing
	run      *engine.Run
	x, means []float64
	likely   []Change

	// These are set when G is first needed.
	inverse   *engine.Run // of the model with its closed groups grounded
	consensus []float64   // each node's weight in the opinion of its closed group; nil if there is none
	h         [][]float64 // Gᵀc for each mean, where it has been needed
	listeners func() *sparse.Matrix
	lastDrop  diagonalDrop
	gram      *gram // nil until a form is asked for

	folded   *Settled // the last model that changes were folded into
	foldedIn []Change
	foldings []folding // with removals: the last few, and those of the sets that come next

	removals      *removals // nil until they are needed
	foldsRemovals bool      // as those do not apply, or were slow
}

// meter is what a model shares with those that are folded from it.
type meter struct {
	options engine.Options
	work    float64
}

// NewSettled returns the backend for a model, given its run and the options that began it.
func NewSettled(run *engine.Run, model engine.Model, weighing Weighing, options engine.Options) *Settled {
	options.Likely = nil
	return (&meter{options: options}).settled(run, model, weighing)
}

func (m *meter) settled(run *engine.Run, model engine.Model, weighing Weighing) *Settled {
	m.work += rebuildWork(run)
	x := run.Start().Opinions()
	return &Settled{meter: m, model: model, weighing: weighing, run: run, x: x, means: weighing.Means(x), listeners: Listeners(model)}
}

func rebuildWork(run *engine.Run) float64 {
	return tuning.RebuildPasses * (float64(run.Entries()) + tuning.SetWork)
}

// Work implements [Backend].
func (m *meter) Work() float64 { return m.work }

// Accuracy implements [Backend].
func (s *Settled) Accuracy() float64 { return max(1e-13, s.run.Accuracy()) }

// Cost implements [Backend].
func (s *Settled) Cost(set []Change, opinions bool) float64 {
	if Removes(set) {
		return rebuildWork(s.run)
	}
	rank := 0
	for _, c := range set {
		if c.Kind != Persuade && rank < s.mostRank(opinions) {
			rank++
		}
	}
	cost := 50*len(set) + rank*rank*(rank+20)/3
	if opinions || s.weighing.Groups > tuning.UpdatedGroups {
		cost += len(s.x) * (min(len(set), s.mostRank(true)) + 4) / 2
	}
	return tuning.SetWork + float64(cost)
}

// FoldCost implements [Backend].
func (s *Settled) FoldCost(set []Change, opinions bool) float64 {
	if len(set) <= s.mostRank(opinions) || !slices.ContainsFunc(set, func(c Change) bool { return c.Kind != Persuade && c.Kind != Remove }) {
		return 0
	}
	return rebuildWork(s.run) / 4 // it shares most of its solver with this one
}

// Expect implements [Backend].
func (s *Settled) Expect(likely []Change) { s.likely = likely }

// FirstCost implements [Backend].
func (s *Settled) FirstCost() float64 { return tuning.SolvePasses * float64(s.run.Entries()) }

func isRemoval(c Change) bool { return c.Kind == Remove }

// mostRank is how many changes an update takes before some are folded. For means alone it may be as
// many as cost no more than folding.
func (s *Settled) mostRank(opinions bool) int {
	most := max(2, min(tuning.UpdateRank, s.run.MostLinks()/2))
	if opinions || 4*most < 3*tuning.UpdateRank || s.weighing.Groups > tuning.UpdatedGroups {
		return most
	}
	return max(most, int(min(float64(tuning.MeansRank), math.Cbrt(tuning.RebuildPasses*float64(s.run.Entries())), float64(s.run.SpareBytes()/int64(128*len(s.x))))))
}

// fold returns the model with some changes made.
func (s *Settled) fold(ctx context.Context, changes []Change) (*Settled, error) {
	if s.folded != nil && slices.Equal(changes, s.foldedIn) {
		return s.folded, nil
	}
	s.folded = nil
	at := s.placeOf(changes)
	if at < 0 {
		s.keep(s.newFolding(ctx, changes))
		at = len(s.foldings) - 1
	}
	f := s.foldings[at]
	if f.err != nil || !Removes(changes) || s.sideBySide() < 2 {
		s.foldings = nil
	}
	if f.err != nil {
		return nil, f.err
	}
	s.folded, s.foldedIn = s.settled(f.run, f.model, s.weighing.After(changes)), f.changes
	return s.folded, nil
}

func (s *Settled) placeOf(changes []Change) int {
	return slices.IndexFunc(s.foldings, func(f folding) bool { return slices.Equal(f.changes, changes) })
}

// keep adds some foldings, and drops the oldest.
func (s *Settled) keep(more ...folding) {
	s.foldings = slices.Concat(s.foldings[max(0, len(s.foldings)-s.sideBySide()):], more)
}

// sideBySide is how many models with removals may be made at a time. As many again are kept, since the
// winner of a step is wanted once more for the next.
func (s *Settled) sideBySide() int {
	const bytesPerEntry = 2 * 150 // of two models and their solvers
	if len(s.x) <= tuning.FactoredNodes {
		return 0
	}
	return min(tuning.FoldsAhead, int(min(s.run.SpareBytes()/2, tuning.CacheBytes)/int64(bytesPerEntry*s.run.Entries())))
}

// folding is the model with some changes made, and its run.
type folding struct {
	changes []Change
	model   engine.Model
	run     *engine.Run
	err     error
}

// foldsIterate reports whether a folded model is better solved without a factor.
func (s *Settled) foldsIterate() bool {
	if s.options.Strategy != linalg.Auto {
		return s.options.Strategy == linalg.Iterative
	}
	return len(s.x) > tuning.FactoredNodes && (len(s.x) < tuning.RefactoredNodes || !s.run.Direct())
}

func (s *Settled) newFolding(ctx context.Context, changes []Change) folding {
	options := s.options
	if s.foldsIterate() {
		options.Strategy = linalg.Iterative
	}
	f := folding{changes: slices.Clone(changes)}
	f.model, _ = Apply(s.model, changes, nil)
	f.run, f.err = s.run.Like(ctx, f.model, options)
	return f
}

// foldAhead makes side by side the models that the next few sets need for their removals, as one alone
// keeps to about one core.
func (s *Settled) foldAhead(ctx context.Context, sets [][]Change) {
	most := s.sideBySide()
	var wanted [][]Change
	for i := 0; most > 1 && i < len(sets) && len(wanted) < most && Removes(sets[i]); i++ {
		folded, _ := s.split(sets[i], false)
		if s.placeOf(folded) < 0 && !slices.ContainsFunc(wanted, func(other []Change) bool { return slices.Equal(other, folded) }) {
			wanted = append(wanted, folded)
		} else if i == 0 {
			return
		}
	}
	if len(wanted) > 0 {
		s.keep(parallel.Map(len(wanted), 1, func(i, _ int) folding { return s.newFolding(ctx, wanted[i]) })...)
	}
}

// split returns the changes of a set that must be folded, and the others.
func (s *Settled) split(set []Change, opinions bool) (folded, rest []Change) {
	if Removes(set) {
		return slices.DeleteFunc(slices.Clone(set), func(c Change) bool { return !isRemoval(c) }),
			slices.DeleteFunc(slices.Clone(set), isRemoval)
	}
	most := s.mostRank(opinions)
	if len(set) <= most || !slices.ContainsFunc(set, func(c Change) bool { return c.Kind != Persuade }) {
		return nil, set
	}
	// Sets come as a plan grows, so a prefix that was folded once goes on serving.
	cut := len(s.foldedIn)
	if s.folded == nil || cut > len(set) || len(set)-cut > most || !slices.Equal(set[:cut], s.foldedIn) {
		cut = len(set) - most/4
	}
	// Persuasion comes before a pull at the same person, so a fold must not part the two.
	if slices.ContainsFunc(set[cut:], func(c Change) bool { return c.Kind == Persuade }) {
		return set, nil
	}
	return set[:cut], set[cut:]
}

// update returns a set as an update of this model, or of one that is folded from it.
func (s *Settled) update(ctx context.Context, set []Change, opinions bool) (*update, error) {
	folded, rest := s.split(set, opinions)
	if folded == nil {
		u, err := s.lowRank(ctx, set)
		if u != nil || err != nil {
			return u, err
		}
		folded, rest = set, nil
	}
	next, err := s.fold(ctx, folded)
	if err != nil {
		return nil, err
	}
	return next.update(ctx, rest, opinions)
}

// each calls use with the update of each set. The columns that the next few sets need are
// solved together.
func (s *Settled) each(ctx context.Context, sets [][]Change, opinions bool, use func(i int, u *update) error) error {
	// What was made ahead may have been cut short with the context.
	defer func() { s.foldings = slices.DeleteFunc(s.foldings, func(f folding) bool { return f.err != nil }) }()
	for i, set := range sets {
		s.foldAhead(ctx, sets[i:])
		if err := cmp.Or(ctx.Err(), s.solveAhead(ctx, sets[i:], opinions)); err != nil {
			return err
		}
		u, err := s.update(ctx, set, opinions)
		if err != nil {
			return err
		}
		s.work += u.base.Cost(u.set, opinions)
		if err := use(i, u); err != nil {
			return err
		}
	}
	return nil
}

func (s *Settled) solveAhead(ctx context.Context, sets [][]Change, opinions bool) error {
	folded, rest := s.split(sets[0], opinions)
	base := s
	if folded != nil {
		if base = s.folded; base == nil || !slices.Equal(folded, s.foldedIn) {
			return nil
		}
	}
	if len(rest) == 0 {
		return nil
	}
	if err := base.invert(ctx); err != nil {
		return err
	}
	missing := base.missing(nil, rest, opinions)
	for i := 1; len(missing) > 0 && i < len(sets) && len(missing) < linalg.Batch; i++ {
		if also, rest := s.split(sets[i], opinions); slices.Equal(also, folded) {
			missing = base.missing(missing, rest, opinions)
		}
	}
	full := (len(missing) + linalg.Lanes - 1) / linalg.Lanes * linalg.Lanes
	for i := 0; i < len(s.likely) && len(missing) < full && !base.inverse.Direct(); i++ {
		missing = base.missing(missing, s.likely[i:i+1], opinions)
	}
	_, err := base.columns(ctx, missing[:min(len(missing), full)])
	return err
}

// Means implements [Backend].
func (s *Settled) Means(ctx context.Context, sets [][]Change) ([][]float64, error) {
	means := make([][]float64, len(sets))
	done, err := s.meansByRemovals(ctx, sets, means)
	if err != nil {
		return nil, err
	}
	return means, s.each(ctx, sets[done:], false, func(i int, u *update) (err error) {
		means[done+i], err = u.means(ctx)
		return err
	})
}

// Opinions implements [Backend].
func (s *Settled) Opinions(ctx context.Context, sets [][]Change, use func(set int, x []float64)) error {
	x := linalg.Vector(len(s.x))
	return s.each(ctx, sets, true, func(i int, u *update) error {
		err := u.opinions(ctx, x)
		if err == nil {
			use(i, x)
		}
		return err
	})
}

// Confirm implements [Backend]. Persuasion leaves M alone, so it takes one solve and
// has no pivot to lose; anything else is solved afresh.
func (s *Settled) Confirm(ctx context.Context, set []Change) ([]float64, error) {
	if slices.ContainsFunc(set, func(c Change) bool { return c.Kind != Persuade }) {
		folded, err := s.fold(ctx, set)
		if err != nil {
			return nil, err
		}
		return slices.Clone(folded.x), nil
	}
	var x []float64
	err := s.Opinions(ctx, [][]Change{set}, func(_ int, opinions []float64) { x = opinions })
	return x, err
}

// Weaken implements [Backend]. A pull of weight ω moves everyone in proportion to
// 1/(1/ω + G_vv). So with chance p it is worth a certain one of resistance (1/ω + (1 − p) G_vv)/p,
// and other pulls only lower G_vv.
func (s *Settled) Weaken(ctx context.Context, given, pulls []Change, chances []float64) ([]Change, error) {
	if len(given) > 0 {
		folded, err := s.fold(ctx, given)
		if err != nil {
			return nil, err
		}
		return folded.Weaken(ctx, nil, pulls, chances)
	}
	err := s.invert(ctx)
	if err == nil && len(pulls) <= tuning.WeakenedColumns && !s.run.Direct() {
		_, err = s.columns(ctx, s.missing(nil, pulls, false))
	}
	if err != nil {
		return nil, err
	}
	diagonal, err := s.inverse.DiagonalBounds(ctx)
	if err != nil {
		return nil, err
	}
	weaker := slices.Clone(pulls)
	for i, pull := range pulls {
		v, most := pull.Node, math.Inf(1)
		switch {
		case s.run.Group(v) >= 0:
		case s.inverse.Direct() || s.inverse.Pinned(v) && !s.run.Fixed(v):
			most = diagonal[v]
		case s.model.Stubbornness != nil:
			most = 1 / s.model.Stubbornness[v]
		}
		weaker[i].Weight = chances[i] / (1/pull.Weight + (1-chances[i])*most*(1+1e-6))
	}
	return weaker, nil
}

// Listeners returns a function that gives Wᵀ, which it makes when first asked.
func Listeners(m engine.Model) func() *sparse.Matrix {
	if m.Symmetric {
		return func() *sparse.Matrix { return m.W }
	}
	return sync.OnceValue(m.W.Transpose)
}
