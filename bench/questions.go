package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/graphio"
)

// usualTask is the default method with ten links against five random opponents.
var usualTask = strings.Fields("--opponent-random 5 -k 10 --largest-component")

func words(flags string, more ...string) []string { return append(strings.Fields(flags), more...) }

// ask times the usual task. Later flags override, and a budget takes the place of k.
func (b *bench) ask(file string, flags ...string) result {
	return b.timed(0, file, usual(flags)...)
}

func usual(flags []string) []string {
	task := usualTask
	if slices.Contains(flags, "--budget") {
		task = slices.Delete(slices.Clone(task), 2, 4)
	}
	return slices.Concat(task, flags)
}

func (b *bench) graphOf(file string) *graph.Graph {
	g, _, err := graphio.ReadFile(context.Background(), file, graphio.Options{})
	check(err)
	return g
}

// people writes a node table for a public network: five districts of consecutive ids, two sexes,
// random views, and a price that is the root of the degree.
func (b *bench) people(name string) string {
	return b.made("people-"+name, func(w io.Writer) error {
		g, random := b.graphOf(b.public(name)), rand.New(rand.NewPCG(1, 2))
		_, err := fmt.Fprintln(w, "id,district,sex,view,price")
		for v := 0; v < g.Nodes() && err == nil; v++ {
			_, err = fmt.Fprintf(w, "%s,%d,%c,%.3f,%.3f\n", g.ID(v), 5*v/g.Nodes(), "FM"[random.IntN(2)], 2*random.Float64()-1, math.Sqrt(float64(g.Degree(v))))
		}
		return err
	})
}

func compared(name string, r, base result, most float64, remark string) {
	row(name, r.time(), base.time(), atMost(r.seconds/base.seconds, most), r.memory(), remark)
}

func within(figure, most float64) string {
	return against(fmt.Sprintf("%.2g", figure), fmt.Sprint("at most ", most), figure <= most)
}

// questions sets the other questions on DBLP beside the paper's.
func (b *bench) questions() {
	dblp, people := b.public("dblp.csv.gz"), b.people("dblp.csv.gz")
	header("request on DBLP", "time", "the plain run", "ratio (target)", "memory", "")
	plain := b.ask(dblp)
	horizon := b.ask(dblp, "--horizon", "10")
	o := horizon.Objective
	compared("`--horizon 10`", horizon, plain, 3, "bound over gain: "+within((o.Bound-o.Before)/(o.Value-o.Before), 1.5))
	for _, c := range []struct {
		name  string
		flags []string
	}{
		{"two in each of five districts, one a woman", words("--per district -k 2 --at-least sex=F:1 --nodes", people)},
		{"`--accepts 0.7`", words("--accepts 0.7")},
		{"`--normalize`", words("--normalize")},
		{"the worst of five districts", words("--objective worst-group --by district --nodes", people)},
		{"`--explain`", words("--explain")},
	} {
		r := b.ask(dblp, c.flags...)
		compared(c.name, r, plain, 3, fmt.Sprintf("gap %.2g", r.Objective.Bound-r.Objective.Value))
	}
	reply := b.ask(dblp, "--reply", "5")
	compared("`--reply 5`", reply, plain, 10, "floor to ceiling: "+within(reply.Objective.Bound-reply.Objective.Guaranteed, 0.03))

	stubborn := words("--stubbornness 1 --column innate=view --nodes", people)
	plain = b.ask(dblp, stubborn...)
	idle := b.median(func() result {
		return measure(0, b.program, slices.Concat(words("evaluate --json --quiet --opponent-random 5 --largest-component", dblp), stubborn)...)
	})
	compared("stubborn: persuade 64, against `evaluate` with no plan", b.ask(dblp, words("--lever persuade -k 64", stubborn...)...), idle, 1.5, "")
	for _, lever := range []string{"tie --objective conflict", "recruit", "harden", "remove", "tie", "cut"} {
		compared("stubborn: `--lever "+lever+"`", b.ask(dblp, words("--lever "+lever, stubborn...)...), plain, 5, "")
	}

	proved := b.target(0, b.public("lastfm_asia_edges.csv"), slices.Concat(usualTask, words("-k 3 --reply 2 --method exact --time-limit 60s"))...)
	fmt.Printf("\n`exact` with k = 3 against a reply of 2 on Last.fm: %s.\n", against(proved.time(), "proved within a minute", proved.Optimal))
}

// deadline keeps a long horizon on a large network within a cap on memory.
func (b *bench) deadline() {
	r := b.target(0, b.communities(1_000_000), words("--undirected --opponent", usualOpponent, "-k", "1", "--method", "greedy", "--horizon", "1000", "--memory", "1GB")...)
	fmt.Printf("One link at a horizon of 1,000 on a million nodes, with `--memory 1GB`: %s, %s.\n", r.time(), under(r, 1000))
}

// requests are those one step away from the usual task.
func (b *bench) requests() {
	header("request", "time", "the usual one", "ratio (target)", "memory", "")
	slashdot, dblp, enron := b.public("soc-Slashdot0902.txt.gz"), b.public("dblp.csv.gz"), b.public("email-Enron.txt.gz")
	compared("Slashdot, directed, stubbornness 0.1, against mutual",
		b.ask(slashdot, words("--directed --stubbornness 0.1")...), b.ask(slashdot, words("--undirected --stubbornness 0.1")...), 2, "")
	long := b.ask(dblp, "-k", "200")
	compared("DBLP, k = 200", long, b.ask(dblp), 5, "memory: "+under(long, 1000))
	usual := b.ask(enron)
	compared("Enron, k = 1,000", b.ask(enron, "-k", "1000"), usual, 15, "")
	compared("Enron, cost √degree, `--budget 100`", b.ask(enron, b.priced()...), usual, 10, "")
	compared("Enron, `--robust 20`", b.ask(enron, "--robust", "20"), usual, 8, "")
	compared("a million nodes, weights from 1e-4 to 1e4, greedy, against none",
		b.greedy(0, b.weighted(), usualOpponent), b.greedy(0, b.communities(1_000_000), usualOpponent).earlier(), 4, "")
}

func (b *bench) priced() []string {
	return words("--budget 100 --column cost=price --nodes", b.people("email-Enron.txt.gz"))
}

// gaps shows how far the default method's bound lies above its plan.
func (b *bench) gaps() {
	header("request", "plan", "bound", "gap (target)", "time")
	for _, c := range []struct {
		name, file string
		flags      []string
		most       float64
	}{
		{"Congress, `--directed --arcs influences`", "congress.edgelist.gz", words("--directed --arcs influences"), 0.05},
		{"the power grid", "power.gml.gz", nil, 0.1},
		{"US roads", "road-usroads.mtx.gz", nil, 0.15},
		{"Facebook, `--lever recruit --stubbornness 1`", "facebook_combined.txt", words("--lever recruit --stubbornness 1"), 0.012},
		{"Enron, cost √degree, `--budget 100`", "email-Enron.txt.gz", b.priced(), 0.03},
	} {
		r := b.ask(b.public(c.file), c.flags...)
		row(c.name, fmt.Sprintf("%.4f", r.Mean), fmt.Sprintf("%.4f", r.Bound), within(r.Bound-r.Mean, c.most), r.time())
	}
}

// lift shows what the default method gains over the better simple rule, question by question.
func (b *bench) lift() {
	networks := []string{"facebook_combined.txt", "lastfm_asia_edges.csv", "email-Enron.txt.gz"}
	header("question", "Facebook", "Last.fm", "Enron")
	const stubborn = " --stubbornness 1 --column innate=view"
	for _, flags := range []string{
		"", "--horizon 5", "--horizon 20", "--normalize", "--accepts 0.7", "--per district -k 2 --at-least sex=F:1",
		"--objective worst-group --by district", "--reply 5", "--lever recruit" + stubborn, "--objective share" + stubborn,
		"--lever persuade" + stubborn, "--lever harden" + stubborn, "--lever remove" + stubborn,
		"--lever tie --objective conflict" + stubborn, "--lever cut --objective disagreement" + stubborn,
	} {
		name, isStubborn := strings.CutSuffix(flags, stubborn)
		cells := []string{"`" + name + "`"}
		if isStubborn {
			cells[0] = "stubborn: " + cells[0]
		} else if name == "" {
			cells[0] = "the paper's"
		}
		for _, network := range networks {
			r := b.target(0, b.public(network), slices.Concat(usualTask, words(flags, "--nodes", b.people(network)))...)
			cells = append(cells, fmt.Sprintf("%.0f%%", 100*(r.SimpleRule.Value-r.Objective.Before)/(r.Objective.Value-r.Objective.Before)))
		}
		row(cells...)
	}
}

// workspace times further calls on a prepared network against the first.
func (b *bench) workspace() {
	ctx, g := context.Background(), b.graphOf(b.public("dblp.csv.gz"))
	opposed := func(seed uint64) *netsway.Problem {
		p := &netsway.Problem{Graph: g}
		p.Opponent = p.RandomNodes(5, seed)
		return p
	}
	var first, evaluated, again []float64
	for round := range uint64(b.rounds) {
		var w netsway.Workspace
		timed := func(seconds *[]float64, call func() (*netsway.Plan, error)) *netsway.Plan {
			began := time.Now()
			plan, err := call()
			check(err)
			*seconds = append(*seconds, time.Since(began).Seconds())
			return plan
		}
		plan := timed(&first, func() (*netsway.Plan, error) { return w.Target(ctx, opposed(1), netsway.Links(10), netsway.Options{}) })
		timed(&evaluated, func() (*netsway.Plan, error) { return w.Evaluate(ctx, plan.Problem, plan.Nodes(), netsway.Options{}) })
		timed(&again, func() (*netsway.Plan, error) {
			return w.Target(ctx, opposed(2+round), netsway.Links(10), netsway.Options{})
		})
	}
	middle := func(seconds []float64) float64 {
		return slices.SortedFunc(slices.Values(seconds), cmp.Compare)[len(seconds)/2]
	}
	header("call on a `Workspace`, on DBLP", "time", "share of the first (target)")
	row("the first plan", fmt.Sprintf("%.3g s", middle(first)), "")
	row("evaluating that plan", fmt.Sprintf("%.3g s", middle(evaluated)), within(middle(evaluated)/middle(first), 0.05))
	row("a plan against another opponent", fmt.Sprintf("%.3g s", middle(again)), within(middle(again)/middle(first), 0.5))
}
