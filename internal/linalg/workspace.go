package linalg

import (
	"runtime"
	"runtime/debug"
	"slices"
	"sync"

	"github.com/netsway/netsway/internal/base/hugepage"
)

// lender keeps workspaces between solves. A sync.Pool would drop them at each collection,
// and fresh memory is slow to touch.
type lender[T any] struct {
	lock sync.Mutex
	free []*workspace[T]
}

func (l *lender[T]) lend() *workspace[T] {
	l.lock.Lock()
	defer l.lock.Unlock()
	last := len(l.free) - 1
	if last < 0 {
		return new(workspace[T])
	}
	space := l.free[last]
	l.free, space.used = l.free[:last], 0
	return space
}

func (l *lender[T]) takeBack(space *workspace[T]) {
	l.lock.Lock()
	defer l.lock.Unlock()
	l.free = append(l.free, space)
}

// workspace is the vectors of one solve.
type workspace[T any] struct {
	held [][]T
	used int
}

// next returns another vector, with whatever an earlier solve left in it.
func (w *workspace[T]) next(length int) []T {
	if w.used == len(w.held) {
		w.held = append(w.held, nil)
	}
	if len(w.held[w.used]) < length {
		if length >= hugeVector {
			debug.FreeOSMemory() // gaps in the heap are too small for it, and would add to the peak
		}
		w.held[w.used] = hugepage.Uncleared[T](length)
	}
	w.used++
	return w.held[w.used-1][:length]
}

const (
	largeVector = 1 << 19 // a length from which a solve takes far longer than a collection
	hugeVector  = 1 << 22 // and from which memory matters more than the time to touch it again
)

// releaseLarge frees the large vectors, but for some that are still needed. It collects them at
// once, so that what is made next takes their place, and needs no fresh memory.
func (w *workspace[T]) releaseLarge(needed ...[]T) {
	released := false
	for i, held := range w.held {
		if len(held) >= largeVector && !slices.ContainsFunc(needed, func(x []T) bool { return &x[0] == &held[0] }) {
			w.held[i], released = nil, true
		}
	}
	if released {
		runtime.GC()
	}
}
