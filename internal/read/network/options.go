package network

import (
	"strings"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/store"
)

// Choice answers a question about a file, or leaves it to the reader.
type Choice int

// The choices.
const (
	Auto Choice = iota
	Yes
	No
)

// Options overrides what would be detected or assumed. graphio.Options explains each field.
type Options struct {
	store.Options
	Format, Encoding, Part string

	SourceColumn, TargetColumn, WeightColumn string

	Names, OtherColumns, Missing, Within, Where string
	KeepLast, MergeRepeats                      bool
	Reciprocate                                 Choice // whether those who did not answer listen to those who named them

	Header, Comments   Choice
	Separator, Decimal rune
}

// With returns the options together with those of an answer. A flag that is not about reading changes nothing.
func (o Options) With(answer []message.Mention) Options {
	for _, m := range answer {
		texts := map[string]*string{
			"format": &o.Format, "source-column": &o.SourceColumn, "target-column": &o.TargetColumn, "weight-column": &o.WeightColumn,
			"names": &o.Names, "within": &o.Within, "encoding": &o.Encoding, "part": &o.Part,
		}
		switch m.Option {
		case "directed", "undirected":
			o.Directed, o.Undirected = m.Option == "directed", m.Option == "undirected"
		case "header":
			o.Header = map[string]Choice{"yes": Yes, "no": No}[m.Value]
		case "negative":
			o.DropNegative = true
		case "repeats":
			o.KeepLast, o.MergeRepeats = m.Value == "last", m.Value == "merge"
		case "missing":
			o.Missing = strings.TrimPrefix(o.Missing+"\n"+m.Value, "\n")
		case "where":
			o.Where = strings.TrimPrefix(o.Where+"\n"+m.Value, "\n")
		case "other-columns":
			o.OtherColumns = strings.TrimPrefix(o.OtherColumns+","+m.Value, ",")
		default:
			if text := texts[m.Option]; text != nil {
				*text = m.Value
			}
		}
	}
	return o
}
