package plan

import (
	"fmt"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/eval"
	"github.com/netsway/netsway/internal/plan/bound"
	"github.com/netsway/netsway/internal/plan/search"
	"github.com/netsway/netsway/internal/problem"
	"github.com/netsway/netsway/internal/problem/lever"
)

func countClosed(nodes int, groupOf func(v int) int) (members, groups int) {
	for v := range nodes {
		if head := groupOf(v); head == v {
			members, groups = members+1, groups+1
		} else if head >= 0 {
			members++
		}
	}
	return members, groups
}

// Innate is what a closed group settles on the average of, unless a simulation starts elsewhere.
const Innate = "innate opinions (0 unless given)"

// ReadingNotes say how a question was understood, and what its closed groups average.
func ReadingNotes(q *problem.Question, groupOf func(v int) int, averaged string) []*message.Message {
	nodes, groups := countClosed(q.Nodes(), groupOf)
	if nodes == 0 {
		return q.Notes
	}
	note := message.New("closed-groups", "closed groups, which hear neither side nor anyone outside, hold %s in %s: "+
		"each settles on the average of its %s until it is targeted",
		wording.Count(nodes, "node", "nodes"), wording.Count(groups, "group", "groups"), averaged)
	if q.Model.Symmetric {
		return append(slices.Clip(q.Notes), note.Try("see {largest-component} or {stubbornness}"))
	}
	return append(slices.Clip(q.Notes), note.Try("see {stubbornness}"))
}

// AllNotes say what a reader of the plan should know, given its outcome and that of no plan.
func (j *Job) AllNotes(before, o *eval.Outcome) []*message.Message {
	found := []*message.Message{
		j.fewFreeNote(), j.linkedRecruitsNote(), j.easyGainNote(before, o), j.idleNote(o), j.idleInnateNote(), j.heavyLinkNote(),
		j.defencelessNote(), j.quotaNote(), j.goalNote(o), j.emptiedNote(o), j.slackNote(),
	}
	found = slices.DeleteFunc(found, func(note *message.Message) bool { return note == nil })
	return slices.Concat(ReadingNotes(j.Question, j.Evaluator.Traits().ClosedGroup, Innate), j.notes, found)
}

func (j *Job) fewFreeNote() *message.Message {
	k, free := int(j.stated.Amount), j.Moves.Count()
	if j.Limit.Kind != search.Count || k <= free || !j.Limit.Full || j.Limit.Rows != nil || !j.BuiltIn {
		return nil
	}
	one, many := "node is", "nodes are"
	if j.Copies > 1 {
		one, many = "link is", "links are"
	}
	return message.New("few-free", "k is %s, but only %s free to target, so the plan takes them all", wording.Int(k), wording.Count(free, one, many))
}

func (j *Job) linkedRecruitsNote() *message.Message {
	if linked := len(j.Model.Ours); j.Lever.Fixes && linked > 0 && j.Limit.Amount > 0 {
		return message.New("linked-not-recruited", "%s linked to the planning side already, and so not considered for recruiting",
			wording.Count(linked, "node is", "nodes are"))
	}
	return nil
}

func (j *Job) easyGainNote(before, o *eval.Outcome) *message.Message {
	easy, gain, groupOf := 0, 0.0, j.Evaluator.Traits().ClosedGroup
	for i, move := range j.Plan() {
		if j.Lever.Gains == lever.Diminishing && o.Steps[i].Gain > 0 && groupOf(j.People(move).Node) >= 0 {
			easy, gain = easy+1, gain+o.Steps[i].Gain
		}
	}
	if change := math.Abs(o.Mean - before.Mean); easy > 0 && 2*gain > change {
		return message.New("easy-gain", "%.0f%% of the gain comes from %s with nobody to listen to outside a closed group, "+
			"which one link wins over completely", min(100, 100*gain/change), wording.Count(easy, "target", "targets")).
			Try("if that is not realistic, pass {stubbornness}")
	}
	return nil
}

func (j *Job) idleNote(o *eval.Outcome) *message.Message {
	const nothing = 1e-13
	idle := 0
	for _, step := range o.Steps {
		if math.Abs(step.ValueGain) <= nothing && math.Abs(step.Gain) <= nothing {
			idle++
		}
	}
	switch k := int(j.Limit.Amount); {
	case idle > 0:
		return message.New("idle-targets", "%s nothing to the outcome", wording.Count(idle, "target adds", "targets add"))
	case !j.BuiltIn || j.Limit.Full || j.Done():
	case len(o.Steps) == 0 && j.Lever.Innate && !j.AnyStubborn():
		return message.New("nothing-gains", "no move improves the outcome: nobody is stubborn, so innate opinions have no effect").Try("pass {stubbornness}")
	case len(o.Steps) == 0:
		return message.New("nothing-gains", "no move that was looked at improves the %s", j.Objective.Phrase)
	case j.Limit.Kind == search.Count && j.Limit.Rows == nil:
		return message.New("shorter-plan", "the plan has %s and not %s, as no more were found to help", wording.Count(len(o.Steps), j.Lever.One, j.Lever.Many), wording.Int(k))
	}
	return nil
}

// idleInnateNote speaks up when innate opinions were given in vain.
func (j *Job) idleInnateNote() *message.Message {
	given := slices.ContainsFunc(j.Model.Innate, func(x float64) bool { return x != 0 })
	if !given || j.Horizon > 0 || j.AnyStubborn() || j.Lever.Hardens {
		return nil
	}
	effect := "have no effect"
	if nodes, _ := countClosed(j.Nodes(), j.Evaluator.Traits().ClosedGroup); nodes == j.Nodes() {
		return nil
	} else if nodes > 0 {
		effect = "matter only in closed groups"
	}
	return message.New("innate-unused", "the innate opinions %s, as nobody is stubborn and so everyone forgets them", effect).
		Try("pass {stubbornness} or {susceptibility}, or set a {horizon}")
}

// heavyLinkNote compares a link with all the ties of the median person who has any.
func (j *Job) heavyLinkNote() *message.Message {
	const manyTimes, sample = 10, 1 << 12
	weight := 0.0
	if len(j.Model.Opponent)+j.Reply+len(j.Background) > 0 {
		weight = j.Model.OpponentWeight
	}
	if j.Lever.Links && len(j.Plan()) > 0 || len(j.Model.Ours) > 0 {
		weight = max(weight, j.Model.OursWeight)
	}
	var heard []float64
	for v := 0; v < j.Nodes(); v += 1 + j.Nodes()/sample {
		if ties := j.Model.W.RowSum(v); ties > 0 {
			heard = append(heard, ties/j.Model.ScaleAt(v))
		}
	}
	slices.Sort(heard)
	if len(heard) == 0 || weight < manyTimes*heard[len(heard)/2] {
		return nil
	}
	return message.New("heavy-link", "a link outweighs all the ties of a typical person %s times over, so it all but takes them over",
		wording.Amount(math.Round(weight/heard[len(heard)/2]))).Try("if that is not meant, pass {normalize}, or lower {link-weight} and {opponent-weight}")
}

func (j *Job) defencelessNote() *message.Message {
	if j.Reply == 0 || j.Horizon > 0 || j.AnyStubborn() || len(j.Model.Ours) > 0 || len(j.Plan()) > 0 && j.Lever.Anchors {
		return nil
	}
	return message.New("defenceless", "nobody holds on to an opinion of their own, so in the end a single hostile link takes over everyone it reaches").
		Try("pass {stubbornness=1} or {susceptibility=0.8}, or set a {horizon}")
}

func (j *Job) quotaNote() *message.Message {
	if broken := j.Limit.Broken(j.Plan()); broken >= 0 {
		return message.New("quota-broken", "the plan does not keep to a quota: %s", j.Limit.Rows[broken].Name)
	}
	return nil
}

func (j *Job) goalNote(o *eval.Outcome) *message.Message {
	if j.Limit.Kind != search.Goal || o.Value >= j.stated.Goal-bound.Tolerance || !j.BuiltIn {
		return nil
	}
	return message.New("goal-missed", "no plan was found that reaches the goal; this is the nearest found").Try("set a nearer {goal}, or allow more moves")
}

func (j *Job) emptiedNote(o *eval.Outcome) *message.Message {
	if !j.Lever.Removes || j.Groups.Of == nil {
		return nil
	}
	means := j.Weighing().After(problem.ChangesOf(j.Moves, j.Plan())).Means(o.Opinions)
	if at := slices.Index(means[1:], math.Inf(1)); at >= 0 {
		return message.New("group-emptied", "the plan removes everyone in %s %q, which then no longer counts as the worst group", j.Groups.Attribute, j.Groups.Names[at]).
			Try("leave someone in each group, as netsway's own plans do")
	}
	return nil
}

func (j *Job) slackNote() *message.Message {
	if j.Slack == 0 {
		return nil
	}
	return message.New("slack", "very many nodes gain almost the same, so a greedy step may have missed a gain larger by up to %.2g (the slack)", j.Slack).
		Try("{engine=direct} is exact if it fits in memory")
}

func (j *Job) noteTimeLimit() {
	reached := "with the best plan so far"
	if j.Limit.Full && !j.Done() {
		reached = "with only " + wording.Count(len(j.Plan()), j.Lever.One, j.Lever.Many)
	}
	j.Note(message.New("time-limit", "stopped at the time limit %s", reached).Try("raise {time-limit} to finish"))
}

func (j *Job) noteTooManyPlans(plans float64) {
	size := "over 1e300"
	if plans < 1e300 {
		size = fmt.Sprintf("about %.2g", plans)
	}
	j.Note(message.New("too-many-plans", "no bound is known for this question, and there are %s plans, too many to try them all; this is the best found", size).
		Try("for a proof, allow fewer moves or fewer candidates"))
}
