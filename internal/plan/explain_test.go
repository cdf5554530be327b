package plan

import (
	"math"
	"slices"
	"testing"
)

func TestEachLossIsThatOfTheExchangeAndNoSubstituteIsBetter(t *testing.T) {
	eachPuzzle(t, 120, func(z *puzzle) {
		j := z.start()
		z.conclude(j, j.ByRule(z.Context(), Random))
		e, err := j.Explain(z.Context(), nil)
		z.must(err)
		whole := z.value(j.Plan())
		for i := range j.Plan() {
			rest := slices.Clip(slices.Delete(slices.Clone(j.Plan()), i, i+1))
			for _, x := range []Exchange{e.Dropped[i], e.Substitutes[i], e.StandIns[i]} {
				plan := slices.DeleteFunc(append(rest, x.Move), func(move int) bool { return move < 0 })
				if want := whole - z.value(plan); (x.Move >= 0 || x == e.Dropped[i]) && !x.Estimated && !(math.Abs(x.Loss-want) <= 1e-7) {
					z.Fatalf("%v in place of %v loses %v, not %v", plan, j.Plan(), want, x.Loss)
				}
			}
			for move := range j.Moves.Moves() {
				if plan := append(rest, move); j.Evaluator.Traits().Monotone && j.answers == nil && !j.Has(move) && j.Limit.Obeys(plan) && whole-z.value(plan) < e.Substitutes[i].Loss-1e-7 {
					z.Fatalf("%v is better than %+v in %v", plan, e.Substitutes[i], j.Plan())
				}
			}
		}
	})
}
