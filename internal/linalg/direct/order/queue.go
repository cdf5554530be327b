package order

// degreeQueue holds nodes in one circular list for each degree. Entry n + d heads
// the list of degree d, so that adding and removing a node need no branch.
type degreeQueue struct {
	entries []struct{ previous, next int32 }
	n       int32
	lowest  int32 // no list before this entry holds a node
	count   int
}

func newDegreeQueue(n int) degreeQueue {
	q := degreeQueue{n: int32(n), lowest: int32(n)}
	q.entries = make([]struct{ previous, next int32 }, 2*n+1)
	for head := q.n; head <= 2*q.n; head++ {
		q.entries[head].previous, q.entries[head].next = head, head
	}
	return q
}

func (q *degreeQueue) push(v, degree int32) {
	head := q.n + degree
	first := q.entries[head].next
	q.entries[v].previous, q.entries[v].next = head, first
	q.entries[head].next, q.entries[first].previous = v, v
	q.lowest = min(q.lowest, head)
	q.count++
}

func (q *degreeQueue) remove(v int32) {
	e := q.entries[v]
	q.entries[e.previous].next, q.entries[e.next].previous = e.next, e.previous
	q.count--
}

// pop removes and returns the newest node of the least degree.
func (q *degreeQueue) pop() int32 {
	for q.entries[q.lowest].next == q.lowest {
		q.lowest++
	}
	v := q.entries[q.lowest].next
	q.remove(v)
	return v
}
