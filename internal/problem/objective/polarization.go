package objective

import "math"

// Polarization is N times the variance of opinions, weighted by value.
var Polarization = Register(&Kind{
	Name: "polarization", Rank: 4,
	Words: Words{
		Phrase: "polarization", Choice: "Bring opinions closer together",
		Definition: "Polarization adds up the squared distance of each person’s opinion from the average, so it is 0 when all agree.",
	},
	Unit: Amount, Down: true, High: math.MaxFloat64,
	New: func(Setup) Objective { return conflict{polarization: 1} },
})
