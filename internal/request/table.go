package request

import (
	"math"
	"strings"
	"time"

	"github.com/netsway/netsway"
)

// ResultsSection is the heading under which a front end may list its own ways to show a result.
const ResultsSection = "Results"

// SidesSection is the heading of the options that say who is linked to each side.
const SidesSection = "The two sides"

// table is every option of a request. To add one, add its entry. If it only sets a field of
// the library's options, or of the problem by [question.state], that is all.
func table() []section {
	return []section{planOptions(), questionOptions(), quotaOptions(), runOptions(), sideOptions(), peopleOptions(), scenarioOptions(), resultOptions(), solverOptions(), readingOptions(), surveyOptions()}
}

func in(commands ...Command) []Command { return commands }

func planOptions() section {
	limited, searching := in(Target, Evaluate, Compare, Info), in(Target, Compare)
	return section{title: "The plan", commands: in(Target, Evaluate, Compare), options: []*Option{
		{Name: "targets", Arg: "IDS", Basic: true, OneOf: "plan", Commands: in(Evaluate, Simulate),
			Help:  "the plan's nodes: a,b,c, or @file with one on each line, or @plan.json",
			Value: nodes(func(q *question, names []Name) { q.targets = names })},
		{Name: "pair", Arg: "A,B", Basic: true, OneOf: "plan", Commands: in(Evaluate, Simulate),
			Help:  "a pair to tie or cut, in which A listens to B, or @plan.json; may be repeated",
			Value: pairs(func(q *question, names []Name) { q.pairs = names })},
		{Name: "k", Arg: "K", Basic: true, OneOf: "limit", Commands: limited,
			Help:   "choose K targets",
			helpIn: map[Command]string{Evaluate: "judge it against plans of K targets (default: as many as it has)"},
			Value:  whole(0, func(q *question, k int) { q.limit = new(netsway.Links(k)) })},
		{Name: "budget", Arg: "B", Basic: true, OneOf: "limit", Commands: limited,
			Help:   "instead of {k}, spend at most B, at the node table's costs",
			helpIn: map[Command]string{Evaluate: "judge it against plans that cost at most B"},
			Value:  number(0, math.MaxFloat64, "a number that is 0 or more", func(q *question, b float64) { q.limit = new(netsway.Budget(b)) })},
		{Name: "goal", Arg: "F", Basic: true, OneOf: "limit", Commands: limited,
			Help:   "instead of {k}, take the objective to F as cheaply as possible",
			helpIn: map[Command]string{Evaluate: "say whether it takes the objective to F"},
			Value:  number(-1, math.MaxFloat64, "a mean opinion from -1 to 1, or a level of the {objective}", func(q *question, f float64) { q.limit = new(netsway.Goal(f)) })},
		{Name: "plan", Arg: "NAME=IDS", Basic: true, Commands: in(Compare),
			Help:  "add your own plan; IDS is a,b,c or @file or @plan.json",
			Value: plans(func(q *question, plans []Plan) { q.plans = plans })},
		{Name: "method", Arg: "M", Basic: true, Default: "best", Commands: in(Target),
			Brief: "best; exact, to search on for a proof; greedy; a simple rule such as degree or random; or rank:COLUMN for a ranking of your own",
			Help:  strings.Join(netsway.MethodNames(), ", ") + ", or rank:COLUMN for a ranking of your own",
			Value: text(func(q *question, name string) { q.methodNames = []string{name} }, netsway.MethodNames()...)},
		{Name: "method", Arg: "METHODS", Basic: true, Commands: in(Compare),
			Brief: "run only these, as in best,greedy,degree",
			Help:  "run only these, as in exact,greedy,tree-like+block-hubs",
			Value: commaTexts(func(q *question, name string) error {
				q.methodNames = append(q.methodNames, name)
				return nil
			}, netsway.MethodNames()...)},
		{Name: "block", Arg: "all|hubs", Paper: true, Commands: searching,
			Help:  "first link to the opponent's nodes, or only its hubs, then go on with greedy, tree-like or degree",
			Value: word([]string{"all", "hubs"}, func(q *question, block string) { q.block = block })},
		{Name: "ties", Arg: "lowest|random", Paper: true, Default: "lowest", Commands: searching,
			Help:  "how degree settles a draw; random makes degree the default method",
			Value: word([]string{"lowest", "random"}, func(q *question, draws string) { q.draws = draws })},
		{Name: "certify", Spec: SpecTop,
			Help:  "bound what any plan could reach, as best and exact always do",
			Value: on(func(q *question) { q.options.Certify = true })},
		{Name: "time-limit", Arg: "D", Basic: true, Spec: SpecTop,
			Help:  "stop searching D after the start, such as 30s, and give the best plan so far",
			Value: duration(func(q *question, d time.Duration) { q.timeLimit = d })},
	}}
}

func runOptions() section {
	return section{title: "The run", commands: in(Simulate), options: []*Option{
		{Name: "start", Arg: "FROM", Basic: true, Default: "innate",
			Help:  "opinions at step 0: innate, random, a number, a column of the node table, or @table with columns id and opinion",
			Value: textOrFile(func(q *question, start string) { q.start = start }, "innate", "random")},
		{Name: "tolerance", Arg: "T", Basic: true, Default: "1e-6",
			Help: "settled means that everyone is within T of their limit",
			Value: number(math.SmallestNonzeroFloat64, 2, "a small positive number, such as 1e-6",
				func(q *question, t float64) { q.dynamics.Tolerance = t })},
		{Name: "max-steps", Arg: "N", Basic: true, Default: "1,000 to a million, by size",
			Help:  "give up after N steps",
			Value: whole(1, func(q *question, n int) { q.dynamics.MaxSteps = n })},
		{Name: "damped", Basic: true,
			Help:  "move half way at each step, so that nothing oscillates",
			Value: on(func(q *question) { q.dynamics.Damped = true })},
	}}
}

func sideOptions() section {
	const weight = "a positive number from 1e-100 to 1e100"
	sides := []meaning[netsway.Side]{{"+1", netsway.OurSide}, {"-1", netsway.OpponentSide}}
	return section{title: SidesSection, commands: Commands(), options: []*Option{
		{Name: "opponent", Arg: "IDS", Basic: true, OneOf: "opponent",
			Help:  "nodes linked to the opponent at -1: a,b,c or @file",
			Value: nodes(func(q *question, names []Name) { q.opponent = names })},
		{Name: "opponent-top", Arg: "N", Basic: true, OneOf: "opponent",
			Help:  "link the opponent to the N most listened-to nodes",
			Value: whole(1, func(q *question, n int) { q.opponentTop = n })},
		{Name: "opponent-random", Arg: "N", OneOf: "opponent",
			Help:  "link the opponent to N nodes at random",
			Value: whole(1, func(q *question, n int) { q.opponentRandom = n })},
		{Name: "ours", Arg: "IDS", Basic: true, Spec: SpecNetwork,
			Help:  "nodes already linked to our side at +1",
			Value: nodes(func(q *question, names []Name) { q.ours = names })},
		{Name: "side", Arg: "+1|-1", Default: "+1", Spec: SpecModel,
			Help:  "whose plan this is: ours, or the opponent's",
			Value: choice(sides, stating(func(p *netsway.Problem, side netsway.Side) { p.Side = side }))},
		{Name: "link-weight", Arg: "W", Default: "1", Spec: SpecModel,
			Help: "strength of each of our links",
			Value: number(1e-100, 1e100, weight+"; for an infinite weight pass {lever=recruit}",
				stating(func(p *netsway.Problem, w float64) { p.LinkWeight = w }))},
		{Name: "opponent-weight", Arg: "W", Default: "1", Spec: SpecModel,
			Help:  "strength of each of the opponent's links",
			Value: number(1e-100, 1e100, weight, stating(func(p *netsway.Problem, w float64) { p.OpponentWeight = w }))},
		{Name: "seed", Arg: "S", Default: "1",
			Help:  "seed of everything that is drawn at random",
			Value: seed(func(q *question, s uint64) { q.options.Seed = s })},
		{Name: "opponent-seed", Arg: "S", Default: "the same as the seed",
			Help:  "seed of {opponent-random} alone",
			Value: seed(func(q *question, s uint64) { q.opponentSeed = &s })},
	}}
}

func solverOptions() section {
	var engines []meaning[netsway.Engine]
	for _, engine := range []netsway.Engine{netsway.AutoEngine, netsway.IterativeEngine, netsway.DirectEngine} {
		engines = append(engines, meaning[netsway.Engine]{engine.String(), engine})
	}
	return section{title: "Solving", commands: in(Target, Evaluate, Compare, Simulate), spec: SpecTop, options: []*Option{
		{Name: "engine", Arg: "E", Default: "auto",
			Help:  "auto, iterative or direct",
			Value: choice(engines, func(q *question, e netsway.Engine) { q.options.Engine = e })},
		{Name: "memory", Arg: "SIZE", Default: "4GB, or what the network needs",
			Help:  "stay within about SIZE, such as 2GB; a lower cap costs solves",
			Value: size(func(q *question, bytes int64) { q.options.Memory = bytes })},
	}}
}
