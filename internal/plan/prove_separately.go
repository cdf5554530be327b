package plan

import (
	"context"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/plan/search"
)

// isSeparable reports whether the limit holds in each of some groups that have no tie between
// them, and nothing else joins them. Each is then a problem of its own, and far smaller.
func isSeparable(p *Planner) bool {
	const affordable = 5e7
	scopes := p.rules.Scopes
	if len(scopes.Names) < 2 || !p.Aim.IsMean || p.Reply > 0 || p.Lever.Pairs || p.Lever.Removes ||
		p.Limit.Kind == search.Goal || len(scopes.Names)*p.entries() > affordable || !p.Limit.Obeys(p.Plan()) {
		return false
	}
	for v, own := range scopes.Of {
		if slices.ContainsFunc(p.Model.W.Row(v), func(u int32) bool { return scopes.Of[u] != own }) {
			return false
		}
	}
	return true
}

// within is the constraint of one scope on its own.
type within struct {
	whole *Rules
	scope int32
}

func (w within) Constrain(r *Rules) {
	inside := func(v int) bool { return w.whole.Scopes.Of[v] == w.scope }
	r.Eligible = make([]bool, len(w.whole.Eligible))
	for v := range r.Eligible {
		r.Eligible[v] = w.whole.Eligible[v] && inside(v)
	}
	// The first rows are the limit in each scope, which here is the limit itself.
	for i := len(w.whole.Scopes.Names); i < len(w.whole.rows); i++ {
		if row := w.whole.rows[i]; len(row.Nodes) > 0 && inside(row.Nodes[0]) {
			r.Add(row, w.whole.names[i])
		}
	}
}

// proveSeparately adds up what is shown of each group's own mean, by the group's share of all value.
func proveSeparately(ctx, _ context.Context, p *Planner, t task) (search.Verdict, error) {
	none := search.Verdict{Plan: search.Plan{Mean: math.Inf(-1)}, Bound: math.Inf(1)}
	scopes, weights := p.rules.Scopes, p.weighing().Weights(0, p.nodes())
	verdict := search.Verdict{Plan: search.Plan{Mean: p.State.Value()}, Bound: p.State.Value(), Proved: true}
	var stopped error
	for scope := int32(1); int(scope) <= len(scopes.Names); scope++ {
		q, share := *p.Question, 0.0
		q.Constraints, q.Model.Value = []Constraint{within{p.rules, scope}}, make([]float64, p.nodes())
		for v, own := range scopes.Of {
			if own == scope {
				share += weights[v]
			}
		}
		for v, own := range scopes.Of {
			if own == scope && share > 0 {
				q.Model.Value[v] = weights[v] / share
			}
		}
		own := slices.DeleteFunc(slices.Clone(p.Plan()), func(move int) bool { return scopes.Of[move%p.nodes()] != scope })
		if share == 0 {
			verdict.Plan.Nodes = append(verdict.Plan.Nodes, own...)
			continue
		}
		before := 0.0
		part, err := p.aside(ctx, &q, func(part *Planner) error {
			if err := part.Add(ctx, own...); err != nil {
				return err
			}
			before = part.State.Value()
			return part.prove(ctx, t.effort)
		})
		if failed(err) {
			return none, err
		}
		if err != nil {
			stopped = err
		}
		p.Evaluations += part.Evaluations
		verdict.Plan.Nodes = append(verdict.Plan.Nodes, part.Plan()...)
		verdict.Plan.Mean += share * (part.State.Value() - before)
		verdict.Bound += share * (part.proof.bound - before)
		verdict.Proved = verdict.Proved && part.bounded() && Closes(part.proof.bound, part.State.Value())
	}
	if p.general != nil && p.general.sampled {
		return none, stopped // the values that the parts were taken from are estimates
	}
	return verdict, stopped
}
