package plan

import (
	"cmp"
	"context"
	"slices"

	"github.com/netsway/netsway/internal/eval/outcome"
	"github.com/netsway/netsway/internal/plan/bound"
	"github.com/netsway/netsway/internal/plan/search"
	"github.com/netsway/netsway/internal/problem"
	"github.com/netsway/netsway/internal/tuning"
)

// isSeparable reports whether the limit holds in each of some groups that have no tie between
// them, and nothing else joins them. Each is then a problem of its own, and far smaller.
func (j *Job) isSeparable() bool {
	scopes := j.Scopes
	return len(scopes.Names) > 1 && j.Objective.IsMean && j.Reply == 0 && j.Hedge == nil && !j.Lever.Pairs && !j.Lever.Removes &&
		j.Limit.Kind != search.Goal && float64(len(scopes.Names)*j.Entries()) <= tuning.SeparateWork && j.Limit.Obeys(j.Plan()) && j.scopesAreApart()
}

// scopesAreApart reports whether no tie joins two scopes.
func (j *Job) scopesAreApart() bool {
	scopes := j.Scopes
	for v, own := range scopes.Of {
		if slices.ContainsFunc(j.Model.W.Row(v), func(u int32) bool { return scopes.Of[u] != own }) {
			return false
		}
	}
	return true
}

// within returns the question and the limit of one scope on its own, and its share of all value.
func (j *Job) within(scope int32) (q problem.Question, limit search.Limit, share float64) {
	q, limit = *j.Question, j.stated
	q.Scopes, q.Eligible = problem.Grouping{}, make([]bool, j.Nodes())
	q.Model.Value = outcome.Weighing{Value: j.Model.Value, Group: j.Scopes.Of}.Weights(int(scope), j.Nodes())
	for v, weight := range j.Weighing().Weights(0, j.Nodes()) {
		if j.Scopes.Of[v] == scope {
			q.Eligible[v], share = j.Eligible[v], share+weight
		}
	}
	limit.Rows = slices.DeleteFunc(slices.Clone(limit.Rows[len(j.Scopes.Names):]), func(row search.Row) bool {
		return len(row.Nodes) == 0 || j.Scopes.Of[row.Nodes[0]] != scope
	})
	return q, limit, share
}

// proveSeparately adds up what is shown of each group's own mean, by the group's share of all value.
func (j *Job) proveSeparately(ctx context.Context, t bound.Task) (bound.Certificate, error) {
	if !j.isSeparable() {
		return t.Nothing(), nil
	}
	sum, scopes := bound.Certificate{Best: search.Plan{Value: j.State.Value()}, Upper: j.State.Value(), Proved: true}, j.Scopes
	var stopped error
	for scope := int32(1); int(scope) <= len(scopes.Names); scope++ {
		q, limit, share := j.within(scope)
		own := slices.DeleteFunc(slices.Clone(j.Plan()), func(move int) bool { return scopes.Of[move%j.Nodes()] != scope })
		if share == 0 {
			sum.Best.Moves = append(sum.Best.Moves, own...)
			continue
		}
		before := 0.0
		part, err := j.aside(ctx, &q, limit, j.options.Bare, func(part *Job, ctx context.Context) error {
			if err := part.Add(ctx, own...); err != nil {
				return err
			}
			before = part.State.Value()
			return part.Prove(ctx, t.Effort)
		})
		if failed(err) {
			return t.Nothing(), err
		}
		stopped, j.Evaluations = cmp.Or(stopped, err), j.Evaluations+part.Evaluations
		sum.Best.Moves = append(sum.Best.Moves, part.Plan()...)
		sum.Best.Value += share * (part.State.Value() - before)
		sum.Upper += share * (part.proof.upper - before)
		sum.Proved = sum.Proved && part.bounded() && bound.Closes(part.proof.upper, part.State.Value())
	}
	if j.Evaluator.Samples() > 0 {
		return t.Nothing(), stopped // the values that the parts were taken from are estimates
	}
	return sum, stopped
}
