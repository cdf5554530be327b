package engine

import (
	"slices"
	"sync"

	"github.com/netsway/netsway/internal/tuning"
)

// store keeps the inverses and solutions that were used last, within a cap on memory. What
// it holds never changes, and is bit for bit what solving again would give, so it affects
// only the time that a run takes. A nil store keeps nothing.
type store struct {
	lock  sync.Mutex
	items []item // the most recently used last
	limit int64  // bytes; 0 until a run has said
}

// item is an inverse, or with x one of its solutions.
type item struct {
	inverse *inverse
	source  source
	x       []float64
}

func (i item) bytes() int64 {
	if i.x == nil {
		return i.inverse.bytes()
	}
	return 8 * int64(len(i.x)+len(i.source.b))
}

// find returns the latest item that matches, or the zero item.
func (s *store) find(matches func(item) bool) item {
	if s == nil {
		return item{}
	}
	s.lock.Lock()
	defer s.lock.Unlock()
	for _, found := range slices.Backward(s.items) {
		if matches(found) {
			s.use(found)
			return found
		}
	}
	return item{}
}

// inverse returns a stored inverse that matches, or nil.
func (s *store) inverse(matches func(*inverse) bool) *inverse {
	return s.find(func(i item) bool { return i.x == nil && matches(i.inverse) }).inverse
}

// solution returns a stored solution, or nil.
func (s *store) solution(g *inverse, of source) []float64 {
	return s.find(func(i item) bool { return i.inverse == g && i.x != nil && i.source.equals(of) }).x
}

func (s *store) keep(added item) {
	if s == nil {
		return
	}
	s.lock.Lock()
	defer s.lock.Unlock()
	s.use(added)
	total := int64(0)
	for i, kept := range slices.Backward(s.items) {
		total += kept.bytes()
		if s.limit > 0 && total > s.limit || len(s.items)-i > tuning.StoredSolutions {
			s.items = slices.Delete(s.items, 0, i+1)
			return
		}
	}
}

// use moves an item to the end, followed by those that it refers to, which must outlast it.
func (s *store) use(used item) {
	s.items = append(slices.DeleteFunc(s.items, func(i item) bool {
		return i.inverse == used.inverse && (i.x == nil) == (used.x == nil) && (i.x == nil || &i.x[0] == &used.x[0])
	}), used)
	if used.x != nil {
		s.use(item{inverse: used.inverse})
	} else if update := used.inverse.update; update != nil {
		s.use(item{inverse: update.base})
	}
}

func (s *store) setLimit(bytes int64) {
	if s != nil {
		s.lock.Lock()
		defer s.lock.Unlock()
		s.limit = bytes
	}
}
