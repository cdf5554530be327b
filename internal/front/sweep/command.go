package sweep

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"golang.org/x/text/unicode/norm"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/front/sweep/tomldoc"
	"github.com/netsway/netsway/internal/request"
)

// commandVersion is that of the JSON that a command reads.
const commandVersion = 1

// command is a method that is another program. docs/sweeps.md says what it reads and prints.
type command struct {
	name  string
	args  []string
	dir   string
	limit time.Duration
	at    tomldoc.Value
}

// parseCommands returns the own methods, and one more for each [[command]].
func (s *Spec) parseCommands(list tomldoc.Value, own []netsway.Method) []netsway.Method {
	for _, table := range list.List() {
		table.Only("name", "run", "time_limit")
		c := &command{name: table.Get("name").Text(), dir: s.dir, limit: 10 * time.Minute, at: table}
		taken := slices.ContainsFunc(own, func(m netsway.Method) bool { return m.Name == c.name })
		if c.name == "" || taken || request.Reserved(c.name) {
			table.Get("name").Fail("give it a name that no other method has", "a command cannot be called %q", c.name)
		} else if !slices.ContainsFunc(s.top.Get("methods").List(), func(v tomldoc.Value) bool { return v.Data == c.name }) {
			table.Fail("add it to methods, or delete it", "methods does not list the command %q", c.name)
		}
		run := table.Get("run")
		if _, isList := run.Data.([]any); !isList {
			run.Fail(`write run = ["python3", "mine.py"]; no shell is used`, "run must be a list: the program, then each argument")
		}
		for _, arg := range run.List() {
			c.args = append(c.args, textOrNumber(arg))
		}
		if v := table.Get("time_limit"); v.Given() {
			text, _ := s.read(request.Lookup(request.Target, "time_limit"), v).(string)
			c.limit, _ = time.ParseDuration(text) // read has checked it
		}
		s.commands, own = append(s.commands, c), append(slices.Clip(own), c.method(nil))
	}
	return own
}

// CheckCommands refuses a spec that has commands, unless they are allowed.
func (s *Spec) CheckCommands(allowed bool) error {
	if len(s.commands) == 0 || allowed {
		return nil
	}
	c := s.commands[0]
	return c.at.Locate(message.New("commands-not-allowed", "the spec would run the command %q", c.args).
		Try("if you trust every command in it, pass {allow-commands}"))
}

// FindCommands refuses a command whose program this machine lacks, before it fails every run.
func (s *Spec) FindCommands() error {
	for _, c := range s.commands {
		if _, err := exec.LookPath(s.program(c)); err != nil {
			return c.at.Locate(message.New("no-program", "cannot run %s: %w", c.args[0], errors.Unwrap(err)).
				Try("name a program on the PATH, or give its path from the spec's folder, as in ./mine"))
		}
	}
	return nil
}

func (s *Spec) program(c *command) string {
	if filepath.Base(c.args[0]) == c.args[0] {
		return c.args[0]
	}
	path, _ := filepath.Abs(s.locate(c.args[0])) // on failure, LookPath reports the empty path
	return path
}

// Scripts returns the checksum of each command's script: the first of its arguments that
// is the relative path of a file.
func (s *Spec) Scripts() (sums string) {
	for _, c := range s.commands {
		for _, arg := range c.args {
			if sum, err := (&inputFile{path: s.locate(arg), at: c.at}).checksum(); err == nil && !filepath.IsAbs(arg) {
				sums += sum
				break
			}
		}
	}
	return sums
}

// methods returns the spec's methods, with any command told what the run asks.
func (r Run) methods(asked request.Request) []netsway.Method {
	for _, c := range r.spec.commands {
		if c.name == r.spec.Methods[r.Method].Name {
			return []netsway.Method{c.method(asked.Options)}
		}
	}
	return r.spec.Methods
}

func (c *command) method(asked options) netsway.Method {
	return netsway.Method{Name: c.name, Choose: func(ctx context.Context, p *netsway.Planner) error {
		question, err := json.Marshal(questionFor(p, asked))
		if err != nil {
			return err
		}
		printed, err := c.run(ctx, question)
		if err != nil {
			return err
		}
		var answer []request.Name
		for line := range strings.Lines(norm.NFC.String(printed)) {
			if id, to, _ := strings.Cut(strings.TrimSpace(line), "\t"); id != "" {
				answer = append(answer, request.Name{ID: id, To: to})
			}
		}
		return request.Adopt(ctx, p, answer)
	}}
}

// questionFor is what a command reads. Commands that users wrote depend on it, so keys may
// only be added.
func questionFor(p *netsway.Planner, asked options) map[string]any {
	problem := p.Problem()
	g, nodes := problem.Graph, map[string]any{}
	for _, column := range slices.Backward(request.People(problem)) { // an attribute hides no role
		nodes[column.Name] = column.Values
		if values, ok := column.Values.([]float64); ok && slices.Contains(values, math.Inf(1)) {
			finite := slices.Clone(values)
			for v := range finite {
				finite[v] = min(finite[v], math.MaxFloat64)
			}
			nodes[column.Name] = finite
		}
	}
	sources, targets, weights := request.Ties(g)
	return map[string]any{
		"version": commandVersion, "options": asked, "directed": g.Directed(), "nodes": nodes,
		"ties":     map[string]any{"source": request.IDs(g, sources), "target": request.IDs(g, targets), "weight": weights},
		"opponent": request.IDs(g, problem.Opponent), "ours": request.IDs(g, problem.Ours), "candidates": request.Candidates(p),
	}
}

func (c *command) run(ctx context.Context, question []byte) (string, error) {
	timed, stop := context.WithTimeout(ctx, c.limit)
	defer stop()
	printed, complaints := &tail{most: 64 << 20}, &tail{most: 4 << 10}
	process := exec.CommandContext(timed, c.args[0], c.args[1:]...)
	process.Dir, process.Stdin, process.Stdout, process.Stderr = c.dir, bytes.NewReader(question), printed, complaints
	process.WaitDelay = time.Second
	endWithChildren(process)
	err := process.Run()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && exit.ExitCode() < 0 {
		select { // a scheduler signals all our processes at once, and that is no fault of the run
		case <-timed.Done():
		case <-time.After(time.Second):
		}
	}
	switch {
	case ctx.Err() != nil:
		return "", ctx.Err()
	case err != nil && timed.Err() != nil:
		return "", fmt.Errorf("the command was stopped at its time limit of %v", c.limit)
	case err != nil && !errors.Is(err, exec.ErrWaitDelay):
		said := bytes.TrimSpace(complaints.text)
		return "", fmt.Errorf("the command failed (%w): %s", err, cmp.Or(string(said[bytes.LastIndexByte(said, '\n')+1:]), "it gave no reason"))
	case printed.cut:
		return "", errors.New("the command printed over 64 MiB")
	}
	return string(printed.text), nil
}

// tail keeps the end of what is written to it.
type tail struct {
	most int
	text []byte
	cut  bool
}

func (t *tail) Write(p []byte) (int, error) {
	if t.text = append(t.text, p...); len(t.text) > t.most {
		t.text, t.cut = t.text[len(t.text)-t.most:], true
	}
	return len(p), nil
}
