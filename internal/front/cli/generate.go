package cli

import (
	"cmp"
	"context"
	"errors"
	"io"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/graph/gen"
	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/base/atomicfile"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/front/output"
	"github.com/netsway/netsway/internal/request"
)

type generateFlags struct {
	spec        gen.Spec
	out, format string
	json        bool
}

func (a *app) generateCommand() *cobra.Command {
	var g generateFlags
	cmd := &cobra.Command{
		Use:   "generate KIND",
		Short: "Draw a seeded synthetic network",
		Long: `Draw a synthetic network, undirected and with ids 1 to n. The same flags and seed always
give the same one. The kinds, and the flags that each takes, are:

  complete          --nodes
  line              --nodes
  erdos-renyi       --nodes, and one of --p, --degree and --log-factor
  poisson-tree      --nodes, --children
  barabasi-albert   --nodes, --attach
  watts-strogatz    --nodes, --degree, --rewire
  block-model       --nodes, --blocks, --p-in, --p-out
  grid              --sides
  regular           --nodes, --degree`,
		Example: `  netsway generate barabasi-albert --nodes 10000 --attach 3 --out social.txt
  netsway generate erdos-renyi --nodes 400 --log-factor 2 --connected --seed 7 --out er.graphml
  netsway generate grid --sides 100,100 | netsway target - --opponent 1 -k 3`,
		Args:      oneArgument("a KIND of network"),
		ValidArgs: gen.Kinds(),
		RunE: func(cmd *cobra.Command, args []string) error {
			g.spec.Kind = strings.ToLower(args[0])
			return a.generate(cmd.Context(), &g)
		},
	}
	section(cmd, "The network", g.declareSpec)
	section(cmd, "Results", func(f *pflag.FlagSet) {
		f.StringVar(&g.out, "out", "", "write to `FILE`, not standard output: .txt, .csv, .graphml or .gexf, each also with .gz")
		f.Var(word(&g.format, "edgelist", "csv", "graphml", "gexf"), "format", "`F`: the format to write, whatever the extension: edgelist, csv, graphml or gexf")
		declareJSON(f, &g.json)
	})
	return cmd
}

func (g *generateFlags) declareSpec(f *pflag.FlagSet) {
	s := &g.spec
	f.IntVarP(&s.Nodes, "nodes", "n", 0, "`N`: number of nodes")
	f.Float64Var(&s.P, "p", 0, "`P`: probability of each tie")
	f.Float64Var(&s.Degree, "degree", 0, "`D`: mean number of neighbours")
	f.Float64Var(&s.LogFactor, "log-factor", 0, "tie each pair with probability `A` ln(N)/N, as in the paper")
	f.Float64Var(&s.Children, "children", 0, "`L`: mean number of children")
	f.IntVar(&s.Attach, "attach", 0, "`M`: number of ties that each new node makes")
	f.Float64Var(&s.Rewire, "rewire", 0, "`P`: probability of moving an edge of the ring")
	f.IntVar(&s.Blocks, "blocks", 0, "`B`: number of equal groups")
	f.Float64Var(&s.PIn, "p-in", 0, "`P`: probability of a tie inside a group")
	f.Float64Var(&s.POut, "p-out", 0, "`P`: probability of a tie between groups")
	f.Var(sides(&s.Sides), "sides", "`LENGTHS`: two or three lengths, such as 100,100")
	f.BoolVar(&s.Connected, "connected", false, "draw again until the network is connected")
	f.Uint64Var(&s.Seed, "seed", 1, "`S`: seed of the draw")
}

// sides is a flag that takes lengths, as 10,20 or 10x20.
func sides(into *[]int) *value {
	return &value{set: func(text string) error {
		parts := strings.Split(strings.ReplaceAll(text, "x", ","), ",")
		*into = make([]int, len(parts))
		for i, part := range parts {
			if whole(&(*into)[i], 1).Set(part) != nil {
				return errors.New("give two or three whole numbers, such as 100,100")
			}
		}
		return nil
	}}
}

func (g *generateFlags) check() error {
	if err := g.spec.Validate(); err != nil {
		asFlags := strings.NewReplacer("log_factor", "log-factor", "p_in", "p-in", "p_out", "p-out")
		return usage(message.New("usage", "%s", asFlags.Replace(err.Error())).Try("%s", asFlags.Replace(remedy(err))))
	}
	if g.out == "-" {
		g.out = ""
	}
	if g.json && g.out == "" {
		return usage(message.New("usage", "--json and the network cannot share standard output").Try("pass --out FILE too"))
	}
	g.format = cmp.Or(g.format, map[string]string{
		"": "edgelist", ".txt": "edgelist", ".tsv": "edgelist", ".edges": "edgelist", ".edgelist": "edgelist",
		".csv": "csv", ".graphml": "graphml", ".gexf": "gexf",
	}[filepath.Ext(strings.TrimSuffix(strings.ToLower(g.out), ".gz"))])
	if g.format == "" {
		return usage(message.New("cannot-write", "--out %s: the extension is not one that can be written", g.out).
			Try("end it in .txt, .csv, .graphml or .gexf, or pass --format"))
	}
	if g.out == "" {
		return nil
	}
	return atomicfile.Check(g.out)
}

func (a *app) generate(ctx context.Context, flags *generateFlags) error {
	if err := flags.check(); err != nil {
		return err
	}
	a.progress(netsway.Progress{Stage: "drawing the network"})
	g, err := flags.spec.Generate(ctx)
	if err != nil {
		return err
	}
	var warnings []string
	fill := func(w io.Writer) (err error) {
		warnings, err = flags.writeNetwork(atomicfile.Until(ctx, w), g)
		return err
	}
	if flags.out == "" {
		a.endProgress()
		err = fill(a.out)
	} else {
		err = atomicfile.Write(flags.out, fill)
	}
	if err != nil {
		return err
	}
	a.endProgress()
	a.note("not-written", warnings...)
	if flags.json {
		return a.printJSON(generatedJSON{request.FormatVersion, flags.spec, flags.format, output.GraphJSON{Nodes: g.Nodes(), Edges: g.Edges(), Ties: g.Ties()}, a.notes()})
	}
	if flags.out != "" {
		a.note("written", "wrote "+wording.Count(g.Nodes(), "node", "nodes")+" and "+wording.Count(g.Edges(), "edge", "edges")+" to "+flags.out)
	}
	return nil
}

type generatedJSON struct {
	FormatVersion int              `json:"format_version"`
	Spec          gen.Spec         `json:"spec"`
	Format        string           `json:"format"`
	Graph         output.GraphJSON `json:"graph"`
	Notes         []message.Worded `json:"notes"`
}

func (g *generateFlags) writeNetwork(w io.Writer, network *graph.Graph) (warnings []string, err error) {
	if strings.EqualFold(filepath.Ext(g.out), ".gz") {
		packed := gzip.NewWriter(w)
		defer func() { err = cmp.Or(err, packed.Close()) }()
		w = packed
	}
	switch g.format {
	case "csv":
		return graphio.WriteCSV(w, network)
	case "graphml":
		return nil, graphio.WriteGraphML(w, network)
	case "gexf":
		return nil, graphio.WriteGEXF(w, network)
	}
	return graphio.WriteEdgeList(w, network)
}
