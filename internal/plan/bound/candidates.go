package bound

import (
	"slices"
)

// affordable returns the moves that fit in the limit by themselves, in rising order.
func (t *Task) affordable() []int {
	moves, room := make([]int, 0, t.Draft.Moves.Count()), t.Limit.Left(nil)
	for move := range t.Draft.Moves.Moves() {
		if t.Limit.Price(move) <= room {
			moves = append(moves, move)
		}
	}
	return moves
}

// candidates returns, in rising order, enough nodes to make a best plan within the limit, and
// the limit on them. It leaves out those that never move, and of those that win the same
// closed group in every case and are in the same rows it keeps the cheapest. But it keeps all
// that count towards a minimum, and all members of a group if some may refuse.
func (p *prover) candidates() ([]int, knapsack) {
	nodes := p.affordable()
	k := newKnapsack(p.Limit, nodes)
	places, sets, cheapest := make([]int32, 0, len(nodes)), labels[[2]int32]{}, map[int32]int32{}
	for i, v := range nodes {
		set, moves, closed := -1-k.classOf(i), false, p.accepts == nil
		for _, state := range p.states {
			run := state.Run()
			group := run.Group(v)
			if moves, closed = moves || !run.Fixed(v), closed && group >= 0; closed {
				set = sets.of([2]int32{set, int32(group)})
			}
		}
		switch {
		case !k.fits(i):
		case k.fills(i) || moves && !closed:
			places = append(places, int32(i))
		case moves:
			if other, found := cheapest[set]; !found || k.price(i) < k.price(int(other)) {
				cheapest[set] = int32(i)
			}
		}
	}
	if len(places) == len(nodes) {
		return nodes, k
	}
	for _, i := range cheapest {
		places = append(places, i)
	}
	slices.Sort(places)
	k = k.among(places, knapsack{})
	k.simplify()
	return gather(nodes, nodes, places), k
}

// labels numbers the distinct keys that it is given, from 0.
type labels[Key comparable] map[Key]int32

func (l labels[Key]) of(key Key) int32 {
	label, known := l[key]
	if !known {
		label = int32(len(l))
		l[key] = label
	}
	return label
}

// twinsAmong labels the nodes so that two with one label can trade places in any plan, and leave
// its cost, its rows and its mean in every case as they were.
func (p *prover) twinsAmong(nodes []int, k *knapsack) []int32 {
	twins := make([]int32, len(nodes))
	copy(twins, k.class)
	for _, state := range p.states {
		run, members := state.Run(), map[int]int{}
		for _, v := range nodes {
			members[run.Group(v)]++
		}
		refined := labels[[3]int32]{}
		for i, first := range run.Twins(nodes, k.cost) {
			// Whole groups may mirror each other, but a plan with a second member of one tells them apart.
			group := run.Group(nodes[i])
			if members[group] == 1 {
				group = -1
			}
			twins[i] = refined.of([3]int32{twins[i], first, int32(group)})
		}
	}
	return twins
}

// positions returns where the plan's targets are among some rising nodes, if they are.
func positions(nodes, plan []int) []pick {
	var picks []pick
	for _, v := range plan {
		if at, found := slices.BinarySearch(nodes, v); found {
			picks = append(picks, pick{at: at, share: 1})
		}
	}
	return picks
}
