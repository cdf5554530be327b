package input

import (
	"strconv"

	"github.com/netsway/netsway/internal/base/message"
)

// mostParts bounds the answers to a question about a file's parts.
const mostParts = 100

// AskPart asks which of a file's sheets, members, matrices or graphs to read.
func (l *Log) AskPart(plural string, names []string, describe func(name string) string) error {
	return l.Ask(message.New("several-parts", "holds %d %s: which is to be read?", len(names), plural).
		Try("name one with {part}, or after the file's name and a colon"), l.PartAnswers(names, describe)...)
}

// PartAnswers returns an answer for each part, which inside an archive is MEMBER:NAME.
func (l *Log) PartAnswers(names []string, describe func(name string) string) (answers []message.Answer) {
	for _, name := range names[:min(len(names), mostParts)] {
		answers = append(answers, Answer(message.New("part", "%s", describe(name)), "part", l.outer+name))
	}
	return answers
}

// NextGraph counts a graph in a text that may hold several, and reports whether to read it.
func (f *File) NextGraph() bool {
	f.graphs++
	return f.Part == strconv.Itoa(f.graphs) || f.Part == "" && f.graphs == 1
}

// CheckGraphs follows the reading of a text. It asks which of several graphs was meant, and
// fails on a part that the text does not have.
func (f *File) CheckGraphs() {
	if wanted, _ := strconv.Atoi(f.Part); f.Part != "" && (wanted < 1 || wanted > f.graphs) {
		f.noPart()
	} else if f.Part == "" && f.graphs > 1 {
		f.Stop(f.AskPart("graphs", Counted("", f.graphs), func(number string) string { return "graph " + number }))
	}
}

// Counted returns the names 1 to n, after a prefix.
func Counted(prefix string, n int) []string {
	names := make([]string, n)
	for i := range names {
		names[i] = prefix + strconv.Itoa(i+1)
	}
	return names
}

func (f *File) noPart() {
	f.Fail(0, message.New("no-such-part", "has no sheet, member, graph or relation %s", Quote(f.Part)).
		Try("leave out {part}, or the colon and what follows it"))
}
