package network

import (
	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/table"
)

// Preview is the top of a file, and how it is read.
type Preview struct {
	Format    string
	Table     *table.Table // its sample, or nil if the file is no table
	Use       func(column int) string
	Groups    int
	Questions message.Questions
	Parts     []string
	Part      string

	Nodes         *graph.NodeTable
	TieAttributes []string // that hold numbers
	Weight        string   // the one of them that is used
}
