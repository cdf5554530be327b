package people

import (
	"math"
	"slices"
	"strconv"

	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/read/input"
)

// blanksIn returns the nodes that have NaN, and the other numbers.
func blanksIn(column []float64) (blanks []int, given []float64) {
	for v, x := range column {
		if math.IsNaN(x) {
			blanks = append(blanks, v)
		} else {
			given = append(given, x)
		}
	}
	return blanks, given
}

// settleCosts follows fillMarks. With no answer, a blank adds nothing to a total, and is listed as Unpriced.
func (p *People) settleCosts(answer *float64) {
	blanks, given := blanksIn(p.Cost)
	cost := 1.0
	switch {
	case blanks == nil || given == nil:
		if answer != nil {
			p.note(message.New("no-blank-cost", "{blank-cost} changes nothing, as either everyone has a cost or nobody has"))
		}
	case answer == nil:
		p.Unpriced, cost = blanks, 0
	case math.IsInf(*answer, 1):
		if p.Eligible == nil {
			p.Eligible = slices.Repeat([]bool{true}, len(p.Cost))
		}
		for _, v := range blanks {
			p.Eligible[v] = false
		}
	default:
		cost = *answer
	}
	for _, v := range blanks {
		p.Cost[v] = cost
	}
	if p.Unpriced != nil {
		p.note(message.New("blank-costs", "%s no cost, such as %q, so any total leaves them out",
			wording.Count(len(blanks), "person has", "people have"), p.Graph.ID(blanks[0])).Try("give one with {blank-cost}"))
	}
}

// AskCosts returns the question about those of the unpriced who are eligible, or nil.
func AskCosts(g *graph.Graph, costs []float64, eligible []bool, unpriced []int) error {
	asked := slices.DeleteFunc(slices.Clone(unpriced), func(v int) bool { return eligible != nil && !eligible[v] })
	if len(asked) == 0 || costs == nil {
		return nil
	}
	given := slices.Clone(costs)
	for _, v := range unpriced {
		given[v] = math.NaN()
	}
	_, given = blanksIn(given)
	slices.Sort(given)
	answer := func(value, meaning string) message.Answer {
		return input.Answer(message.New("blank-cost", "%s", meaning), "blank-cost", value)
	}
	answers := []message.Answer{answer("ineligible", "they cannot be targets")}
	if len(given) > 0 {
		median, highest := given[len(given)/2], given[len(given)-1]
		answers = append(answers, answer(strconv.FormatFloat(median, 'f', -1, 64), "each costs the median of the others"))
		if highest > median {
			answers = append(answers, answer(strconv.FormatFloat(highest, 'f', -1, 64), "each costs as much as the dearest"))
		}
	}
	question := message.New("blank-cost", "%s no cost, such as %q, though others have one: what do they cost?",
		wording.Count(len(asked), "eligible person has", "eligible people have"), g.ID(asked[0]))
	return message.Questions{question.Try("fill in their costs, or give one for them all with {blank-cost}").Ask(answers...)}
}

// settleOpinions takes those who were asked their opinion, and gave none, to be like those
// who did. Elsewhere a blank is neutral.
func (p *People) settleOpinions() {
	blanks, given := blanksIn(p.Innate)
	mean := 0.0
	if blanks != nil && given != nil && p.gives(func(t *rows) bool { return t.InnateAsked }) {
		for _, x := range given {
			mean += x
		}
		mean /= float64(len(given))
		p.note(message.New("mean-opinion", "%s no opinion, such as %q; each has the mean of those who did, %+.2f",
			wording.Count(len(blanks), "person gave", "people gave"), p.Graph.ID(blanks[0]), mean))
	}
	for _, v := range blanks {
		p.Innate[v] = mean
	}
}

// noteBlankValues mentions them, since 1 is a guess.
func (p *People) noteBlankValues(t *rows) {
	rows, _ := blanksIn(t.Value)
	if rows = slices.DeleteFunc(rows, func(row int) bool { return t.isPlaceholder(row) || p.Value[t.nodes[row]] != 1 }); len(rows) > 0 {
		p.note(message.New("blank-cells", "%s: the value of %q is blank, and is taken as 1 (%s in all)",
			t.place(rows[0]), t.IDs[rows[0]], wording.Count(len(rows), "such blank", "such blanks")))
	}
}
