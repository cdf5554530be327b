package bound

import (
	"math"
	"slices"

	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/tuning"
)

// program finds the highest point under all of some planes, within a limit and its quotas,
// when candidates may be split. The dual of that linear program is a weight for each plane
// and a multiplier for each row. Any weights and multipliers give a plane, which is then
// packed like any other, so an error here can loosen a bound but never falsify it.
//
// The program is solved on a few candidates, and those that its dual undercharges join them.
type program struct {
	gain []float64 // of the mixture, less the multipliers

	simplex     simplex
	working     []int32
	multipliers []float64
	scale       []float64 // of each line of the simplex
	entering    [][]pick  // by class
	picks       []pick
}

// solve sets the planes' weights and p.gain, and returns the mixture's base and its highest
// point. It starts from the candidates of the seed.
func (p *program) solve(k *knapsack, planes []plane, seed []pick) (top packing, base float64) {
	p.gain, p.working = resize(p.gain, len(planes[0].gain)), p.working[:0]
	for _, item := range seed {
		p.working = append(p.working, int32(item.at))
	}
	for round := 1; ; round++ {
		slices.Sort(p.working)
		p.working = slices.Compact(p.working)
		p.pose(k, planes)
		p.simplex.solve()
		rate := p.readDual(k, planes)
		base = combine(p.gain, planes)
		p.simplex.work += float64(len(p.gain) * (10 + len(planes)/2))
		base += k.charge(p.gain, p.multipliers)
		if round == tuning.ProgramRounds || !p.widen(k, rate) {
			break
		}
	}
	top = k.pack(p.gain, p.picks)
	top.picks = top.picks[:0]
	for j, at := range p.working {
		if share := p.simplex.value[j]; share > 1e-9 {
			gain := 0.0
			for _, plane := range planes {
				gain += plane.weight * plane.gain[at]
			}
			top.picks = append(top.picks, pick{int(at), min(share, 1), gain / max(k.price(int(at)), 1e-200)})
		}
	}
	slices.SortFunc(top.picks, byRatio)
	p.picks = top.picks
	return top, base
}

// combine writes the planes' weighted sum to gain, and returns its base.
func combine(gain []float64, planes []plane) (base float64) {
	clear(gain)
	for _, p := range planes {
		if p.weight > 0 {
			base += p.weight * p.base
			linalg.AddScaled(gain, p.weight, p.gain)
		}
	}
	return base
}

// pose sets up the simplex. It maximises the first plane less a drop that takes it below
// the others. Its lines are the rows, the room, and each later plane. Its columns are the
// working candidates, the drop, and for each minimum a shortfall at a prohibitive cost, so
// that there is always a solution and a limit that cannot be obeyed gets a very low bound.
func (p *program) pose(k *knapsack, planes []plane) {
	const prohibitive = 1e3
	drop, room := len(p.working), len(k.rows)
	shortfalls := list.Count(k.rows, func(row quota) bool { return row.low > 0 })
	s, first := &p.simplex, planes[0]
	s.reset(room+len(planes), drop+1+shortfalls)
	for j, at := range p.working {
		cost := k.price(int(at))
		s.setColumn(j, first.gain[at], 1)
		s.line(room)[j] = cost
		for _, r := range k.rowsAt(int(at)) {
			s.line(r)[j] = k.rows[r].weight(cost)
		}
	}
	s.setColumn(drop, -1, infinity)
	p.scale = resize(p.scale, room+len(planes))
	shortfall := drop
	for r, row := range k.rows {
		if row.low <= 0 {
			p.scale[r] = s.setLine(r, -infinity, positive(row.high))
			continue
		}
		shortfall++
		s.setColumn(shortfall, -prohibitive, infinity)
		s.line(r)[shortfall] = row.weight(row.low)
		p.scale[r] = s.setLine(r, row.low, max(row.low, row.high))
	}
	p.scale[room] = s.setLine(room, -infinity, positive(k.room))
	for i := 1; i < len(planes); i++ {
		line := s.line(room + i)
		for j, at := range p.working {
			line[j] = planes[i].gain[at] - first.gain[at]
		}
		line[drop] = 1
		p.scale[room+i] = s.setLine(room+i, first.base-planes[i].base, infinity)
	}
}

// readDual sets the weights, which sum to 1, and the multipliers. It returns that of the room.
func (p *program) readDual(k *knapsack, planes []plane) (rate float64) {
	dual := func(line int) float64 {
		if value := p.simplex.dual[line] * p.scale[line]; math.Abs(value) < infinity {
			return value
		}
		return 0
	}
	room, sum := len(k.rows), 0.0
	p.multipliers = resize(p.multipliers, room)
	for r, row := range k.rows {
		price := dual(r)
		if price > 0 && row.high == infinity || price < 0 && row.low <= 0 {
			price = 0
		}
		p.multipliers[r] = price
	}
	for i := 1; i < len(planes); i++ {
		planes[i].weight = positive(-dual(room + i))
		sum += planes[i].weight
	}
	planes[0].weight = 1 - sum
	if sum > 1-1e-12 {
		planes[0].weight = 0
		for i := range planes {
			planes[i].weight /= sum
		}
	}
	return positive(dual(room))
}

// widen adds the candidates of each class that gain most over the rate, a few more than it
// has already, and reports whether there was any.
func (p *program) widen(k *knapsack, rate float64) bool {
	const few, negligible = 4, 1e-13
	type intake struct {
		count int
		bar   float64
	}
	intakes := make([]intake, max(1, len(k.rowsOf)))
	p.entering = resizeKeeping(p.entering, len(intakes))
	for _, at := range p.working {
		intakes[k.classOf(int(at))].count++
	}
	trim := func(class int32) {
		in, entering := &intakes[class], p.entering[class]
		if len(entering) > in.count+few {
			slices.SortFunc(entering, byRatio)
			p.entering[class], in.bar = entering[:in.count+few], entering[in.count+few].ratio
		}
	}
	for i, gain := range p.gain {
		cost := k.price(i)
		excess := gain - rate*cost
		if excess <= negligible {
			continue
		}
		class := k.classOf(i)
		if cost > 0 && excess <= intakes[class].bar*cost {
			continue
		}
		if _, known := slices.BinarySearch(p.working, int32(i)); !known {
			p.entering[class] = append(p.entering[class], pick{at: i, ratio: excess / cost})
			if len(p.entering[class]) > 2*(intakes[class].count+few) {
				trim(class)
			}
		}
	}
	known := len(p.working)
	for class := range p.entering {
		trim(int32(class))
		for _, item := range p.entering[class] {
			p.working = append(p.working, int32(item.at))
		}
		p.entering[class] = p.entering[class][:0]
	}
	return len(p.working) > known
}
