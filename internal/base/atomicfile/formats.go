package atomicfile

import (
	"slices"
	"strings"

	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
)

// Formats are those in which something can be written.
type Formats struct {
	Of    string   // as in "a plot"
	Known []string // extensions, as [Format] spells them
}

// Format spells an extension in lower case, and without its dot.
func Format(extension string) string { return strings.ToLower(strings.TrimPrefix(extension, ".")) }

// Check refuses a format that is not known in any case, with or without a dot.
func (f Formats) Check(format string) error {
	if slices.Contains(f.Known, Format(format)) {
		return nil
	}
	refusal := message.New("bad-extension", "cannot write %s as %q", f.Of, format)
	if format == "" {
		refusal = message.New("bad-extension", "the file for %s needs an extension", f.Of)
	}
	return refusal.Try("end the file's name with %s", wording.List(list.Map(f.Known, func(known string) string { return "." + known }), "or"))
}
