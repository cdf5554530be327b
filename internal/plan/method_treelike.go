package plan

import (
	"cmp"
	"context"
	"slices"

	"github.com/netsway/netsway/internal/eval"
	"github.com/netsway/netsway/internal/linalg/sparse"
	"github.com/netsway/netsway/internal/plan/search"
	"github.com/netsway/netsway/internal/problem"
)

// ByTreeLike is the paper's Algorithm 5. For each link it starts at one of the opponent's nodes,
// taking them in turn from the lowest degree up, and moves to the best neighbour for as long as
// that gains more. If a walk finds nothing that gains, that link is chosen as greedy would.
func (j *Job) ByTreeLike(ctx context.Context) error {
	starts, degree := slices.Clone(j.Model.Opponent), j.Listeners().RowSum
	slices.SortStableFunc(starts, func(a, b int) int { return cmp.Compare(degree(a), degree(b)) })
	w := newWalker(j)
	return j.Grow(ctx, func(only func(int) bool) (end eval.Choice, err error) {
		if only == nil {
			end, err = w.walk(ctx, starts[int(w.walks)%len(starts)])
		}
		if err == nil && end.Gain <= 0 {
			end, err = j.Best(ctx, eval.Query{Allowed: only})
		}
		if end.Node >= 0 {
			w.linked[end.Node] = true
		}
		return end, err
	})
}

// TreeLikeApplies is [ClosedFormApplies] for [Job.ByTreeLike].
func TreeLikeApplies(q *problem.Question, _ search.Limit) (reason, instead string) {
	switch {
	case q.Lever.Pairs || q.Copies > 1:
		return "it walks from person to person, and takes each once", "greedy"
	case len(q.Model.Opponent) == 0:
		return "its walks start from the other side's links, and there are none", "greedy"
	}
	return "", ""
}

type walker struct {
	*Job
	ties   []*sparse.Matrix // to follow; both directions if they differ
	linked []bool           // to the planning agent
	met    []int32          // the last walk that met each node
	walks  int32
}

func newWalker(j *Job) *walker {
	w := &walker{Job: j, ties: []*sparse.Matrix{j.Model.W}}
	w.linked, w.met = make([]bool, j.Nodes()), make([]int32, j.Nodes())
	if !j.Model.Symmetric {
		w.ties = append(w.ties, j.Listeners())
	}
	for _, v := range slices.Concat(j.Model.Ours, j.Plan()) {
		w.linked[v] = true
	}
	return w
}

// walk climbs from start to a node that no neighbour beats. Its gain is 0 if none is in reach.
func (w *walker) walk(ctx context.Context, start int) (eval.Choice, error) {
	w.walks++
	at, toBeat := eval.Choice{Node: -1}, 0.0
	for next := w.nearest(start); len(next) > 0; next = w.around(at.Node) {
		best, err := w.Best(ctx, eval.Query{Among: next, Above: toBeat})
		if err != nil || best.Gain <= 0 {
			return at, err
		}
		at, toBeat = best, eval.Query{Cost: w.Limit.Cost}.Rank(best)
	}
	return at, nil
}

// nearest returns the nodes that can be linked and are fewest hops from v.
func (w *walker) nearest(v int) []int {
	w.met[v] = w.walks
	for ring := []int{v}; len(ring) > 0; {
		if slices.ContainsFunc(ring, w.Can) {
			// The others of the ring are not evaluated, so a later step may pass through them.
			var free []int
			for _, u := range ring {
				if w.Can(u) {
					free = append(free, u)
				} else {
					w.met[u] = 0
				}
			}
			return free
		}
		var wider []int
		for _, u := range ring {
			wider = w.meet(wider, u)
		}
		ring = wider
	}
	return nil
}

// around returns the new candidates beside v, looking through those who cannot be targets.
func (w *walker) around(v int) []int {
	found := w.meet(nil, v)
	for i := 0; i < len(found); i++ {
		if u := found[i]; !w.linked[u] && !w.Can(u) {
			found = w.meet(found, u)
		}
	}
	return slices.DeleteFunc(found, func(u int) bool { return !w.Can(u) })
}

// meet appends the neighbours of v that this walk has not met yet.
func (w *walker) meet(found []int, v int) []int {
	for _, ties := range w.ties {
		for _, u := range ties.Row(v) {
			if w.met[u] != w.walks {
				w.met[u], found = w.walks, append(found, int(u))
			}
		}
	}
	return found
}
