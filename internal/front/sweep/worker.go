package sweep

import (
	"cmp"
	"context"
	"fmt"
	"strconv"
	"time"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/request"
	"github.com/netsway/netsway/internal/show/verdict"
)

// inMemory is the name under which a session is given a run's network.
const inMemory = "the sweep's network"

// Worker performs runs one at a time, and keeps the last network for the next.
// The zero value is ready for use.
type Worker struct {
	// Busy is the time spent on networks and plans. All else in a sweep is bookkeeping.
	Busy time.Duration

	// Memory is the share of a run that goes on beside others. Nil is no limit.
	Memory *SharedMemory

	session request.Session
	network *network
	repeat  int
	failure error // why no graph could be drawn
}

// request is the question that a run asks, of the network in a worker's session.
func (r Run) request() request.Request {
	asked := r.spec.options.with(r.network.value.people, r.opponent.value, r.model.value, r.limit.value)
	asked["method"], asked["seed"] = r.spec.Methods[r.Method].Name, r.Seed()
	if asked["opponent_random"] != nil {
		asked["opponent_seed"] = r.seed("opponent")
	}
	if asked["innate"] == "random" {
		asked["innate_seed"] = r.seed("innate")
	}
	return request.Request{Command: request.Target, Network: inMemory, Options: asked}
}

// Perform returns a run's result, which holds the reason if it fails. An error is no
// fault of the run, which is then still to be done.
func (w *Worker) Perform(ctx context.Context, r Run) (Record, error) {
	asked, began := r.request(), time.Now()
	if err := w.fetch(ctx, r); err != nil {
		return Record{}, err
	}
	fetched := time.Now()
	var response *request.Response
	failure := w.failure
	if failure == nil {
		w.Memory.within(asked.Options, func() error {
			response, failure = w.session.Answer(ctx, asked, request.Caller{Methods: r.methods(asked), PlanOnly: true, Brief: true})
			return failure
		})
	}
	ended := time.Now()
	w.Busy += ended.Sub(began)

	record := r.Failed("", ended.Sub(fetched))
	if failure == nil {
		plan := response.Findings.Plan
		record.setProblem(plan.Problem)
		if plan.MeetsGoal() {
			record.setPlan(response)
			return record, cmp.Or(r.spec.checkUnchanged(response.Request.Inputs), ctx.Err())
		}
		failure = fmt.Errorf("the plan stops at a %s of %.4f, short of the goal", verdict.Aim(plan), plan.Objective.Value) // it is cheap, and would count as a win
	} else if scene, err := w.pose(ctx, r); err == nil {
		record.setProblem(scene.Problem)
	}
	record[Failure] = cmp.Or(message.Text(failure, Style), "the method failed, and gave no reason")
	return record, ctx.Err()
}

// Failed returns the record of a run that gave no plan.
func (r Run) Failed(reason string, took time.Duration) Record {
	return Record{Seed: strconv.FormatUint(r.Seed(), 10), Seconds: seconds(took), Failure: reason}
}

// fetch reads or draws the run's network, unless the worker has it.
func (w *Worker) fetch(ctx context.Context, r Run) error {
	seed, generated := r.GraphSeed()
	if w.network == r.network && (w.repeat == r.Repeat || !generated) {
		return nil
	}
	w.network, w.failure = nil, nil
	w.session.OneOff = true
	w.session.Forget(inMemory)
	loaded, err := r.spec.files.load(ctx, r.spec, r.network)
	if err != nil {
		return inSpec(err)
	}
	if generated {
		generator := r.network.value.generator
		generator.Seed = seed
		loaded.Graph, w.failure = generator.Generate(ctx)
	}
	w.session.GiveNetwork(inMemory, loaded)
	w.network, w.repeat = r.network, r.Repeat
	return ctx.Err()
}

func (w *Worker) pose(ctx context.Context, r Run) (*request.Scene, error) {
	if w.failure != nil {
		return nil, w.failure
	}
	asked := r.request()
	asked.Options["method"] = nil
	scene, _, err := w.session.Pose(ctx, asked)
	return scene, err
}

// Instance is what a run's method is given, and where that comes from.
type Instance struct {
	Problem *netsway.Problem
	Whole   *graph.Graph // before any node is taken out
	// Evaluation states the same problem. Its network is "" if that is generated.
	Evaluation request.Request
}

// Instance rebuilds the run's problem.
func (r Run) Instance(ctx context.Context) (Instance, error) {
	var w Worker
	if err := w.fetch(ctx, r); err != nil {
		return Instance{}, err
	}
	scene, err := w.pose(ctx, r)
	if err != nil {
		return Instance{}, inSpec(err)
	}
	origin, p := r.network.value, scene.Problem
	asked := origin.reading.with(origin.people, r.model.value)
	if asked["innate"] == "random" {
		asked["innate_seed"] = r.seed("innate")
	}
	if p.Accepts != nil || p.OpponentChance != nil {
		asked["seed"] = r.Seed() // of any sample
	}
	if len(p.Opponent) > 0 {
		asked["opponent"] = request.NamesOf(request.IDs(p.Graph, p.Opponent))
	}
	return Instance{p, scene.Source.Graph, request.Request{Command: request.Evaluate, Network: origin.file, Options: asked}}, nil
}
