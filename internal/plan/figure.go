package plan

import (
	"context"
	"slices"

	"github.com/netsway/netsway/internal/engine/outcome"
	"github.com/netsway/netsway/internal/linalg"
)

// figure is what is reported of a plan beside the main one: a part of it, or it with one exchange.
type figure struct {
	value, mean float64
	reply       []int // the worst that is known
	sampled     bool
	unanswered  bool // the other side has not answered this very plan, so the value may be too high
}

func (f figure) isEstimate() bool { return f.sampled || f.unanswered }

// patternTable holds the outcomes of the patterns of chance that have been gone through. Those of
// a plan include those of each of its parts, whose exact values therefore cost nothing more.
type patternTable struct {
	ids       map[outcome.Change]int
	outcomes  map[string]outlook
	allowance float64 // the work left for patterns that are not in it yet
}

func newPatternTable() *patternTable {
	return &patternTable{ids: map[outcome.Change]int{}, outcomes: map[string]outlook{}}
}

func (t *patternTable) key(set []outcome.Change) string {
	ids := make([]int, len(set))
	for i, change := range set {
		if _, known := t.ids[change]; !known {
			t.ids[change] = len(t.ids)
		}
		ids[i] = t.ids[change]
	}
	return keyOf(ids)
}

// worstReply returns the place of the reply that an outlook's value is under.
func (g *general) worstReply(o outlook) int { return slices.Index(o.cases, o.value()) / g.width() }

// figures returns those of some plans. Each is exact if the search's own value is, or if the table allows.
func (g *general) figures(ctx context.Context, plans [][]int) ([]figure, error) {
	outlooks, err := g.expect(ctx, plans)
	if err != nil {
		return nil, err
	}
	figures := make([]figure, len(plans))
	for i, o := range outlooks {
		if figures[i], err = g.figureOf(ctx, plans[i], o); err != nil {
			return nil, err
		}
	}
	return figures, nil
}

// figureOf improves on what the search made of a plan.
func (g *general) figureOf(ctx context.Context, plan []int, searched outlook) (figure, error) {
	l, reply := g.lottery(plan), g.worstReply(searched)
	f := figure{value: searched.value(), mean: searched.mean, sampled: !l.isExact(searching, g.cost(l))}
	if c := g.job.contest; c != nil && g.replies[0] != nil {
		_, answered := c.answers[keyOf(plan)]
		f.reply, f.unanswered = c.replies[reply], !answered
	}
	if !f.sampled || g.patterns == nil || len(l.uncertain) > mostUncertain {
		return f, nil
	}
	table, patterns := g.patterns, l.patterns()
	keys := make([]string, len(patterns))
	var missing [][]outcome.Change
	for i, pattern := range patterns {
		set := slices.Concat(pattern.changes, g.replies[reply])
		if keys[i] = table.key(set); table.outcomes[keys[i]].cases == nil {
			missing = append(missing, set)
		}
	}
	work := float64(len(missing)) * g.cost(l) / float64(len(g.replies))
	if work > table.allowance {
		return f, nil
	}
	table.allowance -= work
	err := g.measure(ctx, missing, func(i int, parts []float64, mean float64) {
		table.outcomes[table.key(missing[i])] = outlook{parts, mean}
	})
	if err != nil {
		return f, err
	}
	exact := outlook{cases: make([]float64, g.width())}
	for i, pattern := range patterns {
		linalg.AddScaled(exact.cases, pattern.probability, table.outcomes[keys[i]].cases)
		exact.mean += pattern.probability * table.outcomes[keys[i]].mean
	}
	f.value, f.mean, f.sampled = exact.value()+g.job.Aim.DrawBreak*(1+exact.mean), exact.mean, false
	return f, nil
}
