package engine

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/testkit/reference"
)

func TestConfirmLeavesASoundStateAlone(t *testing.T) {
	eachState(t, func(seed uint64, _ reference.Model, s *State) {
		before := s.Clone()
		must(t, confirm(t.Context(), s))
		if s.basis != before.basis || s.Mean() != before.Mean() || !slices.Equal(s.Opinions(), before.Opinions()) {
			t.Fatalf("seed %d: the state was solved again", seed)
		}
	})
}

func TestConfirmMendsEachKindOfDamage(t *testing.T) {
	const slip = 1e-7
	damages := map[string]func(s *State){
		"the mean":   func(s *State) { s.phi += slip },
		"a gain":     func(s *State) { s.gains[0] += slip },
		"an opinion": func(s *State) { s.y = slices.Clone(s.y); s.y[s.basis.sys.head(0)] = math.NaN() },
		// This leaves a residual only at the link, and a mean that fits the opinions.
		"a link's current": func(s *State) {
			s.y = slices.Clone(s.y)
			linalg.AddScaled(s.y, slip/s.links.pins[0].column[s.links.pins[0].node], s.links.pins[0].column)
			s.phi = longDot(s.basis.sys.c, s.y)
		},
		"a column": func(s *State) {
			p := s.links.pins[0]
			p.column[p.node] *= 1 + 1e-3
			again, err := s.basis.engine.With(t.Context(), s.plan)
			must(t, err)
			*s = *again
		},
	}
	for name, damage := range damages {
		eachState(t, func(seed uint64, m reference.Model, s *State) {
			if len(s.links.pins) == 0 {
				return
			}
			damage(s)
			must(t, confirm(t.Context(), s))
			got, want := append(s.Opinions(), s.Mean()), append(m.Opinions(s.plan), m.Mean(s.plan))
			total := 0.0
			for _, gain := range s.Gains() {
				total += gain
			}
			got, want = append(got, total), append(want, m.Mean(s.plan)-m.Mean(nil))
			for i := range want {
				if !(math.Abs(got[i]-want[i]) <= 1e-8) {
					t.Fatalf("%s, seed %d: number %d is %v, want %v", name, seed, i, got[i], want[i])
				}
			}
		})
	}
}

func TestConfirmCorrectsWhatASymmetricSolveLeft(t *testing.T) {
	m := reference.Draw(rand.New(rand.NewPCG(1, 14)), 80, reference.Features{})
	m.Ours[3] = 1 // with the opponent alone, the opinions need no solve
	e, err := New(t.Context(), modelOf(m), Options{Strategy: linalg.Iterative})
	must(t, err)
	e.root.y[40] -= 1e-6
	s := e.Start()
	must(t, confirm(t.Context(), s))
	if got, want := s.Opinions()[40], m.Opinions(nil)[40]; !(math.Abs(got-want) <= 5e-9) {
		t.Fatalf("got %v, want %v", got, want)
	}
}

func confirm(ctx context.Context, s *State) error {
	return errors.Join(s.ConfirmOpinions(ctx), s.ConfirmGains(ctx))
}
