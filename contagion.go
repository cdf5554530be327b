package netsway

import (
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
		a.words, a.contagion = "people adopt once "+percent+" of their ties go to adopters", &contagion.Rule{Level: x}
	case "cascade":
		a.words, a.contagion = "each adopter wins each listener with a chance of "+percent, &contagion.Rule{Cascade: true, Level: x}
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
