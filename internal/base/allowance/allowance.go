// Package allowance finds how much memory this process is allowed.
package allowance

import (
	"cmp"
	"math"
	"os"
	"strconv"
	"sync"

	"github.com/KimMachineGun/automemlimit/memlimit"

	"github.com/netsway/netsway/internal/base/message"
)

// Memory returns the bytes that the process's cgroup (v1 or v2) and its Slurm job allow,
// whichever is less, or [math.MaxInt64] if neither sets a limit.
var Memory = sync.OnceValue(func() int64 {
	limit := slurmMemory(os.Getenv)
	if bytes, err := memlimit.FromCgroup(); err == nil && bytes > 0 && bytes < uint64(limit) {
		limit = int64(bytes)
	}
	return limit
})

// Refusal is the error for work that needs at least so many bytes, which is more than [Memory].
func Refusal(needed int64) *message.Message {
	return message.New("too-little-memory", "this does not fit in the %.0f MB of memory that the container or the Slurm job allows", float64(Memory())/1e6).
		Try("ask for %d MB or more", needed/1e6+1)
}

// slurmMemory reads the job's request, which a cluster may enforce without a cgroup.
func slurmMemory(getenv func(string) string) int64 {
	number := func(name string) int64 {
		n, err := strconv.ParseUint(getenv(name), 10, 31)
		if err != nil {
			return 0
		}
		return int64(n)
	}
	cpus := cmp.Or(number("SLURM_CPUS_ON_NODE"), number("SLURM_CPUS_PER_TASK"), 1)
	mebibytes := cmp.Or(number("SLURM_MEM_PER_NODE"), number("SLURM_MEM_PER_CPU")*cpus)
	// A cluster that does not account for memory gives each node 1 MiB, and enforces nothing.
	if mebibytes <= 1 || mebibytes > math.MaxInt64>>20 {
		return math.MaxInt64
	}
	return mebibytes << 20
}
