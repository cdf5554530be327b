package request

import (
	"cmp"
	"strings"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/plan"
)

// methodNamed looks up a method by its name, with the endings that the options block and ties add. With
// no name, blocking means greedy, draws settled by lot mean degree, and neither means best.
func methodNamed(name, block, draws string) (netsway.Method, error) {
	base, ending, _ := strings.Cut(name, "+block-")
	byLot := strings.HasSuffix(base, plan.ByLot)
	switch {
	case ending != "" && block != "" && ending != block, byLot && draws == "lowest":
		return netsway.Method{}, message.New("method-contradicted", "the options contradict the method %q", name).
			Try("leave out {block} and {ties}, or give the method's plain name")
	case name != "":
	case draws == "random":
		base = netsway.Degree().Name
	case block != "":
		base = netsway.Greedy().Name
	default:
		base = netsway.Best().Name
	}
	if draws == "random" && !byLot {
		base += plan.ByLot
	}
	if block = cmp.Or(ending, block); block != "" {
		base += "+block-" + block
	}
	return netsway.MethodNamed(base)
}
