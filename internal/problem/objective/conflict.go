package objective

import "math"

// Conflict is the sum of [Polarization] and [Disagreement].
var Conflict = Register(&Kind{
	Name: "conflict", Rank: 6,
	Words: Words{
		Phrase: "conflict", Choice: "Closer opinions and less disagreement",
		Definition: "Conflict is polarization (how far opinions lie from their average) plus disagreement (how far they differ across ties), so it is 0 when all agree.",
	},
	Unit: Amount, Down: true, High: math.MaxFloat64,
	New: func(Setup) Objective { return conflict{polarization: 1, disagreement: 1} },
})
