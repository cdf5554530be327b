package plan

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/engine"
	"github.com/netsway/netsway/internal/engine/outcome"
	"github.com/netsway/netsway/internal/plan/search"
	"github.com/netsway/netsway/internal/problem/lever"
	"github.com/netsway/netsway/internal/problem/objective"
)

// contest is the replies that the other side has been found to have. Plans are judged against the
// worst of them, which is never below their true worst case: so a bound stays a bound as the list
// grows, and a plan whose own reply is on the list is judged truly.
type contest struct {
	replies [][]int
	answers map[string]answer // by plan
	exact   bool              // prove each reply the worst
}

// answer is what the other side's search made of one plan.
type answer struct {
	floor    float64 // no reply takes the plan below this; −Inf if that is not known
	thorough bool    // a floor was looked for
}

// learnReply lets the other side answer a plan, and adds the answer to the list. The planner keeps
// its own plan, with the value that it now has.
func (p *Planner) learnReply(ctx context.Context, plan []int, thorough bool) (answer, error) {
	c, key := p.contest, keyOf(plan)
	thorough = thorough || p.isSmall()
	if known, asked := c.answers[key]; asked && (known.thorough || !thorough) {
		return known, nil
	}
	p.report(message.New("replying", "finding the other side's reply"), len(c.replies), 0)
	found, listed, hurried := answer{math.Inf(1), thorough}, len(c.replies), false
	for _, q := range p.theirQuestions(plan) {
		method := Best()
		if c.exact && thorough {
			method = Exact()
		}
		theirs, err := p.aside(ctx, q, func(theirs *Planner) error {
			theirs.options.Bare = !thorough
			return method.Choose(ctx, theirs)
		})
		if failed(err) {
			return answer{}, err
		}
		p.Evaluations, hurried = p.Evaluations+theirs.Evaluations, hurried || err != nil
		found.floor = min(found.floor, -theirs.proof.bound)
		if reply := theirs.Plan(); !slices.ContainsFunc(c.replies, func(other []int) bool { return sameSet(reply, other) }) {
			c.replies = append(c.replies, slices.Clone(reply))
		}
	}
	if !hurried {
		c.answers[key] = found
	}
	if len(c.replies) == listed {
		return found, nil
	}
	return found, p.faceReplies(ctx)
}

// learnReplies learns those to some side plans, if the network is small enough for that to be quick.
func (p *Planner) learnReplies(ctx context.Context, plans ...[]int) error {
	const long = 20
	for i := 0; p.contest != nil && p.isSmall() && !p.late && len(p.Plan()) <= long && i < len(plans); i++ {
		if _, err := p.learnReply(ctx, plans[i], false); err != nil {
			return err
		}
	}
	return nil
}

// hostileLinks returns what a reply to some nodes changes.
func (q *Question) hostileLinks(nodes []int) []outcome.Change {
	links := make([]outcome.Change, len(nodes))
	for i, v := range nodes {
		links[i] = outcome.Change{Kind: outcome.Pull, Node: v, Weight: q.Model.OpponentWeight * q.Model.ScaleAt(v), Opinion: -1}
	}
	return links
}

// faceReplies moves the planner to the space of the list as it now is.
func (p *Planner) faceReplies(ctx context.Context) (err error) {
	replies := make([][]outcome.Change, len(p.contest.replies))
	for i, nodes := range p.contest.replies {
		replies[i] = p.hostileLinks(nodes)
	}
	space, err := p.general.against(ctx, replies)
	if err != nil {
		return err
	}
	p.general, p.proof.optimum = space, nil
	draft, err := p.holding(ctx, p.Plan())
	if err == nil {
		*p.Draft = *draft
	}
	return err
}

// theirQuestions returns the other side's problem after a plan: one for each mean of the
// objective, as it need lower only one of them. Our moves are its background.
func (p *Planner) theirQuestions(plan []int) (questions []*Question) {
	ours := p.general.lottery(plan)
	base := Question{
		Graph: p.Graph, Side: -p.Side, Lever: lever.Link, Horizon: p.Horizon,
		Aim: objective.Mean, Objective: objective.Mean.New(objective.Setup{}),
		Setup: lever.Setup{Model: outcome.Flipped(p.Model), Listeners: p.Listeners, Message: 1},
		Limit: search.Limit{Kind: search.Count, Amount: float64(p.Reply)},
	}
	if removed := outcome.Removed(ours.certain); len(removed) > 0 {
		base.Eligible = slices.Repeat([]bool{true}, p.nodes())
		for _, v := range removed {
			base.Eligible[v] = false
		}
	}
	weighing := p.general.weighing
	shaped, isShaped := p.Objective.(objective.Shaped)
	if !isShaped && p.Horizon == 0 && len(ours.uncertain) == 0 {
		// The plan becomes part of the model, which leaves the paper's own question.
		base.Model, weighing = outcome.Flipped(p.withMoves(ours.certain)), weighing.After(ours.certain)
		if base.Model.W != p.Model.W {
			base.Listeners = outcome.Listeners(base.Model)
		}
	} else {
		for _, c := range append(ours.uncertain, Chance{Probability: 1, Changes: ours.certain}) {
			c.Changes = slices.Clone(c.Changes)
			for i := range c.Changes {
				c.Changes[i].Opinion = -c.Changes[i].Opinion
			}
			base.Background = append(base.Background, c)
		}
	}
	if isShaped {
		base.Aim, base.Objective = p.Aim, objective.Adverse(shaped)
		return []*Question{&base}
	}
	for _, mean := range p.Objective.Means() {
		q := base
		if mean > 0 {
			q.Model.Value = weighing.Weights(mean, p.nodes())
		}
		if mean > 0 && slices.Max(p.general.weighing.After(ours.certain).Weights(mean, p.nodes())) == 0 {
			continue // the plan removes the whole group
		}
		questions = append(questions, &q)
	}
	return questions
}

// withMoves returns the model with some changes made. Links at our own opinion stay links, so
// that the engine can share the solves of the model without them.
func (j *Job) withMoves(changes []outcome.Change) engine.Model {
	model := j.Model
	if !j.Lever.Links || !j.pullsOnMeans() {
		model, _ = outcome.Apply(model, changes, nil)
		return model
	}
	for _, link := range changes {
		model.Ours = append(slices.Clip(model.Ours), link.Node)
	}
	model.Ours = Distinct(model.Ours)
	return model
}

// planUnaware finds the plan for the question without its reply, or else without its horizon.
func (p *Planner) planUnaware(ctx context.Context) error {
	if p.unaware != nil {
		return nil
	}
	q, method := *p.Question, Greedy()
	if q.Reply == 0 {
		q.Horizon = 0
	}
	q.Reply = 0
	if p.searched {
		method = Best()
	}
	unaware, err := p.aside(ctx, &q, func(unaware *Planner) error {
		unaware.options.Bare = true
		if err := unaware.checkGoal(ctx); err != nil {
			return err
		}
		return method.Choose(ctx, unaware)
	})
	if _, unreachable := errors.AsType[*Unreachable](err); unreachable {
		p.unaware = []int{}
		return nil
	}
	if failed(err) {
		return err
	}
	p.unaware = append([]int{}, unaware.Plan()...)
	return nil
}

// anticipate learns the reply to the plan that expects none.
func (p *Planner) anticipate(ctx context.Context) error {
	if err := p.planUnaware(ctx); err != nil {
		return err
	}
	_, err := p.learnReply(ctx, p.unaware, false)
	return err
}

// searchContest plans against the list, lets the other side answer that plan, and repeats until
// the answer is no worse than what was planned against. It does so by swaps first, and then with
// the proof. It ends with the plan whose true worst case is best.
func (p *Planner) searchContest(ctx context.Context, effort effort) error {
	p.contest.exact = effort == byAllMeans
	rounds := 4
	if p.isSmall() {
		rounds = 24
	}
	best, err := p.firstIncumbent(ctx)
	if err != nil {
		return err
	}
	proving := false
	var stopped error
	for round := 1; ; round++ {
		if proving {
			stopped = p.prove(ctx, effort)
		} else {
			stopped = p.counter(ctx, best)
		}
		if failed(stopped) {
			return stopped
		}
		promised := p.State.Value()
		if _, err := p.learnReply(ctx, p.Plan(), proving); err != nil {
			return err
		}
		settled := p.State.Value() >= promised-p.Space.Noise()
		incumbent, err := p.holding(ctx, best)
		if err != nil {
			return err
		}
		// A plan that the proof is about stays, unless it is worse.
		if p.prefers(incumbent.Snapshot(), p.Snapshot()) {
			p.Hold(incumbent.State)
		}
		best = slices.Clone(p.Plan())
		short := p.Limit.Kind == search.Goal && !p.Reached() && !settled
		switch {
		case stopped != nil || p.Expired():
			return p.concludeInHaste(ctx)
		case short:
			proving = false
		case proving && (settled || effort < byAllMeans && round > rounds), !proving && p.options.Bare && (settled || round >= rounds):
			return nil
		case settled || round >= rounds:
			proving = true
		}
	}
}

// firstIncumbent learns the replies to the plan that expects none and to the simple rules, and
// returns the best of those plans.
func (p *Planner) firstIncumbent(ctx context.Context) ([]int, error) {
	if err := p.anticipate(ctx); err != nil {
		return nil, err
	}
	plans := [][]int{p.unaware}
	if err := p.Add(ctx, p.unaware...); err != nil {
		return nil, err
	}
	for _, rule := range p.simpleRules() {
		moves, err := p.follow(ctx, rule)
		if err == nil {
			_, err = p.learnReply(ctx, moves, false)
		}
		if err != nil {
			return nil, err
		}
		plans = append(plans, moves)
	}
	best := p.Snapshot()
	for _, plan := range plans[1:] {
		d, err := p.holding(ctx, plan)
		if err != nil {
			return nil, err
		}
		if p.prefers(d.Snapshot(), best) {
			best = d.Snapshot()
		}
	}
	return best.Nodes, nil
}

// counter leaves the planner with a good plan against the list. On a large network it only swaps
// from the plan given.
func (p *Planner) counter(ctx context.Context, plan []int) error {
	p.Hold(p.Space.Start())
	if p.isSmall() {
		return p.improve(ctx, plan)
	}
	if err := p.Add(ctx, plan...); err != nil {
		return err
	}
	if err := p.Greedy(ctx, search.Query{}); err != nil {
		return err
	}
	winner, stopped := p.swap(ctx, []search.Plan{p.Snapshot()})
	if failed(stopped) || sameSet(winner.Nodes, p.Plan()) {
		return stopped
	}
	return cmp.Or(p.adopt(ctx, winner.Nodes), stopped)
}
