package lever

import "math"

// Recruit makes the message a person's opinion for good: a link of infinite weight.
var Recruit = Register(&Kind{
	Name: "recruit", Rank: 2,
	Words: Words{
		One: "recruit", Many: "recruits", Doing: "recruiting", Imperative: "Recruit", Following: "Targeting",
		Axis: "People recruited", Mark: "Recruit",
		Choice:  "Recruit lasting advocates",
		Meaning: "A recruit takes the campaign’s opinion for good, and passes it on to those who listen to them.",
		Assumed: func(s Sizes) string { return "A recruit holds the opinion " + s.Message + " for good." },
	},
	Rules:   []Rule{Degree, GroupDegree},
	Message: true, Gains: Diminishing, Fixes: true, Anchors: true, Alternative: "link",
	New: func(s Setup) Lever { return &link{newPeople(s, s.Model.Ours), math.Inf(1)} },
})
