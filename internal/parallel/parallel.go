// Package parallel spreads loops over all cores. Work is cut into blocks whose
// bounds do not depend on the number of cores, so neither do the results.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Each calls do(0) … do(n−1), in any order and on all cores, and waits for them.
func Each(n int, do func(i int)) {
	workers := min(n, runtime.GOMAXPROCS(0))
	var next atomic.Int64
	work := func() {
		for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
			do(i)
		}
	}
	var group sync.WaitGroup
	for range workers - 1 {
		group.Go(work)
	}
	work()
	group.Wait()
}

// Blocks calls do on consecutive ranges [lo, hi) of the given size that cover [0, n).
func Blocks(n, size int, do func(lo, hi int)) {
	Each((n+size-1)/size, func(i int) { do(i*size, min(n, (i+1)*size)) })
}

// Map is Blocks with a result for each block, returned in the order of the blocks.
func Map[T any](n, size int, do func(lo, hi int) T) []T {
	results := make([]T, (n+size-1)/size)
	Blocks(n, size, func(lo, hi int) { results[lo/size] = do(lo, hi) })
	return results
}

// Sum adds up the results of Map in order.
func Sum(n, size int, do func(lo, hi int) float64) float64 {
	sum := 0.0
	for _, part := range Map(n, size, do) {
		sum += part
	}
	return sum
}
