// Package list has what package slices lacks.
package list

// Map returns the result of a function for each item. It is never nil, so it prints in JSON as [].
func Map[From, To any](items []From, of func(From) To) []To {
	results := make([]To, len(items))
	for i, item := range items {
		results[i] = of(item)
	}
	return results
}
