package bound

import (
	"container/heap"
	"slices"

	"github.com/netsway/netsway/internal/tuning"
)

// branch stands for every plan that has its own links and adds only its candidates. Both
// are places in a [reduced] problem, and the candidates rise.
type branch struct {
	plan, candidates []int32
	guess, terminals []pick // the shares of links that suited its parent's hub bound, and its excursions
	bound            float64
}

func (b branch) bytes() int64 {
	return 128 + 4*int64(len(b.plan)+len(b.candidates)) + 24*int64(len(b.guess)+len(b.terminals))
}

// outcome is what one branch led to.
type outcome struct {
	children []branch
	mean     float64 // at least that of the branch's own plan
	work     float64 // in entries of vectors
}

// brancher bounds and splits branches, on one core.
type brancher struct {
	views                    []*view // one for each case
	cuttingPlanes            cuttingPlanes
	excursions               excursions
	z, terminals, favourites []pick
	kept                     []int32
}

// split drops the candidates of b that are in no plan above t.need. If any is left, it
// divides the plans into those with and those without the most promising. A plan that has
// only a twin of that one mirrors a plan that has it, so the second kind has no twin either.
func (w *brancher) split(t *tree, b branch) outcome {
	for len(w.views) < len(t.reduced) {
		w.views = append(w.views, new(view))
	}
	result := outcome{mean: infinity}
	for i, v := range w.views {
		v.open(t.reduced[i], b, t.margin)
		if v.sound {
			result.mean = min(result.mean, v.mean)
		} else {
			result.mean = min(result.mean, v.base)
		}
	}
	if len(b.candidates) > 0 {
		result.children = w.children(t, b)
	}
	const overhead = 4000
	result.work, w.excursions.work = overhead+float64(12*len(b.candidates))+w.cuttingPlanes.takeWork()+w.excursions.work, 0
	for _, v := range w.views {
		result.work, v.work = result.work+v.work, 0
	}
	return result
}

func (w *brancher) children(t *tree, b branch) []branch {
	e, left := &w.cuttingPlanes, t.among(b.candidates, w.cuttingPlanes.knapsack)
	for _, at := range b.plan {
		left.spend(&t.knapsack, int(at))
	}
	e.reset(left, len(b.candidates), b.bound)
	e.screen()
	withExcursions := len(b.terminals) > 0 && !e.single()
	// The hub planes are judged among themselves, even where the parent's bound is lower.
	e.bound = infinity
	if len(w.views) == 1 && e.rows == nil && !withExcursions {
		e.most = 0
	}
	w.z = boundViews(e, w.views, renumber(w.z[:0], b.guess, b.candidates), t.need)
	if e.bound <= t.need {
		return nil
	}
	without := branch{plan: b.plan}
	w.favourites = append(w.favourites[:0], e.best...)
	if withExcursions {
		without.terminals = w.addExcursions(t, b)
	} else if e.bound >= b.bound || !t.engine.Symmetric() {
		// On real networks, the later planes then choose nodes that make far larger trees.
		w.favourites = slices.Insert(w.favourites, 0, w.views[0].early...)
	}
	chosen := w.mostPromising(t.need)
	if e.bound = min(e.bound, b.bound); e.bound <= t.need || chosen < 0 {
		return nil
	}
	for _, item := range w.z {
		if item.share > 0 || has(w.favourites, item.at) {
			without.guess = append(without.guess, pick{at: int(b.candidates[item.at]), share: item.share})
		}
	}
	with := without
	with.plan, with.bound = append(slices.Clip(b.plan), b.candidates[chosen]), min(e.bound, e.upperWith[chosen])
	isTwin := func(i int) bool { return t.twins[b.candidates[i]] == t.twins[b.candidates[chosen]] }
	without.candidates, without.bound = w.surviving(b, t.need, isTwin)
	e.spend(&e.knapsack, chosen)
	with.candidates, _ = w.surviving(b, t.need, func(i int) bool { return i == chosen })
	if len(without.candidates) == 0 {
		return []branch{with}
	}
	return []branch{without, with}
}

// addExcursions adds a plane of [excursions], and returns the terminals for the children. The best node to branch on
// is then one that both bounds favour.
func (w *brancher) addExcursions(t *tree, b branch) (terminals []pick) {
	const least = 0.01
	e := &w.cuttingPlanes
	w.excursions.most = tuning.Terminals
	w.terminals, _ = w.excursions.step(e, t.reduced, b, renumber(w.terminals[:0], b.terminals, b.candidates), t.margin)
	if e.bound > t.need {
		e.mix()
	}
	for _, item := range w.terminals {
		item.at = int(b.candidates[item.at])
		terminals = append(terminals, item)
	}
	for i, item := range w.favourites {
		share := 0.0
		if at := slices.IndexFunc(w.terminals, func(terminal pick) bool { return terminal.at == item.at }); at >= 0 {
			share = w.terminals[at].share
		} else if t.reduced[0].closed(b.candidates[item.at]) {
			share = 1
		}
		w.favourites[i].ratio *= least + share
	}
	slices.SortFunc(w.favourites, byRatio)
	return terminals
}

// mostPromising returns the first favourite that survives, or else the highest upper bound, or −1.
func (w *brancher) mostPromising(need float64) int {
	e, chosen := &w.cuttingPlanes, -1
	// With room for one link, the upper bounds are what the links would reach.
	if !e.single() {
		for _, item := range slices.Concat(w.favourites, e.best) {
			if e.upperWith[item.at] > need {
				return item.at
			}
		}
	}
	for i, upperWith := range e.upperWith {
		if upperWith > need {
			chosen, need = i, upperWith
		}
	}
	return chosen
}

// surviving returns the candidates that still fit, and are neither barred nor ruled out, with a
// bound on the plans that have any of them.
func (w *brancher) surviving(b branch, need float64, barred func(i int) bool) (kept []int32, bound float64) {
	e := &w.cuttingPlanes
	w.kept, bound = w.kept[:0], need
	for i, upperWith := range e.upperWith {
		if upperWith > need && !barred(i) && e.fits(i) {
			w.kept, bound = append(w.kept, b.candidates[i]), atLeast(upperWith, bound)
		}
	}
	return slices.Clone(w.kept), min(bound, e.bound)
}

// frontier holds the open branches. It yields the highest bound first, which makes the
// overall bound fall fastest. Once that has filled its memory, new branches go on a stack
// that is emptied first, and whose size is bounded by the depth of the tree.
type frontier struct {
	highest byBound
	stack   []branch
	room    int64 // bytes left for highest
}

func (f *frontier) size() int { return len(f.highest) + len(f.stack) }

func (f *frontier) push(b branch) {
	if f.room < b.bytes() || len(f.stack) > 0 {
		f.stack = append(f.stack, b)
		return
	}
	f.room -= b.bytes()
	heap.Push(&f.highest, b)
}

func (f *frontier) pop() (b branch) {
	if last := len(f.stack) - 1; last >= 0 {
		b, f.stack[last], f.stack = f.stack[last], branch{}, f.stack[:last]
		return b
	}
	b = heap.Pop(&f.highest).(branch)
	f.room += b.bytes()
	return b
}

// bound returns the highest bound of any open branch, or the least given if that is higher.
func (f *frontier) bound(least float64) float64 {
	for _, b := range slices.Concat(f.stack, f.highest[:min(1, len(f.highest))]) {
		least = max(least, b.bound)
	}
	return least
}

type byBound []branch

func (h byBound) Len() int           { return len(h) }
func (h byBound) Less(i, j int) bool { return h[i].bound > h[j].bound }
func (h byBound) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *byBound) Push(b any)        { *h = append(*h, b.(branch)) }

func (h *byBound) Pop() any {
	last := len(*h) - 1
	b := (*h)[last]
	(*h)[last], *h = branch{}, (*h)[:last]
	return b
}
