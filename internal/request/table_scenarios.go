package request

import (
	"errors"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/message"
)

func scenarioOptions() section {
	return section{title: "Other assumptions", commands: in(Target, Evaluate), options: []*Option{
		{Name: "vary", Arg: "KEY=V1,V2", Basic: true,
			Help: "judge the plan under other assumptions: usual, or values of horizon, stubbornness, link-weight, normalize, undirected, " +
				"lever, accepts, reply or dynamics; may be repeated",
			Value: texts(func(q *question, text string) error {
				variations, err := netsway.ParseVariations(text)
				if q.variations = append(q.variations, variations...); err != nil {
					return errors.New(message.Of(err).Hint())
				}
				return nil
			}, netsway.Usual().String())},
		{Name: "hedge", Basic: true, Commands: in(Target),
			Help:  "choose the plan that holds up best under those assumptions; alone, it implies {vary=usual}",
			Value: on(func(q *question) { q.hedge = true })},
	}}
}
