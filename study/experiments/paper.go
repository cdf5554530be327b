package experiments

import (
	"fmt"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/chart"
)

// The measures that several experiments share, and the case that sums up the others.
const (
	visited = "visited"
	optimal = "optimal"
	success = "success"
	all     = "all"
)

const facebookPath = "FACEBOOK"

func noFigure(Finding) (float64, bool) { return 0, false }

func means(r *Result, of string) string {
	return fmt.Sprintf("Means over %d %s, with 95%% confidence bands", r.Findings[0].Ours.Count, of)
}

// isOptimal compares with greedy, which for a single link is the optimum.
func (i instance) isOptimal(method string) bool {
	return i["greedy"].outcome()-i[method].outcome() <= 1e-8
}

func heuristics() experiment {
	return experiment{
		title:   "Degree, greedy and blocking on Erdős–Rényi graphs",
		claim:   "blocking does best, and degree worst",
		repeats: 50,
		spec: `methods = ["degree+random-ties", "greedy", "blocking"]
k = 5

[[network]]
kind = "erdos-renyi"
nodes = 400
log_factor = [1.5, 2, 3, 4, 6, 8, 10]
connected = true

[[opponent]]
random = 3
`,
		factors: []string{"a"},
		measure: func(t *tally, i instance) {
			a := i["greedy"]["log_factor"]
			degree, greedy, blocking := i["degree+random-ties"].outcome(), i["greedy"].outcome(), i["blocking"].outcome()
			t.add("degree", degree, a)
			t.add("greedy", greedy, a)
			t.add("blocking", blocking, a)
			t.add("greedy - degree", greedy-degree, a)
			t.add("blocking - greedy", blocking-greedy, a)
		},
		paper: noFigure,
		figures: func(r *Result, _ []instance) map[string]chart.Figure {
			outcomes := chart.Figure{
				Title: "Five links against three on Erdős–Rényi graphs of 400 nodes", Subtitle: means(r, "graphs"),
				XLabel: "Connectivity a, where p = a ln(N)/N", YLabel: "Mean opinion F",
				Series: []chart.Series{r.curve("blocking", "blocking"), r.curve("greedy", "greedy"), r.curve("degree", "degree")},
			}
			paired := outcomes
			paired.YLabel = "Difference in F on the same instance"
			paired.Series = []chart.Series{
				r.curve("blocking − greedy", "blocking - greedy"), r.curve("greedy − degree", "greedy - degree"),
				{X: []float64{1.5, 10}, Y: []float64{0, 0}, Style: chart.Reference},
			}
			return map[string]chart.Figure{"": outcomes, "-paired": paired}
		},
	}
}

func trees() experiment {
	return experiment{
		title:   "The tree walk (TGSTA) on Poisson trees",
		claim:   "it is exact, and visits a small share of the nodes that falls as trees grow",
		repeats: 50,
		spec: `methods = ["greedy", "tree"]
k = 1

[[network]]
kind = "poisson-tree"
nodes = [100, 200, 500, 1000]
children = [3, 6, 9, 12]

[[opponent]]
random = 1
`,
		factors: []string{"nodes", "lambda"},
		measure: func(t *tally, i instance) {
			walk := i["tree"]
			t.add(visited, walk.visited(), walk["size"], walk["children"])
			t.count(optimal, i.isOptimal("tree"), walk["size"], walk["children"])
		},
		paper: func(f Finding) (float64, bool) { return 1, f.Measure == optimal }, // its Theorem 2
		figures: func(r *Result, _ []instance) map[string]chart.Figure {
			return map[string]chart.Figure{"": {
				Title: "Nodes visited by the tree walk on Poisson(λ) trees", Subtitle: means(r, "trees"),
				XLabel: "Nodes N", YLabel: "Share of nodes visited", WholeX: true,
				Series: r.curves("λ", visited, "3", "6", "9", "12"),
			}}
		},
	}
}

func randomGraphs() experiment {
	return experiment{
		title:   "The tree-like walk on Erdős–Rényi graphs",
		claim:   "it comes within 1/e of the optimum at least 8 times in 10, and visits more of a denser graph",
		repeats: 50,
		spec: `methods = ["greedy", "tree-like"]
k = 1

[[network]]
kind = "erdos-renyi"
nodes = [100, 200, 300, 400, 500, 600, 700, 800]
log_factor = [1.5, 3, 4.5, 6]
connected = true

[[opponent]]
random = 1
`,
		factors: []string{"nodes", "a"},
		measure: func(t *tally, i instance) {
			walk, best := i["tree-like"], i["greedy"].outcome()
			near := math.Abs(best-walk.outcome()) <= math.Abs(best)/math.E+1e-12 // the optimum can be 0
			for _, where := range [][]string{{walk["size"], walk["log_factor"]}, {all, walk["log_factor"]}, {all, all}} {
				t.count(success, near, where...)
				t.add(visited, walk.visited(), where...)
				t.count(optimal, i.isOptimal("tree-like"), where...)
			}
		},
		paper: func(f Finding) (float64, bool) { return publishedSuccess(f.Case[0], f.Case[1]), f.Measure == success },
		figures: func(r *Result, _ []instance) map[string]chart.Figure {
			ours, paper := chart.Series{Name: "ours"}, chart.Series{Name: "the paper's Table 1"}
			for _, f := range r.Findings {
				if f.Measure == success && f.Case[0] == all && f.Case[1] != all {
					ours.X, ours.Y = append(ours.X, number(f.Case[1])), append(ours.Y, f.Ours.Mean)
					ours.Low, ours.High = append(ours.Low, f.Ours.Low), append(ours.High, f.Ours.High)
					paper.X, paper.Y = ours.X, append(paper.Y, f.Paper)
				}
			}
			return map[string]chart.Figure{"": {
				Title: "Nodes visited by the tree-like walk on Erdős–Rényi graphs", Subtitle: means(r, "graphs"),
				XLabel: "Nodes N", YLabel: "Share of nodes visited", WholeX: true,
				Series: r.curves("a", visited, "1.5", "3", "4.5", "6"),
			}, "-success": {
				Title:    "How often the tree-like walk comes within 1/e of the optimum",
				Subtitle: fmt.Sprintf("Over %d graphs of 100 to 800 nodes, with a 95%% confidence band", 8*r.Findings[0].Ours.Count),
				XLabel:   "Connectivity a, where p = a ln(N)/N", YLabel: "Share of successes",
				Series: []chart.Series{ours, paper},
			}}
		},
	}
}

// publishedSuccess is the paper's Table 1, averaged over a factor that is "all".
func publishedSuccess(nodes, a string) float64 {
	sum, cells := 0.0, 0.0
	for column, shares := range [][]float64{
		{.90, .94, .84, .84, .84, .80, .92, .86},
		{.96, .96, .94, .92, .96, .90, .94, .86},
		{.98, .94, .96, .88, .96, .94, .88, .90},
		{1.0, .98, .96, .94, .94, .98, .96, .88},
	} {
		for row, share := range shares {
			if (nodes == all || number(nodes) == 100*float64(row+1)) && (a == all || number(a) == 1.5*float64(column+1)) {
				sum, cells = sum+share, cells+1
			}
		}
	}
	return sum / cells
}

func facebook() experiment {
	return experiment{
		title:   "The tree-like walk on the Facebook network",
		claim:   "on its 4,039 nodes and 88,234 edges the walk finds the optimum, and visits 30% of the nodes",
		repeats: 10,
		spec: `methods = ["greedy", "tree-like"]
k = 1

[[network]]
name = "facebook"
file = ` + facebookPath + `

[[opponent]]
random = 1
`,
		factors: []string{"nodes", "edges"},
		measure: func(t *tally, i instance) {
			walk := i["tree-like"]
			t.count(optimal, i.isOptimal("tree-like"), walk["nodes"], walk["edges"])
			t.add(visited, walk.visited(), walk["nodes"], walk["edges"])
		},
		paper: func(f Finding) (float64, bool) {
			return map[string]float64{optimal: 1, visited: 0.30}[f.Measure], slices.Equal(f.Case, []string{"4039", "88234"})
		},
		figures: func(r *Result, instances []instance) map[string]chart.Figure {
			level := func(name string, y float64) chart.Series {
				return chart.Series{Name: name, X: []float64{1, float64(len(instances))}, Y: []float64{y, y}, Style: chart.Reference}
			}
			return map[string]chart.Figure{"": {
				Title: "Nodes visited by the tree-like walk on the Facebook network", Subtitle: "One random opponent node in each instance",
				XLabel: "Instance", YLabel: "Share of nodes visited", WholeX: true,
				Series: []chart.Series{
					each("each instance", instances, func(i instance) float64 { return i["tree-like"].visited() }),
					level("our mean", r.Findings[1].Ours.Mean), level("the paper's mean", r.Findings[1].Paper),
				},
			}}
		},
	}
}

// each gives a point for each instance.
func each(name string, instances []instance, y func(instance) float64) chart.Series {
	s := chart.Series{Name: name, Style: chart.Points}
	for number, i := range instances {
		s.X, s.Y = append(s.X, float64(number+1)), append(s.Y, y(i))
	}
	return s
}

func manyTargets() experiment {
	return experiment{
		title:   "The tree-like walk against greedy, with five links",
		claim:   "their outcomes are very close, and the walk does about a quarter of the work",
		repeats: 15,
		spec: `methods = ["greedy", "tree-like"]
k = 5 # the paper does not say

[[network]]
kind = "erdos-renyi"
nodes = 200
p = 0.1
connected = true

[[opponent]]
random = 3
`,
		factors: []string{"method"},
		measure: func(t *tally, i instance) {
			for _, method := range []string{"tree-like", "greedy"} {
				t.add("mean opinion", i[method].outcome(), method)
				t.add(visited, i[method].visited(), method)
			}
			t.add("mean opinion", i["greedy"].outcome()-i["tree-like"].outcome(), "gap")
		},
		paper: func(f Finding) (float64, bool) {
			x, given := map[string]map[string]float64{
				"mean opinion": {"tree-like": 0.2555, "greedy": 0.2566, "gap": 0.0011},
				visited:        {"tree-like": 0.27, "greedy": 1},
			}[f.Measure][f.Case[0]]
			return x, given
		},
		figures: func(_ *Result, instances []instance) map[string]chart.Figure {
			return map[string]chart.Figure{"": {
				Title: "The tree-like walk against greedy", Subtitle: "Five links against three on Erdős–Rényi graphs with N = 200 and p = 0.1",
				XLabel: "Graph", YLabel: "Mean opinion F", WholeX: true,
				Series: []chart.Series{
					each("tree-like", instances, func(i instance) float64 { return i["tree-like"].outcome() }),
					each("greedy", instances, func(i instance) float64 { return i["greedy"].outcome() }),
				},
			}}
		},
	}
}
