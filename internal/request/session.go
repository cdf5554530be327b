package request

import (
	"context"
	"io"
	"slices"
	"sync"
	"time"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/plan"
)

// Session answers requests. It keeps the last few networks loaded and prepared, which
// changes no answer. The zero value is ready, and it is safe for concurrent use.
type Session struct {
	// Confined makes it read only what it was given: no path, and no standard input.
	Confined bool
	// NoStandardInput refuses "-", for a program that has its own use for that.
	NoStandardInput bool
	// OneOff keeps no network prepared, which takes less memory and leaves each plan's time its own.
	OneOff bool

	lock     sync.Mutex // guards given and serial
	given    map[string]*supplied
	serial   int
	networks memo[*loaded]
}

// supplied is what a session was given in place of a file.
type supplied struct {
	serial  int // tells it from an earlier one of the same name
	content []byte
	sum     func() Input
	network *graphio.Network
	arrays  *Arrays // from which to build the network
}

// GiveFile makes a name stand for a file's content, wherever a request takes a path. The
// session keeps the bytes, so the caller must not change them.
func (s *Session) GiveFile(name string, content []byte) {
	s.give(name, &supplied{content: content, sum: sumOfBytes(name, content)})
}

// GiveNetwork makes a name stand for a network in memory, of which only the graph is required.
func (s *Session) GiveNetwork(name string, network graphio.Network) {
	s.give(name, &supplied{network: &network})
}

func (s *Session) give(name string, g *supplied) {
	s.Forget(name)
	s.lock.Lock()
	defer s.lock.Unlock()
	if s.given == nil {
		s.given = map[string]*supplied{}
	}
	s.serial++
	g.serial, s.given[name] = s.serial, g
}

// Forget lets go of what was given or read under a name.
func (s *Session) Forget(name string) {
	s.lock.Lock()
	delete(s.given, name)
	s.lock.Unlock()
	s.networks.drop(func(l *loaded) bool { return slices.Contains(l.names, name) })
}

// Caller is what comes with a request but is not plain data. The zero value is ready.
type Caller struct {
	// Progress and Note are called one at a time. Each note is in the response too; here it
	// comes as soon as it is known, and even if the request then fails.
	Progress func(netsway.Progress)
	Note     func(*message.Message)

	// Notes are the front end's own, such as on a setting that it guessed. The response has them first.
	Notes []*message.Message

	// Columns of the node table that an output will need. A missing one is an error before any long work.
	Columns []string

	// Methods are the caller's own, which the option method may name. They hide built-in ones.
	Methods []netsway.Method

	// Baseline and Explain act as the options of those names, for an output that shows what they add.
	Baseline, Explain bool
	// Brief leaves out the gains of the targets of the plans that are shown for comparison, for a caller who
	// will ask for no plot, report or export.
	Brief bool
	// PlanOnly leaves out every comparison and test of the plan.
	PlanOnly bool

	// Steps, if set, gets a row of CSV for each step of a simulation, as it is taken.
	Steps *StepFile
}

// StepFile is where the steps of a simulation are written.
type StepFile struct {
	To    io.Writer
	Tabs  bool // in place of commas
	Every int  // write only every so many steps, and the last; 0 means 1
}

// Answer answers a request. A panic on the way is an error like any other.
//
// An error may come with a response, which is then worth showing: it has the best plan at
// the time that ctx ended, or a whole plan of which some further test failed.
func (s *Session) Answer(ctx context.Context, r Request, caller Caller) (*Response, error) {
	if caller.Brief {
		ctx = plan.Skip(ctx, plan.ComparisonGains)
	}
	return s.do(ctx, r, caller, func(j *job) error {
		if !j.baseline && !caller.Baseline {
			ctx = plan.Skip(ctx, plan.RandomPlans)
		}
		switch j.Command {
		case Target:
			return j.target(ctx)
		case Evaluate:
			return j.evaluate(ctx)
		case Compare:
			return j.compare(ctx)
		case Simulate:
			return j.simulate(ctx)
		}
		return j.describe(ctx)
	})
}

// Pose reads a request's files and states its problem, but solves nothing.
func (s *Session) Pose(ctx context.Context, r Request) (scene *Scene, notes []*message.Message, err error) {
	_, err = s.do(ctx, r, Caller{}, func(j *job) error {
		err := j.pose(ctx)
		scene, notes = j.response.Scene, j.response.Notes
		return err
	})
	return scene, notes, err
}

// Load only reads a request's network and node table. The inputs come even with an error.
func (s *Session) Load(ctx context.Context, r Request) (network graphio.Network, inputs []Input, err error) {
	_, err = s.do(ctx, r, Caller{}, func(j *job) error {
		l, err := j.load(ctx)
		if err == nil {
			network = l.Network
			j.files.add(l.sums...)
		}
		inputs = j.files.inputs()
		return err
	})
	return network, inputs, err
}

// job is one request on its way to a response.
type job struct {
	*question
	session   *Session
	caller    Caller
	files     *files
	workspace *netsway.Workspace // nil keeps nothing
	deadline  time.Time          // or zero
	response  *Response
}

func (s *Session) do(ctx context.Context, r Request, caller Caller, work func(*job) error) (_ *Response, err error) {
	defer message.Recover(&err)
	q, err := r.question(caller.Methods)
	if err != nil {
		return nil, err
	}
	j := &job{question: q, session: s, caller: caller, files: &files{session: s}, response: &Response{Request: q.Request}}
	if q.timeLimit > 0 {
		j.deadline = time.Now().Add(q.timeLimit)
	}
	q.options.Progress = caller.Progress
	j.note(caller.Notes...)
	err = work(j)
	if j.response.answered() || len(r.Inputs) > 0 && ctx.Err() == nil {
		j.recordInputs(r.Inputs)
	}
	if !j.response.answered() {
		return nil, err
	}
	j.response.Solver, j.response.further = q.options, new(further)
	j.response.Solver.Progress = nil
	return j.response, err
}

// recordInputs lists the files that were read, and notes those that differ from before.
func (j *job) recordInputs(before []Input) {
	j.response.Request.Inputs = j.files.inputs()
	for _, now := range j.response.Request.Inputs {
		if slices.ContainsFunc(before, func(old Input) bool { return old.File == now.File && old.SHA256 != now.SHA256 }) {
			j.note(message.New("input-changed", "%s has changed since the request was saved, so the answer may differ", displayName(now.File)))
		}
	}
}

// note adds to the response each note that it does not have yet.
func (j *job) note(notes ...*message.Message) {
	for _, note := range notes {
		// In a survey people plainly listen to those whom they name, and no row is an arc.
		if scene := j.response.Scene; note.Code == "arcs-follow" && scene != nil && scene.Source.Notes.Format == "nominations" {
			continue
		}
		if !message.Has(j.response.Notes, note) {
			j.response.Notes = append(j.response.Notes, note)
			if j.caller.Note != nil {
				j.caller.Note(note)
			}
		}
	}
}

// timed returns the options with a share of the time that is left.
func (j *job) timed(share float64) netsway.Options {
	options := j.options
	if !j.deadline.IsZero() {
		options.TimeLimit = max(1, time.Duration(share*float64(time.Until(j.deadline))))
	}
	return options
}

// plain is [job.timed] for a plan that is only there to compare with.
func (j *job) plain(share float64) netsway.Options {
	options := j.timed(share)
	options.Certify, options.Baseline, options.Explain = false, false, false
	return options
}

func (j *job) report(stage *message.Message, done, total int) {
	if j.caller.Progress != nil {
		j.caller.Progress(netsway.Progress{Stage: stage.Error(), Done: done, Total: total, Note: stage})
	}
}

// Stage returns a report of progress that has no count.
func Stage(note *message.Message) netsway.Progress {
	return netsway.Progress{Stage: note.Error(), Note: note}
}

// abandonable returns as soon as ctx ends, even if work is stuck reading from a pipe.
func abandonable[T any](ctx context.Context, work func() (T, error)) (T, error) {
	var result, none T
	done := make(chan error, 1)
	go func() {
		var err error
		defer func() { done <- err }()
		defer message.Recover(&err)
		result, err = work()
	}()
	select {
	case err := <-done:
		return result, err
	case <-ctx.Done():
		return none, ctx.Err()
	}
}
