package web

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/netsway/netsway/graph/gen"
	"github.com/netsway/netsway/internal/request"
	"github.com/netsway/netsway/internal/testkit/testenv"
)

// BenchmarkChangeByHand times one change to a plan of ten, from the page's edit, which is saved, to
// the end of the reply that has the outcome. Each adds someone new, so that no answer is remembered.
func BenchmarkChangeByHand(b *testing.B) {
	b.Run("5000", func(b *testing.B) {
		g, err := gen.Spec{Kind: gen.BarabasiAlbert, Nodes: 5000, Attach: 5, Seed: 1}.Generate(b.Context())
		check(b, err)
		var ties bytes.Buffer
		for v := range g.Nodes() {
			for u := range g.Neighbors(v) {
				ties.WriteString(g.ID(v) + " " + g.ID(u) + "\n")
			}
		}
		changeByHand(b, "ties.txt", ties.Bytes())
	})
	b.Run("dblp", func(b *testing.B) {
		path := testenv.Shared(b, "networks/dblp.csv.gz")
		content, err := os.ReadFile(path)
		check(b, err)
		changeByHand(b, filepath.Base(path), content)
	})
}

func changeByHand(b *testing.B, name string, content []byte) {
	page := start(b)
	page.begin(name, string(content), map[string]any{"k": 10, "opponent_top": 3})
	shown := page.plan().shown()
	bench, err := page.benchFor(page.shown.Project)
	check(b, err)
	all, err := bench.people(b.Context(), page.shown.Project)
	check(b, err)
	g, v, last := all.Graph, 0, shown[len(shown)-1]
	for b.Loop() {
		b.StopTimer()
		page.do(edit{Do: "target", Who: last, Shown: shown})
		for v = (v + 101) % g.Nodes(); slices.Contains(shown, request.Name{ID: g.ID(v)}); {
			v = (v + 101) % g.Nodes()
		}
		last = request.Name{ID: g.ID(v)}
		b.StartTimer()
		page.do(edit{Do: "target", Who: last, On: true})
		page.ask("answer", outcomeOnly)
	}
}
