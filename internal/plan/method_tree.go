package plan

import (
	"context"
	"slices"

	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/engine"
	"github.com/netsway/netsway/internal/plan/rooted"
	"github.com/netsway/netsway/internal/plan/search"
	"github.com/netsway/netsway/internal/problem"
)

// ByTree is the paper's Algorithm 4. It walks away from the opponent for as long as a child gains more.
func (j *Job) ByTree(ctx context.Context) error {
	if !j.Done() {
		root, theirs := j.Model.Opponent[0], 1/j.Model.OpponentWeight
		t := rooted.New(j.Model.W, root, theirs, j.Model.Value)
		choose := j.descend
		if j.Moves.Count() < j.Nodes() || j.Model.Resistance > theirs {
			choose = j.scanTree
		}
		if err := j.Add(ctx, choose(t)); err != nil {
			return err
		}
	}
	j.knowOptimal()
	return nil
}

// descend is the walk. A child u beats v exactly when share(u) > gain(v)/2. Unlike the
// difference of the two gains, that test does not fade across a very strong tie.
func (j *Job) descend(t *rooted.Tree) int {
	v := j.Model.Opponent[0]
	j.Evaluations++
	for moved := true; moved; {
		moved = false
		toBeat := t.Gain(v, j.Model.Resistance) / 2 * (1 + engine.Draw)
		for _, u := range j.Model.W.Row(v) {
			if u == t.Parent[v] {
				continue
			}
			j.Evaluations++
			if t.Share[u] > toBeat {
				v, moved = int(u), true
				break
			}
		}
	}
	return v
}

func (j *Job) scanTree(t *rooted.Tree) int {
	gains := make([]float64, j.Nodes())
	for v := range gains {
		gains[v] = -1
		if j.Can(v) {
			gains[v] = t.Gain(v, j.Model.Resistance)
		}
	}
	j.Evaluations += j.Moves.Count()
	least := slices.Max(gains) * (1 - engine.Draw)
	return slices.IndexFunc(gains, func(gain float64) bool { return gain >= least })
}

// knowOptimal records that a formula has shown the plan to be the best.
func (j *Job) knowOptimal() {
	j.proof = proof{upper: j.State.Value(), outlay: j.outlay().Amount}
}

// TreeApplies is [ClosedFormApplies] for [Job.ByTree].
func TreeApplies(q *problem.Question, limit search.Limit) (reason, instead string) {
	reason, instead = notSingleLinks(q, limit), "tree-like"
	switch {
	case BeyondPaper(q, limit) != "":
		reason, instead = "its formula does not hold where "+BeyondPaper(q, limit), "best"
	case !q.IsTree():
		reason = "the network is not a tree with mutual ties"
	case q.AnyStubborn():
		reason = "its formula does not cover stubbornness"
	case reason == "":
		return "", ""
	}
	if why, _ := TreeLikeApplies(q, limit); instead != "best" && why != "" {
		instead = "greedy"
	}
	return reason, instead
}

// notSingleLinks says how the question differs from one link against one, or returns "".
func notSingleLinks(q *problem.Question, limit search.Limit) string {
	switch theirs := len(q.Model.Opponent); {
	case limit.Kind != search.Count || limit.Amount > 1:
		return "it places a single link, and the limit is " + describe(q, limit)
	case theirs != 1:
		return "it needs the other side to have one link, and that side has " + wording.Count(theirs, "link", "links")
	case len(q.Model.Ours) > 0:
		return "it needs the planning side to have no link yet"
	}
	return ""
}
