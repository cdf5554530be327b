package network_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/base/message"
)

// attendance has people 1 to people at events 1 to events, sorted, in rows with the given separator.
func attendance(people, events int, separator string) (text string, ties int) {
	var rows strings.Builder
	for person := 1; person <= people; person++ {
		for _, event := range []int{1 + (person-1)%events, 1 + (person+1)%events} {
			fmt.Fprint(&rows, person, separator, event, "\n")
		}
	}
	return rows.String(), 2 * people
}

func TestTwoSetsNumberedFromOne(t *testing.T) {
	for _, c := range []struct {
		header, separator string
		people, events    int
	}{{"", " ", 18, 14}, {"", ",", 5000, 300}, {"person,event\n", ",", 12, 12}, {"user_id,movie_id\n", ",", 40, 9}, {"frau,treffen\n", ",", 18, 5}} {
		text, ties := attendance(c.people, c.events, c.separator)
		read := func(opts graphio.Options) (*graph.Graph, graphio.Notes, error) {
			return graphio.Read(t.Context(), strings.NewReader(c.header+text), "ties", opts)
		}
		_, _, err := read(graphio.Options{})
		asked := message.Asked(err)
		at := slices.IndexFunc(asked, func(question *message.Message) bool { return question.Code == "two-mode" })
		if at < 0 {
			t.Fatalf("%+v: not asked, but %v", c, err)
		}
		two := asked[at].Answers[1]
		g, _, err := read(graphio.Options{}.With(two))
		if err != nil || g.Directed() || g.Nodes() != c.people+c.events || g.Ties() != ties || two.People != g.Nodes() || two.Ties != ties {
			t.Errorf("%+v: %v, %v, as promised by %+v", c, g, err, two)
		}
		if g, _, err = read(graphio.Options{Direction: graphio.Undirected, SourceColumn: "1", TargetColumn: "2"}.With(asked[at].Answers[0])); err != nil || g.Nodes() != c.people {
			t.Errorf("%+v, as one set: %v, %v", c, g, err)
		}
	}
}

// Trees, sorted lists and random networks, with loops or without, are one set of people.
func TestOneSetIsNotAskedAbout(t *testing.T) {
	random := rand.New(rand.NewPCG(25, 25))
	for trial := range 300 {
		n, first := 8+random.IntN(60), trial%2
		var text strings.Builder
		for v := 1; v < n; v++ {
			for range 1 + trial%3 {
				ends := [][2]int{{(v - 1) / 2, v}, {v, random.IntN(v)}, {random.IntN(n), random.IntN(n)}, {v, v}}[trial/2%3+random.IntN(40)/39*(3-trial/2%3)]
				fmt.Fprintln(&text, first+ends[0], first+ends[1])
			}
		}
		if _, _, err := graphio.Read(t.Context(), strings.NewReader(text.String()), "ties", graphio.Options{Direction: graphio.Directed}); err != nil {
			t.Errorf("%v:\n%s", err, text.String())
		}
	}
	text, _ := attendance(18, 5, ",")
	if _, _, err := graphio.Read(t.Context(), strings.NewReader("source,target\n"+text), "ties", graphio.Options{Direction: graphio.Directed}); err != nil {
		t.Error(err)
	}
}
