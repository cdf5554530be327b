package netsway

import (
	"fmt"
	"time"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/engine"
	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/plan"
)

// Options say how to plan. The zero value is ready to use.
type Options struct {
	Method   Method // default [Best]
	Seed     uint64 // for methods that draw lots; the command's default is 1
	Certify  bool   // fill in [Score.Bound], as Best and Exact always do
	Baseline bool   // fill in [Plan.SimpleRule] and [Plan.Unaware], as Best and Exact always do
	Explain  bool   // fill in each [Link.Reason], and [Plan.MainTarget]

	// TimeLimit stops the search. A built-in method then fills the plan from the gains that it knows already.
	// The first equilibrium and the plan's value are always found. The bound, the comparisons and the reasons
	// are given up if they would take long, with a note. It covers a whole [Compare] or [Robust]. 0 is no limit.
	TimeLimit time.Duration

	Engine Engine

	// Memory caps the bytes held by the graph, the solver and its solutions. A lower cap
	// costs solves, and one that is too low is an error. 0 means 4 GB, or what the
	// network needs if that is more.
	Memory int64

	// Progress, if set, is called as work goes on, one call at a time. It should be quick.
	Progress func(Progress)

	bare   bool               // only the targets and their outcome are wanted
	worked func(work float64) // unless nil, is told the work of a search so far, after each move
}

// Progress is a report on long work.
type Progress struct {
	Stage       string // such as "choosing links"
	Done, Total int    // Total is 0 if it is not known
	Note        *Note  // the stage, with its code
}

// Engine is the way that linear systems are solved. All give the same opinions.
type Engine int

// The engines.
const (
	AutoEngine      Engine = iota // direct if the factor is sparse, else iterative
	IterativeEngine               // Krylov iteration, for large social networks
	DirectEngine                  // a sparse factor, for roads, grids, trees and small networks
)

// String names the engine, as in "direct".
func (e Engine) String() string {
	if e < AutoEngine || e > DirectEngine {
		return fmt.Sprintf("Engine(%d)", int(e))
	}
	return [...]string{"auto", "iterative", "direct"}[e]
}

func (o Options) check() error {
	switch {
	case o.TimeLimit < 0:
		return message.New("bad-time-limit", "the time limit is %v", o.TimeLimit).Try("give a duration such as 30s")
	case o.Memory < 0:
		return message.New("bad-memory", "the memory cap is %d bytes", o.Memory).Try("give a size such as 2GB")
	case o.Engine < AutoEngine || o.Engine > DirectEngine:
		return message.New("bad-engine", "Engine is %d", o.Engine).Try("use AutoEngine, IterativeEngine or DirectEngine")
	case o.Method.Choose == nil && o.Method.Name != "":
		return message.New("empty-method", "method %q does nothing", o.Method.Name).Try("set its Choose function")
	}
	return nil
}

// forJob states the options for a job that begins now, and will probably make moves on some people.
func (o Options) forJob(likely []Pair) plan.Options {
	strategy := [...]linalg.Strategy{linalg.Auto, linalg.Iterative, linalg.Direct}[o.Engine]
	inner := plan.Options{Seed: o.Seed, Bare: o.bare, Progress: o.report, Worked: o.worked, Engine: engine.Options{Strategy: strategy, Memory: o.Memory}}
	if likely != nil {
		inner.Engine.Likely = make([]int, len(likely))
	}
	for i, people := range likely {
		inner.Engine.Likely[i] = people.Node
	}
	if o.TimeLimit > 0 {
		inner.Deadline = time.Now().Add(o.TimeLimit)
	}
	return inner
}

// outcomeOnly returns the options for a plan of which only the targets and their outcome are wanted, however long they take.
func (o Options) outcomeOnly() Options {
	return Options{Method: o.Method, Seed: o.Seed, Engine: o.Engine, Memory: o.Memory, bare: true}
}

func (o Options) report(stage *Note, done, total int) {
	if o.Progress != nil {
		o.Progress(Progress{stage.Error(), done, total, stage})
	}
}
