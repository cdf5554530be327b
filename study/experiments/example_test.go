package experiments_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/netsway/netsway/study/experiments"
)

func ExampleRun() {
	dir, err := os.MkdirTemp("", "paper")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	result, err := experiments.Run(context.Background(), 5, dir, experiments.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, f := range result.Findings {
		fmt.Printf("%s, %s: %.4f, and in the paper %.4f\n", f.Case[0], f.Measure, f.Ours.Mean, f.Paper)
	}
	// Output:
	// tree-like, mean opinion: 0.2617, and in the paper 0.2555
	// tree-like, visited: 0.2561, and in the paper 0.2700
	// greedy, mean opinion: 0.2630, and in the paper 0.2566
	// greedy, visited: 0.9900, and in the paper 1.0000
	// gap, mean opinion: 0.0013, and in the paper 0.0011
}
