// Package list has what package slices lacks.
package list

import "slices"

// Map returns the result of a function for each item. It is never nil, so it prints in JSON as [].
func Map[From, To any](items []From, of func(From) To) []To {
	results := make([]To, len(items))
	for i, item := range items {
		results[i] = of(item)
	}
	return results
}

// Gather returns the items at some places, or nil if there are no items.
func Gather[T any, Place int | int32](items []T, places []Place) []T {
	if items == nil {
		return nil
	}
	return Map(places, func(at Place) T { return items[at] })
}

// Upto lists the numbers from 0 to n − 1.
func Upto[Place int | int32](n int) []Place {
	places := make([]Place, n)
	for i := range places {
		places[i] = Place(i)
	}
	return places
}

// Count returns how many of the items pass a test.
func Count[T any](items []T, passes func(T) bool) (n int) {
	for _, item := range items {
		if passes(item) {
			n++
		}
	}
	return n
}

// Set marks the items.
func Set[T comparable](items []T) map[T]bool {
	set := make(map[T]bool, len(items))
	for _, item := range items {
		set[item] = true
	}
	return set
}

// Marks is [Set] for some of the numbers below n.
func Marks(n int, places []int) []bool {
	marks := make([]bool, n)
	for _, at := range places {
		marks[at] = true
	}
	return marks
}

// Once keeps the first of each item, in place.
func Once[T comparable](items []T) []T { return OnceBy(items, func(item T) T { return item }) }

// OnceBy keeps the first item with each key, in place.
func OnceBy[T any, Key comparable](items []T, key func(T) Key) []T {
	seen := make(map[Key]bool, len(items))
	return slices.DeleteFunc(items, func(item T) bool {
		repeated := seen[key(item)]
		seen[key(item)] = true
		return repeated
	})
}

// IsPrefix reports whether all begins with start.
func IsPrefix[T comparable](start, all []T) bool {
	return len(start) <= len(all) && slices.Equal(start, all[:len(start)])
}
