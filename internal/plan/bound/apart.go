package bound

import "slices"

// rowGroup is some rows that share no candidate with the others, such as those of one village,
// and the limit that they alone set on their members.
type rowGroup struct {
	knapsack
	places     []int32
	rowNumbers []int
}

// rowGroups returns those of the knapsack. The first holds the candidates that are in no row.
func (k *knapsack) rowGroups() []*rowGroup {
	groups, groupOf, position := []*rowGroup{{}}, make([]*rowGroup, len(k.rows)), make([]int, len(k.rows))
	for _, rows := range k.clusters {
		groups = append(groups, &rowGroup{rowNumbers: rows})
		for i, r := range rows {
			groupOf[r], position[r] = groups[len(groups)-1], i
		}
		groupOf[rows[0]].rows = gather(nil, k.rows, rows)
	}
	classes := make([]int32, len(k.rowsOf))
	for class, rows := range k.rowsOf {
		if len(rows) > 0 {
			g := groupOf[rows[0]]
			classes[class], g.rowsOf = int32(len(g.rowsOf)), append(g.rowsOf, gather(nil, position, rows))
		}
	}
	for i, class := range k.class {
		g := groups[0]
		if rows := k.rowsOf[class]; len(rows) > 0 {
			g = groupOf[rows[0]]
		}
		g.places, g.class = append(g.places, int32(i)), append(g.class, classes[class])
	}
	for _, g := range groups {
		g.room = infinity
		if k.cost != nil {
			g.cost = gather(nil, k.cost, g.places)
		}
	}
	return groups
}

// solveApart is solve for one plane under many rows. Given a rate for the room, each group of rows
// is a small program of its own. If they overfill the room at a rate of 0, it is found by bisection.
func (p *program) solveApart(k *knapsack, gain []float64) (top packing, base float64) {
	groups, part := k.rowGroups(), new(program)
	var picks []pick
	var own []float64
	p.multipliers = resize(p.multipliers, len(k.rows))
	fitsAt := func(rate float64) bool {
		spent := 0.0
		picks = picks[:0]
		for _, g := range groups {
			own = gather(own, gain, g.places)
			for i := range own {
				own[i] -= rate * g.price(i)
			}
			var best packing
			if g.rows == nil {
				best = g.pack(own, nil)
			} else {
				best, _ = part.solve(&g.knapsack, []plane{{gain: own}}, nil)
			}
			for _, item := range best.picks {
				picks, spent = append(picks, pick{int(g.places[item.at]), item.share, item.ratio}), spent+item.share*g.price(item.at)
			}
			for i, r := range g.rowNumbers {
				p.multipliers[r] = part.multipliers[i]
			}
		}
		return spent <= k.room*(1+1e-9)
	}
	if !fitsAt(0) {
		low, high := 0.0, 0.0
		for i, value := range gain {
			if k.price(i) > 0 {
				high = max(high, value/k.price(i))
			}
		}
		// A minimum can make a dear candidate worth more than its own gain per cost.
		for tries := 0; tries < 16 && !fitsAt(high); tries++ {
			low, high = high, 4*high
		}
		for range 30 {
			if middle := (low + high) / 2; fitsAt(middle) {
				high = middle
			} else {
				low = middle
			}
		}
		fitsAt(high)
	}
	p.gain, p.simplex.work = append(p.gain[:0], gain...), p.simplex.work+part.simplex.work
	base = k.charge(p.gain, p.multipliers)
	top = k.pack(p.gain, nil)
	slices.SortFunc(picks, byRatio)
	top.picks = picks
	return top, base
}
