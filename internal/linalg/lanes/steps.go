package lanes

import "unsafe"

// These take rows in an order of their own: row lo + i belongs to nodes[i], by which all the vectors
// are numbered. They need no margin at the start.

// Averages does next_v = share_v (drive_v + Σ_j m_ij last_j). Unless shares is nil, each lane has its own there.
func (m *Matrix) Averages(lo int, nodes []int32, drive, share []float64, shares, next, last []Row) {
	if n := len(nodes); assembly && n > 0 {
		averagesAVX2(n, &m.Start[lo : lo+n][0], &m.Index[0], m.weights(), &last[0], &nodes[0], &drive[0], &share[0], unsafe.SliceData(shares), &next[0])
		return
	}
	for i, v := range nodes {
		own := All(share[v])
		if shares != nil {
			own = shares[v]
		}
		for l, sum := range m.pull(lo+i, last, Row{}) {
			next[v][l] = own[l] * (sum + drive[v])
		}
	}
}

// SquaredGaps returns Σ_v Σ_j m_ij (x_v − x_j)².
func (m *Matrix) SquaredGaps(lo int, nodes []int32, x []Row) (total Row) {
	if n := len(nodes); assembly && n > 0 {
		squaredGapsAVX2(n, &m.Start[lo : lo+n][0], &m.Index[0], m.weights(), &x[0], &nodes[0], &total)
		return total
	}
	for i, v := range nodes {
		for p := m.Start[lo+i]; p < m.Start[lo+i+1]; p++ {
			w, own, other := m.At(p), &x[v], &x[m.Index[p]]
			for l := range Width {
				total[l] += w * (own[l] - other[l]) * (own[l] - other[l])
			}
		}
	}
	return total
}
