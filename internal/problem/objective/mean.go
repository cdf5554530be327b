package objective

// Mean is the mean opinion.
var Mean = Register(&Kind{
	Name: "mean", Rank: 1,
	Words: Words{
		Phrase: "mean opinion", Choice: "Move the average opinion",
		Definition: "The mean opinion is the average of everyone’s opinion, from −1 to +1.",
	},
	Unit: Opinion, Low: -1, High: 1, IsMean: true,
	New: func(Setup) Objective { return least{0} },
})

// least is the lowest of some means.
type least []int

func (l least) Means() []int { return l }

// LeavingMean returns what an average gains when someone leaves it.
func LeavingMean(weights []float64, mean float64, entry func(v int) float64) func(v int) float64 {
	return func(v int) float64 { return weights[v] * (mean - entry(v)) / max(1-weights[v], 1e-9) }
}
