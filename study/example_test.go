package study_test

import (
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/study"
)

const lines = `version = 1
methods = ["greedy"]
k = 1

[[network]]
kind = "line"
nodes = [5, 10]

[[opponent]]
ids = [1]
`

// scratch returns an empty folder, and the function that deletes it.
func scratch() (dir string, remove func()) {
	dir, err := os.MkdirTemp("", "study")
	if err != nil {
		log.Fatal(err)
	}
	return dir, func() { _ = os.RemoveAll(dir) }
}

func linesStudy() *study.Study {
	s, err := study.Parse(context.Background(), "lines.toml", []byte(lines))
	if err != nil {
		log.Fatal(err)
	}
	return s
}

func ExampleLoad() {
	s, err := study.Load(context.Background(), "../examples/sweep.toml")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(s)
	// Output: 1,600 runs: 4 networks × 25 repeats × 1 opponent × 1 model × 4 limits × 4 methods
}

func ExampleParse() {
	_, err := study.Parse(context.Background(), "spec.toml", []byte("version = 1\nrepeats = -3\n"))
	fmt.Println(err)
	// Output: spec.toml:2: repeats cannot be -3
}

func ExampleStudy_Run() {
	dir, remove := scratch()
	defer remove()
	status, err := linesStudy().Run(context.Background(), dir, study.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, e := range status.Summary {
		fmt.Printf("%s, %s: %.4f\n", e.Setting, e.Method, e.Outcome.Mean)
	}
	// Output:
	// size 5, greedy: 0.2000
	// size 10, greedy: 0.3600
}

// A method of your own gets the same instances as the others, and is paired with them.
func ExampleStudy_Run_ownMethod() {
	newest := netsway.Method{Name: "newest", Choose: func(ctx context.Context, p *netsway.Planner) error {
		for v := p.Problem().Graph.Nodes() - 1; !p.Done(); v-- {
			if p.CanLink(v) {
				if err := p.Link(ctx, v); err != nil {
					return err
				}
			}
		}
		return nil
	}}
	s, err := study.Parse(context.Background(), "spec.toml", []byte(`
		version = 1
		repeats = 20
		methods = ["greedy", "newest"]
		k = 3
		network = { kind = "barabasi-albert", nodes = 50, attach = 2 }
		opponent = { random = 2 }`), newest)
	if err != nil {
		log.Fatal(err)
	}
	dir, remove := scratch()
	defer remove()
	status, err := s.Run(context.Background(), dir, study.Options{})
	if err != nil {
		log.Fatal(err)
	}
	d := status.Summary[1].Difference
	fmt.Printf("newest less greedy: %.3f (%.3f to %.3f)\n", d.Mean, d.Low, d.High)
	// Output: newest less greedy: -0.182 (-0.196 to -0.168)
}

func ExampleStudy_Status() {
	dir, remove := scratch()
	defer remove()
	s, half := linesStudy(), study.Shard{Index: 1, Count: 2}
	if _, err := s.Run(context.Background(), dir, study.Options{Shard: half}); err != nil {
		log.Fatal(err)
	}
	status, err := s.Status(dir)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(status.Done, "of", status.Runs)
	// Output: 1 of 2
}

// One program both submits the tasks and, when it is given a shard, is one of them.
func ExampleStudy_Submit() {
	var options study.Options
	flag.Var(&options.Shard, "shard", "do part i/n")
	flag.Parse()
	ctx := context.Background()
	s, err := study.Load(ctx, "study.toml")
	if err != nil {
		log.Fatal(err)
	}
	self, err := os.Executable()
	if err != nil {
		log.Fatal(err)
	}
	if options.Shard == (study.Shard{}) {
		_, err = s.Submit(ctx, "results", study.Slurm{Command: []string{self}, Sbatch: []string{"--time=30"}, Retries: 2}, options)
	} else {
		_, err = s.Run(ctx, "results", options)
	}
	if err != nil {
		log.Fatal(err)
	}
}

func ExampleStudy_Problem() {
	problem, limit, err := linesStudy().Problem(context.Background(), 2)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(problem.Graph.Nodes(), "nodes,", limit)
	// Output: 10 nodes, 1 link
}

func ExampleStudy_Explain() {
	dir, remove := scratch()
	defer remove()
	s := linesStudy()
	if _, err := s.Run(context.Background(), dir, study.Options{}); err != nil {
		log.Fatal(err)
	}
	args, err := s.Explain(context.Background(), dir, 2)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(args[0], filepath.Base(args[1]), args[2:])
	// Output: evaluate run-2.txt [--opponent=1 --targets=4]
}
