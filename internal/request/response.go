package request

import (
	"strings"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/findings"
)

// FormatVersion rises when a key of a result's JSON is removed or changes its meaning.
const FormatVersion = 2

// Response is all that there is to say in answer to a request. Nothing changes it once it is made.
type Response struct {
	Request     Request // in standard form, with the files that were read
	Scene       *Scene
	Notes       []*message.Message
	Interrupted bool

	// One of these three is set.
	Findings    *findings.Findings // by target, evaluate and compare
	Simulation  *Simulation
	Description *Description // by info

	Outcomes Outcomes // of the plan, the first of those compared, or the simulation

	Solver  netsway.Options // that made the plan
	further *further
}

// Outcomes are the spread and leanings of everyone, and of the groups in each column asked for.
type Outcomes struct {
	Neutral  float64
	Everyone netsway.Outcome
	By       []Grouping
}

// Grouping is the outcome for each group in a column of the node table.
type Grouping struct {
	Column string
	Groups []netsway.Outcome
}

func (r *Response) answered() bool {
	return r.Findings != nil || r.Simulation != nil || r.Description != nil
}

// CommandLine spells a command so that a POSIX shell runs it again.
func CommandLine(args []string) string {
	special := func(r rune) bool {
		return !strings.ContainsRune("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_.,/:=@+", r)
	}
	words := []string{"netsway"}
	for _, arg := range args {
		if arg == "" || strings.ContainsFunc(arg, special) {
			arg = wording.Quoted(arg)
		}
		words = append(words, arg)
	}
	return strings.Join(words, " ")
}

// IDs returns the ids of some nodes. It is never nil.
func IDs(g *graph.Graph, nodes []int) []string { return list.Map(nodes, g.ID) }
