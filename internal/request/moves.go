package request

import (
	"context"
	"slices"
	"strings"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/problem"
	"github.com/netsway/netsway/internal/store"
)

func paired(ends []int) []netsway.Pair {
	pairs := make([]netsway.Pair, len(ends)/2)
	for i := range pairs {
		pairs[i] = netsway.Pair{Node: ends[2*i], To: ends[2*i+1]}
	}
	return pairs
}

// survivingPairs is [surviving] for pairs.
func survivingPairs(pairs []netsway.Pair, from, to *netsway.Problem) []netsway.Pair {
	return problem.SurvivingPairs(pairs, store.Of(from.Graph), store.Of(to.Graph))
}

// poseWithPlan is [job.pose], and looks up the options targets and pair. It reads them before any long work.
func (j *job) poseWithPlan(ctx context.Context) ([]netsway.Pair, error) {
	what, names := message.Option("targets"), j.targets
	if len(j.pairs) > 0 {
		what, names = "pair", j.pairs
	}
	names, err := j.expand(ctx, what, names)
	if err == nil {
		err = j.pose(ctx)
	}
	if err != nil {
		return nil, err
	}
	return j.findMoves(what, names)
}

// findMoves looks up a list, as [netsway.GivenPairs] takes it.
func (j *job) findMoves(what any, names []Name) ([]netsway.Pair, error) {
	p := j.response.Scene.Problem
	if !p.LeverInUse().OnPairs() {
		if slices.ContainsFunc(names, Name.isPair) || what == message.Option("pair") {
			return nil, message.New("pairs-for-people", "%s gives pairs, but {lever=%s} acts on people", what, p.LeverInUse()).
				Try("pass {lever=tie} or {lever=cut}")
		}
		j.noteOtherLever(what, names)
		nodes, err := j.find(what, idsIn(names))
		return list.Map(nodes, func(v int) netsway.Pair { return netsway.Pair{Node: v, To: v} }), err
	}
	if slices.ContainsFunc(names, func(n Name) bool { return n.saved != nil && !n.isPair() }) {
		return nil, message.New("people-for-pairs", "%s: the saved plan lists people, but {lever=%s} acts on pairs", what, p.LeverInUse()).
			Try("save a plan of pairs with {json}")
	}
	j.noteOtherLever(what, names)
	return j.findPairs(what, names)
}

// findPairs looks up a list of pairs, in which single names are taken two at a time.
func (j *job) findPairs(what any, names []Name) ([]netsway.Pair, error) {
	var ids []string
	for _, id := range idsIn(names) {
		halves := []string{id}
		if _, known := store.Of(j.response.Scene.Problem.Graph).Lookup(id); !known { // perhaps a file's line "Ann,Bo"
			if split, _ := splitNames(strings.ReplaceAll(id, "\t", ",")); len(split) == 2 {
				halves = split
			}
		}
		ids = append(ids, halves...)
	}
	if len(ids)%2 != 0 {
		return nil, message.New("people-for-pairs", "%s has an odd number of names", what).Try("give two names for each pair, as in Ann,Bo")
	}
	ends, err := j.find(what, ids)
	return paired(ends), err
}

// noteOtherLever speaks up when a saved plan is judged as something that it was not made to be.
func (j *job) noteOtherLever(what any, names []Name) {
	now := j.response.Scene.Problem.LeverInUse()
	if i := slices.IndexFunc(names, func(n Name) bool { return n.saved.lever() != "" && n.saved.lever() != now }); i >= 0 {
		made := names[i].saved.lever()
		j.note(message.New("other-lever", "%s: the saved plan was made for the lever %s, but is judged for %s", what, made, now).
			Try("pass {lever=%s} to judge it as it was meant", made))
	}
}

// findChoices looks up who and what may be chosen, and keeps that as a statement, which then
// holds for the whole network too.
func (j *job) findChoices(ctx context.Context) error {
	whole := j.response.Scene.whole
	if len(j.exclude) > 0 {
		names, err := j.ids(ctx, message.Option("exclude"), j.exclude)
		if err != nil {
			return err
		}
		excluded, err := j.lookUp(whole, message.Option("exclude"), names)
		if err != nil {
			return err
		}
		j.state(func(p *netsway.Problem) {
			eligible := slices.Repeat([]bool{true}, p.Graph.Nodes())
			copy(eligible, p.Eligible)
			for _, v := range surviving(excluded, whole, p) {
				eligible[v] = false
			}
			p.Eligible = eligible
		})
	}
	if len(j.agreed) > 0 {
		agreed, err := j.nodes(ctx, "agreed", j.agreed)
		if err != nil {
			return err
		}
		kept := j.response.Scene.Problem
		j.state(func(p *netsway.Problem) { p.Agreed = surviving(agreed, kept, p) })
	}
	for _, pairs := range []struct {
		what  message.Option
		names []Name
		field func(*netsway.Problem) *[]netsway.Pair
	}{
		{"exclude-pair", j.excludePairs, func(p *netsway.Problem) *[]netsway.Pair { return &p.ExcludedPairs }},
		{"agreed-pair", j.agreedPairs, func(p *netsway.Problem) *[]netsway.Pair { return &p.AgreedPairs }},
	} {
		if len(pairs.names) == 0 {
			continue
		}
		names, err := j.expand(ctx, pairs.what, pairs.names)
		if err != nil {
			return err
		}
		found, err := j.findPairs(pairs.what, names)
		if err != nil {
			return err
		}
		kept := j.response.Scene.Problem
		j.state(func(p *netsway.Problem) { *pairs.field(p) = survivingPairs(found, kept, p) })
	}
	switch j.candidates {
	case "":
	case friendsOfFriends:
		j.state(func(p *netsway.Problem) { p.FriendsOfFriends = true })
	default:
		ends, err := j.readCandidates(ctx, whole)
		if err != nil {
			return err
		}
		j.state(func(p *netsway.Problem) { p.Candidates = survivingPairs(paired(ends), whole, p) })
	}
	return nil
}

// readCandidates reads a file of pairs as a directed network, and returns both ends of each.
func (j *job) readCandidates(ctx context.Context, whole *netsway.Problem) ([]int, error) {
	options := graphio.Options{Direction: graphio.Directed, Unweighted: true}
	g, _, err := graphio.ReadFile(j.files.serving(ctx), j.candidates, options)
	if err != nil {
		return nil, message.New("bad-list", "{candidates}: %w", err).Try("give a file with a pair on each line, or " + friendsOfFriends)
	}
	var ids []string
	for u := range g.Nodes() {
		for v := range g.Neighbors(u) {
			if g.ID(u) != "id" || g.ID(v) != "to" { // as a plan's own table is headed
				ids = append(ids, g.ID(u), g.ID(v))
			}
		}
	}
	return j.lookUp(whole, message.Option("candidates"), ids)
}
