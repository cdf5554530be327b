package request

import (
	"context"
	"slices"
	"sync"

	"github.com/netsway/netsway/internal/tuning"
)

// memo keeps the few values that were last asked for. Callers who ask for the same one at
// once make it once. A failure is not kept, as it may be no more than one caller's cancelling.
type memo[T any] struct {
	lock    sync.Mutex
	entries []*memoEntry[T] // the latest last
}

type memoEntry[T any] struct {
	key   string
	turn  chan struct{} // held by whoever is making the value
	made  bool
	value T
}

func (m *memo[T]) get(ctx context.Context, key string, create func() (T, error)) (value T, err error) {
	e := m.entry(key)
	select {
	case e.turn <- struct{}{}:
		defer func() { <-e.turn }()
	case <-ctx.Done():
		return value, ctx.Err()
	}
	if e.made {
		return e.value, nil
	}
	if value, err = create(); err == nil {
		m.lock.Lock()
		e.value, e.made = value, true
		m.lock.Unlock()
	}
	return value, err
}

func (m *memo[T]) entry(key string) *memoEntry[T] {
	m.lock.Lock()
	defer m.lock.Unlock()
	e := &memoEntry[T]{key: key, turn: make(chan struct{}, 1)}
	if i := slices.IndexFunc(m.entries, func(e *memoEntry[T]) bool { return e.key == key }); i >= 0 {
		e = m.entries[i]
		m.entries = slices.Delete(m.entries, i, i+1)
	} else if len(m.entries) == tuning.KeptNetworks {
		m.entries = slices.Delete(m.entries, 0, 1)
	}
	m.entries = append(m.entries, e)
	return e
}

func (m *memo[T]) drop(unwanted func(T) bool) {
	m.lock.Lock()
	defer m.lock.Unlock()
	m.entries = slices.DeleteFunc(m.entries, func(e *memoEntry[T]) bool { return e.made && unwanted(e.value) })
}
