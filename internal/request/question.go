package request

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/problem/objective"
)

// question is a request that has been checked, with each option in the place where it is used.
type question struct {
	Request // in standard form

	reading     graphio.Options
	nodeTable   string
	nodeReading graphio.NodeOptions

	defaults         netsway.Defaults
	remove           []Name
	largestComponent bool
	innateSeed       *uint64

	opponent, ours              []Name
	opponentTop, opponentRandom int
	opponentSeed                *uint64
	statements                  []func(*netsway.Problem)

	limit                     *netsway.Limit
	targets, pairs            []Name
	exclude, agreed           []Name
	excludePairs, agreedPairs []Name
	candidates                string
	plans                     []Plan
	methodNames               []string
	block, draws              string
	methods                   []netsway.Method // that those three ask for
	options                   netsway.Options
	timeLimit                 time.Duration

	dynamics netsway.Dynamics
	start    string
	follow   []Name

	by                []string
	neutral           float64
	trials            int
	variations        []netsway.Variation
	hedge             bool
	explain, baseline bool
}

// state keeps a change to the problem, to be made once the network is loaded.
func (q *question) state(change func(*netsway.Problem)) { q.statements = append(q.statements, change) }

// stating is [question.state] for an option's value.
func stating[T any](set func(*netsway.Problem, T)) func(*question, T) {
	return func(q *question, value T) { q.state(func(p *netsway.Problem) { set(p, value) }) }
}

func (q *question) has(key string) bool { return q.Options[key] != nil }

func (r Request) question(own []netsway.Method) (*question, error) {
	q := &question{Request: r, neutral: netsway.DefaultNeutral, start: "innate"}
	q.Version, q.Options, q.options.Seed = Version, make(map[string]any, len(r.Options)), 1
	err := r.checkHead()
	if err == nil {
		err = q.readOptions(r.Options)
	}
	if err == nil {
		err = cmp.Or(q.checkNeeds(), q.findMethods(own), q.checkStandardInput())
	}
	if err != nil {
		return nil, UsageError{err}
	}
	return q, nil
}

func (r Request) checkHead() error {
	switch {
	case r.Version != 0 && r.Version != Version:
		return unknownVersion(r.Version)
	case OptionsOf(r.Command) == nil:
		return message.New("unknown-command", "unknown command %q", r.Command).Try("give target, evaluate, compare, simulate or info")
	case r.Network == "":
		return message.New("no-network", "%s needs a network", r.Command).Try("name its file")
	}
	return nil
}

// readOptions goes in the table's order, so that the same request always fails alike.
func (q *question) readOptions(given map[string]any) error {
	groups, known := map[string]*Option{}, 0
	for _, o := range OptionsOf(q.Command) {
		value, listed := given[o.Key]
		if listed {
			known++
		}
		if value == nil {
			continue
		}
		standard, err := o.read(q, value)
		if err != nil {
			return o.refuse(value, err)
		}
		if standard == false {
			continue
		}
		if rival := groups[o.OneOf]; rival != nil && o.OneOf != "" {
			return Contradiction(rival.Name, o.Name)
		}
		q.Options[o.Key], groups[o.OneOf] = standard, o
	}
	if known == len(given) {
		return nil
	}
	for _, key := range slices.Sorted(maps.Keys(given)) {
		if given[key] != nil && Lookup(q.Command, key) == nil {
			return cmp.Or(WrongCommand(q.Command, key), error(message.New("unknown-option", "unknown option %q", key).Try("check its spelling, or upgrade netsway")))
		}
	}
	return nil
}

// Contradiction says that two options cannot both be set.
func Contradiction(one, other string) error {
	return message.New("contradiction", "%s and %s contradict each other", message.Option(one), message.Option(other)).Try("pass only one of them")
}

// WrongCommand returns an error if the option with a key is only for other commands.
func WrongCommand(command Command, key string) error {
	o := OfAnyCommand(key)
	if o == nil || OptionsOf(command) == nil || Lookup(command, key) != nil {
		return nil
	}
	return message.New("wrong-command", "%s does not take %s", command, message.Option(o.Name)).Try("leave it out, or use %s", wording.List(o.Commands, "or"))
}

// checkNeeds refuses a request that lacks what its command or one of its options needs.
func (q *question) checkNeeds() error {
	start, notNumber := strconv.ParseFloat(q.start, 64)
	goal, _ := q.Options["goal"].(float64)
	named, _ := q.Options["objective"].(string)
	aim := objective.Named(named)
	switch {
	case q.limit == nil && (q.Command == Target || q.Command == Compare && len(q.plans) == 0):
		return message.New("no-limit", "%s needs to know how many targets to choose", q.Command).Try("pass {k=5} for five, or a {budget} or {goal}")
	case goal > aim.High && !aim.Down:
		return message.New("bad-value", "{goal} cannot be %v", goal).Try("give a mean opinion from -1 to 1, or a share from 0 to 1")
	case q.Command == Evaluate && q.has("vary") && q.limit == nil && q.targets == nil && q.pairs == nil:
		return message.New("no-plan", "{vary} judges a plan, but none is given").Try("pass {targets}, or use target to make one")
	case q.opponentSeed != nil && q.opponentRandom == 0:
		return message.New("idle-option", "{opponent-seed} has nothing to draw").Try("pass {opponent-random} too")
	case q.innateSeed != nil && q.Options["innate"] != "random":
		return message.New("idle-option", "{innate-seed} has nothing to draw").Try("pass {innate=random} too")
	case notNumber == nil && !(math.Abs(start) <= 1):
		return message.New("bad-value", "{start} cannot be %q", q.start).Try("give an opinion from -1 to 1")
	}
	return aim.Check(aim.Grouped && (len(q.by) > 0 || q.has("per")), q.has("threshold"))
}

func (q *question) checkStandardInput() error {
	paths := q.paths()
	if first := slices.Index(paths, "-"); first >= 0 && slices.Contains(paths[first+1:], "-") {
		return message.New("standard-input", "only one input can come from standard input").Try("save the others in files")
	}
	return nil
}

// findMethods looks up the methods that the request names, among the caller's own first.
func (q *question) findMethods(own []netsway.Method) error {
	names := q.methodNames
	if names == nil && (q.Command == Target || q.block != "" || q.draws != "") {
		names = []string{""}
	}
	for _, name := range names {
		at := slices.IndexFunc(own, func(m netsway.Method) bool { return m.Name == name })
		switch {
		case at >= 0 && (q.block != "" || q.draws != ""):
			return message.New("own-method", "{block} and {ties} do not apply to your own method %q", name).Try("leave them out")
		case at >= 0:
			q.methods = append(q.methods, own[at])
		case q.hasPlan(name):
		default:
			method, err := methodNamed(name, q.block, q.draws)
			if err != nil {
				return err
			}
			q.methods = append(q.methods, method)
		}
	}
	return nil
}

func (q *question) hasPlan(name string) bool {
	return slices.ContainsFunc(q.plans, func(p Plan) bool { return p.Name == name })
}

// Reserved reports whether a user's plan or method may not have a name. Only the methods of
// the first release are reserved: a later one gives way to what users have named already.
func Reserved(name string) bool {
	first := []string{"best", "greedy", "exact", "degree", "blocking", "tree", "closed-form", "auto", "pagerank", "random"}
	_, unknown := netsway.MethodNamed(name)
	return unknown == nil && slices.ContainsFunc(first, func(start string) bool { return strings.HasPrefix(name, start) })
}
