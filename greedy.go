package netsway

import "context"

// Greedy is the paper's Algorithm 2: it links the node with the largest gain, again and
// again. With k links it achieves at least 1 − 1/e of the best possible improvement.
// Under a [Budget] or [Goal] it goes by gain per cost, and stops when nothing gains.
//
// Each choice is exact, unless the plan reports a slack, yet on a social network the
// whole run takes a few solves for each link, not one for each candidate.
func Greedy() Method { return Method{"greedy", greedy} }

func greedy(ctx context.Context, p *Planner) error {
	for !p.Done() {
		v, gain, err := p.Best(ctx)
		if err != nil || gain == 0 && p.limit.kind != byLinks {
			return err
		}
		if err := p.Link(ctx, v); err != nil {
			return err
		}
	}
	return nil
}
