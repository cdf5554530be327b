package netsway

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/contagion"
)

func varyDynamics(value string) *assumption {
	name, number, _ := strings.Cut(value, ":")
	x, err := strconv.ParseFloat(number, 64)
	if err != nil || !(x >= 0 && x <= 1) {
		return nil
	}
	a := &assumption{restate: (*Problem).checkContagion}
	switch percent := wording.Amount(wording.Rounded(100*x, 4)) + "%"; name {
	case "threshold":
		a.words, a.contagion = "people adopt once "+percent+" of those they listen to have", contagion.Threshold(x)
	case "cascade":
		a.words, a.contagion = "each adopter wins each listener with a chance of "+percent, contagion.Cascade(x)
	default:
		return nil
	}
	return a
}

func (p *Problem) checkContagion() error {
	switch kind := p.Lever.kind(); {
	case kind.Pairs || kind.Removes:
		return message.New("vary-clash", "{vary=dynamics} takes the targets as seeds, so it does not go with {lever=%s}", kind.Name).Try("leave that scenario out")
	case p.Reply > 0:
		return message.New("vary-clash", "{vary=dynamics} does not go with {reply}, as no reply is searched for in a contagion").
			Try("leave one of them out, or name the reply's people with {opponent}")
	}
	return nil
}

// spread returns how much more of all value adopts with some targets as seeds than with none, and the
// standard error if that comes from a sample.
func (p *Problem) spread(ctx context.Context, rule contagion.Rule, targets []int, seed uint64) (gain float64, standardError *float64, err error) {
	n := p.Graph.Nodes()
	ours, theirs := make([]float64, n), make([]float64, n)
	copy(theirs, p.OpponentChance)
	for _, v := range p.Ours {
		ours[v] = 1
	}
	for _, v := range p.Opponent {
		theirs[v] = 1
	}
	if p.Side == OpponentSide {
		ours, theirs = theirs, ours
	}
	seeds := make([]contagion.Seed, len(targets))
	for i, v := range targets {
		if seeds[i] = (contagion.Seed{Node: v, Chance: 1}); p.Accepts != nil && !slices.Contains(p.Agreed, v) {
			seeds[i].Chance = p.Accepts[v]
		}
	}
	m := contagion.Model{Rule: rule, Listens: p.listens(), Listeners: p.listeners(), Value: p.Value, Ours: ours, Theirs: theirs, Steps: p.Horizon}
	return m.Gain(ctx, seeds, seed)
}
