package netsway

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/contagion"
)

// Variation changes one assumption of a question. Key and Value are as the command line has them:
//
//	horizon                     a number of steps, or "settled"
//	stubbornness, link-weight   a number for everyone, or as in "x5" a factor on what is stated
//	normalize, undirected       "true" or "false"
//	lever                       one on people, for another
//	accepts, reply              a chance for everyone; a number of links
//	dynamics                    "threshold:X" or "cascade:P", which make the targets the seeds of a contagion
type Variation struct {
	Key, Value string

	// Restate, unless nil, makes the change in place of what the key says. It gets a copy of the problem,
	// whose slices it may replace but not write to. The nodes must keep their numbers.
	Restate func(*Problem)
}

// Usual stands for the variations that are worth trying on any question: stubbornness a fifth and five times
// as great; horizons of 2, 5 and 20 steps and none; [Problem.Normalize] switched; links for recruits, or the
// reverse; and ties made mutual. Any that changes nothing, or cannot be asked, is left out.
func Usual() Variation { return Variation{Key: usualKey} }

const usualKey = "usual"

func (v Variation) isUsual() bool { return v.Key == usualKey && v.Restate == nil }

// ParseVariations reads "usual", or a key with some values, as in "horizon=2,5".
func ParseVariations(text string) ([]Variation, error) {
	key, values, _ := strings.Cut(text, "=")
	if key = strings.ReplaceAll(strings.TrimSpace(key), "_", "-"); key == usualKey && values == "" {
		return []Variation{Usual()}, nil
	}
	var variations []Variation
	for value := range strings.SplitSeq(values, ",") {
		v := Variation{Key: key, Value: strings.ToLower(strings.TrimSpace(value))}
		if _, err := v.parse(); err != nil {
			return nil, err
		}
		variations = append(variations, v)
	}
	return variations, nil
}

// String returns the variation as [ParseVariations] reads it.
func (v Variation) String() string {
	if v.Value == "" {
		return v.Key
	}
	return v.Key + "=" + v.Value
}

// assumption is a variation that has been understood.
type assumption struct {
	words     string // that follow "if"
	restate   func(*Problem) error
	contagion *contagion.Rule // nil unless the targets are seeds
}

// assumptions has the keys of a variation, each with what it takes and how that is read.
var assumptions = []struct {
	key, takes string
	parse      func(value string) *assumption
}{
	{"horizon", "a number of steps, or settled", varyHorizon},
	{"stubbornness", "a number that is 0 or more, or a factor such as x5", varyStubbornness},
	{"link-weight", "a positive number, or a factor such as x5", varyLinkWeight},
	{"normalize", "true or false", varyNormalize},
	{"undirected", "true or false", varyUndirected},
	{"lever", "a lever on people", varyLever},
	{"accepts", "a chance from 0 to 1", varyAccepts},
	{"reply", "a number of links", varyReply},
	{"dynamics", "threshold:X or cascade:P, with a number from 0 to 1", varyDynamics},
}

func (v Variation) parse() (*assumption, error) {
	var a *assumption
	var keys []string
	for _, known := range assumptions {
		if keys = append(keys, known.key); known.key != v.Key {
			continue
		}
		if a = known.parse(v.Value); a == nil && v.Restate == nil {
			return nil, message.New("bad-variation", "%s cannot be varied to %q", v.Key, v.Value).Try("give %s", known.takes)
		}
	}
	switch {
	case v.Restate != nil:
		return restating(cmp.Or(a, &assumption{words: v.String()}).words, v.Restate), nil
	case a == nil:
		return nil, message.New("bad-variation", "%q cannot be varied", v.Key).
			Try("give usual, or KEY=V1,V2 with one of the keys %s", wording.List(keys, "or"))
	}
	return a, nil
}

func restating(words string, change func(*Problem)) *assumption {
	return &assumption{words: words, restate: func(p *Problem) error { change(p); return nil }}
}

func varyHorizon(value string) *assumption {
	if value == "settled" {
		return restating("opinions have time to settle", func(p *Problem) { p.Horizon = 0 })
	}
	steps, err := strconv.Atoi(value)
	if err != nil || steps < 1 || steps > longestHorizon {
		return nil
	}
	return restating("the outcome is taken at step "+wording.Int(steps), func(p *Problem) { p.Horizon = steps })
}

// amountOrFactor reads "3", or as a factor "x3" or "x1/5". It is NaN if the text is neither.
func amountOrFactor(value string) (x float64, factor bool) {
	for _, sign := range []string{"x", "×"} {
		if rest, found := strings.CutPrefix(value, sign); found {
			value, factor = rest, true
		}
	}
	value, inverse := strings.CutPrefix(value, "1/")
	x, err := strconv.ParseFloat(value, 64)
	if inverse {
		x = 1 / x
	}
	if err != nil || factor && (x == 0 || !isAmount(x)) {
		return math.NaN(), factor
	}
	return x, factor
}

// times words a factor, as in "5 times" or "1/5".
func times(factor float64) string {
	if inverse := math.Round(1 / factor); factor < 1 && math.Abs(inverse*factor-1) < 1e-9 {
		return "1/" + wording.Amount(inverse)
	}
	return wording.Amount(factor) + " times"
}

func varyStubbornness(value string) *assumption {
	x, factor := amountOrFactor(value)
	switch {
	case !isAmount(x) && !math.IsInf(x, 1):
		return nil
	case !factor:
		return restating("stubbornness is "+value, func(p *Problem) { p.Stubbornness = slices.Repeat([]float64{x}, p.Graph.Nodes()) })
	}
	return restating("people are "+times(x)+" as stubborn", func(p *Problem) { p.scaleStubbornness(func() float64 { return x }) })
}

// scaleStubbornness multiplies each person's by the next factor, whether it is given as such or as a susceptibility.
func (p *Problem) scaleStubbornness(next func() float64) {
	p.Stubbornness, p.Susceptibility = slices.Clone(p.Stubbornness), slices.Clone(p.Susceptibility)
	for v, s := range p.Stubbornness {
		if factor := next(); s > 0 && !math.IsInf(s, 1) {
			p.Stubbornness[v] = min(max(s*factor, smallest), largest)
		}
	}
	for v, a := range p.Susceptibility {
		if factor := next(); a > 0 {
			p.Susceptibility[v] = max(a/(a+factor*(1-a)), smallest)
		}
	}
}

func varyLinkWeight(value string) *assumption {
	x, factor := amountOrFactor(value)
	switch {
	case x == 0 || !isAmount(x):
		return nil
	case !factor:
		return restating("our links weigh "+value, func(p *Problem) { p.LinkWeight = x })
	}
	return restating("our links are "+times(x)+" as strong", func(p *Problem) { p.LinkWeight = x * cmp.Or(p.LinkWeight, 1) })
}

func varyNormalize(value string) *assumption {
	switch value {
	case "true":
		return restating("everyone has the same attention to share out", func(p *Problem) { p.Normalize = true })
	case "false":
		return restating("every tie counts in full", func(p *Problem) {
			if p.Susceptibility != nil {
				stubbornness := make([]float64, len(p.Susceptibility))
				copy(stubbornness, p.Stubbornness)
				for v, a := range p.Susceptibility {
					stubbornness[v] += (1 - a) / a
				}
				p.Stubbornness = stubbornness
			}
			p.Normalize, p.Susceptibility = false, nil
		})
	}
	return nil
}

func varyUndirected(value string) *assumption {
	switch value {
	case "true":
		return restating("ties are mutual", func(p *Problem) { p.Graph = p.Graph.Undirected() })
	case "false":
		return &assumption{words: "ties run one way", restate: func(p *Problem) error {
			if p.Graph.Directed() {
				return nil
			}
			return message.New("vary-clash", "{vary=undirected=false} does not go with a network whose ties were read as mutual").
				Try("pass {directed}, and {vary=undirected=true}")
		}}
	}
	return nil
}

// varyLever leaves behind whatever belongs only to the stated lever.
func varyLever(value string) *assumption {
	kind := Lever(value).kind()
	if value == "" || kind == nil || kind.Pairs {
		return nil
	}
	return &assumption{words: "the plan is made of " + kind.Many, restate: func(p *Problem) error {
		if p.Lever.OnPairs() {
			return message.New("vary-clash", "{vary=lever=%s} does not go with {lever=%s}, whose targets are pairs", value, p.Lever).Try("plan for each lever by itself")
		}
		if p.Lever = Lever(value); !kind.Message {
			p.Message = nil
		}
		if !kind.Strength {
			p.Strength = 0
		}
		if !kind.Copies {
			p.LinksEach = 0
		}
		return nil
	}}
}

func varyAccepts(value string) *assumption {
	chance, err := strconv.ParseFloat(value, 64)
	if err != nil || !(chance >= 0 && chance <= 1) {
		return nil
	}
	return restating(wording.Amount(math.Round(1e6*chance)/1e4)+"% of those asked agree", func(p *Problem) {
		p.Accepts = slices.Repeat([]float64{chance}, p.Graph.Nodes())
	})
}

func varyReply(value string) *assumption {
	links, err := strconv.Atoi(value)
	if err != nil || links < 0 {
		return nil
	}
	words := "the other side replies with " + count(links, "link", "links")
	if links == 0 {
		words = "the other side does not reply"
	}
	return restating(words, func(p *Problem) { p.Reply = links })
}

// usualVariations returns those that [Usual] stands for, some of which may change nothing.
func (p *Problem) usualVariations() []Variation {
	variations := []Variation{
		{Key: "stubbornness", Value: "x0.2"}, {Key: "stubbornness", Value: "x5"},
		{Key: "horizon", Value: "2"}, {Key: "horizon", Value: "5"}, {Key: "horizon", Value: "20"}, {Key: "horizon", Value: "settled"},
		{Key: "normalize", Value: strconv.FormatBool(!p.isNormalized())},
	}
	if other := p.Lever.kind().Alternative; other != "" {
		variations = append(variations, Variation{Key: "lever", Value: other})
	}
	return append(variations, Variation{Key: "undirected", Value: "true"})
}

func (p *Problem) isNormalized() bool { return p.Normalize || p.Susceptibility != nil }

// asksTheSame reports whether two problems agree in all that a built-in variation can change.
func (p *Problem) asksTheSame(other *Problem) bool {
	same := func(a, b []float64, blank float64) bool {
		if a == nil || b == nil {
			return !slices.ContainsFunc(slices.Concat(a, b), func(x float64) bool { return x != blank })
		}
		return slices.Equal(a, b)
	}
	// Arcs that all run both ways are mutual ties, except to a lever that can change one of the two.
	sameTies := p.Graph == other.Graph || p.Graph.Symmetric() && !p.Lever.OnPairs()
	return sameTies && p.Horizon == other.Horizon && p.Reply == other.Reply && p.isNormalized() == other.isNormalized() &&
		p.Lever.kind() == other.Lever.kind() && cmp.Or(p.LinkWeight, 1) == cmp.Or(other.LinkWeight, 1) &&
		same(p.Stubbornness, other.Stubbornness, 0) && same(p.Susceptibility, other.Susceptibility, 1) && same(p.Accepts, other.Accepts, 1)
}

// variant is the question of one scenario, and what has been found of it.
type variant struct {
	Scenario
	problem   *Problem
	contagion *contagion.Rule // nil unless the targets are seeds
	optional  bool            // it is one of the usual, and may be left out
	mostWork  float64         // for its best plan; 0 is no limit

	before   float64 // the objective with no plan
	unhedged float64 // the gain of the plan for the stated question alone
	omitted  bool    // for want of time or work
	unfit    bool    // it is optional, and cannot be asked
	notes    []*Note
}

// variants states the question as it is, and then under each variation, once.
func (p *Problem) variants(variations []Variation) ([]*variant, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	all := []*variant{{Scenario: Scenario{Variation: Variation{Key: "stated"}, Words: "all is as stated"}, problem: p}}
	for _, asked := range variations {
		each, usual := []Variation{asked}, asked.isUsual()
		if usual {
			each = p.usualVariations()
		}
		for _, variation := range each {
			v, err := p.variant(variation)
			switch {
			case usual && (err != nil || p.asksTheSame(v.problem)):
			case err != nil:
				return nil, err
			case !slices.ContainsFunc(all, func(other *variant) bool { return other.String() == v.String() }):
				v.optional, all = usual, append(all, v)
			}
		}
	}
	return all, nil
}

func (p *Problem) variant(variation Variation) (*variant, error) {
	a, err := variation.parse()
	if err != nil {
		return nil, err
	}
	v := &variant{Scenario: Scenario{Variation: variation, Words: a.words, Contagion: a.contagion != nil}, problem: new(*p), contagion: a.contagion}
	if err := a.restate(v.problem); err != nil {
		return nil, err
	}
	if err := v.problem.check(); err != nil {
		return nil, v.failure(err)
	}
	if v.problem.Graph.Nodes() != p.Graph.Nodes() || v.problem.Lever.OnPairs() != p.Lever.OnPairs() {
		return nil, message.New("bad-variation", "the variation %s changes the nodes, or whether targets are pairs", variation).Try("change only what is assumed of them")
	}
	return v, nil
}

// failure says in which scenario an error arose.
func (v *variant) failure(err error) error {
	return message.New("vary-clash", "{vary=%s} does not go with this question: %w", v.String(), err).Try("leave that scenario out")
}
