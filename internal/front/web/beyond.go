package web

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/request"
)

// lacksRoom reports whether a question failed because its limit, quotas or candidates leave someone no place.
func lacksRoom(err error) bool {
	m := message.Of(err)
	return m != nil && slices.Contains([]string{"quota-unmet", "quota-short-of-people", "agreed-pair-not-free"}, m.Code)
}

// plan answers a posed question. Nobody who has agreed is turned away: if the question has no
// room for them all, it plans round the earliest, and the rest then take the places of those who
// have not been asked. Only where that is not enough does the plan pass the limit.
func (b *bench) plan(ctx context.Context, w *posed, caller request.Caller) (*request.Response, error) {
	response, err := b.session.Answer(ctx, w.request, caller)
	if !lacksRoom(err) || len(w.agreed) == 0 {
		return response, err
	}
	for fitting := len(w.agreed) - 1; fitting >= 0 && lacksRoom(err); fitting-- {
		response, err = b.session.Answer(ctx, w.stated(w.agreed[:fitting], w.fixed), request.Caller{Progress: caller.Progress, PlanOnly: true})
	}
	if response == nil || err != nil && !response.Interrupted {
		return nil, err
	}
	r, stopped := w.stated(nil, w.makeRoom(response.Findings.Plan)), response.Interrupted
	caller.Notes = append(slices.Clone(caller.Notes), message.New("beyond-limit", "the question has no room for all who agreed, but this plan keeps them all").
		Try("raise the limit, or loosen the quotas or the pairs to choose from, for the best plan round them"))
	if stopped {
		ctx, caller.PlanOnly, caller.Explain, caller.Baseline = context.WithoutCancel(ctx), true, false, false
	}
	if response, err = b.session.Answer(ctx, r, caller); response != nil && stopped {
		response.Interrupted = true
	}
	return response, err
}

// makeRoom returns all who agreed, and then those of a plan's targets who still fit the limit.
func (w *posed) makeRoom(plan *netsway.Plan) []request.Name {
	p, limit, byCost := plan.Problem, amountOf(w.question.Options["k"]), w.question.Options["budget"] != nil
	if byCost {
		limit = amountOf(w.question.Options["budget"])
	}
	per, _ := p.Attribute(p.Per) // without one, all are in one group
	spent := map[string]float64{}
	spend := func(who request.Name) (groups []string, amount float64) { // a pair counts in both its groups, at their average cost
		u, v := w.planned.node(who.ID), w.planned.node(cmp.Or(who.To, who.ID))
		if groups, amount = []string{""}, 1; per.Values != nil {
			groups = slices.Compact([]string{per.Values[u], per.Values[v]})
		}
		if byCost && p.Cost != nil {
			amount = (p.Cost[u] + p.Cost[v]) / 2
		}
		return groups, amount
	}
	var targets []request.Name
	for i, who := range slices.Concat(w.agreed, request.TargetNames(plan)) {
		who = w.all.standard(who)
		groups, amount := spend(who)
		fits := !slices.ContainsFunc(groups, func(group string) bool { return spent[group]+amount > limit })
		if slices.Contains(targets, who) || i >= len(w.agreed) && w.fixed == nil && !fits {
			continue
		}
		targets = append(targets, who)
		for _, group := range groups {
			spent[group] += amount
		}
	}
	return targets
}

// amountOf is a limit that the request has checked, or +Inf for none.
func amountOf(value any) float64 {
	amount, err := strconv.ParseFloat(fmt.Sprint(value), 64)
	if err != nil {
		return math.Inf(1)
	}
	return amount
}
