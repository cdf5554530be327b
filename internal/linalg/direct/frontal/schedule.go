package frontal

import (
	"cmp"
	"runtime"
	"slices"
	"sync/atomic"

	"github.com/netsway/netsway/internal/base/hugepage"
	"github.com/netsway/netsway/internal/base/parallel"
)

// schedule divides the fronts into branches, which are whole subtrees that run side
// by side, and the trunk, which runs in order and shares out only its large products.
// Each front does the same sums in the same order wherever it falls.
type schedule struct {
	branches []int32 // their roots, heaviest first
	trunk    []step  // children first
}

// step is a front of the trunk, or the root of a branch where it joins the trunk.
type step struct {
	front  int32
	branch bool
}

const leastSharedWork = 4e6

func (t *Tree) schedule() schedule {
	total := 0.0
	for i := range t.fronts {
		if f := &t.fronts[i]; f.parent == none {
			total += f.work
		}
	}
	cores := runtime.GOMAXPROCS(0)
	largest := total / float64(2*cores)
	if cores == 1 || total < leastSharedWork {
		largest = 0
	}
	var s schedule
	for i := int32(len(t.fronts)) - 1; i >= 0; i-- {
		f := &t.fronts[i]
		// A branch holds its border's block until the trunk is ready: it must be worth that room.
		branch := f.work <= largest && f.work > 8*borderCost*float64(f.border)*float64(f.border)
		s.trunk = append(s.trunk, step{i, branch})
		if branch {
			s.branches = append(s.branches, i)
			i = f.leftmost
		}
	}
	slices.Reverse(s.trunk)
	slices.SortFunc(s.branches, func(a, b int32) int { return cmp.Compare(t.fronts[b].work, t.fronts[a].work) })
	return s
}

// eachBranch calls do for the root of each branch. One of the cores uses room, which
// also receives what the others have allocated.
func (s *schedule) eachBranch(room *workspace, do func(root int32, room *workspace)) {
	if len(s.branches) == 0 {
		return
	}
	rooms := make([]workspace, min(len(s.branches), runtime.GOMAXPROCS(0)))
	rooms[0], room.free = *room, nil
	var next atomic.Int64
	parallel.Each(len(rooms), func(core int) {
		own := rooms[core]
		for i := next.Add(1) - 1; i < int64(len(s.branches)); i = next.Add(1) - 1 {
			do(s.branches[i], &own)
		}
		rooms[core] = own
	})
	for _, other := range rooms {
		room.free = append(room.free, other.free...)
	}
}

// workspace recycles the blocks of one core, since fresh memory is slow to touch.
type workspace struct{ free [][]float64 }

// take returns a block of n values, which are not cleared.
func (w *workspace) take(n int) []float64 {
	best := none
	for i, block := range w.free {
		if cap(block) >= n && (best == none || cap(block) < cap(w.free[best])) {
			best = i
		}
	}
	if best == none {
		return hugepage.Uncleared[float64](n + n/4)[:n]
	}
	block, last := w.free[best], len(w.free)-1
	w.free[best], w.free[last] = w.free[last], nil
	w.free = w.free[:last]
	return block[:n]
}

// give takes a block back. Only the largest few are kept.
func (w *workspace) give(block []float64) {
	const kept = 12
	if len(w.free) < kept {
		w.free = append(w.free, block)
		return
	}
	smallest := 0
	for i := range w.free {
		if cap(w.free[i]) < cap(w.free[smallest]) {
			smallest = i
		}
	}
	if cap(block) > cap(w.free[smallest]) {
		w.free[smallest] = block
	}
}

// largeBlock is the order from which a block is copied on all cores, in bands of rows.
const largeBlock, bandRows = 512, 64
