package order

import "math/bits"

// mergeTwins merges the members of the new clique that have the same links.
func (q *quotient) mergeTwins() {
	if len(q.fresh) < 2 {
		return
	}
	width := bits.Len(uint(len(q.fresh))) + 1
	if len(q.buckets) < 1<<width {
		q.buckets = make([]int32, 1<<width)
	}
	buckets := q.buckets[:1<<width] // each holds a place in q.fresh, plus one
	for i, m := range q.fresh {
		if m.twins == 0 {
			continue
		}
		v := &q.nodes[m.node]
		bucket := &buckets[v.hash*0x9e3779b1>>(32-width)]
		at := *bucket
		for at != 0 {
			u := &q.nodes[q.fresh[at-1].node]
			if u.hash == v.hash && q.sameLinks(u, v) {
				q.fresh[at-1].twins += m.twins
				q.fresh[i].twins = 0
				u.nextTwin, v.nextTwin = v.nextTwin, u.nextTwin
				break
			}
			at = u.sameHash
		}
		if at == 0 {
			v.sameHash, *bucket = *bucket, int32(i+1)
		}
	}
	clear(buckets)
}

func (q *quotient) sameLinks(u, v *node) bool {
	if u.end-u.start != v.end-v.start {
		return false
	}
	for _, id := range q.links[u.start:u.end] {
		q.marked[id] = true
	}
	same := true
	for _, id := range q.links[v.start:v.end] {
		same = same && q.marked[id]
	}
	for _, id := range q.links[u.start:u.end] {
		q.marked[id] = false
	}
	return same
}
