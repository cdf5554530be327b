// Package tuningtest lets a test change the thresholds of package tuning.
package tuningtest

import (
	"testing"

	"github.com/netsway/netsway/internal/tuning"
)

// Set changes a threshold until the test ends. The test must not be parallel, though its subtests may be.
func Set[T any](t testing.TB, threshold *T, value T) {
	t.Setenv("NETSWAY_TUNED", "1") // fails in a parallel test
	old := *threshold
	*threshold = value
	t.Cleanup(func() { *threshold = old })
}

// AsIfLarge makes a problem of a few nodes take the routes of a large one, none of which gives up on a
// step: it evicts columns, folds links, bounds gains locally, merges planes and stacks branches.
func AsIfLarge(t testing.TB) {
	for threshold, value := range map[*int]int{
		&tuning.KeptColumns: 4, &tuning.ColumnsPerRound: 1, &tuning.UpdatedGroups: 1, &tuning.FactoredNodes: 0, &tuning.SingleLaneNodes: 0,
		&tuning.RememberedPlans: 16, &tuning.ConfirmedEntries: 0, &tuning.KeptPlanes: 3, &tuning.PrefixLinks: 1, &tuning.Terminals: 3,
	} {
		Set(t, threshold, value)
	}
	Set(t, &tuning.NearArcs, 1e9)
	Set(t, &tuning.ResponseNodes, 0)
	Set(t, &tuning.ResponseWork, 0)
	Set(t, &tuning.RememberedSetWork, 0)
	Set(t, &tuning.CrowdPushWork, 1e-9)
	Set(t, &tuning.GainBoundWork, 0)
	Set(t, &tuning.StoredColumnWork, 0)
	Set(t, &tuning.CacheBytes, 0)
	Set(t, &tuning.TreeBytes, 200)
}
