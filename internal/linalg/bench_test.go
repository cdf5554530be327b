package linalg

import (
	"flag"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/linalg/lanes"
	"github.com/netsway/netsway/internal/linalg/sparse"
	"github.com/netsway/netsway/internal/store"
)

var network = flag.String("network", "", "the file for BenchmarkKernel")

// BenchmarkKernel sets the bytes that a step of conjugate gradients moves beside those
// of a plain pass over the same vectors, which is as fast as memory goes.
func BenchmarkKernel(b *testing.B) {
	if *network == "" {
		b.Skip("needs -network FILE")
	}
	g, _, err := graphio.ReadFile(b.Context(), *network, graphio.Options{})
	if err != nil {
		b.Fatal(err)
	}
	w := store.Of(g).Out()
	sys := System{W: w, Anchor: make([]float64, w.Rows()), Symmetric: true}
	label, _ := sparse.SymmetricComponents(w)
	anchored := int32(0)
	for v, component := range label {
		if component == anchored {
			sys.Anchor[v], anchored = 1, anchored+1
		}
	}
	s, r := newSeidel(newGrounded(sys), false), rand.New(rand.NewPCG(1, 1))
	size, inner := s.size, s.inner()
	var space workspace[lanes.Row]
	room, t := space.next(max(size, 3*inner)), space.next(size)
	clear(room)
	round := s.single.newRound(&gradients{each: make([]gradient, Batch)}, lanes.Shorts(t), lanes.Shorts(room))
	for i := range round.r {
		round.r[i][0] = r.Float32()
	}
	x, y := space.next(size), space.next(size)
	clear(x)
	clear(y)
	// Besides the matrix and the pivots, each entry fetches a row. An inner row is read or
	// written eleven times in a step, and a row of the first colour written once.
	const rowBytes = 8 * lanes.Width
	rows := len(s.lower.Index) + len(s.upper.Index) + 11*inner + s.first
	stepBytes := float64(s.lower.Bytes()+s.upper.Bytes()) + float64(8*(size+inner)+rows*rowBytes)
	var stepping, streaming time.Duration
	for b.Loop() {
		began := time.Now()
		round.step()
		stepped := time.Now()
		mix(x, &ones, y, &zeros) // two reads and a write
		stepping, streaming = stepping+stepped.Sub(began), streaming+time.Since(stepped)
	}
	kernel := stepBytes * float64(b.N) / stepping.Seconds() / 1e9
	memory := float64(3*size*rowBytes*b.N) / streaming.Seconds() / 1e9
	b.ReportMetric(kernel, "kernel-GB/s")
	b.ReportMetric(memory, "stream-GB/s")
	b.ReportMetric(kernel/memory, "kernel/stream")
	b.ReportMetric(stepping.Seconds()*1e3/float64(b.N), "ms/step")
}
