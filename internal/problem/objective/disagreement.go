package objective

import "math"

// Disagreement is ½ Σ W_ij (x_i − x_j)².
var Disagreement = Register(&Kind{
	Name: "disagreement", Rank: 5,
	Words: Words{
		Phrase: "disagreement", Choice: "Less disagreement among friends",
		Definition: "Disagreement adds up the squared gap in opinion across each tie, so it is 0 when all who are tied agree.",
	},
	Unit: Amount, Down: true, High: math.MaxFloat64,
	New: func(Setup) Objective { return conflict{disagreement: 1} },
})
