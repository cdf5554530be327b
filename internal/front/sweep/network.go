package sweep

import (
	"cmp"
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
	generatorKeys := specKeys(slices.DeleteFunc(slices.Clone(all), (*request.Option).ReadsTies), keysOf(generatorParameters(), "kind", "name", "connected")...)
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

func generatorParameters() []parameter[origin] {
	const most = math.MaxInt32
	return []parameter[origin]{
		{key: "nodes", set: func(o *origin, v tomldoc.Value) string { return setCount(&o.generator.Nodes, v) }},
		{key: "sides", set: setSides},
		{key: "p", set: func(o *origin, v tomldoc.Value) string { return setFloat(&o.generator.P, v, 1) }},
		{key: "degree", set: func(o *origin, v tomldoc.Value) string { return setFloat(&o.generator.Degree, v, most) }},
		{key: "log_factor", set: func(o *origin, v tomldoc.Value) string { return setFloat(&o.generator.LogFactor, v, most) }},
		{key: "children", set: func(o *origin, v tomldoc.Value) string { return setFloat(&o.generator.Children, v, most) }},
		{key: "attach", set: func(o *origin, v tomldoc.Value) string { return setCount(&o.generator.Attach, v) }},
		{key: "rewire", set: func(o *origin, v tomldoc.Value) string { return setFloat(&o.generator.Rewire, v, 1) }},
		{key: "blocks", set: func(o *origin, v tomldoc.Value) string { return setCount(&o.generator.Blocks, v) }},
		{key: "p_in", set: func(o *origin, v tomldoc.Value) string { return setFloat(&o.generator.PIn, v, 1) }},
		{key: "p_out", set: func(o *origin, v tomldoc.Value) string { return setFloat(&o.generator.POut, v, 1) }},
	}
}

// setSides takes text such as "10x20", since a list stands for several networks.
func setSides(o *origin, v tomldoc.Value) string {
	text, _ := v.Data.(string)
	o.generator.Sides = nil
	for word := range strings.SplitSeq(strings.ReplaceAll(text, ",", "x"), "x") {
		side, err := strconv.Atoi(word)
		if err != nil {
			v.Fail(`write sides = "10x20", or sides = ["10x10", "20x20"] for several grids`, "sides cannot be %v", v.Data)
		}
		o.generator.Sides = append(o.generator.Sides, side)
	}
	return text
}

func generatedNetworks(base network) []network {
	kind := base.at.Get("kind")
	kind.Choice(gen.Kinds()...)
	base.value.generator = gen.Spec{Kind: kind.Text(), Connected: base.at.Get("connected").Bool()}
	networks := expand(base, generatorParameters())
	for i := range networks {
		n := &networks[i]
		n.at.Check(n.value.generator.Validate())
		n.value.identity = kind.Text() + " " + n.Labels[1:].String()
		if len(n.Labels) > 1 && n.Labels[1].Key == "nodes" {
			n.Labels[1].Key = "size" // the column "nodes" counts those that a run had
		}
	}
	return networks
}
