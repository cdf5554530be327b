package request

import (
	"errors"
	"strings"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/read/input"
)

func readingOptions() section {
	yesNo := []meaning[graphio.Choice]{{"yes", graphio.Yes}, {"no", graphio.No}, {"auto", graphio.Auto}}
	arcs := []meaning[netsway.Arcs]{{"follows", netsway.Follows}, {"influences", netsway.Influences}}
	separators := []meaning[rune]{{"comma", ','}, {"semicolon", ';'}, {"tab", '\t'}, {"space", ' '}, {"pipe", '|'}}
	return section{title: "Reading the network", commands: Commands(), spec: SpecNetwork, stage: readsTies, options: []*Option{
		{Name: "directed", Basic: true, OneOf: "direction",
			Help:  "ties run one way, whatever the file says",
			Value: on(func(q *question) { q.reading.Direction = graphio.Directed })},
		{Name: "undirected", OneOf: "direction", Spec: NotInSpec,
			Help:  "ties are mutual, whatever the file says",
			Value: on(func(q *question) { q.reading.Direction = graphio.Undirected })},
		{Name: "arcs", Arg: "MEANING", Basic: true, Default: "follows", stage: afterLoading,
			Help:  `follows if "a b" means that a listens to b, or influences for the reverse`,
			Value: choice(arcs, stating(func(p *netsway.Problem, arcs netsway.Arcs) { p.Arcs = arcs }))},
		{Name: "format", Arg: "F", Basic: true, Default: "auto",
			Help:  wording.List(graphio.Formats(), "or"),
			Value: word(append(graphio.Formats(), "tsv", "auto"), func(q *question, format string) { q.reading.Format = format })},
		{Name: "part", Arg: "NAME",
			Help:  "the sheet, archive member, matrix or graph to read, where the file has several",
			Value: text(func(q *question, name string) { q.reading.Part = name })},
		{Name: "encoding", Arg: "NAME", stage: readsPeople,
			Help:  "of any file that is not UTF-8, such as windows-1252",
			Value: text(func(q *question, name string) { q.reading.Encoding, q.nodeReading.Encoding = name, name }, input.Encodings()...)},
		{Name: "unweighted", OneOf: "weights",
			Help:  "ignore weights",
			Value: on(func(q *question) { q.reading.Unweighted = true })},
		{Name: "negative", Arg: "refuse|drop", Default: "refuse",
			Help:  "refuse ties of negative weight, or leave them out and keep their people",
			Value: choice([]meaning[bool]{{"refuse", false}, {"drop", true}}, func(q *question, drop bool) { q.reading.DropNegative = drop })},
		{Name: "repeats", Arg: "merge|sum|last",
			Help: "unweighted repeats are one tie, or add up to its weight; or of a respondent's several answers only the last is kept",
			Value: word([]string{"merge", "sum", "last"}, func(q *question, way string) {
				q.reading.MergeRepeats, q.reading.SumRepeats, q.reading.KeepLast = way == "merge", way == "sum", way == "last"
			})},
		{Name: "where", Arg: "COLUMN=VALUE",
			Help: "read only these rows, such as one wave; repeat it for further values or columns",
			Value: texts(func(q *question, condition string) error {
				if strings.Index(condition, "=") < 1 {
					return errors.New("give COLUMN=VALUE, such as wave=1")
				}
				q.reading.Where = joined(q.reading.Where, "\n", condition)
				return nil
			})},
		{Name: "source-column", Arg: "NAME",
			Help:  "the column of each tie's first node, or of a survey's respondents, by name or number; A+B joins two",
			Value: text(func(q *question, name string) { q.reading.SourceColumn = name })},
		{Name: "target-column", Arg: "NAME",
			Help:  "the column of its second node",
			Value: text(func(q *question, name string) { q.reading.TargetColumn = name })},
		{Name: "weight-column", Arg: "NAME", OneOf: "weights",
			Help:  "the column or attribute of its weight",
			Value: text(func(q *question, name string) { q.reading.WeightColumn = name })},
		{Name: "other-columns", Arg: "COLUMNS",
			Help: "columns that play no part in the ties, whatever they seem to hold",
			Value: texts(func(q *question, columns string) error {
				q.reading.OtherColumns = joined(q.reading.OtherColumns, ",", columns)
				return nil
			})},
		{Name: "header", Arg: "yes|no", Default: "auto",
			Help:  "whether the first row names the columns",
			Value: choice(yesNo, func(q *question, c graphio.Choice) { q.reading.Header = c })},
		{Name: "comments", Arg: "yes|no", Default: "auto",
			Help:  "whether lines that start with # or % are comments",
			Value: choice(yesNo, func(q *question, c graphio.Choice) { q.reading.Comments = c })},
		{Name: "separator", Arg: "NAME",
			Help:  "comma, semicolon, tab, space or pipe",
			Value: choice(separators, func(q *question, r rune) { q.reading.Separator = r })},
		{Name: "decimal", Arg: "point|comma", stage: readsPeople,
			Help:  "the decimal mark, in the node table too",
			Value: choice([]meaning[rune]{{"point", '.'}, {"comma", ','}}, func(q *question, r rune) { q.reading.Decimal, q.nodeReading.Decimal = r, r })},
	}}
}
