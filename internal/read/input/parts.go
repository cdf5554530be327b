package input

import (
	"strconv"

	"github.com/netsway/netsway/internal/base/message"
)

// mostParts bounds the answers to a question about a file's parts.
const mostParts = 100

// AskPart asks which of a file's sheets, members, matrices or graphs to read. Each answer is
// described by its name, or by describe if that is not nil.
func (l *Log) AskPart(plural string, names []string, describe func(name string) string) error {
	if describe == nil {
		describe = Quote
	}
	var answers []message.Answer
	for _, name := range names[:min(len(names), mostParts)] {
		answers = append(answers, message.Answer{Meaning: message.New("part", "%s", describe(name)), Options: l.PartOption(name)})
	}
	return l.Ask(message.New("several-parts", "holds %d %s: which is to be read?", len(names), plural).
		Try("name one with {part}, or after the file's name and a colon"), answers...)
}

// PartOption returns the answer that names a part, which inside an archive is MEMBER:NAME.
func (l *Log) PartOption(name string) []message.Mention {
	return []message.Mention{{Option: "part", Value: l.outer + name}}
}

// NextGraph counts a graph in a text that may hold several, and reports whether to read it.
func (f *File) NextGraph() bool {
	f.graphs++
	return f.Part == strconv.Itoa(f.graphs) || f.Part == "" && f.graphs == 1
}

// CheckGraphs follows the reading of a text. It asks which of several graphs was meant, and
// refuses a part that the text does not have.
func (f *File) CheckGraphs() error {
	wanted, _ := strconv.Atoi(f.Part)
	switch {
	case f.Part != "" && (wanted < 1 || wanted > f.graphs):
		return f.noPart()
	case f.Part != "" || f.graphs < 2:
		return nil
	}
	numbers := make([]string, f.graphs)
	for i := range numbers {
		numbers[i] = strconv.Itoa(i + 1)
	}
	return f.AskPart("graphs", numbers, func(number string) string { return "graph " + number })
}

func (f *File) noPart() error {
	return f.Refuse(0, message.New("no-such-part", "has no sheet, member, graph or relation %s", Quote(f.Part)).
		Try("leave out {part}, or the colon and what follows it"))
}
