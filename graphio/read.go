// Package graphio reads and writes network files.
//
// The readers tell the format and the compression from the content.
// They read a file when the evidence leaves one reading, by the rules in docs/formats.md, and
// say how in [Notes]. With several readings left the error is [Questions], and with none a [ParseError].
package graphio

import (
	"context"
	"io"
	"slices"

	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/formats"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/network"
	"github.com/netsway/netsway/internal/read/table"
	"github.com/netsway/netsway/internal/store"
)

// Direction says whether ties run one way.
type Direction int

// The readings of direction.
const (
	AsDeclared Direction = iota // believe the file; if it is silent, undirected unless an asymmetric matrix
	Directed
	Undirected
)

// Choice answers a question about a file, or leaves it to the reader.
type Choice int

// The choices.
const (
	Auto Choice = iota
	Yes
	No
)

// Nonresponse is a way to treat those who are named in a survey but did not answer it.
type Nonresponse int

// The ways.
const (
	// DefaultNonresponse reciprocates where the file shows who did not answer, as a survey or a
	// matrix with missing rows does. Any other file is kept as it is.
	DefaultNonresponse     Nonresponse = iota
	KeepNonresponse                    // they listen to nobody
	ReciprocateNonresponse             // they listen to those who named them
)

// Options overrides what the reader would detect or assume. The zero value overrides nothing.
type Options struct {
	Format     string // one of [Formats]
	Direction  Direction
	Unweighted bool // ignore all weights, bad ones too
	SumRepeats bool // count unweighted repeats into weights
	// KeepLast and MergeRepeats say what becomes of a respondent's several answers.
	KeepLast, MergeRepeats bool
	// DropNegative leaves out ties of negative weight, and keeps their nodes. With Unweighted,
	// only the sign of a weight counts.
	DropNegative bool

	// Columns of a table, by name or by number from 1. WeightColumn also names the
	// edge attribute in formats that have attributes. A name in two columns is "First+Last".
	SourceColumn, TargetColumn, WeightColumn string

	// Names gives a survey's columns of names, as a list of headings or numbers and of
	// ranges such as "net1:net5". It implies the format "nominations".
	Names string
	// OtherColumns lists, in the same way, columns that play no part in the ties.
	OtherColumns string
	// Where has a line COLUMN=VALUE for each value whose rows are read.
	Where string
	// Missing lists the codes that name nobody, or are no weight or no answer: "0,99". A
	// survey may show further ones, unless the list has "none". It may have several lines,
	// and a line COLUMN=CODES is for that column alone.
	Missing string
	// Within names a column in each of whose groups the ids start again, so that an id
	// becomes GROUP/ID. "none" says that an id is the same person everywhere.
	Within string
	// Nonresponse says what becomes of those who are named but did not answer.
	Nonresponse Nonresponse

	Header    Choice // whether a table's first row names its columns
	Comments  Choice // whether a table's lines that start with # or % are comments
	Separator rune   // ',', ';', '\t', '|', or ' ' for runs of blanks
	Decimal   rune   // '.' or ','

	// FirstAnswers reads on as if each question had its first answer, and lists them in
	// [Notes.Questions]. It is for describing a file, not for planning on it.
	FirstAnswers bool

	// Encoding is that of text which is not UTF-8, and has no BOM or declaration, such as "windows-1252".
	Encoding string
	// Part names a sheet, a member or a matrix, as a name after the path's colon does, or numbers a graph from 1.
	Part string
}

// Note is an assumption or a refusal, with a Code that outlives any rewording and the Args
// that its text quotes. Its method Error returns the text, and Hint the remedy.
type Note = message.Message

// Questions is the error for a file that has several plausible readings. Each is a [Note] with
// Answers, the likeliest first. Find it with errors.As.
type Questions = message.Questions

// Answer is one way to settle a question, with the people and ties that it leads to. [Options.With] applies it.
type Answer = message.Answer

// With returns the options together with those of an answer. If that sets "arcs", the problem's Arcs is the caller's to set.
func (o Options) With(answer Answer) Options {
	n := o.internal().With(answer.Options)
	if n.Directed {
		o.Direction = Directed
	} else if n.Undirected {
		o.Direction = Undirected
	}
	o.Format, o.Encoding, o.Part, o.DropNegative = n.Format, n.Encoding, n.Part, n.DropNegative
	o.SourceColumn, o.TargetColumn, o.WeightColumn, o.Names, o.OtherColumns = n.SourceColumn, n.TargetColumn, n.WeightColumn, n.Names, n.OtherColumns
	o.Missing, o.Within, o.Where, o.KeepLast, o.MergeRepeats, o.Header = n.Missing, n.Within, n.Where, n.KeepLast, n.MergeRepeats, Choice(n.Header)
	return o
}

// Notes says how a file was read.
type Notes struct {
	Format    string    // one of [Formats]
	Coded     []*Note   // what was read, and each assumption that deserves a look
	Details   []*Note   // the lesser ones
	Questions Questions // only with [Options.FirstAnswers]

	// Nodes holds what the file itself says of its nodes, as text under Headings. It is
	// nil if the file says nothing.
	Nodes *graph.NodeTable
	// Within is the heading of the groups in which ids start again, given or inferred, or "".
	Within string
	Groups int // how many of those there are

	codebook table.Codebook
	others   []string // the sheets or matrices that were passed over unasked
}

// Formats returns the names that [Options.Format] accepts.
func Formats() []string { return formats.Names() }

// ReadFile reads the network in a file, in time and memory linear in its unpacked size.
// The path "-" is standard input. A sheet of a workbook, a member of an archive or one of
// several matrices may follow a colon: "book.xlsx:Ties".
func ReadFile(ctx context.Context, path string, opts Options) (*graph.Graph, Notes, error) {
	return read(opts, nil, func(o input.Options) *input.File { return input.Open(ctx, path, o) })
}

// Read is [ReadFile] for a stream. The name appears in errors, and its extension is a
// hint where the content leaves the format in doubt.
func Read(ctx context.Context, r io.Reader, name string, opts Options) (*graph.Graph, Notes, error) {
	return read(opts, nil, func(o input.Options) *input.File { return input.New(ctx, r, name, o) })
}

// read takes the headings of any other file to which Options.Missing applies.
func read(opts Options, elsewhere []string, open formats.Opener) (*graph.Graph, Notes, error) {
	result, err := formats.Read(open, opts.internal())
	if err != nil {
		return nil, Notes{}, public(err)
	}
	for _, given := range table.ParseMissing(opts.Missing).Columns {
		inNodes := result.Nodes != nil && table.Find(result.Nodes.Headings, given.Column) >= 0
		if !inNodes && !slices.Contains(result.Coded, given.Column) && table.Find(elsewhere, given.Column) < 0 {
			return nil, Notes{}, message.New("no-such-column", "{missing} gives codes for a column %s, but there is none", input.Quote(given.Column)).Try("check its spelling")
		}
	}
	if result.Questions != nil && !opts.FirstAnswers {
		return nil, Notes{}, result.Questions
	}
	notes := Notes{
		Format: result.Format, Coded: result.Notes, Details: result.Details, Questions: result.Questions,
		Nodes: result.Nodes, Within: result.Within, Groups: result.Groups, codebook: result.Codebook, others: result.Others,
	}
	return (*graph.Graph)(result.Graph), notes, nil
}

func (o Options) internal() network.Options {
	return network.Options{
		Options: store.Options{
			Directed: o.Direction == Directed, Undirected: o.Direction == Undirected, Unweighted: o.Unweighted, SumRepeats: o.SumRepeats, DropNegative: o.DropNegative,
		},
		Format: o.Format, Encoding: o.Encoding, Part: o.Part,
		SourceColumn: o.SourceColumn, TargetColumn: o.TargetColumn, WeightColumn: o.WeightColumn,
		Names: o.Names, Missing: o.Missing, Within: o.Within, Reciprocate: map[Nonresponse]network.Choice{KeepNonresponse: network.No, ReciprocateNonresponse: network.Yes}[o.Nonresponse],
		OtherColumns: o.OtherColumns, Where: o.Where, KeepLast: o.KeepLast, MergeRepeats: o.MergeRepeats,
		Header: network.Choice(o.Header), Comments: network.Choice(o.Comments), Separator: o.Separator, Decimal: o.Decimal,
	}
}
