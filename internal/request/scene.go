package request

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/problem/lever"
	"github.com/netsway/netsway/internal/problem/objective"
	"github.com/netsway/netsway/internal/store"
	"github.com/netsway/netsway/internal/tuning"
)

// Scene is the problem that a request states, and where it came from.
type Scene struct {
	Problem *netsway.Problem
	Name    string          // what to call the network in text
	Source  graphio.Network // as it was read
	Removed []string

	whole *netsway.Problem // before any node was taken out
}

// number returns that in the problem of a node of the whole network, unless it was taken out.
func (s *Scene) number(v int) (_ int, kept bool) {
	return store.Of(s.Problem.Graph).Lookup(s.whole.Graph.ID(v))
}

// population is the people of a problem, before the two sides are placed. A session keeps
// it, so that its graph stays the same one, and so stays prepared.
type population struct {
	whole     *netsway.Problem
	remaining *netsway.Problem // after the option remove
	kept      *netsway.Problem // after largest-component too
	removed   []string
	notes     []*message.Message
}

// pose loads the network and states the problem. It does not insist on an opponent; planning does.
func (j *job) pose(ctx context.Context) error {
	var errs [3]error
	var opponent, ours, remove []string
	opponent, errs[0] = j.ids(ctx, message.Option("opponent"), j.opponent)
	ours, errs[1] = j.ids(ctx, message.Option("ours"), j.ours)
	remove, errs[2] = j.ids(ctx, message.Option("remove"), j.remove)
	if err := cmp.Or(errs[:]...); err != nil {
		return err
	}
	network, err := j.load(ctx)
	if err != nil {
		return err
	}
	j.files.add(network.sums...)
	key := fmt.Sprintf("%s %q", j.keyOf(fillsPeople), remove)
	people, err := network.populations.get(ctx, key, func() (*population, error) { return j.populate(network.Network, remove) })
	if err != nil {
		return err
	}
	whole, kept := *people.whole, *people.kept
	scene := &Scene{Problem: &kept, Name: j.networkName(), Source: network.Network, Removed: people.removed, whole: &whole}
	j.note(network.Notes.Coded...)
	j.note(slices.DeleteFunc(slices.Clone(people.notes), j.asksInstead)...)
	if err := j.placeSides(scene, people, opponent, ours); err != nil {
		return err
	}
	j.response.Scene = scene
	if !j.session.OneOff {
		j.workspace = &network.workspace
	}
	if err := cmp.Or(j.findChoices(ctx), j.findGroups(&kept)); err != nil {
		return err
	}
	j.apply(&kept)
	j.noteOddities(&kept)
	if err := j.checkColumns(&kept); err != nil || j.limit == nil {
		return err
	}
	return kept.CheckCosts(*j.limit)
}

// asksInstead reports whether a note gives way to a question, as blank costs do under a budget or a goal.
func (q *question) asksInstead(note *message.Message) bool {
	return note.Code == "blank-costs" && (q.has("budget") || q.has("goal"))
}

// apply makes the request's statements of a problem.
func (q *question) apply(p *netsway.Problem) {
	for _, change := range q.statements {
		change(p)
	}
}

func (j *job) populate(network graphio.Network, remove []string) (*population, error) {
	whole, notes, err := netsway.ProblemFromTables(network.Graph, j.defaults, network.Tables...)
	if err != nil {
		return nil, err
	}
	people := &population{whole: whole, remaining: whole, notes: notes}
	removed, notes, err := lookUp(whole, message.Option("remove"), remove)
	if err != nil {
		return nil, err
	}
	removed, people.notes = list.Once(removed), append(people.notes, notes...)
	if len(removed) > 0 && len(removed) == whole.Graph.Nodes() {
		return nil, message.New("nobody-left", "{remove} leaves no node in the network").Try("remove fewer nodes")
	}
	if len(removed) > 0 {
		people.remaining, people.removed = whole.Without(removed), IDs(whole.Graph, removed)
	}
	people.kept = people.remaining
	if j.largestComponent {
		people.kept = people.remaining.LargestComponent()
		if j.session.OneOff && people.kept.Graph.Nodes() >= tuning.SplitOffNodes {
			store.Of(people.remaining.Graph).SplitOff(store.Of(people.kept.Graph))
		}
	}
	return people, nil
}

// placeSides adds the named and the drawn nodes to those that the node table marks.
func (j *job) placeSides(scene *Scene, people *population, opponent, ours []string) error {
	p, whole := scene.Problem, scene.whole
	theirs, theirsUnknown := j.lookUp(whole, message.Option("opponent"), opponent)
	own, ownUnknown := j.lookUp(whole, message.Option("ours"), ours)
	if err := cmp.Or(theirsUnknown, ownUnknown); err != nil {
		return err
	}
	whole.Opponent, whole.Ours = list.Once(slices.Concat(whole.Opponent, theirs)), list.Once(slices.Concat(whole.Ours, own))
	j.noteLoss("remove", whole, whole, people.remaining)
	j.noteLoss("largest-component", whole, people.remaining, p)
	p.Opponent, p.Ours = surviving(whole.Opponent, whole, p), surviving(whole.Ours, whole, p)
	if n := max(j.opponentTop, j.opponentRandom); n > p.Graph.Nodes() {
		return message.New("opponent-too-large", "the opponent cannot have %s of %s", wording.Int(n), wording.Count(p.Graph.Nodes(), "node", "nodes")).
			Try("give {opponent-top} or {opponent-random} a number from 1 to %d", p.Graph.Nodes())
	}
	if j.opponentTop > 0 {
		reading := *p // whom a node's listeners are depends on what an arc means
		j.apply(&reading)
		p.Opponent = append(p.Opponent, reading.MostListenedTo(j.opponentTop)...)
	}
	if j.opponentRandom > 0 {
		drawn := p.RandomNodes(j.opponentRandom, *cmp.Or(j.opponentSeed, &j.options.Seed))
		p.Opponent = append(p.Opponent, slices.Sorted(slices.Values(drawn))...)
	}
	p.Opponent = list.Once(p.Opponent)
	return nil
}

// noteLoss says what an option took out, in going from one part of the whole to a smaller one.
func (j *job) noteLoss(option message.Option, whole, from, to *netsway.Problem) {
	if from.Graph == to.Graph {
		return
	}
	lost := func(whose string, nodes []int) string {
		had, has := len(surviving(nodes, whole, from)), len(surviving(nodes, whole, to))
		if had == has {
			return ""
		}
		return fmt.Sprintf(", and %s of %s %s", wording.Int(had-has), whose, wording.Count(had, "link", "links"))
	}
	j.note(message.New("nodes-taken-out", "%s took out %s of %s%s", option, wording.Int(from.Graph.Nodes()-to.Graph.Nodes()),
		wording.Count(from.Graph.Nodes(), "node", "nodes"), lost("the opponent's", whole.Opponent)+lost("our", whole.Ours)))
}

// noteOddities speaks up where a request is allowed, but is unlikely to be what was meant.
func (j *job) noteOddities(p *netsway.Problem) {
	if p.Arcs == netsway.Influences && !p.Graph.Directed() {
		j.note(message.New("arcs-unused", "{arcs} changes nothing, as the network was read as undirected").Try("pass {directed} if its ties run one way"))
	}
	if p.Side == netsway.OpponentSide && len(p.Ours) == 0 && len(p.Opponent) > 0 && p.Stubbornness == nil && p.Susceptibility == nil && p.Horizon+p.Reply == 0 {
		j.note(message.New("already-won", "our side has no links, so the opponent has already won over everyone it reaches").Try("name our nodes with {ours}"))
	}
	onlyQuestion := len(j.variations) == 0 && !j.hedge && len(j.response.Scene.Removed) == 0
	if onlyQuestion && j.has("link_weight") && !hasLinks(p, netsway.OurSide) {
		j.note(message.New("weight-unused", "{link-weight} changes nothing, as our side has no links in this question"))
	}
	if onlyQuestion && j.has("opponent_weight") && !hasLinks(p, netsway.OpponentSide) {
		j.note(message.New("weight-unused", "{opponent-weight} changes nothing, as the opponent has no links in this question"))
	}
	if j.has("budget") && j.Command != Info && p.Cost == nil && len(p.Attributes) > 0 {
		j.note(message.New("unit-costs", "the node table has no column cost, so each target costs 1").Try("name one with {column=cost=HEADING}"))
	}
}

// hasLinks reports whether a side has any links, or may get some from the plan or the reply.
func hasLinks(p *netsway.Problem, side netsway.Side) bool {
	has := len(p.Ours) > 0
	if side == netsway.OpponentSide {
		has = len(p.Opponent) > 0 || p.OpponentChance != nil
	}
	if side == p.Side {
		kind := lever.Named(p.Lever)
		return has || kind == nil || kind.Links
	}
	return has || p.Reply > 0
}

// findGroups refuses a column to group by that the table lacks, and spells the others as it does.
func (j *job) findGroups(p *netsway.Problem) error {
	for i, column := range j.by {
		attribute, err := p.Attribute(column)
		if err != nil {
			return err
		}
		j.by[i] = attribute.Name
	}
	j.by = list.Once(j.by)
	if name, _ := j.Options["objective"].(string); objective.Named(name).Grouped {
		j.state(func(p *netsway.Problem) { p.GroupBy = cmp.Or(j.firstGrouping(), p.Per) })
		if len(j.by) > 1 {
			j.note(message.New("first-grouping", "{objective=%s} is over the groups of %s, the first {by}", name, j.by[0]))
		}
	}
	return nil
}

func (q *question) firstGrouping() string {
	if len(q.by) == 0 {
		return ""
	}
	return q.by[0]
}

// checkColumns finds, before any long work, a missing column that a quota or an output will need.
func (j *job) checkColumns(p *netsway.Problem) error {
	ofQuotas := list.Map(slices.Concat(p.AtLeast, p.AtMost), func(quota netsway.Quota) string { return quota.Attribute })
	for _, column := range slices.Concat(j.caller.Columns, ofQuotas, []string{p.Per}) {
		if _, err := p.Attribute(column); column != "" && err != nil {
			return err
		}
	}
	return nil
}

// intact returns the problem as it would be with nobody removed. The opponent's nodes are
// still those that were named or drawn.
func (j *job) intact() *netsway.Problem {
	scene := j.response.Scene
	p := *scene.whole
	p.Opponent = list.Once(slices.Concat(p.Opponent, surviving(scene.Problem.Opponent, scene.Problem, &p)))
	intact := &p
	if j.largestComponent {
		intact = p.LargestComponent()
	}
	j.apply(intact)
	return intact
}

// find returns the problem's nodes that have the given ids or labels. Its messages start with what.
func (j *job) find(what any, names []string) ([]int, error) {
	scene := j.response.Scene
	nodes, err := j.lookUp(scene.whole, what, names)
	for i, v := range nodes {
		var kept bool
		if nodes[i], kept = scene.number(v); !kept {
			return nil, message.New("node-taken-out", "%s: node %q was taken out by {remove} or {largest-component}", what, names[i]).
				Try("leave it out, or keep it in the network")
		}
	}
	return nodes, err
}

// lookUp is the function [lookUp], whose notes go to the response.
func (j *job) lookUp(p *netsway.Problem, what any, names []string) ([]int, error) {
	nodes, notes, err := lookUp(p, what, names)
	j.note(notes...)
	return nodes, err
}

// lookUp finds nodes by id or label, and notes a name that could be either.
func lookUp(p *netsway.Problem, what any, names []string) (nodes []int, notes []*message.Message, err error) {
	if nodes, err = p.Graph.Find(names...); err != nil {
		return nil, nil, message.New("unknown-node", "%s: %w", what, err)
	}
	if ambiguity := store.Of(p.Graph).Ambiguity(names); ambiguity != "" {
		notes = append(notes, message.New("ambiguous-name", "%s: %s", what, ambiguity))
	}
	return nodes, notes, nil
}

// surviving returns the numbers in one problem of those nodes of another that it has too.
func surviving(nodes []int, from, to *netsway.Problem) []int {
	return store.Of(to.Graph).Surviving(nodes, store.Of(from.Graph))
}
