package plan

import (
	"math"
	"slices"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/engine"
	"github.com/netsway/netsway/internal/plan/search"
	"github.com/netsway/netsway/internal/problem/lever"
)

// What a closed group settles on the average of.
const (
	innateOpinions   = "innate opinions (0 unless given)"
	startingOpinions = "opinions at the start"
)

func count(n int, one, many string) string { return wording.Count(n, one, many) }

// closedGroupOf returns a function that gives the head of a node's closed group, or −1. A group that
// an uncertain link may reach does not count.
func (q *Question) closedGroupOf(run *engine.Run) func(v int) int {
	if run == nil {
		return func(int) int { return -1 }
	}
	reached := map[int]bool{}
	for _, c := range q.Background {
		for _, change := range c.Changes {
			reached[run.Group(change.Node)] = true
		}
	}
	return func(v int) int {
		if head := run.Group(v); head >= 0 && !reached[head] {
			return head
		}
		return -1
	}
}

// hasAdriftChances reports whether only chance may keep some group from being closed.
func (j *Job) hasAdriftChances() bool {
	run := j.run()
	return run != nil && slices.ContainsFunc(j.Background, func(c Chance) bool { return c.Probability < 1 && run.Group(c.Changes[0].Node) >= 0 })
}

func (q *Question) closedGroups(run *engine.Run) (nodes, groups int) {
	groupOf := q.closedGroupOf(run)
	for v := range q.nodes() {
		if head := groupOf(v); head == v {
			nodes, groups = nodes+1, groups+1
		} else if head >= 0 {
			nodes++
		}
	}
	return nodes, groups
}

// readingNotes say what a run's closed groups average.
func readingNotes(q *Question, run *engine.Run, averaged string) []*message.Message {
	nodes, groups := q.closedGroups(run)
	if nodes == 0 {
		return nil
	}
	note := message.New("closed-groups", "closed groups, which hear neither agent nor anyone outside, hold %s in %s: "+
		"each settles on the average of its %s until it is targeted",
		count(nodes, "node", "nodes"), count(groups, "group", "groups"), averaged)
	if q.Model.Symmetric {
		return []*message.Message{note.Try("see {largest-component} or {stubbornness}")}
	}
	return []*message.Message{note.Try("see {stubbornness}")}
}

// resultNotes say what a reader of the plan should know.
func (p *Planner) resultNotes(r *Result) []*message.Message {
	return slices.DeleteFunc([]*message.Message{
		p.fewFreeNote(), p.linkedRecruitsNote(), p.easyGainNote(r), p.idleNote(r), p.idleInnateNote(), p.heavyLinkNote(),
		p.defencelessNote(), p.quotaNote(), p.goalNote(r), p.emptiedNote(r), slackNote(r),
	}, func(note *message.Message) bool { return note == nil })
}

func (p *Planner) fewFreeNote() *message.Message {
	k, free := int(p.Question.Limit.Amount), p.Space.Count()
	if p.Limit.Kind != search.Count || k <= free || !p.Limit.Full || p.Limit.Rows != nil || !p.builtIn {
		return nil
	}
	one, many := "node is", "nodes are"
	if p.Copies > 1 {
		one, many = "link is", "links are"
	}
	return message.New("few-free", "k is %s, but only %s free to target, so the plan takes them all", wording.Int(k), count(free, one, many))
}

func (p *Planner) linkedRecruitsNote() *message.Message {
	if linked := len(p.Model.Ours); p.Lever.Fixes && linked > 0 && p.Limit.Amount > 0 {
		return message.New("linked-not-recruited", "%s linked to the planning side already, and so not considered for recruiting",
			count(linked, "node is", "nodes are"))
	}
	return nil
}

func (p *Planner) easyGainNote(r *Result) *message.Message {
	easy, gain, groupOf := 0, 0.0, p.closedGroupOf(p.run())
	for i, target := range r.Targets {
		if p.Lever.Gains == lever.Diminishing && r.Gains[i] > 0 && groupOf(target[0]) >= 0 {
			easy, gain = easy+1, gain+r.Gains[i]
		}
	}
	if change := math.Abs(r.Mean - r.MeanBefore); easy > 0 && 2*gain > change {
		return message.New("easy-gain", "%.0f%% of the gain comes from %s with nobody to listen to outside a closed group, "+
			"which one link wins over completely", min(100, 100*gain/change), count(easy, "target", "targets")).
			Try("if that is not realistic, pass {stubbornness}")
	}
	return nil
}

func (p *Planner) idleNote(r *Result) *message.Message {
	const nothing = 1e-13
	idle := 0
	for i, gain := range r.ValueGains {
		if math.Abs(gain) <= nothing && math.Abs(r.Gains[i]) <= nothing {
			idle++
		}
	}
	switch k := int(p.Limit.Amount); {
	case idle > 0:
		return message.New("idle-targets", "%s nothing to the outcome", count(idle, "target adds", "targets add"))
	case !p.builtIn || p.Limit.Full || p.Done():
	case len(r.Targets) == 0 && p.Lever.Innate && !p.AnyStubborn():
		return message.New("nothing-gains", "no move improves the outcome: nobody is stubborn, so innate opinions have no effect").Try("pass {stubbornness}")
	case len(r.Targets) == 0:
		return message.New("nothing-gains", "no move that was looked at improves the %s", p.Aim.Phrase)
	case p.Limit.Kind == search.Count && p.Limit.Rows == nil:
		return message.New("shorter-plan", "the plan has %s and not %s, as no more were found to help", p.countMoves(len(r.Targets)), wording.Int(k))
	}
	return nil
}

// idleInnateNote speaks up when innate opinions were given in vain.
func (p *Planner) idleInnateNote() *message.Message {
	given := slices.ContainsFunc(p.Model.Innate, func(x float64) bool { return x != 0 })
	if !given || p.Horizon > 0 || p.AnyStubborn() || p.Lever.Hardens {
		return nil
	}
	effect := "have no effect"
	if nodes, _ := p.closedGroups(p.run()); nodes == p.nodes() {
		return nil
	} else if nodes > 0 {
		effect = "matter only in closed groups"
	}
	return message.New("innate-unused", "the innate opinions %s, as nobody is stubborn and so everyone forgets them", effect).
		Try("pass {stubbornness} or {susceptibility}, or set a {horizon}")
}

// heavyLinkNote compares a link with all the ties of the median person who has any.
func (p *Planner) heavyLinkNote() *message.Message {
	const manyTimes, sample = 10, 1 << 12
	weight := 0.0
	if len(p.Model.Opponent)+p.Reply+len(p.Background) > 0 {
		weight = p.Model.OpponentWeight
	}
	if p.Lever.Links && len(p.Plan()) > 0 || len(p.Model.Ours) > 0 {
		weight = max(weight, p.Model.OursWeight)
	}
	var heard []float64
	for v := 0; v < p.nodes(); v += 1 + p.nodes()/sample {
		if ties := p.Model.W.RowSum(v); ties > 0 {
			heard = append(heard, ties/p.Model.ScaleAt(v))
		}
	}
	slices.Sort(heard)
	if len(heard) == 0 || weight < manyTimes*heard[len(heard)/2] {
		return nil
	}
	return message.New("heavy-link", "a link outweighs all the ties of a typical person %s times over, so it all but takes them over",
		wording.Amount(math.Round(weight/heard[len(heard)/2]))).Try("if that is not meant, pass {normalize}, or lower {link-weight} and {opponent-weight}")
}

func (p *Planner) defencelessNote() *message.Message {
	if p.Reply == 0 || p.Horizon > 0 || p.AnyStubborn() || len(p.Model.Ours) > 0 || len(p.Plan()) > 0 && p.Lever.Anchors {
		return nil
	}
	return message.New("defenceless", "nobody holds on to an opinion of their own, so in the end a single hostile link takes over everyone it reaches").
		Try("pass {stubbornness=1} or {susceptibility=0.8}, or set a {horizon}")
}

func (p *Planner) quotaNote() *message.Message {
	if broken := p.Limit.Broken(p.Plan()); broken >= 0 {
		return message.New("quota-broken", "the plan does not keep to a quota: %s", p.rules.names[broken])
	}
	return nil
}

func (p *Planner) goalNote(r *Result) *message.Message {
	if p.Limit.Kind != search.Goal || r.Value >= p.Question.Limit.Goal-search.Tolerance || !p.builtIn {
		return nil
	}
	return message.New("goal-missed", "no plan was found that reaches the goal; this is the nearest found").Try("set a nearer {goal}, or allow more moves")
}

func (p *Planner) emptiedNote(r *Result) *message.Message {
	if !p.Lever.Removes || p.Groups.Of == nil {
		return nil
	}
	means := p.weighing().After(p.changesOf(p.Plan())).Means(r.After)
	if at := slices.Index(means[1:], math.Inf(1)); at >= 0 {
		return message.New("group-emptied", "the plan removes everyone in %s %q, which then no longer counts as the worst group", p.Groups.Attribute, p.Groups.Names[at]).
			Try("to keep them, pass {exclude} or {at-most}")
	}
	return nil
}

func slackNote(r *Result) *message.Message {
	if r.Slack == 0 {
		return nil
	}
	return message.New("slack", "very many nodes are almost tied, so a greedy step may have missed a gain larger by up to %.2g (the slack)", r.Slack).
		Try("{engine=direct} is exact if it fits in memory")
}

func (p *Planner) noteTimeLimit() {
	reached := "with the best plan so far"
	if p.Limit.Full && !p.Done() {
		reached = "with only " + p.countMoves(len(p.Plan()))
	}
	p.note(message.New("time-limit", "stopped at the time limit %s", reached).Try("raise {time-limit} to finish"))
}
