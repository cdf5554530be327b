package sweep

import (
	"cmp"
	"encoding/json"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/netsway/netsway/graph/gen"
	"github.com/netsway/netsway/internal/front/sweep/tomldoc"
	"github.com/netsway/netsway/internal/request"
)

// origin is a file, or a generator with its parameters.
type origin struct {
	identity  string // for seeds
	generator gen.Spec
	file      string
	reading   options // of the file and any node table
	people    options // that apply once those are read
}

type network = level[origin]

func (o *origin) generated() bool { return o.file == "" }

func (s *Spec) parseNetworks(list tomldoc.Value) (networks []network) {
	if !list.Given() {
		list.Fail(`add a [[network]] with file = "…", or with kind = "erdos-renyi" and its parameters`, "the spec has no network")
	}
	all := optionsIn(request.SpecNetwork)
	fileKeys := specKeys(all, "file", "name")
	if s.version == 1 {
		fileKeys = append(fileKeys, "sum_repeats")
	}
	generatorKeys := specKeys(slices.DeleteFunc(slices.Clone(all), (*request.Option).ReadsTies), append([]string{"kind", "name", "connected"}, parameters...)...)
	for _, table := range s.expandPatterns(list.List()) {
		table.Only(slices.Compact(slices.Sorted(slices.Values(slices.Concat(fileKeys, generatorKeys))))...)
		which := oneOf(table, "file", "kind")
		name := cmp.Or(table.Get("name").Text(), path.Base(which.Text()))
		base := network{Labels: Labels{{"network", name}}, at: table, value: origin{reading: options{}, people: s.readAll(all, table)}}
		for _, o := range all {
			if value, given := base.value.people[o.Key]; given && o.Reads() {
				base.value.reading[o.Key] = value
				delete(base.value.people, o.Key)
			}
		}
		if which.Key == "kind" {
			table.Only(generatorKeys...)
			networks = append(networks, generatedNetworks(base)...)
			continue
		}
		table.Only(fileKeys...)
		base.value.identity, base.value.file = name, s.addInput(which)
		if base.value.reading["directed"] == false {
			base.value.reading["undirected"] = true
		}
		if table.Get("sum_repeats").Bool() {
			base.value.reading["repeats"] = "sum"
		}
		if base.value.reading["unweighted"] == true {
			delete(base.value.reading, "weight_column") // a spec may have both
		}
		networks = append(networks, base)
	}
	return distinct(networks, "list each value once, and give networks that are otherwise alike different names")
}

// parameters are the keys of a [gen.Spec] that may hold a list, in the order in which they name a network.
var parameters = []string{"nodes", "sides", "p", "degree", "log_factor", "children", "attach", "rewire", "blocks", "p_in", "p_out"}

func readParameter(v tomldoc.Value) (value any, label string) {
	switch v.Key {
	case "sides":
		return readSides(v)
	case "nodes", "attach", "blocks":
		value = v.Int(1, math.MaxInt32)
	case "p", "rewire", "p_in", "p_out":
		value = v.Float(0, 1)
	default:
		value = v.Float(0, math.MaxInt32)
	}
	label, _ = request.Scalar(value)
	return value, label
}

// readSides takes text such as "10x20", since a list stands for several networks.
func readSides(v tomldoc.Value) (sides []int, text string) {
	text, _ = v.Data.(string)
	for word := range strings.SplitSeq(strings.ReplaceAll(text, ",", "x"), "x") {
		side, err := strconv.Atoi(word)
		if err != nil {
			v.Fail(`write sides = "10x20", or sides = ["10x10", "20x20"] for several grids`, "sides cannot be %v", v.Data)
		}
		sides = append(sides, side)
	}
	return sides, text
}

func generatedNetworks(base network) (networks []network) {
	kind := base.at.Get("kind")
	if !slices.Contains(gen.Kinds(), kind.Text()) {
		kind.Fail("choose one of "+strings.Join(gen.Kinds(), ", "), "kind cannot be %s", kind.Describe())
	}
	base.value.generator = gen.Spec{Kind: kind.Text(), Connected: base.at.Get("connected").Bool()}
	for _, given := range expand(level[options]{Labels: base.Labels, at: base.at}, parameters, readParameter) {
		n := network{given.Labels, base.value, base.at}
		n.at.Check(json.Unmarshal([]byte(canonical(given.value)), &n.value.generator))
		n.at.Check(n.value.generator.Validate())
		n.value.identity = kind.Text() + " " + n.Labels[1:].String()
		if len(n.Labels) > 1 && n.Labels[1].Key == "nodes" {
			n.Labels[1].Key = "size" // the column "nodes" counts those that a run had
		}
		networks = append(networks, n)
	}
	return networks
}
