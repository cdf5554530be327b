package plan

import (
	"context"
	"math"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/ranking"
	"github.com/netsway/netsway/internal/linalg/sparse"
	"github.com/netsway/netsway/internal/plan/centrality"
	"github.com/netsway/netsway/internal/plan/search"
	"github.com/netsway/netsway/internal/problem"
	"github.com/netsway/netsway/internal/problem/lever"
	"github.com/netsway/netsway/internal/tuning"
)

// Rule is a method that evaluates nothing: it lists moves, which are taken in order while they fit.
type Rule struct {
	Name          string
	People, Pairs bool // what it can rank
	list          func(*Job, context.Context) ([]int, error)
}

// ByRule adds a rule's moves to the plan.
func (j *Job) ByRule(ctx context.Context, r Rule) error {
	if j.Done() {
		return nil
	}
	moves, err := r.list(j, ctx)
	if err != nil {
		return err
	}
	return j.AddInOrder(ctx, moves)
}

// Applies says why the rule does not cover a question, and which method does, or returns "".
func (r Rule) Applies(q *problem.Question, _ search.Limit) (reason, instead string) {
	switch {
	case q.Lever.Pairs && !r.Pairs:
		return "it picks people, and the lever " + q.Lever.Name + " takes pairs", lever.FurthestApart.Method
	case !q.Lever.Pairs && !r.People:
		return "it picks pairs, and the lever " + q.Lever.Name + " takes people", Degree.Name
	}
	return "", ""
}

// The rules that need no more than the ties. Degree takes the most listened-to people, and GroupDegree again
// and again the person with the most listeners who hear no target yet.
var (
	Degree = Rule{lever.Degree.Method, true, false, func(j *Job, _ context.Context) ([]int, error) {
		return j.byScore(j.Listeners().RowSum), nil
	}}
	DegreeByLot = Rule{Degree.Name + ByLot, true, false, func(j *Job, _ context.Context) ([]int, error) {
		return j.byLot(j.Listeners().RowSum), nil
	}}
	GroupDegree = Rule{lever.GroupDegree.Method, true, false, (*Job).byGroupDegree}
	Random      = Rule{"random", true, true, (*Job).byChance}
)

// ByLot ends the name of a method that settles draws by lot.
const ByLot = "+random-ties"

// byScore lists the moves on the people of highest score, the lowest node first in a draw.
func (j *Job) byScore(score func(v int) float64) []int {
	n := j.Nodes()
	return ranking.Items(ranking.Top(j.Moves.Moves(), j.wanted(), func(move int) float64 { return score(move % n) }, j.Can))
}

// byLot is byScore with the people shuffled first.
func (j *Job) byLot(score func(v int) float64) []int {
	shuffled := j.Rand().Perm(j.Nodes())
	nodes := ranking.Nodes(len(shuffled), j.wanted(),
		func(i int) float64 { return score(shuffled[i]) },
		func(i int) bool { return j.Can(j.MoveOn(shuffled[i])) })
	for rank, i := range nodes {
		nodes[rank] = j.MoveOn(shuffled[i])
	}
	return nodes
}

func (j *Job) byChance(context.Context) (moves []int, _ error) {
	if !j.Lever.Pairs {
		return j.byLot(func(int) float64 { return 0 }), nil
	}
	for move := range j.lots(j.Rand()) {
		if len(moves) >= min(2*j.wanted()+64, tuning.ListedMoves) {
			break
		}
		if j.Can(move) {
			moves = append(moves, move)
		}
	}
	return moves, nil
}

func (j *Job) byGroupDegree(context.Context) (moves []int, _ error) {
	cover, taken := centrality.NewCover(j.Listeners(), j.Model.Value), j.Selection()
	for _, move := range j.Plan() {
		cover.Take(j.People(move).Node)
	}
	for !taken.Full() {
		v := cover.Best(func(v int) bool { return taken.Allows(j.MoveOn(v)) })
		if v < 0 {
			break
		}
		cover.Take(v)
		moves = append(moves, j.MoveOn(v))
		taken.Take(j.MoveOn(v))
	}
	return moves, nil
}

// Ranked takes the people of highest score. Those whose score is NaN come last.
func Ranked(name string, score []float64) Rule {
	return Rule{name, true, false, func(j *Job, _ context.Context) ([]int, error) {
		return j.byScore(func(v int) float64 {
			if math.IsNaN(score[v]) {
				return -math.MaxFloat64
			}
			return max(score[v], -math.MaxFloat64)
		}), nil
	}}
}

// Measure is a centrality.
type Measure func(ctx context.Context, listens, listeners *sparse.Matrix, seed uint64) (score []float64, estimated bool, err error)

// Central takes the people of highest centrality.
func Central(name string, of Measure) Rule {
	return Rule{name, true, false, func(j *Job, ctx context.Context) ([]int, error) {
		timed, cancel := j.timed(ctx)
		defer cancel()
		score, estimated, err := of(timed, j.Model.W, j.Listeners(), j.options.Seed)
		if err = whyStopped(ctx, err); failed(err) {
			return nil, err
		} else if err != nil {
			j.Note(message.New("time-limit", "%s was not worked out within the time limit, so this plan goes by degree", name).Try("raise {time-limit} to finish"))
			return Degree.list(j, ctx)
		}
		if estimated {
			j.Note(message.New("centrality-estimated", "on a network this large, %s is estimated and not exact", name))
		}
		return j.byScore(func(v int) float64 { return score[v] }), nil
	}}
}
