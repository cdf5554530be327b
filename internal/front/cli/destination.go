package cli

import (
	"path/filepath"
	"slices"

	"github.com/netsway/netsway/internal/base/atomicfile"
	"github.com/netsway/netsway/internal/base/message"
)

// destination is a file that a flag asks for.
type destination struct {
	flag, path string
	accepts    func(extension string) error
}

// checkDestinations refuses, before any long work, an output that has the wrong extension,
// cannot be written, or is also an input or another output.
func checkDestinations(outputs []destination, inputs []string) error {
	outputs = slices.DeleteFunc(slices.Clone(outputs), func(d destination) bool { return d.path == "" })
	for i, d := range outputs {
		if err := d.accepts(filepath.Ext(d.path)); err != nil {
			return usage(message.New("cannot-write", "%s %s: %w", d.flag, d.path, err).Try("%s", remedy(err)))
		}
		if slices.ContainsFunc(inputs, func(input string) bool { return atomicfile.Same(d.path, input) }) {
			return usage(message.New("overwrites-input", "%s %s would overwrite an input", d.flag, d.path).Try("choose another name"))
		}
		for _, earlier := range outputs[:i] {
			if atomicfile.Same(d.path, earlier.path) {
				return usage(message.New("cannot-write", "%s and %s would both write %s", earlier.flag, d.flag, d.path).Try("give each its own name"))
			}
		}
		if err := atomicfile.Check(d.path); err != nil {
			return err
		}
	}
	return nil
}
