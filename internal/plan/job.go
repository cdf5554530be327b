// Package plan answers a question: it has the methods, the proofs, the other side's replies and the reasons.
// It sees plans only through an [eval.Evaluator], and from the planning side, which wants a higher value.
package plan

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/ranking"
	"github.com/netsway/netsway/internal/engine"
	"github.com/netsway/netsway/internal/eval"
	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/plan/search"
	"github.com/netsway/netsway/internal/problem"
	"github.com/netsway/netsway/internal/problem/lever"
	"github.com/netsway/netsway/internal/tuning"
)

// Options say how to answer a question.
type Options struct {
	Seed     uint64
	Bare     bool      // only the targets and their outcome are wanted
	Deadline time.Time // zero if there is none
	Prepared *engine.Prepared
	Engine   engine.Options
	Progress func(stage *message.Message, done, total int)
	Worked   func(work float64) // unless nil, is told the evaluator's work so far, after each move
}

// Job is a draft, with the work on its question.
type Job struct {
	*search.Draft
	*work

	Searched bool // by [Job.Search], whose plans always get a bound and comparisons
	BuiltIn  bool // one of our methods chose some of the plan

	proof   proof
	late    bool    // the time limit has passed, so only what must be said is worked out
	unaware []int   // the plan that ignores the horizon or the reply, once it is known
	rounds  *rounds // nil unless it is searching against replies, for one limit and one objective
}

// work is what all the drafts of a question share.
type work struct {
	*problem.Question
	stated  search.Limit // on people, and in each scope
	options Options
	random  *rand.Rand
	timeLimit

	latest   eval.Evaluator    // that knows every reply so far
	answers  map[string]answer // by plan; nil unless the other side replies
	exact    bool              // prove each reply the worst
	followed map[string][]int  // the plans of the simple rules, by name and outlay
	notes    []*message.Message
}

// Start returns a job with no move yet. The rows of the limit list people, and if the question has
// scopes and no goal, the first are the limit in each.
func Start(ctx context.Context, q *problem.Question, limit search.Limit, options Options) (*Job, error) {
	j, err := open(ctx, q, limit, options)
	if err == nil && slices.ContainsFunc(q.Cases(), func(c problem.Case) bool { return c.Reply > 0 }) {
		j.answers = map[string]answer{}
		_, err = j.learnReply(ctx, nil, limit.Amount == 0)
	}
	return j, err
}

// open is Start before the other side has been heard.
func open(ctx context.Context, q *problem.Question, stated search.Limit, options Options) (*Job, error) {
	// A question that takes several runs of the engine shares their solves.
	if options.Prepared == nil && (q.Reply > 0 || q.Hedge != nil || q.PullsOnMeans() && q.BeyondLinks() != "") {
		options.Prepared = engine.Prepare(q.Model.W, q.Model.Symmetric, q.Model.Connected)
	}
	options.Engine.Solves = cmp.Or(options.Engine.Solves, new(int))
	j := &Job{work: &work{Question: q, stated: stated, options: options, timeLimit: timeLimit{ends: options.Deadline}, followed: map[string][]int{}}, proof: noProof}
	j.report(message.New("solving", "finding the equilibrium"), 0, 0)
	moves := q.Lever.New(q.Setup)
	limit := j.limitOn(moves)
	if options.Engine.Likely == nil && limit.Amount > 0 && q.Lever.Gains == lever.Diminishing {
		options.Engine.Likely = j.likelyTargets(moves, limit)
	}
	total, tally := 0, &search.Tally{Deadline: options.Deadline}
	if limit.Kind == search.Count {
		total = int(min(limit.Amount, float64(moves.Count())))
	}
	classes, _ := limit.Classes()
	var err error
	evaluating := eval.Options{Seed: options.Seed, Prepared: options.Prepared, Engine: options.Engine, Count: total, Bare: options.Bare, Classes: classes}
	if j.latest, err = eval.New(ctx, q, moves, evaluating); err != nil {
		return nil, err
	}
	j.solved = time.Now()
	tally.Added = func(length int) {
		if j.report(message.New("choosing", "choosing %s", q.Lever.Many), length, total); options.Worked != nil {
			options.Worked(j.latest.Work())
		}
	}
	j.Draft = search.Draft{Tally: tally, Evaluator: j.latest, Moves: moves}.With(limit, j.latest.Start())
	return j, nil
}

// likelyTargets guesses what plans are mostly made of: hubs, and the opponent's own nodes if they are few.
// A short plan gets no more than one group of lanes can solve.
func (w *work) likelyTargets(moves lever.Lever, limit search.Limit) []int {
	likely := ranking.Nodes(w.Nodes(), linalg.Batch, w.Listeners().RowSum, moves.Free)
	if len(w.Model.Opponent) < linalg.Lanes/2 {
		likely = slices.DeleteFunc(slices.Concat(w.Model.Opponent, likely), func(v int) bool { return !moves.Free(v) })
	}
	if limit.Kind == search.Count && limit.Amount <= linalg.Lanes/2 {
		return likely[:min(len(likely), linalg.Lanes-2)]
	}
	return likely
}

// Beside returns the job with another draft.
func (j *Job) Beside(d *search.Draft) *Job { return &Job{Draft: d, work: j.work, proof: noProof} }

// aside does some work on another question on the same network.
func (j *Job) aside(ctx context.Context, q *problem.Question, limit search.Limit, bare bool, do func(*Job, context.Context) error) (*Job, error) {
	options := j.options
	options.Progress, options.Engine.Likely, options.Bare = nil, nil, bare
	other, err := Start(ctx, q, limit, options)
	if err != nil {
		return nil, err
	}
	return other, do(other, ctx)
}

// holding returns a draft with the moves made in order, which knows every reply so far.
func (j *Job) holding(ctx context.Context, moves []int) (*search.Draft, error) {
	state := j.latest.Start()
	err := state.Add(ctx, moves...)
	d := j.With(j.Limit, state)
	d.Evaluator = j.latest
	return d, err
}

// Solves counts the linear systems that the work has needed.
func (w *work) Solves() int { return *w.options.Engine.Solves }

// Rand returns the source of chance for methods.
func (w *work) Rand() *rand.Rand {
	if w.random == nil {
		w.random = rand.New(rand.NewPCG(w.options.Seed, 0x706c616e))
	}
	return w.random
}

// isThorough reports whether thoroughness costs no noticeable time.
func (w *work) isThorough() bool { return w.Entries()*max(1, w.Horizon/20) <= tuning.ThoroughEntries }

func (w *work) report(stage *message.Message, done, total int) {
	if w.options.Progress != nil {
		w.options.Progress(stage, done, total)
	}
}

// Note adds to what a reader of the plan should know, unless it is there already.
func (w *work) Note(note *message.Message) {
	if !message.Has(w.notes, note) {
		w.notes = append(w.notes, note)
	}
}

// People returns those of a move.
func (j *Job) People(move int) lever.Pair {
	u, v := j.Moves.Ends(move)
	return lever.Pair{Node: u, To: v}
}

// MoveOn returns the next move on a person, or −1.
func (j *Job) MoveOn(v int) int {
	if v < 0 || v >= j.Nodes() || j.Lever.Pairs {
		return -1
	}
	move, _ := j.Moves.Move(v, v, j.Has)
	return move
}

// TakeOver makes the plan of a copy this job's own.
func (j *Job) TakeOver(ctx context.Context, other *Job) error {
	if other.work != j.work {
		return message.New("not-a-copy", "a planner can adopt only the plan of its own copy").Try("make one with Copy")
	}
	j.Evaluator = other.Evaluator
	j.Hold(other.State.Clone())
	return j.faceReplies(ctx)
}

// timed returns a context that ends at the time limit.
func (j *Job) timed(ctx context.Context) (context.Context, context.CancelFunc) {
	if j.Deadline.IsZero() {
		return context.WithCancel(ctx)
	}
	return context.WithDeadline(ctx, j.Deadline)
}

// whyStopped tells the time limit from the caller's own deadline.
func whyStopped(ctx context.Context, err error) error {
	if errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil {
		return search.ErrOutOfTime
	}
	return err
}

// failed reports whether an error is more than the time limit.
func failed(err error) bool { return err != nil && !errors.Is(err, search.ErrOutOfTime) }
