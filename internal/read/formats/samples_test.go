package formats_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/testkit/readtest"
	"github.com/netsway/netsway/internal/testkit/testenv"
)

// TestSamples reads files that other programs wrote, against counts made without netsway.
func TestSamples(t *testing.T) {
	index := testenv.Shared(t, "formats/expected.tsv")
	rows := strings.Split(strings.TrimSpace(string(readtest.Must(os.ReadFile(index)))), "\n")[1:]
	for _, row := range rows {
		cells := strings.Split(row, "\t")
		file, format, directed, counts, weighted, note := cells[0], cells[1], cells[2], cells[3]+" "+cells[4], cells[5], cells[7]
		t.Run(file, func(t *testing.T) {
			g, notes, err := graphio.ReadFile(t.Context(), filepath.Join(filepath.Dir(index), file), graphio.Options{FirstAnswers: true})
			if message.Asked(err) != nil && strings.Contains(note, "WARN") {
				return
			}
			if refuse := cells[3] == "error"; refuse != (err != nil) {
				t.Fatalf("error %v; %s", err, note)
			} else if refuse {
				return
			}
			for _, question := range notes.Questions {
				if question.Code != "direction" && !strings.Contains(note, "WARN") {
					t.Errorf("an ordinary file is asked about: %v", question)
				}
			}
			if got := fmt.Sprint(g.Nodes(), g.Edges()); got != counts || notes.Format != strings.TrimSuffix(format, "-csv") {
				t.Errorf("%s with nodes and edges %s; want %s with %s", notes.Format, got, format, counts)
			}
			if format != "matrix-csv" && g.Directed() != (directed == "yes" || directed == "mixed") {
				t.Errorf("directed is %v; want %s", g.Directed(), directed)
			}
			if weighted != "ambiguous" && g.Weighted() != (weighted == "yes") {
				t.Errorf("weighted is %v; want %s", g.Weighted(), weighted)
			}
			// A warning of several components comes from the caller, who knows what it means for the task.
			if _, components := g.Components(); strings.Contains(note, "WARN") && components == 1 && len(readtest.Said(notes))+len(notes.Questions) == 0 {
				t.Errorf("no warning; %s", note)
			}
		})
	}
}

func TestPublicNetworks(t *testing.T) {
	index := testenv.Shared(t, "networks/README.md")
	_, counts, _ := strings.Cut(string(readtest.Must(os.ReadFile(index))), "## Measured counts")
	counts, _, _ = strings.Cut(counts, "## Directed files")
	checked := 0
	for line := range strings.Lines(counts) {
		if !strings.HasPrefix(line, "| `") {
			continue
		}
		cells := strings.Split(strings.NewReplacer(" ", "", "`", "", ",", "").Replace(line), "|")
		path, signed := filepath.Join(filepath.Dir(index), cells[1]), strings.Contains(line, "negative")
		if signed {
			if _, _, err := graphio.ReadFile(t.Context(), path, graphio.Options{}); err == nil {
				t.Errorf("%s: negative weights were accepted", cells[1])
			}
		}
		g, notes, err := graphio.ReadFile(t.Context(), path, graphio.Options{Unweighted: signed, FirstAnswers: true})
		if err != nil || len(notes.Questions) > 1 || notes.Questions != nil && notes.Questions[0].Code != "direction" {
			t.Fatal(err, notes.Questions)
		}
		_, components := g.Components()
		if got, want := fmt.Sprint(g.Nodes(), g.Edges(), components), cells[2]+" "+cells[5]+" "+cells[9]; got != want {
			t.Errorf("%s: nodes, edges and components %s; want %s", cells[1], got, want)
		}
		checked++
	}
	if checked == 0 {
		t.Fatal("the index lists no networks")
	}
}
