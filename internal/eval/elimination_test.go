package eval

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/netsway/netsway/internal/problem"
	"github.com/netsway/netsway/internal/testkit/reference"
)

func TestASwapAgainstRepliesFindsTheMoveThatJudgingAllWould(t *testing.T) {
	const above = 1e-4
	won, eliminated := 0, 0
	for seed := range uint64(120) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			r := rand.New(rand.NewPCG(seed, 26))
			q := anyQuestion(r, reference.Draw(r, 8+r.IntN(6), reference.Everything), everyLever...)
			q.Accepts, q.Reply = nil, 2
			moves := q.Lever.New(q.Setup)
			var knowing Evaluator = must(newGeneral(t.Context(), q, moves, Options{}))
			for range 2 + r.IntN(9) {
				next, _, err := knowing.Answer(t.Context(), nil, func(*problem.Question, int) ([]int, float64, error) { return r.Perm(q.Nodes())[:2], 0, nil })
				knowing = must(next, err)
			}
			g := knowing.(*general)
			s := trial{Evaluator: g, T: t}.holding(somePlan(r, moves))
			got, judged, most := must(s.Best(t.Context(), Query{Above: above})), len(g.known), 0.0
			for move := range moves.Moves() {
				if !slices.Contains(s.Plan(), move) {
					most = max(most, must(s.Gain(t.Context(), move)))
				}
			}
			if eliminated += len(g.known) - judged; most > above {
				won++
			} else {
				most = 0
			}
			if math.Abs(got.Gain-most) > 1e-9 {
				t.Errorf("%s: the best move gains %g, want %g", q.Lever.Name, got.Gain, most)
			}
		})
	}
	if won < 40 || eliminated < 1000 {
		t.Errorf("only %d swaps were won, and %d moves eliminated", won, eliminated)
	}
}
