// Package stdio answers the Python and R packages, which start the program once and talk
// to it over its standard input and output.
//
// Each message is a line: the size in bytes of each array that follows it, then a JSON
// object. The server speaks first, with its protocol and the table of options. A client's
// message has an id and an op:
//
//	open    give a network, as a path, a table or arrays; there is no reply
//	read    read the network "of", and count it
//	ask     answer a command with options about the network "of"
//	nodes   list what the answer "of" says of each node
//	steps   list the steps of the simulation "of"
//	write   save files on the answer "of"
//	report  return its report; likewise "sketch", its picture, and "field list"
//	sweep   run a study
//	close   stop the work with this id, and let go of its network or answer
//
// Any number may be under way at once. Replies carry the same id: first any of "progress"
// and "call", then one of "result" and "error". A call asks the client to run a method of
// its own. It then sends the ops in method.go under that id, each of which gets "reply" or
// "refusal", and at last "return".
//
// A client only sends its tables. They are read here, as their CSV would be.
package stdio

import (
	"bufio"
	"context"
	"errors"
	"io"
	"os"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/front/output"
	"github.com/netsway/netsway/internal/read/table"
	"github.com/netsway/netsway/internal/request"
	"github.com/netsway/netsway/internal/show/page"
)

// Protocol rises with any change that would mislead a package of an earlier release.
const Protocol = 2

// Client is the other end of the pipes.
type Client struct {
	Protocol, Language string
	In                 io.Reader
	Out                io.Writer
}

type server struct {
	language language
	version  string

	writing sync.Mutex
	out     *bufio.Writer

	tasks   map[int]*task // only the goroutine of Serve touches it
	working sync.WaitGroup
}

// task is one id: the work under way, and then what that leaves for later ops.
type task struct {
	*server
	*order
	of     *task
	cancel context.CancelFunc
	orders chan *order   // from a method of the client's
	turn   sync.Mutex    // held while such a method runs
	ended  chan struct{} // closed once the fields below are final

	notes    []message.Worded
	asked    message.Questions // that info leaves open
	numbered bool              // the ids were numbers in the client's table
	contrast object
	failure  error
	network  *network
	response *request.Response
	drawings page.Drawings

	latest atomic.Pointer[netsway.Progress] // not yet sent
}

// Serve answers a client until its input or ctx ends, and then stops all work.
func Serve(ctx context.Context, client Client, version string) error {
	language, known := languages()[client.Language]
	if client.Protocol != strconv.Itoa(Protocol) || !known {
		return message.New("protocol", "the package speaks protocol %s in %s, but netsway %s speaks %d in python or r", client.Protocol, client.Language, version, Protocol).
			Try("install the package and the program from the same release")
	}
	s := &server{language: language, version: version, out: bufio.NewWriter(client.Out), tasks: map[int]*task{}}
	ctx, stop := context.WithCancelCause(ctx)
	defer s.windDown()
	defer stop(nil)
	s.send(object{
		"protocol": Protocol, "version": version, "options": language.schema(),
		"headings": object{"source": table.SourceNames(), "target": table.TargetNames()},
	}, nil)

	orders := make(chan *order)
	go func() { stop(readOrders(ctx, client.In, orders)) }()
	for {
		select {
		case o := <-orders:
			s.take(ctx, o)
		case <-ctx.Done():
			if cause := context.Cause(ctx); !errors.Is(cause, io.EOF) && !errors.Is(cause, context.Canceled) {
				return cause
			}
			return nil
		}
	}
}

// windDown gives cancelled work a moment, in which a sweep saves its last results.
func (s *server) windDown() {
	ended := make(chan struct{})
	go func() {
		s.working.Wait()
		close(ended)
	}()
	select {
	case <-ended:
	case <-time.After(2 * time.Second):
	}
}

// WithParent returns a context that ends with the parent process. The end of input is not
// enough, since a child that the parent forked may hold the pipe open.
func WithParent(ctx context.Context) context.Context {
	ctx, stop := context.WithCancel(ctx)
	parent := os.Getppid()
	go func() {
		defer stop()
		for os.Getppid() == parent && ctx.Err() == nil {
			time.Sleep(time.Second / 2)
		}
	}()
	return ctx
}

// take never waits for work, so that a close is always heard.
func (s *server) take(ctx context.Context, o *order) {
	t := s.tasks[o.ID]
	switch {
	case o.Op == "close" && t != nil:
		t.cancel()
		delete(s.tasks, o.ID)
	case o.Op == "close":
	case t != nil:
		select {
		case t.orders <- o:
		default: // the client has not waited for the last reply
			t.cancel()
		}
	default:
		t = &task{server: s, order: o, of: s.tasks[o.Of], orders: make(chan *order, 1), ended: make(chan struct{})}
		ctx, t.cancel = context.WithCancel(ctx)
		s.tasks[o.ID] = t
		s.working.Go(func() { t.run(ctx) })
	}
}

func (t *task) run(ctx context.Context) {
	defer t.cancel()
	go t.reportProgress(ctx)
	p := t.parcel()
	result, err := t.perform(ctx, p)
	t.failure, t.parts = err, nil
	close(t.ended)
	switch _, misused := errors.AsType[request.UsageError](err); {
	case t.Op == "open": // a failure is told to whoever uses the network
	case err != nil:
		t.send(object{"id": t.ID, "error": t.refusal(err), "usage": misused, "notes": t.notes}, nil)
	default:
		t.send(object{"id": t.ID, "result": result, "notes": t.notes, "numbered": t.numbered, "contrast": t.contrast, "questions": t.questions(t.asked)}, p)
	}
}

func (t *task) perform(ctx context.Context, p *parcel) (any, error) {
	switch t.Op {
	case "open":
		return nil, t.open(ctx)
	case "sweep":
		return t.sweep(ctx)
	}
	if t.of == nil {
		return nil, misspoke("%s names nothing that is open", t.Op)
	}
	<-t.of.ended
	if t.of.failure != nil {
		return nil, t.of.failure
	}
	switch network, response := t.of.network, t.of.response; {
	case t.Op == "read" && network != nil:
		return t.read(ctx, network)
	case t.Op == "ask" && network != nil:
		return t.ask(ctx, network)
	case t.Op == "nodes" && response != nil:
		return p.table(t.writer(t.of).Columns()), nil
	case t.Op == "steps" && response != nil && response.Simulation != nil:
		return steps(response.Simulation, p), nil
	case t.Op == "write" && response != nil:
		return true, t.writer(t.of).Save(ctx, t.files()...)
	case t.Op == "report" && response != nil:
		var html strings.Builder
		err := t.writer(t.of).Write(ctx, &html, output.Report, "html")
		return html.String(), err
	case t.Op == "sketch" && response != nil:
		return t.writer(t.of).Sketch(ctx)
	case t.Op == "field list" && response != nil:
		return fieldList(ctx, t.writer(t.of), p)
	}
	return nil, misspoke("there is no op %q for that id", t.Op)
}

// misspoke is a fault of the client's code, never of its user.
func misspoke(format string, args ...any) error {
	return message.New("protocol", format, args...).Try("this is a fault in the netsway package: please report it")
}

func (s *server) word(err error) message.Worded { return message.Word(err, s.language.style) }

func (t *task) note(note *message.Message) { t.notes = append(t.notes, t.word(note)) }

func (t *task) progress(p netsway.Progress) { t.latest.Store(&p) }

// reportProgress says nothing of short work.
func (t *task) reportProgress(ctx context.Context) {
	for wait := time.Second; ; wait = time.Second / 5 {
		select {
		case <-ctx.Done():
			return
		case <-time.After(wait):
		}
		if p := t.latest.Swap(nil); p != nil {
			t.send(object{"id": t.ID, "progress": object{"stage": p.Stage, "done": p.Done, "total": p.Total}}, nil)
		}
	}
}
