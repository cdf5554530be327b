package web

import "slices"

// recent keeps the values that were last used. The caller locks.
type recent[T any] struct {
	keys   []string // the latest last
	values map[string]T
}

func (r *recent[T]) get(key string) (T, bool) {
	value, found := r.values[key]
	if found {
		r.put(key, value, len(r.keys))
	}
	return value, found
}

func (r *recent[T]) put(key string, value T, most int) {
	if r.values == nil {
		r.values = map[string]T{}
	}
	r.forget(key)
	r.keys, r.values[key] = append(r.keys, key), value
	if len(r.keys) > most {
		r.forget(r.keys[0])
	}
}

func (r *recent[T]) forget(key string) {
	r.keys = slices.DeleteFunc(r.keys, func(other string) bool { return other == key })
	delete(r.values, key)
}
