package engine

import (
	"github.com/netsway/netsway/internal/base/allowance"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/tuning"
)

// UsualMemory is the cap in bytes when the user sets none: 4 GB, or less if a cgroup or Slurm
// allows less. It gives way on a network that needs more.
func UsualMemory() int64 { return min(usualMemory, allowance.Memory()/10*8) }

const (
	usualMemory = 4 << 30
	fewestPins  = 2 * linalg.Batch

	// stateVectors allows for the system, two bases and a few states.
	stateVectors = 26
)

// memoryShares is what the graph and the solver leave of the memory.
type memoryShares struct {
	spare int64 // bytes
	pins  int   // that a run keeps
	store int64 // bytes that a [Prepared] keeps, the solver included
}

func divideMemory(sys *system, solver linalg.Solver, options Options) (memoryShares, error) {
	memory := options.Memory
	vector := 8 * int64(len(sys.Anchor))
	pin, graph := vector, 4*int64(len(sys.W.Index))+8*int64(len(sys.W.Weight))+2*vector
	if !sys.Symmetric {
		pin, graph = 2*pin, 2*graph
	}
	settled := graph + solver.Bytes() + stateVectors*vector
	// A quarter is left for the garbage collector to work in.
	least := (settled + fewestPins*pin) * 4 / 3
	if allowed := allowance.Memory(); allowed < least {
		return memoryShares{}, allowance.Refusal(least)
	} else if memory > 0 && memory < least {
		return memoryShares{}, message.New("too-little-memory", "this network does not fit in %.3g MB of memory", float64(memory)/1e6).
			Try("pass {memory=%dMB} or more", least/1e6+1)
	}
	if memory == 0 {
		memory = UsualMemory()
	}
	memory = min(memory, allowance.Memory()/10*9)
	spare := memory*3/4 - settled
	if options.Several && memory < usualMemory {
		spare /= 2
	}
	spare = max(fewestPins*pin, spare)
	most := int64(tuning.KeptColumns)
	pins := min(most, max(most/2, tuning.KeptColumnBytes/pin), spare/pin)
	// The store has room for a run's pins and for those of their base.
	stored := min(spare-pins*pin, 2*pins*pin)
	return memoryShares{spare, int(pins), solver.Bytes() + 2*vector + stored}, nil
}

// Entries returns the number of nodes and ties, which the cost of a solve grows with.
func (e *Run) Entries() int { return len(e.root.y) + len(e.root.sys.W.Index) }

// MostLinks is how many links a state holds before it folds them into M, after which
// [State.Without] is slow.
func (e *Run) MostLinks() int { return e.capacity/2 - 1 }

// IsLong reports whether a plan has so many links that their columns are not kept, on a network
// so large that solving them again takes noticeable work.
func (e *Run) IsLong(links int) bool {
	return links > e.MostLinks() && float64(links)*float64(e.Entries()) > tuning.LongPlanWork
}

// SpareBytes is the memory that the pins may fill.
func (e *Run) SpareBytes() int64 { return e.spare }
