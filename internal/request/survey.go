package request

import (
	"strings"

	"github.com/netsway/netsway/graphio"
)

func surveyOptions() section {
	ways := []meaning[graphio.Nonresponse]{{"keep", graphio.KeepNonresponse}, {"reciprocate", graphio.ReciprocateNonresponse}}
	return section{title: "Reading a survey", commands: Commands(), spec: SpecNetwork, stage: readsTies, options: []*Option{
		{Name: "names", Arg: "COLUMNS",
			Help: "the columns of names, as FIRST:LAST or a list; the others describe the respondent",
			Value: texts(func(q *question, columns string) error {
				q.reading.Names = joined(q.reading.Names, ",", columns)
				return nil
			})},
		{Name: "missing", Arg: "CODES", stage: readsPeople,
			Help: "codes that name nobody, or are no weight or no answer, as in 0,99; COLUMN=CODES is for that column alone",
			Value: texts(func(q *question, codes string) error {
				q.reading.Missing = joined(q.reading.Missing, "\n", codes)
				q.nodeReading.Missing = q.reading.Missing
				return nil
			})},
		{Name: "within", Arg: "COLUMN",
			Help:  "ids start again in each group of this column, and become GROUP/ID; none if they do not",
			Value: text(func(q *question, column string) { q.reading.Within = column })},
		{Name: "nonresponse", Arg: "keep|reciprocate", Basic: true, Default: "reciprocate for a survey",
			Help:  "those who did not answer listen to nobody, or to those who named them",
			Value: choice(ways, func(q *question, way graphio.Nonresponse) { q.reading.Nonresponse = way })},
	}}
}

func joined(list, mark, item string) string { return strings.TrimPrefix(list+mark+item, mark) }
