package lever

// Rule is a way to choose targets without a model.
type Rule struct {
	Method    string // its name among the methods
	One, Many string // whom it picks, as in "the 3 most listened-to people"
}

// The rules that several levers share.
var (
	Degree        = Rule{Method: "degree", One: "most listened-to person", Many: "most listened-to people"}
	GroupDegree   = Rule{Method: "group-degree", One: "person with the most listeners", Many: "people who between them have the most listeners"}
	FurthestApart = Rule{Method: "furthest-apart", One: "pair furthest apart in opinion", Many: "pairs furthest apart in opinion"}
)
