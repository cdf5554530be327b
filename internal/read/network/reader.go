// Package network is what the readers of all formats share: the options, the rules on
// weights and listed nodes, and the builder that they feed.
package network

import (
	"slices"
	"strings"

	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/table"
	"github.com/netsway/netsway/internal/store"
)

// Reader is what all formats share: the file, the options and the builder that they feed.
type Reader struct {
	*input.File
	Options Options
	Reading
	Response
	Ties    store.Builder
	Missing table.Codes    // the codes of Options.Missing that are for any column
	LineOf  map[string]int // where each id first comes, in a survey
	TwoSets Choice         // whether the headings say that the ends of ties are different kinds of node; No outside a table

	IsTable bool     // the file has rows and columns
	Preview *Preview // nil unless one is being made

	roster      roster
	attributes  attributes
	signIgnored bool
	TypedIDs    bool   // people may have typed the ids, and spelt one in two ways
	WeightSeen  bool   // Options.WeightColumn was found
	Naming      string // ends the note on a two-mode network, if its ids are not as in the file
	PassedOver  string // an edge attribute that may have been meant as the weight
}

// NewReader starts on an open file.
func NewReader(file *input.File, opts Options) *Reader {
	r := &Reader{File: file, Options: opts, Reading: Reading{Format: opts.Format}, TwoSets: No, Missing: table.ParseMissing(opts.Missing).Bare}
	r.roster = roster{map[store.Key]bool{}, map[store.Key]mention{}}
	r.attributes, r.NamedNobody = attributes{byName: map[string]*Column{}, grouped: map[string]bool{}}, map[string]bool{}
	r.Ties.Options = opts.Options
	if opts.DropNegative {
		r.Options.Unweighted = false // the weights are read for their signs, and only the builder ignores them
	}
	return r
}

// Result is a network, as the first answers to any questions give it, and how it was read.
type Result struct {
	Reading
	Graph          *store.Graph
	Notes, Details []*message.Message
	Others         []string // as in input.File
}

// Finish builds the graph, and notes what only the whole of it shows.
func (r *Reader) Finish() (*Result, error) {
	if r.checkOptionsUsed(); r.Interrupted() {
		return nil, r.Failure()
	}
	r.checkRoster()
	signed := r.Ties.Negative() > 0
	undeclared := r.Ties.IsUndeclared()
	var sides store.Sides
	if r.TwoSets != No {
		sides = r.Ties.Sides(r.TwoSets == Auto)
	}
	built, notes, err := r.Ties.Build()
	if err != nil {
		return nil, err
	}
	if built.Nodes() == 0 {
		return nil, r.Empty(NoNodes)
	}
	if r.Ties.Default == store.Entry && built.Directed() && !r.Options.SetsDirection() {
		r.Note(message.New("asymmetric-matrix", "the matrix is not symmetric, so it was read as directed, from row to column ({undirected} overrides)"))
	}
	if r.PassedOver != "" && !built.Weighted() && !r.Ties.Unweighted {
		r.Note(message.New("unused-weight", "the edges' attribute %s was not used as a weight ({weight-column=%[1]s} uses it)", input.Quote(r.PassedOver)))
	}
	r.askAboutSets(built, sides)
	if question := AskDirection(built); undeclared && question != nil {
		r.Ask(question)
		notes = slices.DeleteFunc(notes, func(note *message.Message) bool { return note.Code == "unequal-weights" })
	}
	r.noteLookalikes(built)
	if r.Ties.DropNegative && !r.Ties.Unweighted && !built.Weighted() && !signed {
		r.Note(message.New("no-signs", "{negative} changes nothing, as no weights were read").Try("if a column or attribute holds the signs, name it with {weight-column}"))
	}
	for _, note := range notes {
		r.Note(note)
	}
	built = r.settleAnswers(built)
	result := &Result{Graph: built, Reading: r.Reading, Others: r.Others}
	for _, note := range r.Notes() {
		if slices.Contains(details, note.Code) || note.Code == "repeats-merged" && r.Format == "nominations" {
			result.Details = append(result.Details, note)
		} else {
			result.Notes = append(result.Notes, note)
		}
	}
	return result, nil
}

// Ranked keeps the best of several candidates for a weight or a label.
type Ranked struct {
	Text       string
	Rank, Line int
}

// Offer keeps text if it is not empty, and ranks above what is kept.
func (c *Ranked) Offer(text string, rank, line int) {
	if rank > c.Rank && text != "" {
		*c = Ranked{text, rank, line}
	}
}

// LabelRank says how good a name is for the attribute that holds a node's label: 0 if it is not one.
func LabelRank(name string) int {
	switch {
	case strings.EqualFold(name, "label"):
		return 3
	case strings.EqualFold(name, "name"):
		return 2
	}
	return 0
}

// SecondModeNaming is the Naming of a network whose second set is numbered afresh.
const SecondModeNaming = "; the second set's ids start with b:"

// SecondMode names a node of a two-mode network's second set, which is numbered afresh.
func (r *Reader) SecondMode(id string) store.Key {
	r.Naming = SecondModeNaming
	return r.Ties.KeyString("b:" + id)
}

// TwoMode makes the ties mutual, once the nodes have been named.
func (r *Reader) TwoMode() {
	r.Ties.Default = store.Edge
	r.Note(message.New("two-mode", "the network is two-mode: both sets of nodes were read as one graph, and both can be targets%s", r.Naming))
}

func (r *Reader) NoteGroup(line int) {
	r.Note(message.New("group-nodes", "the group on line %d, and any others, were read as nodes beside their members ({largest-component} drops those without ties)", line))
}

// TimesMerged is the note on a file whose ties have times.
func TimesMerged() *message.Message {
	return message.New("times-merged", "ties have times, which were ignored: all periods are merged into one network")
}

func KindOf(directed bool) store.Kind {
	if directed {
		return store.Arc
	}
	return store.Edge
}

// NamedKind reads Gephi's words for direction. Any other word is a sort of tie, not a direction.
func NamedKind(word string) store.Kind {
	switch word = strings.TrimSuffix(word, "."); {
	case strings.EqualFold(word, "directed"):
		return store.Arc
	case strings.EqualFold(word, "undirected"):
		return store.Edge
	case strings.EqualFold(word, "mutual"):
		return store.Both
	}
	return store.Undeclared
}

// IsTrue reads 1 or true, in any case.
func IsTrue(value string) bool { return value == "1" || strings.EqualFold(value, "true") }

// NoNodes is what a network's file lacks if it is empty.
const NoNodes = "holds no nodes or ties"

// Preview is the top of a file, and how it is read.
type Preview struct {
	Reading
	Table *table.Table // its sample, or nil if the file is no table
	Use   func(column int) string
	Parts []string // as in input.File
	Part  string

	TieAttributes []string // that hold numbers
	Weight        string   // the one of them that is used
}

// Reading is what a reader finds out beside the ties.
type Reading struct {
	Format    string
	Nodes     *graph.NodeTable  // what the file itself says of its nodes, or nil
	Codebook  table.Codebook    // the numbers behind any labels in Nodes
	Within    string            // the heading of the groups in which ids start again, or ""
	Groups    int               // how many of those there are
	Coded     []string          // the columns that Options.Missing names, and the file has
	Questions message.Questions // see Reader.Ask
}
