package sweep

import (
	"crypto/sha256"
	"encoding/binary"
	"iter"
	"slices"
	"strconv"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/list"
)

// Run is one method on one instance. Runs are numbered from 0 by network, repeat,
// opponent, model, limit and method, with the last changing fastest.
type Run struct {
	Number int
	Repeat int // from 1
	Method int // its place in [Spec.Methods]
	Cell   int // the same for runs that differ only in Repeat and Method

	spec     *Spec
	network  *network
	opponent *opponent
	model    *model
	limit    *limit
}

// perGraph returns how many consecutive runs share a network and a repeat.
func (s *Spec) perGraph() int {
	return len(s.opponents) * len(s.models) * len(s.limits) * len(s.Methods)
}

// Runs returns the number of runs.
func (s *Spec) Runs() int { return len(s.networks) * s.Repeats * s.perGraph() }

// Factor is something that a study varies, and how many values it takes.
type Factor struct {
	Name   string
	Levels int
}

// Factors returns the factors, whose levels multiply to [Spec.Runs].
func (s *Spec) Factors() []Factor {
	return []Factor{
		{"network", len(s.networks)}, {"repeat", s.Repeats}, {"opponent", len(s.opponents)},
		{"model", len(s.models)}, {"limit", len(s.limits)}, {"method", len(s.Methods)},
	}
}

// Run returns the run with a number.
func (s *Spec) Run(number int) Run {
	rest := number
	digit := func(base int) (d int) {
		d, rest = rest%base, rest/base
		return d
	}
	r := Run{Number: number, spec: s, Method: digit(len(s.Methods))}
	r.limit = &s.limits[digit(len(s.limits))]
	r.model = &s.models[digit(len(s.models))]
	r.opponent = &s.opponents[digit(len(s.opponents))]
	r.Repeat = digit(s.Repeats) + 1
	r.network = &s.networks[rest]
	r.Cell = (rest*s.perGraph() + number%s.perGraph()) / len(s.Methods)
	return r
}

// Batch is the runs from First up to, but not including, End.
type Batch struct{ First, End int }

// Batches yields the runs of shard i out of n, counted from 0, in order. Shards take
// turns, so that each has its share of every size of network. Where there are graphs
// enough for all the shards, and then for all the workers, the runs on one graph stay
// together, so that it is drawn once. Which runs a shard has does not depend on workers.
func (s *Spec) Batches(i, n, workers int) iter.Seq[Batch] {
	const plenty = 4
	graphs, size := len(s.networks)*s.Repeats, 1
	if graphs/plenty >= n {
		size = s.perGraph()
	}
	return func(yield func(Batch) bool) {
		for first := i * size; first < s.Runs(); first += n * size {
			step := size
			if graphs/plenty/n < workers || !s.Run(first).network.value.generated() {
				step = 1
			}
			for run := first; run < first+size; run += step {
				if !yield(Batch{run, run + step}) {
					return
				}
			}
		}
	}
}

// Labels returns what the run shares with the others of its cell.
func (r Run) Labels() Labels {
	return slices.Concat(r.network.Labels, r.opponent.Labels, r.model.Labels, r.limit.Labels)
}

// Keys returns every key in the settings of any run.
func (s *Spec) Keys() []string {
	return slices.Concat(keysIn(s.networks), keysIn(s.opponents), keysIn(s.models), keysIn(s.limits))
}

func keysIn[T any](levels []level[T]) (keys []string) {
	for _, l := range levels {
		for _, label := range l.Labels {
			keys = append(keys, label.Key)
		}
	}
	return list.Once(keys)
}

// Limit returns the run's limit.
func (r Run) Limit() netsway.Limit {
	if k, ok := r.limit.value["k"].(int); ok {
		return netsway.Links(k)
	}
	if budget, ok := r.limit.value["budget"].(float64); ok {
		return netsway.Budget(budget)
	}
	return netsway.Goal(r.limit.value["goal"].(float64))
}

// Measure returns the run's outcome, and +1 if more of it is better, else −1.
func (r Run) Measure() (outcome Field, better float64) {
	if r.limit.value["goal"] != nil {
		return Cost, -1
	}
	m, side := r.model.value, netsway.OurSide
	if m["side"] == "-1" {
		side = netsway.OpponentSide
	}
	objective, _ := m["objective"].(string)
	roles, _ := r.network.value.reading["column"].(map[string]string)
	outcome = Mean
	if objective != "" || m["reply"] != nil || m["accepts"] != nil || roles["accepts"] != "" {
		outcome = ObjectiveValue
	}
	return outcome, netsway.Objective(objective).Direction(side)
}

// GraphSeed returns the seed of the run's graph, if it is generated.
func (r Run) GraphSeed() (seed uint64, generated bool) {
	return r.seed("graph"), r.network.value.generated()
}

// Seed returns the seed of the run's method.
func (r Run) Seed() uint64 {
	return r.seed("method", r.opponent.String(), r.model.String(), r.limit.String(), r.spec.Methods[r.Method].Name)
}

// seed hashes what a run is, not where it stands, so adding to a spec leaves the other
// runs as they were. Its 48 bits survive a spreadsheet's 15 digits.
func (r Run) seed(purpose ...string) uint64 {
	text := strconv.AppendInt(make([]byte, 0, 256), int64(r.spec.Seed), 10)
	text = append(append(text, 0), r.network.value.identity...)
	text = strconv.AppendInt(append(text, 0), int64(r.Repeat), 10)
	for _, word := range purpose {
		text = append(append(text, 0), word...)
	}
	sum := sha256.Sum256(text)
	return binary.BigEndian.Uint64(sum[:]) >> 16
}
