//go:build !unix

package main

import (
	"math"
	"os"
)

// peakMegabytes is not measured here, so no target on memory counts as met.
func peakMegabytes(*os.ProcessState) float64 { return math.NaN() }
