package eval

import (
	"context"
	"crypto/sha256"
	"slices"

	"github.com/netsway/netsway/internal/eval/outcome"
	"github.com/netsway/netsway/internal/problem/objective"
	"github.com/netsway/netsway/internal/tuning"
)

// measured holds the cases after sets of changes, by a hash of each.
type measured map[[sha256.Size]byte]values

// measure calls use with the cases after each set of changes, which are not scaled and settle no draws. The
// realizations of a plan are mostly those of the plans that led to it, so dear ones are remembered. They
// count as the same work either way.
func (e *expectation) measure(ctx context.Context, sets [][]outcome.Change, use func(set int, v values)) error {
	if len(sets) == 0 {
		return nil
	}
	cost := e.cost(randomChanges{certain: sets[len(sets)-1]})
	if e.Accepts == nil && len(e.Background) == 0 || cost < tuning.RememberedSetWork {
		return e.measureAnew(ctx, sets, use)
	}
	if e.measured == nil || (len(e.measured)+len(sets))*e.width() > tuning.RememberedPlans {
		e.measured = measured{}
	}
	keys, asked := make([][sha256.Size]byte, len(sets)), map[[sha256.Size]byte]bool{}
	var missing [][]outcome.Change
	var places []int
	var ordered []outcome.Change
	var key []byte
	for i, set := range sets {
		ordered = ordered[:0]
		for _, c := range set {
			ordered = outcome.InsertByNode(ordered, c)
		}
		key = outcome.AppendKey(key[:0], ordered)
		if keys[i] = sha256.Sum256(key); e.measured[keys[i]].cases == nil && !asked[keys[i]] {
			missing, places, asked[keys[i]] = append(missing, set), append(places, i), true
		}
	}
	e.work += cost * float64(len(sets)-len(missing))
	if err := e.measureAnew(ctx, missing, func(i int, v values) { e.measured[keys[places[i]]] = v }); err != nil {
		return err
	}
	for i, key := range keys {
		use(i, e.measured[key])
	}
	return nil
}

// measureAnew takes the quickest route that the objective and the changes allow.
func (e *expectation) measureAnew(ctx context.Context, sets [][]outcome.Change, use func(set int, v values)) error {
	switch {
	case e.apart != nil:
		for i, set := range sets {
			v, err := e.expectApart(ctx, randomChanges{certain: set}, nil)
			if err != nil {
				return err
			}
			use(i, v)
		}
		return ctx.Err()
	case e.Function.Means() != nil:
		all, err := e.backend.Means(ctx, sets)
		for i := 0; err == nil && i < len(all); i++ {
			use(i, e.ofMeans(all[i]))
		}
		return err
	}
	ofOpinions := func(i int, x []float64) { use(i, e.ofOpinions(x, sets[i])) }
	form := e.form()
	if form == (outcome.Form{}) || slices.ContainsFunc(sets, outcome.Removes) {
		return e.backend.Opinions(ctx, sets, ofOpinions)
	}
	return e.backend.Forms(ctx, sets, form, ofOpinions, func(i int, value, mean float64) {
		e.work += e.shapeCost()
		use(i, values{[]float64{value}, mean})
	})
}

// form is the objective, if that is quadratic, and else the zero one.
func (e *expectation) form() outcome.Form {
	polarization, disagreement, _ := objective.Quadratic(e.Function)
	return outcome.Form{Polarization: polarization, Disagreement: disagreement}
}
