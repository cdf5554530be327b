package input

import (
	"github.com/netsway/netsway/internal/base/message"
)

// Limits stop a small file from demanding much time or memory. docs/formats.md lists them.
const (
	MaxLine    = 64 << 20  // bytes in a line, quoted field or token
	MaxColumns = 1_000_000 // cells in a row
	MaxDepth   = 1000      // levels of nesting

	maxLayers   = 4         // archives inside one another
	maxRatio    = 200       // unpacked bytes per packed byte, beyond freeBytes
	freeBytes   = 128 << 20 // any archive may unpack to this much
	maxInMemory = 512 << 20 // a zip archive or binary file that cannot be read in place

	maxReread      = 8 << 20  // a file that is read again for each answer to a question about its parts or encoding
	maxRereadInAll = 64 << 20 // and what those readings may unpack between them
)

// CheckExpansion fails on data that unpack to far more than real files do.
func (l *Log) CheckExpansion(packed, unpacked int64) {
	if unpacked < 0 || unpacked > freeBytes && unpacked/maxRatio > packed {
		l.Fail(0, message.New("expansion-limit", "unpacks to over %d MB and over %d times its size, which is the limit", freeBytes>>20, maxRatio).
			Try("if the file is sound, unpack it, or save it as plain text, and read that"))
	}
}

// TooLong fails on something of more than MaxLine bytes.
func (l *Log) TooLong(line int, what string) {
	l.Fail(line, message.New("length-limit", "%s is longer than the limit of %d MB", what, MaxLine>>20).
		Try("check that this is the right file, and that its lines end and its quotes close"))
}

// CheckDepth fails on more than MaxDepth levels of nesting.
func (l *Log) CheckDepth(line, depth int) {
	if depth > MaxDepth {
		l.Fail(line, message.New("depth-limit", "nesting is deeper than the limit of %d levels", MaxDepth).
			Try("check that every bracket or element is closed"))
	}
}
