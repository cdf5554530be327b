package request

import (
	"math"
	"strconv"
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

// scale takes the two ends of a range of answers.
func scale(set func(*question, graphio.Scale)) Value {
	return single(Text, "two different numbers as LOW:HIGH, such as 1:5", func(text string) (any, graphio.Scale, bool) {
		first, second, _ := strings.Cut(text, ":")
		low, lowErr := strconv.ParseFloat(strings.TrimSpace(first), 64)
		high, highErr := strconv.ParseFloat(strings.TrimSpace(second), 64)
		width := math.Abs(high - low)
		return text, graphio.Scale{Low: low, High: high}, lowErr == nil && highErr == nil && width > 0 && width <= math.MaxFloat64
	}, set)
}
