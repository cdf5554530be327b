package request

import (
	"errors"
	"strconv"
	"strings"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/wording"
)

// friendsOfFriends stands in place of a file of candidates.
const friendsOfFriends = "friends-of-friends"

func questionOptions() section {
	type problem = *netsway.Problem
	planning, acting := in(Target, Evaluate, Compare), in(Target, Evaluate, Compare, Simulate)
	return section{title: "The question", commands: planning, spec: SpecModel, options: []*Option{
		{Name: "lever", Arg: "L", Basic: true, Default: string(netsway.Levers()[0]), Commands: acting,
			Help:  "what one move does: " + wording.List(netsway.Levers(), "or"),
			Value: word(netsway.Levers(), stating(func(p problem, lever netsway.Lever) { p.Lever = lever }))},
		{Name: "objective", Arg: "O", Basic: true, Default: string(netsway.Objectives()[0]),
			Help:  "what to aim for: " + wording.List(netsway.Objectives(), "or"),
			Value: word(netsway.Objectives(), stating(func(p problem, o netsway.Objective) { p.Objective = o }))},
		{Name: "horizon", Arg: "T", Basic: true, Default: "once opinions have settled", Commands: acting,
			Help:   "take every figure at step T",
			helpIn: map[Command]string{Simulate: "stop at step T"},
			Value:  whole(1, stating(func(p problem, t int) { p.Horizon = t }))},
		{Name: "reply", Arg: "M", Basic: true,
			Help:   "the other side sees the plan, and adds the M links that are worst for it",
			helpIn: map[Command]string{Evaluate: "the other side adds the M links that are worst for the plan; with no plan, show the exposure"},
			Value:  whole(0, stating(func(p problem, m int) { p.Reply = m }))},
		{Name: "message", Arg: "X", Default: "the planning side's own", Commands: acting,
			Help:  "the opinion that a link, a recruit or persuasion carries; a moderator's is 0",
			Value: number(-1, 1, "an opinion from -1 to 1", stating(func(p problem, x float64) { p.Message = &x }))},
		{Name: "strength", Arg: "W", Default: "1", Commands: acting,
			Help:  "the stubbornness that harden adds, or the weight of a new tie",
			Value: number(1e-100, 1e100, "a positive number from 1e-100 to 1e100", stating(func(p problem, w float64) { p.Strength = w }))},
		{Name: "links-each", Arg: "N", Default: "1", Commands: acting,
			Help:  "allow up to N links to the same person",
			Value: whole(1, stating(func(p problem, n int) { p.LinksEach = n }))},
		{Name: "candidates", Arg: "FILE",
			Help:  "the only pairs to tie or cut: a file with one on each line, or " + friendsOfFriends,
			Value: file(func(q *question, path string) { q.candidates = path }, friendsOfFriends)},
		{Name: "threshold", Arg: "X", Default: "0",
			Help:  "the opinion that {objective=share} counts people past",
			Value: number(-1, 1, "an opinion from -1 to 1", stating(func(p problem, x float64) { p.Threshold = x }))},
	}}
}

func quotaOptions() section {
	type problem = *netsway.Problem
	return section{title: "Quotas and refusals", commands: in(Target, Evaluate, Compare), spec: SpecModel, options: []*Option{
		{Name: "per", Arg: "COLUMN", Basic: true,
			Help:  "the limit, and each quota, holds in every group of this column",
			Value: text(stating(func(p problem, column string) { p.Per = column }))},
		{Name: "at-least", Arg: "COLUMN=VALUE:N", Basic: true,
			Help:  "a quota, as in sex=F:2; may be repeated",
			Value: quotas(stating(func(p problem, quota netsway.Quota) { p.AtLeast = append(p.AtLeast, quota) }))},
		{Name: "at-most", Arg: "COLUMN=VALUE:N",
			Help:  "a cap on a group's targets, as in district=north:1; may be repeated",
			Value: quotas(stating(func(p problem, quota netsway.Quota) { p.AtMost = append(p.AtMost, quota) }))},
		{Name: "accepts", Arg: "P", Basic: true, Default: "1", stage: fillsPeople,
			Help:  "the chance that a target agrees, unless {column=accepts=HEADING} gives it",
			Value: number(0, 1, "a chance from 0 to 1", func(q *question, chance float64) { q.defaults.Accepts = &chance })},
		{Name: "exclude", Arg: "IDS",
			Help:  "these are not eligible",
			Value: nodes(func(q *question, names []Name) { q.exclude = names })},
		{Name: "agreed", Arg: "IDS",
			Help:  "these have said yes: they are in the plan, and count towards its limit",
			Value: nodes(func(q *question, names []Name) { q.agreed = names })},
		{Name: "exclude-pair", Arg: "A,B",
			Help:  "this pair is not eligible; may be repeated",
			Value: pairs(func(q *question, names []Name) { q.excludePairs = names })},
		{Name: "agreed-pair", Arg: "A,B",
			Help:  "this pair has said yes, as for {agreed}; may be repeated",
			Value: pairs(func(q *question, names []Name) { q.agreedPairs = names })},
	}}
}

func quotas(add func(*question, netsway.Quota)) Value {
	return texts(func(q *question, text string) error {
		colon := strings.LastIndexByte(text, ':')
		column, value, ok := strings.Cut(text[:max(0, colon)], "=")
		count, err := strconv.Atoi(strings.TrimSpace(text[colon+1:]))
		if column = strings.TrimSpace(column); !ok || column == "" || err != nil || count < 0 {
			return errors.New("give COLUMN=VALUE:N, as in sex=F:2")
		}
		add(q, netsway.Quota{Attribute: column, Value: strings.TrimSpace(value), Count: count})
		return nil
	})
}
