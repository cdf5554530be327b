package request

import (
	"math"
	"strconv"
	"strings"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/read/nodetable"
)

func peopleOptions() section {
	return section{title: "The people", commands: Commands(), spec: SpecNetwork, options: []*Option{
		{Name: "nodes", Arg: "TABLE", Basic: true, stage: readsPeople,
			Help:  "a row for each person, with id and any of label, value, cost, stubbornness, innate, eligible, opponent and ours; other columns serve {by}",
			Value: file(func(q *question, path string) { q.nodeTable = path })},
		{Name: "column", Arg: "ROLE=HEADING", Basic: true, stage: readsPeople,
			Help:  "give a role to a column of the table, the survey or the network's file, as in value=Households",
			Value: headings(graphio.NodeColumns(), func(q *question, columns map[string]string) { q.nodeReading.Columns = columns })},
		{Name: "scale", Arg: "LOW:HIGH|WORDS", stage: readsPeople,
			Help:  "the scale of the innate opinions from against to for, such as 1:5 or no,unsure,yes",
			Value: scale(func(q *question, s graphio.Scale) { q.nodeReading.Scale = s })},
		{Name: "blank-cost", Arg: "C|ineligible", stage: fillsPeople,
			Help:  "the cost of anyone who has none when others have one",
			Value: blankCost(func(q *question, cost float64) { q.defaults.BlankCost = &cost })},
		{Name: "stubbornness", Arg: "S", Basic: true, Default: "0", Spec: SpecModel, stage: fillsPeople,
			Help:  "pull towards their innate opinion, where the table gives none",
			Value: number(0, math.Inf(1), "a number that is 0 or more", func(q *question, s float64) { q.defaults.Stubbornness = s })},
		{Name: "innate", Arg: "given|random", Default: "given", Spec: SpecModel,
			Help: "random draws everyone's innate opinion from -1 to 1, whatever the table gives",
			Value: word([]string{"given", "random"}, func(q *question, innate string) {
				if innate == "random" {
					q.state(q.drawInnate)
				}
			})},
		{Name: "innate-seed", Arg: "S", Default: "the same as the seed", Spec: NotInSpec,
			Help:  "seed of {innate=random} alone",
			Value: seed(func(q *question, s uint64) { q.innateSeed = &s })},
		{Name: "normalize", Spec: SpecModel,
			Help:  "scale each person's ties to sum 1, so that a link weighs as much as all of them",
			Value: on(func(q *question) { q.state(func(p *netsway.Problem) { p.Normalize = true }) })},
		{Name: "susceptibility", Arg: "A", Spec: SpecModel, stage: fillsPeople,
			Help:  "as Friedkin and Johnsen have it: {normalize}, with stubbornness (1-A)/A",
			Value: number(0, 1, "a number from 0 to 1", func(q *question, a float64) { q.defaults.Susceptibility = &a })},
		{Name: "remove", Arg: "IDS",
			Help:  "take these nodes out of the network first",
			Value: nodes(func(q *question, names []Name) { q.remove = names })},
		{Name: "largest-component", stage: fillsPeople,
			Help:  "keep only the largest connected component",
			Value: on(func(q *question) { q.largestComponent = true })},
	}}
}

// scale takes the two ends of a range of answers, or its words in order.
func scale(set func(*question, graphio.Scale)) Value {
	return single(Text, "two different numbers as LOW:HIGH, such as 1:5, or different words, such as no,unsure,yes", func(text string) (any, graphio.Scale, bool) {
		first, second, _ := strings.Cut(text, ":")
		low, lowErr := strconv.ParseFloat(strings.TrimSpace(first), 64)
		high, highErr := strconv.ParseFloat(strings.TrimSpace(second), 64)
		s := graphio.Scale{Low: low, High: high}
		if lowErr != nil || highErr != nil {
			s = graphio.Scale{Words: text}
		}
		return text, s, s != graphio.Scale{} && nodetable.Scale(s).Check() == nil
	}, set)
}

// blankCost takes a cost, or "ineligible", which is an infinite one.
func blankCost(set func(*question, float64)) Value {
	v := single(Text, "a finite number that is 0 or more, or ineligible", func(text string) (any, float64, bool) {
		if text == "ineligible" {
			return text, math.Inf(1), true
		}
		cost, err := strconv.ParseFloat(text, 64)
		return text, cost, err == nil && cost >= 0 && cost <= math.MaxFloat64
	}, set)
	v.Choices = []string{"ineligible"}
	return v
}
