package eval

import (
	"context"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/eval/outcome"
	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/tuning"
)

// Figure is what is reported of a plan beside the main one, such as a part of it.
type Figure struct {
	Value     float64
	Reply     []int // the worst that is known
	Estimated bool  // it comes from a sample

	mean float64
}

// patternTable holds the values of the patterns of chance that have been gone through. Those of
// a plan include those of each of its parts, whose exact values therefore cost nothing more.
type patternTable struct {
	ids       map[outcome.Change]int
	values    map[string]values
	allowance float64 // the work left for patterns that are not in it yet
}

func (t *patternTable) key(set []outcome.Change) string {
	ids := make([]int, len(set))
	for i, change := range set {
		if _, known := t.ids[change]; !known {
			t.ids[change] = len(t.ids)
		}
		ids[i] = t.ids[change]
	}
	return Key(ids)
}

func (g *general) Figures(ctx context.Context, plans [][]int, searched []float64) ([]Figure, error) {
	if table := g.parts[0].patterns; searched != nil && table != nil {
		table.allowance += tuning.FinalExactWork / 4
	}
	if e := *g.parts[0]; e.standsIn && searched == nil { // these are read for their level, and not only their order
		e.standsIn = false
		sampling, err := g.of(ctx, []*expectation{&e})
		if err != nil {
			return nil, err
		}
		g = sampling
	}
	return g.figures(ctx, plans, searched, searched != nil)
}

func (g *general) figures(ctx context.Context, plans [][]int, searched []float64, improve bool) (figures []Figure, err error) {
	var all []values
	for _, value := range searched {
		all = append(all, values{cases: []float64{value}})
	}
	// Against replies, the list may have grown since, and it matters which is the worst.
	if searched == nil || slices.ContainsFunc(g.parts, func(e *expectation) bool { return e.Reply > 0 }) {
		all, err = g.expect(ctx, plans...)
	}
	for i := 0; err == nil && i < len(plans); i++ {
		worst := slices.Index(all[i].cases, all[i].least())
		e := g.partOf(worst)
		f, r := Figure{Value: all[i].least(), mean: all[i].mean}, e.changes(plans[i])
		f.Reply, _ = e.split(worst)
		if f.Estimated = !e.isExact(r); f.Estimated && improve && len(g.parts) == 1 {
			err = e.makeExact(ctx, &f, r)
		}
		figures = append(figures, f)
	}
	return figures, err
}

// makeExact goes through the patterns of a figure that was sampled, if the table allows.
func (e *expectation) makeExact(ctx context.Context, f *Figure, r randomChanges) error {
	table := e.patterns
	if table == nil || !r.hasAtMost(math.Inf(1)) {
		return nil
	}
	patterns := r.patterns()
	sets := setsOf(patterns, e.hostileLinks(f.Reply))
	missing := slices.DeleteFunc(slices.Clone(sets), func(set []outcome.Change) bool { return table.values[table.key(set)].cases != nil })
	work := float64(len(missing)) * e.cost(r)
	if work > table.allowance {
		return nil
	}
	table.allowance -= work
	if err := e.measure(ctx, missing, func(i int, v values) { table.values[table.key(missing[i])] = v }); err != nil {
		return err
	}
	exact := expected(patterns, func(i int) values { return table.values[table.key(sets[i])] })
	f.Value, f.mean, f.Estimated = e.counted(exact.least(), exact.mean), exact.mean, false
	return nil
}

// expected weighs the values of some realizations by their chances.
func expected(all []realization, of func(i int) values) values {
	sum := values{cases: make([]float64, len(of(0).cases))}
	for i, one := range all {
		v := of(i)
		linalg.AddScaled(sum.cases, one.probability, v.cases)
		sum.mean += one.probability * v.mean
	}
	return sum
}
