package cli

import (
	"cmp"
	"fmt"
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"

	"github.com/netsway/netsway/internal/base/allowance"
	"github.com/netsway/netsway/internal/base/atomicfile"
	"github.com/netsway/netsway/internal/base/hugepage"
)

// paceCollector lets the heap reach about 64 MB before the first collection, so that a
// small run has none. Those first megabytes go on huge pages, as page faults would be a
// quarter of a short run.
func paceCollector() {
	if os.Getenv("GOGC") != "" {
		return
	}
	debug.SetGCPercent(-1)
	hugepage.Prepare(96 << 20)
	debug.SetGCPercent(1600) // the first goal is 4 MB × percent/100
	keepLean()
}

// keepLean sets the pace after each collection. A large heap is mostly vectors, which cost
// the collector nothing to mark, so it may grow by 64 MB, and not double.
func keepLean() {
	runtime.AddCleanup(new([64]byte), func(struct{}) {
		heap := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/scan/heap:bytes"}}
		metrics.Read(heap)
		live, scanned := heap[0].Value.Uint64(), heap[1].Value.Uint64()
		refuseBeyondAllowance(int64(live))
		growth := max(64<<20, 3*scanned)
		debug.SetGCPercent(int(min(100, 1+100*growth/(live+1))))
		keepLean()
	}, struct{}{})
}

// programBytes is the code in memory, which the collector does not count.
const programBytes = 36 << 20

// refuseBeyondAllowance ends, with the reason, a program that is about to be killed without one.
// The planner refuses in good time, but how much a file holds is known only by reading it.
// A sweep's child may die, as its run is then tried again alone.
func refuseBeyondAllowance(live int64) {
	if needed := (live + programBytes) / 9 * 10; needed > allowance.Memory() && os.Getenv(childVariable) == "" {
		refusal := allowance.Refusal(2 * needed)
		atomicfile.Abandon()
		fmt.Fprintf(os.Stderr, "netsway: %v\nhint: %s\n", refusal, refusal.Hint())
		os.Exit(exitFailed)
	}
}

// limitMemory makes the collector work to stay within a cap that the user set. It also keeps
// within what a cgroup or Slurm allows, unless GOMEMLIMIT says otherwise.
func limitMemory(bytes int64) {
	if allowed := allowance.Memory(); allowed < math.MaxInt64 && os.Getenv("GOMEMLIMIT") == "" {
		bytes = min(cmp.Or(bytes, allowed), allowed/10*9)
	}
	if bytes > 0 {
		debug.SetMemoryLimit(max(bytes-programBytes, bytes/2))
	}
}
