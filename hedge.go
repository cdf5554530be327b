package netsway

// Hedging is what a hedged plan is sure of. All else in that plan describes it on the stated question.
type Hedging struct {
	Share float64 // the plan's lowest
	// Bound is a lowest share that no plan within the limit passes, given the best gains; nil if none is known.
	Bound *float64

	// Of the plan for the stated question alone: its lowest share, and its gain on that question.
	UnhedgedShare, UnhedgedGain float64
}
