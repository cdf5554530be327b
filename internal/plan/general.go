package plan

import (
	"context"
	"encoding/binary"
	"iter"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/engine"
	"github.com/netsway/netsway/internal/engine/outcome"
	"github.com/netsway/netsway/internal/plan/search"
	"github.com/netsway/netsway/internal/problem/lever"
	"github.com/netsway/netsway/internal/problem/objective"
)

// general is the space of plans for any question. A plan's value is the least of some cases, one
// for each known reply and each mean of the objective, and each case is an expectation over who
// accepts and whom the opponent has.
type general struct {
	*oracle
	job     *Job
	aim     objective.Objective
	accepts []float64
	replies [][]outcome.Change // a single empty one if there is no reply

	known       map[string]outlook
	none        outlook           // of the empty plan
	ceilings    map[int][]float64 // by case, then by node
	firstScores *scores           // of the empty plan, if they are worth keeping
	patterns    *patternTable     // nil until a plan that the search had to sample is judged exactly
}

// oracle is what the spaces of one job share.
type oracle struct {
	forecaster outcome.Forecaster
	run        *engine.Run // nil at a horizon
	weighing   outcome.Weighing
	weights    []float64 // of the mean, before anyone is removed
	dice       dice
	work       float64 // on top of the forecaster's
	sampled    bool    // some value was an estimate
}

// outlook is a plan's expected value in each case, by reply and then by mean.
type outlook struct {
	cases []float64
	mean  float64 // under the first reply
}

func (o outlook) value() float64 { return slices.Min(o.cases) }

func newGeneral(ctx context.Context, j *Job, options engine.Options) (*general, error) {
	o := &oracle{weighing: j.weighing(), dice: dice{seed: j.options.Seed}}
	if j.Horizon > 0 {
		o.forecaster = outcome.NewHorizon(j.Model, j.listeners(), o.weighing, j.Horizon, options.Memory)
	} else {
		run, err := j.start(ctx, j.Model, options)
		if err != nil {
			return nil, err
		}
		o.forecaster, o.run = outcome.NewSettled(run, j.Model, o.weighing, options), run
	}
	return (&general{oracle: o, job: j, aim: j.Objective, accepts: j.Accepts}).against(ctx, nil)
}

// against returns the space with other replies.
func (g general) against(ctx context.Context, replies [][]outcome.Change) (*general, error) {
	g.known, g.ceilings, g.firstScores = map[string]outlook{}, map[int][]float64{}, nil
	g.replies = replies
	if len(replies) == 0 {
		g.replies = [][]outcome.Change{nil}
	}
	none, err := g.expect(ctx, [][]int{nil})
	if err == nil {
		g.none = none[0]
	}
	return &g, err
}

// assured returns a space whose outlooks have the mean if everyone accepts and nobody replies.
func (g *general) assured(ctx context.Context) (*general, error) {
	if g.accepts == nil && g.job.Reply == 0 {
		return g, nil
	}
	return general{oracle: g.oracle, job: g.job, aim: objective.Mean.New(objective.Setup{})}.against(ctx, nil)
}

func (g *general) Start() search.State  { return &state{g: g, outlook: g.none} }
func (g *general) Moves() iter.Seq[int] { return g.job.moves.Moves() }
func (g *general) Count() int           { return g.job.moves.Count() }
func (g *general) Free(move int) bool   { return g.job.moves.Free(move) }
func (g *general) Work() float64        { return g.work + g.forecaster.Work() }

func (g *general) Monotone() bool {
	return g.job.gains() == lever.Diminishing && len(g.none.cases) == 1
}

// Noise allows for the size of the objective. A tie-break is far below that, but what it is added
// to then changes only in steps.
func (g *general) Noise() float64 {
	if g.job.Aim.DrawBreak > 0 {
		return 1e-14
	}
	return max(1e-12, 4*g.forecaster.Accuracy()) * max(1, math.Abs(g.none.value()))
}

func (g *general) Resume(ctx context.Context, plan []int, _ search.Limit) (search.State, int, error) {
	s := g.Start()
	return s, 0, s.Add(ctx, plan...)
}

// dearWork is the work of judging one plan, beyond which a search goes by the scores alone.
const dearWork = 5e7

// nextCost is the work of judging one scenario of a plan with one more move.
func (g *general) nextCost(l lottery) float64 {
	for move := range g.Moves() {
		l.certain = append(slices.Clip(l.certain), g.job.moves.Change(move))
		break
	}
	return g.cost(l)
}

// SwapEffort gives small networks more than they can use, and large ones half the work again.
func (g *general) SwapEffort(length int) (tries int, until float64) {
	if g.nextCost(g.lottery(nil)) > dearWork*float64(len(g.replies)) {
		return 0, 0
	}
	return 40*length + 40, 1.5*g.Work() + 3e8
}

// acceptance is the chance that a move is accepted. A pair is as willing as the less willing of the two.
func (g *general) acceptance(move int) float64 {
	if g.accepts == nil {
		return 1
	}
	u, v := g.job.moves.Ends(move)
	if g.job.hasAgreed(u, v) {
		return 1
	}
	return min(g.accepts[u], g.accepts[v])
}

// chanceOf keys a move on a person by that person, who accepts all their links or none.
func (g *general) chanceOf(move int) Chance {
	c := Chance{Key: move, Probability: g.acceptance(move), Changes: []outcome.Change{g.job.moves.Change(move)}}
	if u, v := g.job.moves.Ends(move); u == v {
		c.Key = u
	}
	return c
}

func (g *general) lottery(plan []int) lottery {
	chances := make([]Chance, len(plan))
	for i, move := range plan {
		chances[i] = g.chanceOf(move)
	}
	return g.withBackground(chances)
}

// acceptedLottery is the lottery of a plan that everyone accepts.
func (g *general) acceptedLottery(plan []int) lottery {
	chances := make([]Chance, len(plan))
	for i, move := range plan {
		chances[i] = g.chanceOf(move)
		chances[i].Probability = 1
	}
	return g.withBackground(chances)
}

func (g *general) withBackground(plan []Chance) (l lottery) {
	for _, c := range g.job.Background {
		if c.Ours && g.job.Lever.Links {
			if at := slices.IndexFunc(plan, func(move Chance) bool { return move.Key == c.Key }); at >= 0 {
				plan[at].Probability = 1 - (1-plan[at].Probability)*(1-c.Probability)
				continue
			}
		}
		// Keys below 0 keep the background's apart from the plan's.
		c.Key = -2 - c.Key
		l.add(c)
	}
	for _, c := range plan {
		l.add(c)
	}
	return l
}

// cost is the work of one scenario of a lottery, under every reply.
func (g *general) cost(l lottery) float64 {
	_, shaped := g.aim.(objective.Shaped)
	cost := g.forecaster.Cost(append(l.all(), g.replies[0]...), shaped) + g.shapeCost()
	return cost * float64(len(g.replies))
}

func (g *general) shapeCost() float64 {
	if shaped, ok := g.aim.(objective.Shaped); ok && shaped.Tying() != 0 {
		return float64(3*g.job.nodes() + g.job.entries())
	} else if ok {
		return float64(3 * g.job.nodes())
	}
	return 0
}

func (g *general) view(x []float64, changes []outcome.Change) objective.View {
	if g.weights == nil {
		g.weights = g.weighing.Weights(0, len(x))
	}
	v := objective.View{X: x, Model: g.job.Model, Changes: changes, Weights: g.weights}
	if len(outcome.Removed(changes)) > 0 {
		v.Weights = g.weighing.After(changes).Weights(0, len(x))
	}
	return v
}

// parts returns the objective's parts for some means. A plan that leaves nobody has no value.
func (g *general) parts(means []float64) []float64 {
	parts := make([]float64, len(g.aim.Means()))
	for i, place := range g.aim.Means() {
		// A group that has nobody left is taken to be content.
		parts[i] = min(1, means[place])
		if math.IsInf(means[0], 1) {
			parts[i] = noValue
		}
	}
	return parts
}

const noValue = -1e300

// partsAt returns the objective's parts, without any tie-break, and the mean.
func (g *general) partsAt(x []float64, changes []outcome.Change) (parts []float64, mean float64) {
	means := g.weighing.After(changes).Means(x)
	shaped, ok := g.aim.(objective.Shaped)
	switch {
	case !ok:
		return g.parts(means), min(1, means[0])
	case math.IsInf(means[0], 1):
		return []float64{noValue}, 0
	}
	g.work += g.shapeCost()
	return []float64{shaped.Value(g.view(x, changes))}, means[0]
}

// measure calls use with the objective's parts and the mean after each set of changes.
func (g *general) measure(ctx context.Context, sets [][]outcome.Change, use func(set int, parts []float64, mean float64)) error {
	if g.aim.Means() == nil {
		return g.forecaster.Opinions(ctx, sets, func(i int, x []float64) {
			parts, mean := g.partsAt(x, sets[i])
			use(i, parts, mean)
		})
	}
	all, err := g.forecaster.Means(ctx, sets)
	for i := 0; err == nil && i < len(all); i++ {
		use(i, g.parts(all[i]), min(1, all[i][0]))
	}
	return err
}

// width is how many cases there are for each reply.
func (g *general) width() int { return max(1, len(g.aim.Means())) }

// outlooks returns the expected value of each lottery in every case.
func (g *general) outlooks(ctx context.Context, lotteries []lottery) ([]outlook, error) {
	const chunk = 1 << 12
	type origin struct {
		of, reply   int
		probability float64
	}
	results, width := make([]outlook, len(lotteries)), g.width()
	var sets [][]outcome.Change
	var origins []origin
	for i, l := range lotteries {
		results[i].cases = make([]float64, width*len(g.replies))
		scenarios := []scenario{{1, l.certain}}
		if len(l.uncertain) > 0 {
			var sampled bool
			scenarios, sampled = l.scenarios(&g.dice, searching, g.cost(l))
			g.sampled = g.sampled || sampled
		}
		for _, s := range scenarios {
			for reply, changes := range g.replies {
				sets, origins = append(sets, append(slices.Clip(s.changes), changes...)), append(origins, origin{i, reply, s.probability})
			}
		}
		if len(sets) < chunk && i < len(lotteries)-1 {
			continue
		}
		err := g.measure(ctx, sets, func(set int, parts []float64, mean float64) {
			from := origins[set]
			result := &results[from.of]
			for k, part := range parts {
				result.cases[from.reply*width+k] += from.probability * (part + g.job.Aim.DrawBreak*(1+mean))
			}
			if from.reply == 0 {
				result.mean += from.probability * mean
			}
		})
		if err != nil {
			return nil, err
		}
		sets, origins = sets[:0], origins[:0]
	}
	return results, nil
}

func keyOf(plan []int) string {
	var key []byte
	for _, move := range slices.Sorted(slices.Values(plan)) {
		key = binary.AppendUvarint(key, uint64(move))
	}
	return string(key)
}

// remember keeps an outlook. Past a fixed count it starts again.
func (g *general) remember(key string, o outlook) {
	const kept = 1 << 15
	if len(g.known) >= kept {
		clear(g.known)
	}
	g.known[key] = o
}

// expect returns the outlook of each plan.
func (g *general) expect(ctx context.Context, plans [][]int) ([]outlook, error) {
	results, keys := make([]outlook, len(plans)), make([]string, len(plans))
	var missing []int
	var lotteries []lottery
	for i, plan := range plans {
		keys[i] = keyOf(plan)
		if results[i] = g.known[keys[i]]; results[i].cases == nil {
			missing, lotteries = append(missing, i), append(lotteries, g.lottery(plan))
		}
	}
	found, err := g.outlooks(ctx, lotteries)
	if err != nil {
		return nil, err
	}
	for at, i := range missing {
		results[i] = found[at]
		g.remember(keys[i], found[at])
	}
	return results, nil
}

// extend returns the outlook of a plan, whose own is given, with each of the moves added. A move
// that may be refused is judged as if accepted, and then weighed by its chance: that halves the
// work, and keeps its own luck out of a sample.
func (g *general) extend(ctx context.Context, plan []int, now outlook, moves []int) ([]outlook, error) {
	if g.accepts == nil || g.job.Copies > 1 || slices.ContainsFunc(g.job.Background, func(c Chance) bool { return c.Ours }) {
		plans := make([][]int, len(moves))
		for i, move := range moves {
			plans[i] = append(slices.Clip(plan), move)
		}
		return g.expect(ctx, plans)
	}
	base, lotteries := g.lottery(plan), make([]lottery, len(moves))
	for i, move := range moves {
		lotteries[i] = lottery{slices.Concat(base.certain, g.chanceOf(move).Changes), base.uncertain}
	}
	results, err := g.outlooks(ctx, lotteries)
	for i, accepted := range results {
		p := g.acceptance(moves[i])
		for k := range accepted.cases {
			accepted.cases[k] = p*accepted.cases[k] + (1-p)*now.cases[k]
		}
		results[i].mean = p*accepted.mean + (1-p)*now.mean
	}
	return results, err
}

// Values implements [search.Listed].
func (g *general) Values(ctx context.Context, plan, moves []int) ([]float64, error) {
	now, err := g.expect(ctx, [][]int{plan})
	if err != nil {
		return nil, err
	}
	extended, err := g.extend(ctx, plan, now[0], moves)
	values := make([]float64, len(extended))
	for i, o := range extended {
		values[i] = o.value()
	}
	return values, err
}

// Repeats implements [search.Listed].
func (g *general) Repeats(plan []int, move int) bool {
	for lower := move - g.job.nodes(); g.job.Copies > 1 && lower >= 0; lower -= g.job.nodes() {
		if g.Free(lower) && !slices.Contains(plan, lower) {
			return true
		}
	}
	return false
}
