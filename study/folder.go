package study

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"hash/crc32"
	"io/fs"
	"maps"
	"slices"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/front/sweep"
	"github.com/netsway/netsway/internal/front/sweep/folder"
	"github.com/netsway/netsway/internal/front/sweep/sample"
	"github.com/netsway/netsway/internal/front/sweep/tables"
)

// Status counts the results that dir holds, and writes nothing.
func (s *Study) Status(dir string) (Status, error) {
	f, err := s.open(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return Status{Runs: s.Runs()}, nil
	} else if err != nil {
		return Status{}, err
	}
	return Status{Runs: s.Runs(), Done: f.Done()}, nil
}

// open returns this study's folder, with its results scanned.
func (s *Study) open(dir string) (*folder.Folder, error) {
	f, err := folder.Open(dir)
	if err != nil {
		return nil, err
	}
	if err := s.checkSame(f); err != nil {
		return nil, err
	}
	return f, f.Scan()
}

// checkSame compares the folder's spec by meaning, so that comments may change.
func (s *Study) checkSame(f *folder.Folder) error {
	const hint = "old results are never mixed with new: choose another folder with {out}, delete this one, or undo the change"
	if key := s.spec.Difference(f.Manifest.Spec); key != "" {
		return message.New("bad-folder", "the spec has changed, in %q, since the sweep in %s began", key, f.Dir).Try(hint)
	}
	sums := s.spec.Checksums()
	for _, name := range slices.Sorted(maps.Keys(sums)) {
		if sums[name] != f.Manifest.Inputs[name] {
			return message.New("bad-folder", "the input file %s has changed since the sweep in %s began", name, f.Dir).Try(hint)
		}
	}
	if f.Manifest.Runs != s.Runs() {
		return message.New("bad-folder", "the sweep in %s has %d runs, but its spec has %d", f.Dir, f.Manifest.Runs, s.Runs()).
			Try(hint)
	}
	return nil
}

// begin opens or creates the folder, for this program to finish.
func (s *Study) begin(ctx context.Context, dir string, options Options) (f *folder.Folder, program string, err error) {
	if program, err = folder.Program(); err != nil {
		return nil, "", err
	}
	edition := options.Edition + s.spec.Scripts()
	if edition != "" {
		program += fmt.Sprintf("-%08x", crc32.ChecksumIEEE([]byte(edition)))
	}
	sums := s.spec.Checksums()
	identity := sha256.Sum256(fmt.Append(nil, s.spec.Meaning(), sums))
	manifest := folder.Manifest{
		Study: fmt.Sprintf("%x", identity[:8]), Runs: s.Runs(), Program: program, Inputs: sums, Spec: s.spec.Text,
	}
	if s.spec.Doubt() != nil {
		if f, err = s.open(dir); err != nil || f.Done() < s.Runs() {
			return nil, "", s.spec.Doubt()
		}
	} else if err = folder.Create(dir, manifest, tables.Files(), s.sources...); err == nil {
		f, err = s.open(dir)
	}
	switch {
	case err != nil || f.Admits(program):
	case f.Done() == s.Runs() && !s.hasOwn && edition == "": // a researcher rebuilds in order to change a method
		options.note("the results in %s are from another build of the program, and are kept; "+
			"to compute them with this one, choose another folder", dir)
	case options.MixPrograms:
		if err = s.checkSameDefaults(ctx, f); err == nil {
			err = f.Admit(program)
		}
	case edition != "":
		err = message.New("bad-folder", "your methods, or netsway itself, have changed since the sweep in %s began", dir).
			Try("choose another folder, or pass {mix-programs} if the methods still give the same plans")
	case s.hasOwn:
		err = message.New("bad-folder", "the results in %s are from another build of the program, in which your methods may differ", dir).
			Try("choose another folder, or set Options.MixPrograms if your methods are the same as before")
	default:
		err = message.New("bad-folder", "the sweep in %s was begun by another build of the program, whose methods may differ; %d of its %d runs are done", dir, f.Done(), s.Runs()).
			Try("pass {mix-programs} to keep its results and finish with this build, or choose another folder with {out}")
	}
	return f, program, err
}

// finish writes the tables, if the folder has every result. It had some before this call.
func (s *Study) finish(ctx context.Context, f *folder.Folder, before int) (Status, error) {
	status := Status{Runs: s.Runs(), Done: f.Done(), New: f.Done() - before}
	f.ForgetDeaths()
	if status.Done < status.Runs {
		return status, nil
	}
	summary, err := tables.Write(ctx, s.spec, f)
	if err != nil {
		return status, err
	}
	status.Failed, status.FirstFailure = summary.Failed, summary.FirstFailure
	for _, cell := range summary.Cells {
		setting := summary.Varying(cell).Words()
		for i, method := range cell.Methods {
			var difference sample.Sample
			if i > 0 {
				difference = method.Versus[0].Difference
			}
			status.Summary = append(status.Summary, Estimate{
				Setting: setting, Method: s.spec.Methods[i].Name, Measure: sweep.Headings()[cell.Measure],
				Outcome: interval(method.Outcome), Difference: interval(difference),
				Gap:         interval(method.Gap),
				Evaluations: method.Evaluations.Mean(), Seconds: method.Seconds.Mean(), Proved: method.Proved, Failed: method.Failed,
			})
		}
	}
	return status, nil
}

func interval(s sample.Sample) Interval {
	low, high := s.Interval()
	return Interval{s.Size(), s.Mean(), low, high}
}
