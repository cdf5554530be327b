package eval

import (
	"context"
	"encoding/binary"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/eval/outcome"
	"github.com/netsway/netsway/internal/problem"
	"github.com/netsway/netsway/internal/problem/lever"
	"github.com/netsway/netsway/internal/problem/objective"
	"github.com/netsway/netsway/internal/tuning"
)

// apart takes expectations piece by piece. The mean, polarization and disagreement follow from a few sums
// over the people, to which each piece adds its own, independently of the others. So the patterns of
// chance are gone through within each piece, once, and their moments are joined.
type apart struct {
	*outcome.Pieces
	people int
	centre float64 // opinions are measured from here, so that their variance loses few digits
	shaped bool    // the objective needs more than the mean
	before []sums  // by piece
	total  sums
	known  map[string]moments // by piece and chances

	dealt   []randomChanges // by piece: its part of the plan in hand
	last    []dealing       // by piece: since most plans differ from the one before in one piece
	touched []int
	key     []byte
	joined  [2][]moment
}

// dealing is what a piece was dealt, and its moments.
type dealing struct {
	randomChanges
	moments
}

// sums are Σ c x and Σ c x² over those who remain, and their disagreement.
type sums struct{ first, second, strain float64 }

// moment is the chance of an event, and the expectations on it of how some sums change, and of the first's square.
type moment struct {
	sums
	chance, square float64
}

// moments has a moment for each number of people that may be removed, from the fewest.
type moments struct {
	fewest int
	each   []moment
}

// addJoint adds the moment of two independent events together.
func (m *moment) addJoint(a, b *moment) {
	m.chance += a.chance * b.chance
	m.first += a.first*b.chance + a.chance*b.first
	m.second += a.second*b.chance + a.chance*b.second
	m.strain += a.strain*b.chance + a.chance*b.strain
	m.square += a.square*b.chance + 2*a.first*b.first + a.chance*b.square
}

// inPieces has each small component solved apart, where no change joins two and the objective allows.
func (e *expectation) inPieces(ctx context.Context) error {
	_, _, shaped := objective.Quadratic(e.Function)
	joins, removes := e.Lever.Pairs && !e.Lever.Cuts, e.Lever.Removes
	for _, c := range e.Background {
		for _, change := range c.Changes {
			joins = joins || change.Kind == outcome.Tie && change.Weight > 0 || c.Probability < 1 && change.Node != c.Changes[0].Node
			removes = removes || change.Kind == outcome.Remove
		}
	}
	if e.Gains() == lever.Additive && e.Horizon == 0 && e.Accepts == nil && len(e.Background) == 0 && e.Reply == 0 && !e.hedged {
		return nil // one solve of the whole gives every gain
	}
	// With unequal values, what the removed were worth could come to any number of totals.
	if !shaped && !e.Objective.IsMean || joins || removes && problem.Varies(e.Model.Value) {
		return nil
	}
	pieces, err := outcome.InPieces(e.backend, e.Model, e.openPiece(ctx))
	if pieces == nil {
		return err
	}
	a := &apart{Pieces: pieces, people: e.Nodes(), shaped: shaped, known: map[string]moments{}, dealt: make([]randomChanges, len(pieces.Each)), last: make([]dealing, len(pieces.Each))}
	none := [][]outcome.Change{nil}
	means, err := e.backend.Means(ctx, none)
	if err != nil {
		return err
	}
	a.centre = means[0][0]
	for _, own := range pieces.Each {
		err := a.measure(ctx, own, none, func(_ int, s sums) {
			a.before, a.total = append(a.before, s), sums{a.total.first + s.first, a.total.second + s.second, a.total.strain + s.strain}
		})
		if err != nil {
			return err
		}
	}
	e.backend, e.apart = pieces, a
	return nil
}

// measure calls use with a piece's sums after each set of changes.
func (a *apart) measure(ctx context.Context, own *outcome.Piece, sets [][]outcome.Change, use func(set int, s sums)) error {
	if a.shaped {
		return own.Opinions(ctx, sets, func(i int, x []float64) {
			var s sums
			gone := outcome.Removed(sets[i])
			for v, weight := range own.Model.Value {
				if away := x[v] - a.centre; !slices.Contains(gone, v) {
					s.first, s.second = s.first+own.Share*weight*away, s.second+own.Share*weight*away*away
				}
			}
			s.strain = objective.View{X: x, Model: own.Model, Changes: sets[i]}.Disagreement(nil)
			use(i, s)
		})
	}
	means, err := own.Means(ctx, sets)
	for i := 0; err == nil && i < len(sets); i++ {
		var s sums
		if share := own.ShareAfter(sets[i]); share > 0 {
			s.first = share * (means[i][0] - a.centre)
		}
		use(i, s)
	}
	return err
}

// mostChances is how many the piece with the most of them has.
func (a *apart) mostChances(r randomChanges) (most int) {
	if len(r.uncertain) == 0 {
		return 0
	}
	counts := make([]int, len(a.Each))
	for _, c := range r.uncertain {
		i, _ := a.Within(c.Changes[0])
		counts[i]++
		most = max(most, counts[i])
	}
	return most
}

// covers reports whether the patterns are few enough in every piece. A nil apart covers nothing.
func (a *apart) covers(r randomChanges) bool {
	return a != nil && a.mostChances(r) <= tuning.PieceChances
}

// deal gives each piece its own changes, in an order that does not depend on the plan's.
func (a *apart) deal(r randomChanges, more []outcome.Change) {
	for _, i := range a.touched {
		a.dealt[i] = randomChanges{a.dealt[i].certain[:0], a.dealt[i].uncertain[:0]}
	}
	a.touched = a.touched[:0]
	partOf := func(c outcome.Change) (*randomChanges, outcome.Change) {
		i, own := a.Within(c)
		if part := &a.dealt[i]; len(part.certain)+len(part.uncertain) == 0 {
			a.touched = append(a.touched, i)
		}
		return &a.dealt[i], own
	}
	for _, changes := range [2][]outcome.Change{r.certain, more} {
		for _, c := range changes {
			part, own := partOf(c)
			part.certain = outcome.InsertByNode(part.certain, own)
		}
	}
	for _, c := range r.uncertain {
		part, _ := partOf(c.Changes[0])
		at := len(part.uncertain)
		for at > 0 && part.uncertain[at-1].Key > c.Key {
			at--
		}
		part.uncertain = slices.Insert(part.uncertain, at, c)
	}
	slices.Sort(a.touched)
}

// momentsOf returns those of what a piece has been dealt. Its chances still number people as the whole does.
func (a *apart) momentsOf(ctx context.Context, i int) (_ moments, err error) {
	r, last := &a.dealt[i], &a.last[i]
	same := func(a, b problem.Chance) bool {
		return a.Probability == b.Probability && slices.Equal(a.Changes, b.Changes)
	}
	if last.each == nil || !slices.Equal(r.certain, last.certain) || !slices.EqualFunc(r.uncertain, last.uncertain, same) {
		last.certain, last.uncertain = append(last.certain[:0], r.certain...), append(last.uncertain[:0], r.uncertain...)
		if last.moments, err = a.findMoments(ctx, i); err != nil {
			last.each = nil
		}
	}
	return last.moments, err
}

func (a *apart) findMoments(ctx context.Context, i int) (moments, error) {
	r := a.dealt[i]
	a.key = outcome.AppendKey(binary.AppendUvarint(a.key[:0], uint64(i)), r.certain)
	for _, c := range r.uncertain {
		a.key = outcome.AppendKey(binary.LittleEndian.AppendUint64(a.key, math.Float64bits(c.Probability)), c.Changes)
	}
	m, known := a.known[string(a.key)]
	if known {
		return m, nil
	}
	r = randomChanges{slices.Clone(r.certain), slices.Clone(r.uncertain)}
	for k, c := range r.uncertain {
		r.uncertain[k].Changes = make([]outcome.Change, len(c.Changes))
		for at, change := range c.Changes {
			_, r.uncertain[k].Changes[at] = a.Within(change)
		}
	}
	patterns, before := r.patterns(), a.before[i]
	m.fewest = len(outcome.Removed(r.certain))
	m.each = make([]moment, 1+len(outcome.Removed(r.all()))-m.fewest)
	err := a.measure(ctx, a.Each[i], setsOf(patterns, nil), func(k int, s sums) {
		s = sums{s.first - before.first, s.second - before.second, s.strain - before.strain}
		m.each[len(outcome.Removed(patterns[k].changes))-m.fewest].addJoint(&moment{s, 1, s.first * s.first}, &moment{chance: patterns[k].probability})
	})
	if len(a.known) >= 2*tuning.RememberedPlans {
		clear(a.known)
	}
	if err == nil {
		a.known[string(a.key)] = m
	}
	return m, err
}

// expect returns the expected objective and mean after some changes that it covers, and some more.
func (a *apart) expect(ctx context.Context, function objective.Objective, r randomChanges, more []outcome.Change) (value, mean float64, err error) {
	a.deal(r, more)
	removed, all, spare := 0, append(a.joined[0][:0], moment{a.total, 1, a.total.first * a.total.first}), a.joined[1]
	for _, i := range a.touched {
		own, err := a.momentsOf(ctx, i)
		if err != nil {
			return 0, 0, err
		}
		if len(all)+len(own.each) == 2 { // as many are removed in every pattern
			var joint moment
			joint.addJoint(&all[0], &own.each[0])
			all[0], removed = joint, removed+own.fewest
			continue
		}
		spare = append(spare[:0], make([]moment, len(all)+len(own.each)-1)...)
		for k := range all {
			for l := range own.each {
				spare[k+l].addJoint(&all[k], &own.each[l])
			}
		}
		removed, all, spare = removed+own.fewest, spare, all
	}
	a.joined = [2][]moment{all, spare}
	polarization, disagreement, shaped := objective.Quadratic(function)
	for k, m := range all {
		people := float64(a.people - removed - k)
		if people == 0 {
			value, mean = value+m.chance*noValue, mean+m.chance
			continue
		}
		share := people / float64(a.people)
		own := min(m.chance, m.chance*a.centre+m.first/share)
		if mean += own; shaped {
			own = -polarization*people*max(0, m.second-m.square/share)/share - disagreement*max(0, m.strain)
		}
		value += own
	}
	return value, mean, nil
}

// dealingWork is that of an expectation whose pieces are all known.
func dealingWork(changes int) float64 { return float64(300 + 120*changes) }

// cost is the work of an expectation that it covers. Most differ from an earlier one in at most one piece.
func (a *apart) cost(r randomChanges) float64 {
	const newOnceIn = 4
	all := r.all()
	one := a.Each[0].Cost(all[:min(len(all), 1+len(all)/len(a.Each))], a.shaped)
	return dealingWork(len(all)) + one*math.Exp2(float64(a.mostChances(r)))/newOnceIn
}
