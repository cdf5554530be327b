package input

import (
	"slices"
	"strconv"
	"strings"

	"github.com/netsway/netsway/internal/base/message"
)

// mostParts bounds the answers to a question about a file's parts.
const mostParts = 100

// Choose takes the names of a file's sheets, members or matrices, and those of them that the
// user named or else that are likeliest. Unless that is just one, it refuses or asks, and returns "".
func (f *File) Choose(noun, plural string, names, found []string) string {
	others := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return slices.Contains(found[:min(len(found), 1)], name) })
	switch f.Parts = names; {
	case len(found) == 1:
		if f.Chosen = found[0]; f.Part == "" && len(others) > 0 {
			f.Others = others
			f.Note(message.New("chose-"+noun, "read %s %s, and not %s (put :NAME after the file's name for another)", noun, Quote(f.Chosen), List(others)))
		}
		return f.Chosen
	case f.Part != "":
		f.Fail(0, message.New("no-such-part", "has no single %s %s; it holds %s", noun, Quote(f.Part), List(names)).Try(partHint))
	default:
		f.Stop(f.Ask(message.New("several-parts", "holds %d %s: which is to be read?", len(names), plural).Try(partHint), f.PartAnswers(noun, names)...))
	}
	return ""
}

const partHint = "name one with {part}, or after the file's name and a colon"

// PartAnswers returns an answer for each part, which inside an archive is MEMBER:NAME.
func (f *File) PartAnswers(noun string, names []string) (answers []message.Answer) {
	f.Parts = nil
	for _, name := range names[:min(len(names), mostParts)] {
		meaning := message.New("part", "%s %s", noun, Quote(name))
		if stack, layer, found := strings.Cut(name, "["); found && noun == "matrix" {
			meaning = message.New("part", "layer %s of %s", strings.TrimSuffix(layer, "]"), Quote(stack))
		}
		f.Parts, answers = append(f.Parts, f.outer+name), append(answers, Answer(meaning, "part", f.outer+name))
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
		f.Choose("graph", "graphs", Counted("", f.graphs), nil)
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
