package netsway

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/engine"
	"github.com/netsway/netsway/internal/engine/dynamics"
	"github.com/netsway/netsway/internal/eval/outcome"
	"github.com/netsway/netsway/internal/plan"
	"github.com/netsway/netsway/internal/problem"
	"github.com/netsway/netsway/internal/tuning"
)

// Dynamics say how to simulate. The zero value is ready to use.
type Dynamics struct {
	// Start is everyone's opinion at step 0, from −1 to 1; see [RandomOpinions]. Nil means
	// the innate opinions. Recruits and people who never move start where they stay.
	Start []float64

	// Tolerance is how near its limit every opinion must be; 0 means 1e-6. The limit
	// itself is sure only to 1e-8, so opinions that come to rest that near count as settled.
	Tolerance float64

	// MaxSteps caps the run. 0 means [Problem.Horizon], or else 10¹⁰/(nodes + arcs), but from a thousand
	// to a million. That default gives up early, once it is clear that opinions cannot settle within it.
	MaxSteps int

	// Damped moves each opinion only half way to the average that it hears. The limit is
	// the same, and nothing oscillates.
	Damped bool

	// Follow lists the nodes that each [Frame] records. Nil means about 40: some of the
	// targets and linked nodes, and others spread evenly.
	Follow []int

	// Observe, if set, is called at every step from 0 with everyone's opinions, which it
	// must not change or keep. An error from it ends the simulation.
	Observe func(frame Frame, opinions []float64) error

	// Pairs are the targets of a lever on pairs.
	Pairs []Pair

	Options Options // of which Engine, Memory and Progress are used
}

// RandomOpinions returns n opinions drawn uniformly from −1 to 1.
func RandomOpinions(n int, seed uint64) []float64 {
	random, opinions := rand.New(rand.NewPCG(seed, 0x7374617274)), make([]float64, max(n, 0))
	for v := range opinions {
		opinions[v] = 2*random.Float64() - 1
	}
	return opinions
}

// Simulate makes the moves on the targets and then repeats, for everyone at once, the step
//
//	xᵢ ← (Σⱼ Wᵢⱼxⱼ + a⁺ᵢ − a⁻ᵢ + sᵢx₀ᵢ) / (Σⱼ Wᵢⱼ + a⁺ᵢ + a⁻ᵢ + sᵢ)
//
// until opinions settle, are proved to oscillate, or the steps run out. It first solves
// for the limit, so opinions that merely move slowly do not pass for settled. A closed
// group's limit is an average of its opinions at the start. No opponent is needed,
// and nothing may be left to chance or to a reply.
//
// A step is one pass over the ties, on all cores. Memory does not grow with the steps.
func Simulate(ctx context.Context, problem *Problem, targets []int, d Dynamics) (_ *Trajectory, err error) {
	defer message.Recover(&err)
	if err := d.check(problem, targets); err != nil {
		return nil, err
	}
	t := &Trajectory{
		Problem: problem, Targets: slices.Clone(targets), Pairs: slices.Clone(d.Pairs), Tolerance: cmp.Or(d.Tolerance, 1e-6),
		Followed: slices.Clone(d.Follow),
	}
	if d.Follow == nil {
		t.Followed = problem.sample(targets)
	}
	d.MaxSteps = cmp.Or(d.MaxSteps, problem.Horizon)
	r, err := t.begin(ctx, d)
	if err == nil {
		err = t.run(ctx, r, d)
	}
	if err != nil {
		return nil, err
	}
	return t, nil
}

// begin makes the moves, and finds where opinions end. All is in its true sign.
func (t *Trajectory) begin(ctx context.Context, d Dynamics) (*dynamics.Run, error) {
	q, _, err := t.Problem.question(Links(len(t.Targets)))
	if err != nil {
		return nil, err
	}
	changes, err := q.Changes(unnamed(append(peopleOf(t.Targets), t.Pairs...)))
	if err != nil {
		return nil, err
	}
	model, averaged := q.Model, plan.Innate
	if q.Side < 0 {
		model, changes = outcome.Flipped(model), outcome.Opposed(changes)
	}
	model, start := outcome.Apply(model, changes, d.Start)
	// An innate opinion that pulls nobody serves only to say where a closed group settles.
	for v, pull := range model.Stubbornness {
		if pull == 0 && model.Innate[v] != start[v] {
			model.Innate[v], averaged = start[v], "opinions at the start"
		}
	}
	d.Options.report(message.New("solving", "finding the equilibrium"), 0, 0)
	run, err := engine.New(ctx, model, d.Options.forJob(nil).Engine)
	if err != nil {
		return nil, err
	}
	state := run.Start()
	if err := state.ConfirmOpinions(ctx); err != nil {
		return nil, err
	}
	t.Equilibrium, t.EquilibriumMean, t.Notes = state.Opinions(), state.Mean(), plan.ReadingNotes(q, run.Group, averaged)
	return dynamics.Start(dynamics.NewSystem(model), d.Damped, start, t.Equilibrium, run.Group), nil
}

func (t *Trajectory) run(ctx context.Context, r *dynamics.Run, d Dynamics) error {
	const (
		shown    = 24               // steps of an oscillation, enough to see it in a plot
		accuracy = wording.Accuracy // of the equilibrium
		atRest   = 1e-15
	)
	size := len(r.Opinions) + len(t.Problem.listens().Index)
	most := cmp.Or(d.MaxSteps, int(min(1e6, max(1e3, 1e10/float64(size)))))
	for ; ctx.Err() == nil; t.Steps++ {
		if t.Steps >= min(shown, most) {
			t.Period = r.Period(max(t.Tolerance, accuracy))
		}
		last := true
		switch {
		case r.Distance <= t.Tolerance, r.Distance <= accuracy && r.Change <= atRest:
			t.Ending = Settled
		case t.Period > 0:
			t.Ending = Oscillating
		case t.Steps == most, d.MaxSteps == 0 && t.isHopeless(size, most):
			t.Ending = OutOfSteps
		default:
			last = false
		}
		if err := t.record(r, d, most, last); err != nil || last {
			t.Final = r.Opinions
			if err == nil && t.Ending == OutOfSteps {
				t.Estimate = t.estimateSteps()
			}
			return err
		}
		r.Step()
	}
	return ctx.Err()
}

func (t *Trajectory) record(r *dynamics.Run, d Dynamics, most int, last bool) error {
	keep := last || t.keeps(t.Steps)
	if !keep && d.Observe == nil {
		return nil
	}
	frame := Frame{t.Steps, r.Mean, r.Min, r.Max, r.Distance, make([]float64, len(t.Followed))}
	for i, v := range t.Followed {
		frame.Followed[i] = r.Opinions[v]
	}
	if keep {
		t.Frames = append(t.Frames, frame)
		d.Options.report(message.New("simulating", "simulating"), t.Steps, most)
	}
	if d.Observe == nil {
		return nil
	}
	return d.Observe(frame, r.Opinions)
}

// isHopeless reports whether, after enough steps to show their rate, opinions would need far more than
// the most. The slowest mode only ever takes over, so the true number is higher still.
func (t *Trajectory) isHopeless(size, most int) bool {
	const fewest, margin = 200, 1.5
	if t.Steps < max(fewest, tuning.HopelessWork/size) || !t.keeps(t.Steps) {
		return false
	}
	// The furthest opinion may not have begun to move, which gives no estimate yet.
	return float64(t.estimateSteps()) > margin*float64(most) && t.Frames[len(t.Frames)-1].Distance < 0.99*t.Frames[0].Distance
}

// sample picks the nodes to follow, in rising order.
func (p *Problem) sample(targets []int) []int {
	const most, ofEachKind = 40, 5
	n := p.Graph.Nodes()
	var nodes []int
	for _, kind := range [][]int{targets, problem.Distinct(p.Opponent), problem.Distinct(p.Ours)} {
		nodes = append(nodes, kind[:min(len(kind), ofEachKind)]...)
	}
	others := most - len(nodes)
	if n <= most {
		others = n
	}
	for i := range others {
		nodes = append(nodes, i*n/others)
	}
	return problem.Distinct(nodes)
}

func (d Dynamics) check(p *Problem, targets []int) error {
	if err := cmp.Or(p.checkFields(), d.Options.check()); err != nil {
		return err
	}
	if err := cmp.Or(p.checkNodes(targets), p.checkPairs(d.Pairs), p.checkNodes(d.Follow), p.checkLength("the start", len(d.Start), d.Start == nil)); err != nil {
		return err
	}
	for v, x := range d.Start {
		if !(math.Abs(x) <= 1) {
			return message.New("bad-start", "the starting opinion of node %q is %v", p.Graph.ID(v), x).Try("give a number from -1 to 1")
		}
	}
	uncertain := func(chance float64) bool { return chance > 0 && chance < 1 }
	refusal := func(part any) error {
		return message.New("not-for-simulate", "a simulation follows one course of events, so it does not go with %s", part).Try("leave that out, or evaluate the plan")
	}
	switch {
	case !(d.Tolerance >= 0) || math.IsInf(d.Tolerance, 1):
		return message.New("bad-tolerance", "the tolerance is %v", d.Tolerance).Try("give a small positive number, such as 1e-6")
	case d.MaxSteps < 0:
		return message.New("bad-max-steps", "the step cap is %d", d.MaxSteps).Try("give a positive number of steps")
	case d.MaxSteps > 0 && p.Horizon > 0 && d.MaxSteps != p.Horizon:
		return message.New("horizon-and-max-steps", "{horizon} and {max-steps} both say when to stop").Try("give one of them")
	case len(targets) > 0 && p.LeverInUse().OnPairs():
		return message.New("people-for-pairs", "{lever=%s} takes pairs, not people", p.LeverInUse()).Try("give each as a {pair}")
	case p.Reply > 0:
		return refusal(message.Option("reply"))
	case slices.ContainsFunc(p.Accepts, func(chance float64) bool { return chance < 1 }):
		return refusal(message.Option("accepts"))
	case slices.ContainsFunc(p.OpponentChance, uncertain):
		return refusal("an opponent column of chances")
	}
	return nil
}

// Trajectory is the course of a simulation, and how it ended.
type Trajectory struct {
	Problem   *Problem
	Targets   []int
	Pairs     []Pair
	Tolerance float64

	Ending   Ending
	Steps    int // taken; if Settled, the fewest that bring everyone within Tolerance
	Period   int // of the cycle, if Oscillating
	Estimate int // if OutOfSteps, the steps needed in all at the latest rate; 0 if unknown

	Final           []float64 // everyone's opinion after the last step
	Equilibrium     []float64 // where opinions settle, or the centre of their cycle
	EquilibriumMean float64   // weighted by [Problem.Value]

	// Frames holds each of the first 200 steps, then steps 1% apart, and the last. That is
	// about a thousand frames for a million steps.
	Frames   []Frame
	Followed []int // the nodes whose opinions each frame holds

	Notes []*Note
}

// Frame is the opinions after some steps.
type Frame struct {
	Step           int
	Mean, Min, Max float64
	Distance       float64   // of the opinion furthest from its equilibrium; it never rises
	Followed       []float64 // the opinions of [Trajectory.Followed]
}

// Ending is why a simulation stopped.
type Ending int

// The endings.
const (
	Settled     Ending = iota // every opinion is within the tolerance of its limit, for good
	Oscillating               // it is proved that some never will be
	OutOfSteps                // [Dynamics.MaxSteps] came first, or was sure to
)

// String words the ending, as in "out of steps".
func (e Ending) String() string {
	if e < Settled || e > OutOfSteps {
		return fmt.Sprintf("Ending(%d)", int(e))
	}
	return [...]string{"settled", "oscillating", "out of steps"}[e]
}

// Summary says how the simulation ended, in a sentence or two.
func (t *Trajectory) Summary() string { return t.Verdict().Error() }

// Verdict is [Trajectory.Summary] with its code.
func (t *Trajectory) Verdict() *Note {
	const unsettled = "Opinions have not settled after %s: the furthest is still %.3g from its limit. "
	steps, distance := count(t.Steps, "step", "steps"), 0.0
	if len(t.Frames) > 0 {
		distance = t.Frames[len(t.Frames)-1].Distance
	}
	switch {
	case t.Ending == Settled:
		within := t.Tolerance
		if distance > within {
			within = wording.Accuracy // they came to rest as near as the limit is known
		}
		return message.New("settled", "Opinions settled after %s: all are within %g of their limit.", steps, within)
	case t.Ending == Oscillating:
		return message.New("oscillating", "Opinions never settle: a closed group oscillates with a period of %d steps. "+
			"A damped step ({damped}) or any stubbornness would settle it.", t.Period)
	case t.Estimate > 0:
		return message.New("out-of-steps", unsettled+"At this rate they need about %s steps; raise {max-steps} to see it.", steps, distance, wording.Int(t.Estimate))
	}
	return message.New("out-of-steps", unsettled+"Raise {max-steps} to go on.", steps, distance)
}

// keeps reports whether the frame of a step that is not the last is stored.
func (t *Trajectory) keeps(step int) bool {
	if len(t.Frames) == 0 {
		return true
	}
	last := t.Frames[len(t.Frames)-1].Step
	return step >= last+max(1, last/100)
}

// estimateSteps carries on the geometric decay of the run's last quarter, and rounds up
// to two digits.
func (t *Trajectory) estimateSteps() int {
	last := t.Frames[len(t.Frames)-1]
	earlier := t.Frames[slices.IndexFunc(t.Frames, func(f Frame) bool { return f.Step >= last.Step-last.Step/4 })]
	rate := math.Log(earlier.Distance/last.Distance) / float64(last.Step-earlier.Step)
	steps := float64(last.Step) + math.Log(last.Distance/t.Tolerance)/rate
	if !(rate > 0 && steps < 1e12) {
		return 0
	}
	unit := math.Pow(10, max(0, math.Floor(math.Log10(steps))-1))
	return int(math.Ceil(steps/unit) * unit)
}
