package objective

// WorstGroup is the lowest mean opinion of any group.
var WorstGroup = Register(&Kind{
	Name: "worst-group", Rank: 2,
	Words: Words{
		Phrase: "worst group's mean opinion", Choice: "Leave no group behind",
		Definition: "The worst group is the one whose average opinion is furthest from the planning side’s.",
	},
	Unit: Opinion, Low: -1, High: 1, Grouped: true, LeastMean: true,
	New: func(s Setup) Objective {
		groups := make(least, s.Groups)
		for i := range groups {
			groups[i] = i + 1
		}
		return groups
	},
})
