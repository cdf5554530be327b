// Netsway plans how to move the opinions in a network.
//
// Usage:
//
//	netsway target FILE --opponent IDS -k K
//	netsway help
//
// See docs/commands.md for every command and flag.
package main

import (
	"os"

	"github.com/netsway/netsway/internal/front/cli"
)

// version is set where there is no clone to ask, as in a source distribution: -ldflags "-X main.version=1.2.3+g0123456".
var version string

func main() { os.Exit(cli.Main(version)) }
