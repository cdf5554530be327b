package graphio_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"strings"

	"github.com/netsway/netsway/graphio"
)

func ExampleReadFile() {
	g, notes, err := graphio.ReadFile(context.Background(), "testdata/office.csv", graphio.Options{WeightColumn: "hours"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(notes.Format, g.Nodes(), g.Edges(), g.Strength(0))
	// Output: csv 3 2 2.5
}

func ExampleRead() {
	contacts := strings.NewReader("ana bo 1600000000\nbo cy 1600000060\n")
	g, notes, err := graphio.Read(context.Background(), contacts, "contacts.txt", graphio.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(g.Nodes(), g.Edges(), g.Weighted())
	fmt.Println(notes.Coded[0])
	// Output:
	// 3 2 false
	// column 3 looks like times, so it is not a weight and all periods are merged (`weight-column=3` uses it)
}

func ExampleParseError() {
	_, _, err := graphio.Read(context.Background(), strings.NewReader("ana bo 2\nbo cy -1\n"), "ties.txt", graphio.Options{})
	if refusal, ok := errors.AsType[*graphio.ParseError](err); ok {
		fmt.Println(refusal)
		fmt.Println(refusal.Hint())
	}
	// Output:
	// ties.txt:2: weight -1 is negative
	// averaging needs weights of 0 or more; pass `negative=drop` to leave out the negative ties
}

func ExampleReadNodes() {
	options := graphio.NodeOptions{Columns: map[string]string{"cost": "Fee"}}
	people, _, err := graphio.ReadNodes(context.Background(), "testdata/staff.csv", options)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(people.IDs, people.Cost, people.Headings, people.Other)
	// Output: [ana bo] [12.5 8] [Team] [[sales stores]]
}

func ExampleNodeColumns() {
	fmt.Println(graphio.NodeColumns())
	// Output: [id label value cost stubbornness innate eligible opponent ours accepts susceptibility]
}

func ExampleFormats() {
	fmt.Println(graphio.Formats())
	// Output: [edgelist csv two-mode matrix nominations adjlist mtx metis pajek gml graphml gexf json dot xlsx parquet dta mat npz dl]
}
