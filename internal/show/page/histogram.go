package page

import (
	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/show/verdict"
)

// Histograms count the opinions of all nodes, in the two states that the answer compares.
type Histograms struct {
	Before *Histogram `json:"before"` // nil if there is only one state
	After  Histogram  `json:"after"`
	// Detail magnifies After, if most opinions there lie too close to tell apart.
	Detail *Histogram `json:"detail"`
}

// Histogram has equal bins from Low to High.
type Histogram struct {
	Low     float64 `json:"low"`
	High    float64 `json:"high"`
	Counts  []int   `json:"counts"`
	Outside int     `json:"outside"`
}

func histogramsOf(c verdict.Contrast) Histograms {
	// The bins are centred on −1, −0.95, … 1, so that a crowd at exactly −1, 0 or 1 is not split.
	const edge, narrow = 1.025, 0.3
	var before, after []float64
	for v, isGone := range list.Marks(len(c.With.Opinions), c.Gone) {
		if !isGone {
			before, after = append(before, c.Without.Opinions[v]), append(after, c.With.Opinions[v])
		}
	}
	h := Histograms{After: count(after, -edge, edge)}
	if c.Changes() {
		h.Before = new(count(before, -edge, edge))
	}
	if len(after) == 0 {
		return h
	}
	q := quantiles(after, 0.1, 0.9)
	if width := q[1] - q[0]; noise < width && width < narrow {
		detail := count(after, max(-1-noise, q[0]-width), min(1+noise, q[1]+width))
		h.Detail = &detail
	}
	return h
}

func count(opinions []float64, low, high float64) Histogram {
	const bins = 41
	h := Histogram{Low: low, High: high, Counts: make([]int, bins)}
	for _, x := range opinions {
		if low <= x && x <= high {
			h.Counts[min(bins-1, int(bins*(x-low)/(high-low)))]++
		} else {
			h.Outside++
		}
	}
	return h
}
