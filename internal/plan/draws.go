package plan

import (
	"context"
	"iter"
	"math"
	"math/rand/v2"
	"slices"
)

// Draws sums up the values of plans that were drawn at random.
type Draws struct {
	Count        int
	Mean, Spread float64 // the spread is the standard deviation of one draw
	Low, High    float64
	Estimated    bool // the values come from a sample, or are against the replies to other plans
}

// drawCount is how many plans of some length are worth drawing. On a large network even a few would
// slow the run, so there they are left to those who ask for reasons or for the method itself.
func (p *Planner) drawCount(length int) int {
	const work, fewest, most = 2e6, 8, 32
	if length == 0 || p.late || !p.isSmall() && !p.options.Explain && p.options.Method.Name != random.name {
		return 0
	}
	return min(most, max(fewest, work/(p.entries()*length)))
}

// drawAtRandom judges plans of the same outlay that keep the quotas and are otherwise left to chance.
func (p *Planner) drawAtRandom(ctx context.Context) (*Draws, error) {
	count := p.drawCount(len(p.Plan()))
	if count == 0 {
		return nil, nil
	}
	empty, lots := p.With(p.comparable(), p.Space.Start()), p.lots(rand.New(rand.NewPCG(p.options.Seed, 0x6472617773)))
	plans := make([][]int, count)
	for i := range plans {
		s := empty.Selection()
		for move := range lots {
			if s.Full() {
				break
			}
			if s.Allows(move) {
				s.Take(move)
			}
		}
		s.MeetQuotas()
		plans[i] = s.Moves
	}
	figures, err := p.figuresOf(ctx, plans)
	if err != nil {
		return nil, err
	}
	d := &Draws{Count: count, Low: math.Inf(1), High: math.Inf(-1)}
	for _, f := range figures {
		d.Mean, d.Low, d.High = d.Mean+f.value/float64(count), min(d.Low, f.value), max(d.High, f.value)
		d.Estimated = d.Estimated || f.isEstimate()
	}
	for _, f := range figures {
		d.Spread += (f.value - d.Mean) * (f.value - d.Mean) / float64(count-1)
	}
	d.Spread = math.Sqrt(d.Spread)
	return d, nil
}

// figuresOf returns the figures of plans that share few moves, by the quickest route.
func (p *Planner) figuresOf(ctx context.Context, plans [][]int) ([]figure, error) {
	if p.links == nil {
		searched := *p.general
		searched.patterns = nil // a sample's error is small beside the spread of the draws
		return searched.figures(ctx, plans)
	}
	figures := make([]figure, len(plans))
	for i, plan := range plans {
		const few = 8 // links, which take less time one by one than a new solver does
		with := p.links.Run.Folded
		if len(plan) <= few {
			with = p.links.Run.With
		}
		state, err := with(ctx, plan)
		if err != nil {
			return nil, err
		}
		figures[i].value = state.Mean()
	}
	return figures, nil
}

// lots yields moves in a new random order each time. Pairs that are too many to list are drawn
// as two people, so they may come twice or not be free.
func (p *Planner) lots(random *rand.Rand) iter.Seq[int] {
	const most = 1 << 16
	n, count := p.nodes(), p.Space.Count()
	if p.Lever.Pairs && count > most && (count/n > n/64 || count > 1<<24 && !p.Lever.Cuts) {
		return func(yield func(int) bool) {
			for range most {
				if move, _ := p.moves.Move(random.IntN(n), random.IntN(n), func(int) bool { return false }); move >= 0 && !yield(move) {
					return
				}
			}
		}
	}
	moves := slices.Collect(p.Space.Moves())
	return func(yield func(int) bool) {
		for i := range moves {
			j := i + random.IntN(len(moves)-i)
			if moves[i], moves[j] = moves[j], moves[i]; !yield(moves[i]) {
				return
			}
		}
	}
}
