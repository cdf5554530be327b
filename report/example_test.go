package report_test

import (
	"context"
	"encoding/csv"
	"fmt"
	"log"
	"strings"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/report"
)

// examplePlan answers the opponent's link to Ana with one link of ours.
func examplePlan() *netsway.Plan {
	var b graph.Builder
	b.AddEdge("Ana", "Bo")
	b.AddEdge("Bo", "Cy")
	b.AddEdge("Bo", "Di")
	g, _, err := b.Build()
	if err != nil {
		log.Fatal(err)
	}
	problem := &netsway.Problem{Graph: g, Opponent: []int{0}}
	plan, err := netsway.Target(context.Background(), problem, netsway.Links(1), netsway.Options{})
	if err != nil {
		log.Fatal(err)
	}
	return plan
}

func ExampleHTML() {
	var page strings.Builder // or a file
	options := report.Options{Title: "Four friends"}
	if err := report.HTML(context.Background(), &page, examplePlan(), options); err != nil {
		log.Fatal(err)
	}
	for line := range strings.Lines(page.String()) {
		if strings.Contains(line, "<h1>") {
			fmt.Println(strings.TrimSpace(line))
		}
	}
	// Output: <h1>Approach Bo: in this model, that gains as much as the simple rule and 11% more than a choice at random.</h1>
}

func ExampleExport() {
	var file strings.Builder
	if err := report.Export(context.Background(), &file, examplePlan(), "csv"); err != nil {
		log.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(file.String())).ReadAll()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(rows[0])
	for _, row := range rows[1:] {
		fmt.Printf("%s %.6s\n", row[0], row[2])
	}
	// Output:
	// [id opinion_before opinion_after change target gain opponent ours standing objective_after x y]
	// Ana -0.333
	// Bo 0.3333
	// Cy 0.3333
	// Di 0.3333
}

func ExampleCheckExport() {
	fmt.Println(report.CheckExport(".xlsx"))
	err := report.CheckExport(".doc")
	fmt.Println(err)
	fmt.Println(netsway.Hint(err))
	// Output:
	// <nil>
	// cannot write opinions as ".doc"
	// end the file's name with .csv, .tsv, .json, .xlsx, .graphml or .gexf
}

func ExamplePlot() {
	var svg strings.Builder
	if err := report.Plot(&svg, examplePlan(), "svg"); err != nil {
		log.Fatal(err)
	}
	fmt.Println(strings.Contains(svg.String(), "This plan: +0.1667"))
	// Output: true
}

func ExampleCheckPlot() {
	fmt.Println(report.CheckPlot(".pdf"))
	fmt.Println(report.CheckPlot(".jpg"))
	// Output:
	// <nil>
	// cannot write a plot as ".jpg"
}

func ExamplePlotTrajectory() {
	plan := examplePlan()
	trajectory, err := netsway.Simulate(context.Background(), plan.Problem, plan.Nodes(), netsway.Dynamics{})
	if err != nil {
		log.Fatal(err)
	}
	var png strings.Builder
	if err := report.PlotTrajectory(&png, trajectory, "png"); err != nil {
		log.Fatal(err)
	}
	fmt.Println(png.String()[1:4])
	// Output: PNG
}
