// Package study runs sweeps: every combination of networks, opponents, model options,
// budgets, methods and repeats that a TOML spec lists. All methods get the same
// instances, and each seed comes from what a run is, not from when it is done.
//
// [Load] a spec, then [Study.Run] it here or [Study.Submit] it to Slurm. Results are saved
// in a folder as they come, so after any interruption the same call finishes what is left
// and gives the same table. docs/sweeps.md describes the spec and the folder.
package study

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/front/sweep"
	"github.com/netsway/netsway/internal/request"
)

// Study is a spec that has been checked. It is safe for concurrent use.
type Study struct {
	spec    *sweep.Spec
	sources []string // the files that results draw on
	notes   []*netsway.Note
	hasOwn  bool // some method is not built in
}

// Load reads a spec and the files that it names, and reports any mistake with its line.
//
// The spec's methods may include your own, by name. Each is called from several goroutines
// at once, and should draw lots only from [netsway.Planner.Rand].
func Load(ctx context.Context, path string, own ...netsway.Method) (*Study, error) {
	const largest = 16 << 20
	if info, err := os.Stat(path); err == nil && (!info.Mode().IsRegular() || info.Size() > largest) {
		return nil, message.New("bad-spec", "%s is not a spec", path).Try("name a TOML file of at most 16 MiB")
	}
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, message.New("bad-spec", "cannot read the spec: %w", err).Try("name a TOML file; docs/sweeps.md describes it")
	}
	return Parse(ctx, path, text, own...)
}

// Parse is [Load] for a spec in memory, which is treated as if it were the file at path.
func Parse(ctx context.Context, path string, text []byte, own ...netsway.Method) (*Study, error) {
	if err := checkMethods(own); err != nil {
		return nil, err
	}
	spec, err := sweep.Parse(path, filepath.Dir(path), text, own)
	if err != nil {
		return nil, err
	}
	notes, err := spec.Check(ctx)
	if err != nil {
		return nil, err
	}
	s := &Study{spec: spec, sources: spec.Files(), notes: notes}
	if _, err := os.Stat(path); err == nil {
		s.sources = append(s.sources, path)
	}
	for _, method := range own {
		if slices.ContainsFunc(spec.Methods, func(listed netsway.Method) bool { return listed.Name == method.Name }) {
			s.hasOwn = true
		} else {
			s.notes = append(s.notes, message.New("unlisted-method", "the method %q is not run, since the spec's methods do not list it", method.Name))
		}
	}
	return s, nil
}

func checkMethods(own []netsway.Method) error {
	var taken []string
	for _, method := range own {
		if method.Name == "" || method.Choose == nil {
			return message.New("bad-spec", "the method %q is incomplete", method.Name).Try("set both its Name and its Choose")
		}
		if request.Reserved(method.Name) || slices.Contains(taken, method.Name) {
			return message.New("bad-spec", "there are two methods called %q", method.Name).Try("give yours a name of its own")
		}
		taken = append(taken, method.Name)
	}
	return nil
}

// Runs returns the number of runs, which is the number of rows in the table of results.
func (s *Study) Runs() int { return s.spec.Runs() }

// String says what the runs are made of, as in "12 runs: 2 networks × 3 repeats × …".
func (s *Study) String() string {
	var factors []string
	for _, factor := range s.spec.Factors() {
		factors = append(factors, wording.Count(factor.Levels, factor.Name, factor.Name+"s"))
	}
	return wording.Count(s.Runs(), "run", "runs") + ": " + strings.Join(factors, " × ")
}

// Notes returns what was assumed or left out in reading the spec and its files.
func (s *Study) Notes() []*netsway.Note { return slices.Clone(s.notes) }

// Problem rebuilds what a run's method was given, drawing its graph again if need be.
// Runs count from 1, as in the table's first column.
func (s *Study) Problem(ctx context.Context, run int) (*netsway.Problem, netsway.Limit, error) {
	r, err := s.run(run)
	if err != nil {
		return nil, netsway.Limit{}, err
	}
	instance, err := r.Instance(ctx)
	return instance.Problem, r.Limit(), err
}

func (s *Study) run(number int) (sweep.Run, error) {
	if number < 1 || number > s.Runs() {
		return sweep.Run{}, message.New("bad-spec", "there is no run %d: the study has runs 1 to %d", number, s.Runs()).
			Try("take the number from the first column of results.csv")
	}
	return s.spec.Run(number - 1), nil
}
