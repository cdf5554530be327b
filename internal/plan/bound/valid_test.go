package bound

import (
	"slices"
	"testing"

	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/plan/search"
)

// eachBranch visits a random branch of each question's first case with all its columns solved, and
// then checks every plane that the visit drew against every plan of the branch, whatever its size.
func eachBranch(t *testing.T, visit func(q *question, e *cuttingPlanes, r *reduced, b branch, margin float64)) {
	planes, touching := 0, 0
	eachQuestion(t, func(t *testing.T, q *question) {
		q.cases, q.limit = q.cases[:1], search.Limit{Amount: 3}
		s := newProver(q.anyTask(t))
		nodes := slices.DeleteFunc(firstNodes(min(7, len(q.allowed))), func(v int) bool { return !q.allowed[v] })
		r, err := s.reduce(t.Context(), s.engine, nodes, nil)
		if err == nil {
			err = r.solve(t.Context(), list.Upto[int32](len(nodes)))
		}
		if err != nil {
			t.Fatal(q.seed, err)
		}
		var b branch
		for _, at := range list.Upto[int32](len(nodes)) {
			if q.r.IntN(5) == 0 {
				b.plan = append(b.plan, at)
			} else {
				b.candidates = append(b.candidates, at)
			}
		}
		e := newCuttingPlanes(q.limit, firstNodes(len(b.candidates)), 1)
		visit(q, e, r, b, s.allowance(len(nodes)))
		for _, p := range e.planes {
			least := infinity
			for added := range uint(1) << len(b.candidates) {
				plan, height := gather(nil, nodes, b.plan), p.base
				for _, i := range nodesOf(added) {
					plan, height = append(plan, nodes[b.candidates[i]]), height+p.gain[i]
				}
				if least = min(least, height-q.value(setOf(plan))); !(least >= -referenceError) {
					t.Fatalf("seed %d: %v passes a plane by %v", q.seed, plan, -least)
				}
			}
			planes++
			if least < 0.01 {
				touching++
			}
		}
	})
	if planes < *questions/2 || touching < planes/5 {
		t.Errorf("only %d of %d planes came near a plan", touching, planes)
	}
}

func drawShares(q *question, candidates int) (z []pick) {
	for _, at := range nodesOf(q.r.UintN(1<<candidates) & q.r.UintN(1<<candidates)) {
		z = append(z, pick{at: at, share: []float64{0, 1, q.r.Float64()}[q.r.IntN(3)]})
	}
	return z
}

func TestNoPlanPassesAHubPlane(t *testing.T) {
	eachBranch(t, func(q *question, e *cuttingPlanes, r *reduced, b branch, margin float64) {
		for _, at := range q.r.Perm(len(r.nodes)) {
			if !r.closed(int32(at)) && q.r.IntN(2) == 0 {
				r.hubs = append(r.hubs, int32(at))
			}
		}
		var v view
		v.open(r, b, margin)
		for _, slot := range v.hubSlots {
			v.ground(slot)
			v.update()
			z := drawShares(q, len(b.candidates))
			v.start(z)
			v.evaluate(z)
			v.draw(e)
			for x := range v.tau {
				v.tau[x] *= 3 * q.r.Float64()
			}
			v.draw(e)
		}
	})
}

func TestNoPlanPassesAPlaneOfExcursions(t *testing.T) {
	eachBranch(t, func(q *question, e *cuttingPlanes, r *reduced, b branch, margin float64) {
		x := excursions{most: 4}
		for range 4 {
			if terminals := x.choose(r, b, drawShares(q, len(b.candidates))); x.open(r, b, terminals) {
				x.draw(e, b.candidates, terminals, margin)
			}
		}
	})
}

func TestNoPlanPassesATangentPlane(t *testing.T) {
	eachBranch(t, func(q *question, e *cuttingPlanes, r *reduced, b branch, margin float64) {
		bound := newTangent(r.engine, gather(nil, r.nodes, b.candidates), nil, margin)
		for i := 0; bound != nil && len(b.plan) == 0 && i < 4; i++ {
			if _, _, err := bound.draw(t.Context(), e, drawShares(q, len(b.candidates))); err != nil {
				t.Fatal(q.seed, err)
			}
		}
	})
}
