package request

import (
	"math"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graphio"
)

func peopleOptions() section {
	return section{title: "The people", commands: Commands(), spec: SpecNetwork, options: []*Option{
		{Name: "nodes", Arg: "TABLE", Basic: true, stage: readsPeople,
			Help:  "a row for each person, with id and any of label, value, cost, stubbornness, innate, eligible, opponent and ours; other columns serve {by}",
			Value: file(func(q *question, path string) { q.nodeTable = path })},
		{Name: "column", Arg: "ROLE=HEADING", Basic: true, stage: readsPeople,
			Help:  "give a role to a column of the table, the survey or the network's file, as in value=Households",
			Value: headings(graphio.NodeColumns(), func(q *question, columns map[string]string) { q.nodeReading.Columns = columns })},
		{Name: "scale", Arg: "LOW:HIGH", Default: "-1:1", stage: readsPeople,
			Help:  "the scale of the innate opinions, such as 1:5",
			Value: scale(func(q *question, s graphio.Scale) { q.nodeReading.Scale = s })},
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
