package study

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/message"
)

// Options say how to carry out a study. The zero value does all of it, on every core.
type Options struct {
	Shard   Shard // the part to do, for [Study.Run]
	Workers int   // runs at a time, for [Study.Run]; 0 is one for each core

	// MixPrograms lets this program finish a sweep that another began, such as an earlier
	// release or build. Without it that is an error, since their methods may differ. With a
	// method of your own, so is running a finished sweep again. It never mixes results that
	// a change in the defaults has altered.
	MixPrograms bool

	// Edition tells apart versions of your own methods that are not compiled into the program,
	// such as a checksum of their source. Another edition counts as another program.
	Edition string

	// AllowCommands lets the spec's [[command]] methods run. They can do all that you can.
	AllowCommands bool

	// Progress and Note, if set, are called one at a time, as work goes on and when there
	// is something to tell.
	Progress func(netsway.Progress)
	Note     func(string)
}

func (o Options) progress(stage string, done, total int) {
	if o.Progress != nil {
		o.Progress(netsway.Progress{Stage: stage, Done: done, Total: total, Note: message.New("sweeping", "%s", stage)})
	}
}

func (o Options) note(format string, args ...any) {
	if o.Note != nil {
		o.Note(fmt.Sprintf(format, args...))
	}
}

// Shard is part Index of Count nearly equal parts of a study, counted from 1. The zero
// Shard is the whole. A *Shard is a [flag.Value].
type Shard struct{ Index, Count int }

// String writes the shard as "i/n", or the zero Shard as "".
func (s Shard) String() string {
	if s == (Shard{}) {
		return ""
	}
	return fmt.Sprintf("%d/%d", s.Index, s.Count)
}

// Set reads "i/n".
func (s *Shard) Set(text string) error {
	index, count, _ := strings.Cut(text, "/")
	i, badIndex := strconv.Atoi(index)
	n, badCount := strconv.Atoi(count)
	if badIndex != nil || badCount != nil || !(Shard{i, n}).valid() {
		return errors.New("give i/n with i from 1 to n, as in 3/10")
	}
	*s = Shard{i, n}
	return nil
}

func (s Shard) valid() bool { return 1 <= s.Index && s.Index <= s.Count && s.Count <= 1<<30 }

// Status says how far a sweep has got. Once Done equals Runs, its tables are written.
type Status struct {
	Runs int // in the study
	Done int // have a result, which may be a failure
	New  int // of those, were added during this call

	// Busy is the time that this call's workers spent on networks and plans, added together.
	Busy time.Duration

	Failed       int        // this and the rest are filled in along with the tables
	FirstFailure string     // its run, method and reason
	Summary      []Estimate // for each method in each setting
}

// Estimate is how one method did in one setting, over the repeats in which it did not fail.
type Estimate struct {
	Setting string // what sets it apart, as in "erdos-renyi, size 100, k 5"
	Method  string
	Measure string // "mean_opinion"; "objective_value" with an objective, refusals or a reply; under a goal "cost"

	Outcome              Interval
	Difference           Interval // from the spec's first method, paired by instance
	Gap                  Interval // behind the best plan of any method on the same instance
	Evaluations, Seconds float64  // their means
	Proved               int      // runs whose plan is proved optimal
	Failed               int
}

// Interval is the mean of Count numbers, with Student's 95% confidence interval. Low and
// High are NaN if Count is under 2, and so is Mean if it is 0.
type Interval struct {
	Count           int
	Mean, Low, High float64
}
