package search

import "slices"

// Exchanges says which moves may take the place of one in a plan. None may break a quota that the
// plan keeps, or take it further from one that it breaks.
type Exchanges struct {
	limit Limit
	// What may still be spent, and by row how far its use may still fall and rise.
	room       float64
	fall, rise []float64
}

// Exchanges returns those of a plan.
func (l Limit) Exchanges(plan []int) *Exchanges {
	e := &Exchanges{limit: l, room: max(0, l.Left(plan))}
	for r, used := range l.usage(plan) {
		row := l.Rows[r]
		e.fall, e.rise = append(e.fall, max(0, used-row.AtLeast)), append(e.rise, max(0, row.AtMost*(1+Rounding)-used))
	}
	return e
}

// eachChange visits the rows of two moves, with how far an exchange changes the use of each.
func (e *Exchanges) eachChange(out, in int, visit func(r int, change float64)) {
	l := &e.limit
	leaves, enters := l.rowsOf(out, new(rowScratch)), l.rowsOf(in, new(rowScratch))
	for _, r := range leaves {
		if !slices.Contains(enters, r) {
			visit(r, -l.weight(r, out))
		}
	}
	for _, r := range enters {
		change := l.weight(r, in)
		if slices.Contains(leaves, r) {
			change -= l.weight(r, out)
		}
		visit(r, change)
	}
}

// Allows reports whether one move may take the place of another. It is safe for concurrent use.
func (e *Exchanges) Allows(out, in int) bool {
	fits := e.limit.Price(in)-e.limit.Price(out) <= e.room
	if fits {
		e.eachChange(out, in, func(r int, change float64) { fits = fits && -e.fall[r] <= change && change <= e.rise[r] })
	}
	return fits
}

// HasRoom returns a test for the classes of people whom a move in the place of one may be on, or nil if there are no rows.
func (e *Exchanges) HasRoom(out int) func(class int32) bool {
	l := &e.limit
	if l.classes == nil {
		return nil
	}
	leaves := l.rowsOf(out, new(rowScratch))
	return func(class int32) bool {
		return !slices.ContainsFunc(l.classes.rows[class], func(r int) bool { return !l.Rows[r].Priced && e.rise[r] < 1 && !slices.Contains(leaves, r) })
	}
}

// Reserve allows from now on only those exchanges that hold whether or not this one is made too.
func (e *Exchanges) Reserve(out, in int) {
	e.room = max(0, e.room-max(0, e.limit.Price(in)-e.limit.Price(out)))
	e.eachChange(out, in, func(r int, change float64) {
		e.fall[r], e.rise[r] = max(0, e.fall[r]+min(0, change)), max(0, e.rise[r]-max(0, change))
	})
}
