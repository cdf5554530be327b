package netsway

import (
	_ "embed"
	"strings"
)

// R can take its version from nowhere else, so the program and the wheel take theirs from R.
//
//go:embed r/DESCRIPTION
var description string

// Version returns the number of this release, such as "1.2.3".
func Version() string {
	_, rest, _ := strings.Cut(description, "\nVersion:")
	return strings.Fields(rest)[0]
}
