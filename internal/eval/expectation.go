package eval

import (
	"context"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/engine"
	"github.com/netsway/netsway/internal/eval/outcome"
	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/linalg/sparse"
	"github.com/netsway/netsway/internal/problem"
	"github.com/netsway/netsway/internal/problem/lever"
	"github.com/netsway/netsway/internal/problem/objective"
	"github.com/netsway/netsway/internal/tuning"
)

// expectation gives the cases of one question, by reply and then by mean. Each is an expectation over
// who accepts and whom the opponent has.
type expectation struct {
	problem.Case
	*session
	moves    lever.Lever
	backend  outcome.Backend
	run      *engine.Run      // nil at a horizon
	stepper  *outcome.Horizon // of the whole network; nil once opinions have settled
	apart    *apart           // nil unless the network is in pieces
	weighing outcome.Weighing
	weights  []float64 // of the mean, before anyone is removed

	everyAcceptance float64 // the chance of every move, or 0 if they differ
	standsIn        bool    // see mayStandIn

	first    int     // the number of its first case
	replies  [][]int // a single nil if none is known
	measured measured
	patterns *patternTable // nil until a plan that the search had to sample is judged exactly
}

// session is what the parts of an evaluator share, whatever the replies.
type session struct {
	options Options
	hedged  bool
	sampler sampler
	work    float64 // on top of the backends'
	samples int
	ranks   []float64 // room for the scores of a step
}

func newExpectation(ctx context.Context, c problem.Case, moves lever.Lever, shared *session) (e *expectation, err error) {
	e = &expectation{Case: c, session: shared, moves: moves, weighing: c.Weighing(), replies: [][]int{nil}}
	if c.Accepts == nil {
		e.everyAcceptance = 1
	} else if len(c.AgreedPairs) == 0 && !problem.Varies(c.Accepts) {
		e.everyAcceptance = c.Accepts[0]
	}
	if e.backend, e.run, err = e.open(ctx, c.Model, c.Listeners, e.weighing); err != nil {
		return nil, err
	}
	e.stepper, _ = e.backend.(*outcome.Horizon)
	err = e.inPieces(ctx)
	e.standsIn = e.mayStandIn()
	return e, err
}

// open returns the backend of a model, and unless there is a horizon its run.
func (e *expectation) open(ctx context.Context, m engine.Model, listeners func() *sparse.Matrix, weighing outcome.Weighing) (outcome.Backend, *engine.Run, error) {
	options := e.options.Engine
	if e.Horizon > 0 {
		return outcome.NewHorizon(m, listeners(), weighing, e.Horizon, options.Memory), nil, nil
	}
	if m.W != e.Model.W {
		options.Likely = nil
	}
	run, err := e.options.Prepared.Start(ctx, m, options)
	if err != nil {
		return nil, nil, err
	}
	return outcome.NewSettled(run, m, weighing, options), run, nil
}

func (e *expectation) openPiece(ctx context.Context) func(engine.Model) (outcome.Backend, error) {
	return func(m engine.Model) (outcome.Backend, error) {
		backend, _, err := e.open(ctx, m, outcome.Listeners(m), outcome.Weighing{Value: m.Value})
		return backend, err
	}
}

// width is how many cases there are for each reply.
func (e *expectation) width() int { return max(1, len(e.Function.Means())) }

func (e *expectation) owns(c int) bool { return c >= e.first && c < e.first+len(e.replies)*e.width() }

// split returns the links of a case's reply, and the place of its mean, which is −1 if it has none.
func (e *expectation) split(c int) (reply []int, mean int) {
	if c -= e.first; e.Function.Means() != nil {
		return e.replies[c/e.width()], e.Function.Means()[c%e.width()]
	}
	return e.replies[c], -1
}

// hostileLinks returns what a reply to some nodes changes.
func (e *expectation) hostileLinks(nodes []int) []outcome.Change {
	links := make([]outcome.Change, len(nodes))
	for i, v := range nodes {
		links[i] = outcome.Change{Kind: outcome.Pull, Node: v, Weight: e.Model.OpponentWeight * e.Model.ScaleAt(v), Opinion: -1}
	}
	return links
}

// isQuick reports whether one more solver, or pass through the horizon, takes no noticeable time.
func (e *expectation) isQuick() bool {
	return e.Entries()*max(1, e.Horizon/20) <= tuning.ConfirmedEntries
}

func (e *expectation) mayRefuse() bool { return e.Accepts != nil }

// sharesChances reports whether a move may come true together with another chance.
func (e *expectation) sharesChances() bool {
	return slices.ContainsFunc(e.Background, func(c problem.Chance) bool { return c.Ours })
}

// acceptance is the chance that a move is accepted. A pair is as willing as the less willing of the two.
func (e *expectation) acceptance(move int) float64 {
	if e.everyAcceptance > 0 {
		return e.everyAcceptance
	}
	u, v := e.moves.Ends(move)
	if slices.Contains(e.AgreedPairs, lever.Pair{Node: u, To: v}) || !e.Directed && slices.Contains(e.AgreedPairs, lever.Pair{Node: v, To: u}) {
		return 1
	}
	return min(e.Accepts[u], e.Accepts[v])
}

// person returns whom a move is on, for a lever on people.
func (e *expectation) person(move int) int {
	if move < e.Nodes() {
		return move
	}
	return move % e.Nodes()
}

// changes returns those of a plan and the background, and accepted those if nobody refuses.
func (e *expectation) changes(plan []int) randomChanges { return e.changesIf(plan, e.acceptance) }

func (e *expectation) accepted(plan []int) randomChanges {
	return e.changesIf(plan, func(int) float64 { return 1 })
}

// changesIf keys a move on a person by that person, who accepts all their links or none.
func (e *expectation) changesIf(plan []int, acceptance func(move int) float64) (r randomChanges) {
	plan = e.effective(plan)
	own, changes := make([]problem.Chance, len(plan)), problem.ChangesOf(e.moves, plan)
	for i, move := range plan {
		own[i] = problem.Chance{Key: move, Probability: acceptance(move), Changes: changes[i : i+1 : i+1]}
		if u, v := e.moves.Ends(move); u == v {
			own[i].Key = u
		}
	}
	for _, c := range e.Background {
		if at := slices.IndexFunc(own, func(move problem.Chance) bool { return move.Key == c.Key }); c.Ours && e.Lever.Links && at >= 0 {
			own[at].Probability = 1 - (1-own[at].Probability)*(1-c.Probability)
			continue
		}
		// Keys below 0 keep the background's apart from the plan's.
		c.Key = -2 - c.Key
		r.add(c)
	}
	for _, c := range own {
		r.add(c)
	}
	return r
}

// cost is the work of one realization under one reply.
func (e *expectation) cost(r randomChanges) float64 {
	if e.apart != nil {
		return e.apart.cost(randomChanges{certain: r.all()})
	}
	_, shaped := e.Function.(objective.Shaped)
	return e.backend.Cost(append(r.all(), e.hostileLinks(e.replies[0])...), shaped) + e.shapeCost()
}

// opinionsCost is the work of everyone's opinions in one realization of a sample.
func (e *expectation) opinionsCost(r randomChanges) float64 {
	return max(e.backend.Cost(r.all(), true), e.backend.FoldCost(r.all(), true))
}

// searchCost is the work of one realization under every reply, and nextCost that with one more move.
func (e *expectation) searchCost(r randomChanges) float64 { return e.cost(r) * float64(len(e.replies)) }

func (e *expectation) nextCost(r randomChanges) float64 { return e.searchCost(e.withAMove(r)) }

func (e *expectation) withAMove(r randomChanges) randomChanges {
	for move := range e.moves.Moves() {
		r.certain = append(slices.Clip(r.certain), e.moves.Change(move))
		break
	}
	return r
}

// exactCost is the work of an expectation with no sample, under every reply.
func (e *expectation) exactCost(r randomChanges) float64 {
	if e.apart.covers(r) {
		return e.apart.cost(r) * float64(len(e.replies))
	}
	return e.searchCost(r) * math.Exp2(float64(len(r.uncertain)))
}

// isExact reports whether a search needs no sample for an expectation.
func (e *expectation) isExact(r randomChanges) bool {
	return e.apart.covers(r) || !e.takesStandIn(r) && r.isExact(searching(), e.searchCost(r))
}

func (e *expectation) shapeCost() float64 {
	if shaped, ok := e.Function.(objective.Shaped); ok && shaped.Tying() != 0 {
		return float64(3*e.Nodes() + e.Entries())
	} else if ok {
		return float64(3 * e.Nodes())
	}
	return 0
}

func (e *expectation) view(x []float64, changes []outcome.Change) objective.View {
	if e.weights == nil {
		e.weights = e.weighing.Weights(0, len(x))
	}
	v := objective.View{X: x, Model: e.Model, Changes: changes, Weights: e.weights}
	if len(outcome.Removed(changes)) > 0 {
		v.Weights = e.weighing.After(changes).Weights(0, len(x))
	}
	return v
}

// noValue is that of a plan that leaves nobody.
const noValue = -1e300

// ofMeans returns the cases of one reply, given the means. A group that has nobody left is taken to be content.
func (e *expectation) ofMeans(means []float64) values {
	v := values{make([]float64, len(e.Function.Means())), min(1, means[0])}
	for i, place := range e.Function.Means() {
		if v.cases[i] = min(1, means[place]); math.IsInf(means[0], 1) {
			v.cases[i] = noValue
		}
	}
	return v
}

// ofOpinions is ofMeans for any objective, given the opinions after some changes.
func (e *expectation) ofOpinions(x []float64, changes []outcome.Change) values {
	means := e.weighing.After(changes).Means(x)
	shaped, ok := e.Function.(objective.Shaped)
	switch {
	case !ok:
		return e.ofMeans(means)
	case math.IsInf(means[0], 1):
		return values{cases: []float64{noValue}}
	}
	e.work += e.shapeCost()
	return values{[]float64{shaped.Value(e.view(x, changes))}, means[0]}
}

// expectApart is measure for an expectation that the pieces cover, with some more changes.
func (e *expectation) expectApart(ctx context.Context, r randomChanges, more []outcome.Change) (values, error) {
	e.work += dealingWork(len(r.certain) + len(r.uncertain) + len(more))
	value, mean, err := e.apart.expect(ctx, e.Function, r, more)
	return values{[]float64{value}, mean}, err
}

// counted is a measured value as a search counts it.
func (e *expectation) counted(value, mean float64) float64 {
	return (value + e.Objective.DrawBreak*(1+mean) - e.Offset) * e.Scale
}

// expect returns the expected value of so many plans in each of its cases.
func (e *expectation) expect(ctx context.Context, count int, plan func(i int) randomChanges) ([]values, error) {
	type origin struct {
		plan, reply int
		probability float64
	}
	results, width, hostile := make([]values, count), e.width(), make([][]outcome.Change, len(e.replies))
	for reply, nodes := range e.replies {
		hostile[reply] = e.hostileLinks(nodes)
	}
	var sets [][]outcome.Change
	var origins []origin
	changes := 0
	for i := range count {
		r := plan(i)
		results[i].cases = make([]float64, width*len(e.replies))
		all := []realization{{1, r.certain}}
		if e.apart.covers(r) {
			all = nil
			for reply, links := range slices.Backward(hostile) {
				v, err := e.expectApart(ctx, r, links)
				if err != nil {
					return nil, err
				}
				results[i].cases[reply], results[i].mean = e.counted(v.cases[0], v.mean), v.mean
			}
		} else if e.takesStandIn(r) {
			all[0].changes, _, _ = e.standIn(ctx, r)
			e.samples++
		} else if len(r.uncertain) > 0 {
			var sampled bool
			if all, sampled = r.realizations(&e.sampler, searching(), e.searchCost(r)); sampled {
				e.samples++
			}
		}
		for _, one := range all {
			for reply, links := range hostile {
				sets, origins = append(sets, append(slices.Clip(one.changes), links...)), append(origins, origin{i, reply, one.probability})
				changes += 32 + len(one.changes) // for the set itself too
			}
		}
		if changes < tuning.ChangesAtOnce && i < count-1 {
			continue
		}
		err := e.measure(ctx, sets, func(set int, v values) {
			from := origins[set]
			result := &results[from.plan]
			for k, value := range v.cases {
				result.cases[from.reply*width+k] += from.probability * e.counted(value, v.mean)
			}
			if from.reply == 0 {
				result.mean += from.probability * v.mean
			}
		})
		if err != nil {
			return nil, err
		}
		sets, origins, changes = nil, origins[:0], 0
	}
	return results, nil
}

func (e *expectation) opinionsAfter(ctx context.Context, changes []outcome.Change, confirm bool) (x []float64, err error) {
	if confirm {
		return e.backend.Confirm(ctx, changes)
	}
	err = e.backend.Opinions(ctx, [][]outcome.Change{changes}, func(_ int, opinions []float64) { x = slices.Clone(opinions) })
	return x, err
}

// average returns the expected opinions over some realizations, and shows each one's to see.
func (e *expectation) average(ctx context.Context, all []realization, see func(realization, []float64)) ([]float64, error) {
	sum := linalg.Vector(e.Nodes())
	return sum, e.backend.Opinions(ctx, setsOf(all, nil), func(i int, x []float64) {
		linalg.AddScaled(sum, all[i].probability, x)
		see(all[i], x)
	})
}
