package netsway

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/parallel"
	"github.com/netsway/netsway/internal/engine"
	"github.com/netsway/netsway/internal/store"
)

// Robustness says how far a plan depends on the details of the data.
type Robustness struct {
	Trials []Trial

	Targets  []Pick // the plan's own, in its order
	Reserves []Pick // all other nodes that some trial chose, the most often chosen first

	MeanLoss, WorstLoss float64 // of [Trial.Loss]
	Notes               []*Note
}

// Pick is a node or a pair, and how many trials chose it.
type Pick struct {
	Node      int
	ID, Label string
	Chosen    int

	To            int // as in [Link]
	ToID, ToLabel string
}

// Trial is the outcome on one perturbation of the data.
type Trial struct {
	Kept float64 // the objective, by default the mean opinion, if the original plan is kept

	Targets   []int   // of the plan made afresh; none if a [Goal] is out of reach
	Pairs     []Pair  // its pairs, for a lever on pairs
	Replanned float64 // its objective, or else the most that can be reached

	// Loss is how much worse Kept is than Replanned, or under a Goal how far it falls
	// short of the goal. It is never negative.
	Loss float64
}

const (
	droppedShare = 0.1
	mostTrials   = 1_000_000
)

// Robust plans again, within the same limit, on each of several perturbations of a plan's
// problem, and tries the original plan on them too. Pass the options that made the plan.
// If that is from [Hedge], so is each fresh plan, over the same variations.
//
// A perturbation misses each tie with probability 0.1; in a network of mutual ties, both
// ways at once. It scales each stubbornness by 2^(u+uᵢ), with u common to all, uᵢ the
// person's own, and both uniform from −½ to ½.
//
// Trials are drawn from Options.Seed, and more trials extend fewer. Each costs about a
// [Target] without its bound. At a time limit, the trials that are not complete are left out.
func Robust(ctx context.Context, plan *Plan, trials int, options Options) (*Robustness, error) {
	if plan == nil {
		return nil, message.New("no-plan", "there is no plan to test").Try("make one with Target or Evaluate")
	}
	if trials < 1 || trials > mostTrials {
		return nil, message.New("bad-trials", "cannot run %d trials", trials).Try("give a number from 1 to a million, such as 20")
	}
	if err := plan.Problem.check(); err != nil {
		return nil, err
	}
	timed, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	if options.TimeLimit > 0 {
		defer time.AfterFunc(options.TimeLimit, func() { stop(errTrialsTimedOut) }).Stop()
	}
	done, notes := make([]*Trial, trials), make([][]*Note, trials)
	sideBySide(timed, plan, options, message.New("testing", "testing the plan on perturbed data"), trials, func(i int) {
		var err error
		if done[i], notes[i], err = runTrial(timed, plan, options.outcomeOnly(), options.Seed+uint64(i)<<32); err != nil {
			stop(err)
		}
	})
	if err := context.Cause(timed); err != nil && !errors.Is(err, errTrialsTimedOut) {
		return nil, err
	}
	r := &Robustness{Notes: slices.Concat(notes...)}
	for _, trial := range done {
		if trial != nil {
			r.Trials = append(r.Trials, *trial)
		}
	}
	if finished := len(r.Trials); finished < trials {
		r.Notes = append(r.Notes, message.New("time-limit", "stopped at the time limit after %d of %s", finished, count(trials, "trial", "trials")).Try("raise {time-limit} to finish"))
	}
	r.sumUp(plan)
	return r, nil
}

var errTrialsTimedOut = errors.New("the time limit has passed")

// sideBySide runs as many trials of a plan at once as fit in half the memory, until ctx ends, and reports on them as
// a stage. A cap that the user sets goes to one at a time.
func sideBySide(ctx context.Context, plan *Plan, options Options, stage *Note, trials int, do func(i int)) {
	const bytesPerEntry, bytesPerColumnEntry = 300, 48 // roughly, for the solver, and for a run with its store
	g, columns := plan.Problem.Graph, min(256, 32+2*int64(len(plan.Targets)))
	each := bytesPerEntry*int64(g.Nodes()+g.Edges()) + bytesPerColumnEntry*columns*int64(g.Nodes())
	together := int(min(int64(trials), max(1, engine.UsualMemory()/2/each)))
	if options.Memory > 0 {
		together = 1
	}
	var begun atomic.Int64
	var lock sync.Mutex
	done := 0
	options.report(stage, done, trials)
	finish := func() {
		lock.Lock()
		defer lock.Unlock()
		done++
		options.report(stage, done, trials)
	}
	parallel.Each(together, func(int) {
		for i := int(begun.Add(1)) - 1; i < trials && ctx.Err() == nil; i = int(begun.Add(1)) - 1 {
			do(i)
			finish()
		}
	})
}

func runTrial(ctx context.Context, plan *Plan, options Options, seed uint64) (_ *Trial, notes []*Note, err error) {
	problem, workspace, trial := plan.Problem.perturbed(seed), new(Workspace), new(Trial)
	var fresh *Plan
	if plan.Hedge != nil {
		fresh, _, err = workspace.Hedge(ctx, problem, plan.Limit, options, plan.Hedge.over...)
	} else {
		fresh, err = workspace.Target(ctx, problem, plan.Limit, options)
	}
	if unfit, ok := errors.AsType[*NotApplicableError](err); ok {
		notes = append(notes, message.New("trials-use-best", "method %s does not apply once ties are dropped, so such trials use best", unfit.Method))
		options.Method = Best()
		fresh, err = workspace.Target(ctx, problem, plan.Limit, options)
	}
	if unreachable, ok := errors.AsType[*UnreachableError](err); ok {
		notes = append(notes, message.New("trials-unreachable", "in some trials no plan reaches the goal; they choose no target"))
		trial.Replanned = unreachable.Reachable
	} else if err != nil {
		return nil, nil, err
	} else {
		trial.Targets, trial.Replanned = fresh.Nodes(), fresh.Objective.Value
	}
	if fresh != nil && problem.LeverInUse().OnPairs() {
		trial.Pairs = fresh.Pairs()
	}
	kept, err := workspace.keep(ctx, *problem, plan, options)
	if err != nil {
		return nil, nil, err
	}
	standard := trial.Replanned
	if goal, ok := plan.Limit.Goal(); ok {
		standard = goal
	}
	trial.Kept = kept.Objective.Value
	if loss := kept.Objective.Name.Direction(problem.Side) * (standard - trial.Kept); loss > 1e-9 { // else it is solver error
		trial.Loss = loss
	}
	return trial, notes, nil
}

// keep evaluates a plan on another problem about the same people, less the targets that are not possible there.
func (w *Workspace) keep(ctx context.Context, problem Problem, plan *Plan, options Options) (*Plan, error) {
	if plan.Objective.Name.kind().Grouped && problem.GroupBy == "" {
		problem.Objective, problem.GroupBy = plan.Objective.Name, problem.Per // as a goal in each group has it
	}
	return w.EvaluatePairs(ctx, &problem, problem.possible(plan.Pairs()), options)
}

// perturbed returns the problem as another survey might have found it. The nodes keep their numbers.
func (p *Problem) perturbed(seed uint64) *Problem {
	random, q := rand.New(rand.NewPCG(seed, 0x726f62757374)), *p
	q.Graph = (*graph.Graph)(store.Of(p.Graph).KeepTies(func(_, _ int) bool { return random.Float64() >= droppedShare }))
	common := random.Float64() - 0.5
	q.scaleStubbornness(func() float64 { return math.Exp2(common + random.Float64() - 0.5) })
	return &q
}

func (r *Robustness) sumUp(plan *Plan) {
	chosen := map[Pair]int{}
	for _, trial := range r.Trials {
		r.MeanLoss += trial.Loss / float64(len(r.Trials))
		r.WorstLoss = max(r.WorstLoss, trial.Loss)
		for i, v := range trial.Targets {
			if trial.Pairs != nil {
				chosen[trial.Pairs[i]]++
			} else if slices.Index(trial.Targets, v) == i {
				chosen[Pair{Node: v, To: v}]++
			}
		}
	}
	pick := func(pair Pair) Pick {
		link := plan.Problem.linkTo(pair)
		return Pick{link.Node, link.ID, link.Label, chosen[pair], link.To, link.ToID, link.ToLabel}
	}
	r.Targets = list.Map(plan.Pairs(), pick)
	for _, pair := range plan.Pairs() {
		delete(chosen, pair)
	}
	for pair := range chosen {
		r.Reserves = append(r.Reserves, pick(pair))
	}
	slices.SortFunc(r.Reserves, func(a, b Pick) int { return cmp.Or(b.Chosen-a.Chosen, a.Node-b.Node, a.To-b.To) })
	r.Notes = inOrder(r.Notes)
}

// inOrder sorts the notes of some trials, and keeps each once.
func inOrder(notes []*Note) []*Note {
	slices.SortStableFunc(notes, func(a, b *Note) int { return cmp.Compare(a.Error(), b.Error()) })
	return message.Once(notes)
}
