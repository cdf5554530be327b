package netsway_test

import (
	"context"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/parallel"
)

func TestAWorkspaceAnswersAsAFreshOneInAnyOrderAndAtOnce(t *testing.T) {
	var calls []func(w *netsway.Workspace) (*netsway.Plan, error)
	for network, base := range []*netsway.Problem{camps(t, 400, 1, false), camps(t, 300, 2, true)} {
		for i, change := range []func(p *netsway.Problem){
			func(p *netsway.Problem) {},
			func(p *netsway.Problem) { p.Opponent = []int{7, 50, 90} },
			func(p *netsway.Problem) { p.Stubbornness, p.Innate = nil, nil },
			func(p *netsway.Problem) { p.Stubbornness, p.Innate, p.Opponent = nil, nil, []int{11} },
			func(p *netsway.Problem) {
				p.Side, p.Ours, p.Lever = netsway.OpponentSide, []int{5}, netsway.LeverRecruit
			},
			func(p *netsway.Problem) { p.Reply = 1 },
			func(p *netsway.Problem) { p.Lever = netsway.LeverPersuade },
		} {
			p, options := *base, netsway.Options{Engine: engines[(i/3+network+1)%2]}
			change(&p)
			calls = append(calls,
				func(w *netsway.Workspace) (*netsway.Plan, error) {
					return w.Target(t.Context(), &p, netsway.Links(1+i%3), options)
				},
				func(w *netsway.Workspace) (*netsway.Plan, error) {
					return w.Evaluate(t.Context(), &p, []int{1, 20 + i}, options)
				})
		}
	}
	answer := func(w *netsway.Workspace, call int) *netsway.Plan {
		plan, err := calls[call](w)
		if err != nil {
			t.Error(err)
			return &netsway.Plan{}
		}
		plan.Elapsed = 0
		return plan
	}
	want := make([]*netsway.Plan, len(calls))
	for call := range calls {
		want[call] = answer(new(netsway.Workspace), call)
		near(t, "the mean with no workspace", answer(nil, call).Mean, want[call].Mean, 1e-8)
	}
	var shared netsway.Workspace
	var callers sync.WaitGroup
	for caller := range 3 {
		callers.Go(func() {
			for _, call := range seeded(caller).Perm(len(calls)) {
				if got := answer(&shared, call); !reflect.DeepEqual(got, want[call]) {
					t.Errorf("call %d gives %v at %v in %d solves, and afresh %v at %v in %d",
						call, got.Nodes(), got.Mean, got.Solves, want[call].Nodes(), want[call].Mean, want[call].Solves)
				}
			}
		})
	}
	callers.Wait()
}

func TestAPanicInAWorkerIsOnlyThatRequestsError(t *testing.T) {
	var w netsway.Workspace
	p := camps(t, 30, 1, false)
	broken := netsway.Method{Name: "broken", Choose: func(context.Context, *netsway.Planner) error {
		parallel.Each(8, func(i int) { _ = make([]int, 4)[i] })
		return nil
	}}
	if _, err := w.Target(t.Context(), p, netsway.Links(2), netsway.Options{Method: broken}); err == nil || !strings.Contains(err.Error(), "out of range") {
		t.Fatalf("got %v", err)
	}
	plan, err := w.Target(t.Context(), p, netsway.Links(2), netsway.Options{})
	if fresh := mustTarget(t, p, netsway.Links(2), netsway.Options{}); err != nil || !slices.Equal(plan.Nodes(), fresh.Nodes()) {
		t.Fatalf("afterwards: %v", err)
	}
}
