package formats_test

import (
	"bytes"
	"compress/zlib"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/testkit/readtest"
)

// endless yields head, then body for ever, calling tick before each read.
type endless struct {
	head, body string
	tick       func()
}

func (e *endless) Read(p []byte) (int, error) {
	if e.tick != nil {
		e.tick()
	}
	if e.head == "" {
		e.head = strings.Repeat(e.body, 1+32<<10/len(e.body))
	}
	n := copy(p, e.head)
	e.head = e.head[n:]
	return n, nil
}

func TestCancellation(t *testing.T) {
	for _, stream := range []endless{
		{body: "1 2\n"}, {body: "a b\n"}, {head: "*Vertices 2\n*Edges\n", body: "1 2\n"},
		{head: readtest.MarketBanner + "coordinate pattern general\n2 2 1\n", body: "1 2\n"},
		{head: "graph [", body: "edge [ source 1 target 2 ]"}, {head: "graph {", body: "a -- b;"},
		{head: "<gexf><graph><edges>", body: "<edge source='a' target='b'/>"}, {head: `{"edges": [`, body: "[1, 2],"},
	} {
		ctx, cancel := context.WithCancel(t.Context())
		reads := 0
		stream.tick = func() {
			if reads++; reads == 10 {
				cancel()
			}
		}
		if _, _, err := graphio.Read(ctx, &stream, "endless", graphio.Options{}); !errors.Is(err, context.Canceled) || reads != 10 {
			t.Errorf("%q: %v after %d reads", stream.body, err, reads)
		}
		cancel()
	}
}

func TestLimits(t *testing.T) {
	const deep = 3_000_000
	var names []string
	for i := range 3000 {
		names = append(names, fmt.Sprint("n", i))
	}
	fan := "{" + strings.Join(names, " ") + "}"
	for _, f := range []readtest.Fixture{
		{Name: "Pajek nodes", Text: "*Vertices 2000000000\n"},
		{Name: "Pajek untied nodes", Text: "*Vertices 900000000\n*Edges\n1 900000000\n"},
		{Name: "mtx nodes", Text: readtest.MarketBanner + "coordinate pattern general\n2000000000 2000000000 1\n1 2\n"},
		{Name: "mtx columns", Text: readtest.MarketBanner + "coordinate pattern general\n2 900000000 1\n1 2\n"},
		{Name: "size line", Text: "2000000000 2000000000 1\n1 2\n"},
		{Name: "nodes.graph", Text: "2000000000 1\n2\n1\n"},
		{Name: "GML depth", Text: "graph [" + strings.Repeat("a [", deep)},
		{Name: "GraphML depth", Text: "<graphml>" + strings.Repeat("<graph><node id='a'>", deep/10)},
		{Name: "GEXF depth", Text: "<gexf>" + strings.Repeat("<a>", deep)},
		{Name: "JSON depth", Text: strings.Repeat("[", deep)},
		{Name: "JSON object depth", Text: strings.Repeat(`{"graph":`, deep)},
		{Name: "DOT depth", Text: "graph " + strings.Repeat("{", deep)},
		{Name: "DOT fan", Text: "graph {" + fan + "--" + fan + "}"},
		{Name: "DOT reopened", Text: "graph { subgraph s " + fan + strings.Repeat(" a -- subgraph s {}", 3000) + "}"},
		{Name: "MATLAB expansion", Text: readtest.Sample("dense.mat")[:128] + strings.Repeat(matlabZeros(4<<20), 40)},
		{Name: "columns", Text: "a,b\n" + strings.Repeat("a,", deep)},
		{Name: "expansion", Text: readtest.Gzipped("graph [") + strings.Repeat(readtest.Gzipped(strings.Repeat(" ", 4<<20)), 40)},
	} {
		f.Fails = "limit"
		t.Run(f.Name, f.Check)
	}
	for _, stream := range []endless{{body: "a"}, {head: "from,to\n\"", body: "aaaaaaaaaaaaaaa\n"}, {head: `{"`, body: "a"}, {head: "<gexf><!--", body: "a"}} {
		if _, _, err := graphio.Read(t.Context(), &stream, "endless", graphio.Options{}); err == nil || !strings.Contains(err.Error(), "limit of 64 MB") {
			t.Errorf("%q for ever: %v", stream.body, err)
		}
	}
}

// matlabZeros is a compressed element of a .mat file.
func matlabZeros(size int) string {
	var packed bytes.Buffer
	w := zlib.NewWriter(&packed)
	readtest.Must(w.Write(make([]byte, size)))
	readtest.Must(0, w.Close())
	return string(binary.LittleEndian.AppendUint32([]byte{15, 0, 0, 0}, uint32(packed.Len()))) + packed.String()
}

func FuzzDetection(f *testing.F) {
	var seeds []readtest.Fixture
	for _, text := range slices.Concat(readtest.Smallest(), []string{"from,to\na,b\n", ",a,b\na,0,1\nb,1,0\n", "id,friend1\n1,2\n2,1\n", readtest.Gzipped(readtest.Tarred("a", "1 2\n")), readtest.Zipped("a", "1 2\n", "b", "a b\n")}) {
		seeds = append(seeds, readtest.Fixture{Text: text})
	}
	readtest.Fuzz(f, "", seeds)
}

func TestEachFormatIsToldByItsContent(t *testing.T) {
	var told []string
	for _, text := range readtest.Smallest() {
		g, notes, err := graphio.Read(t.Context(), strings.NewReader(text), "network", graphio.Options{})
		if err != nil || g.Nodes() != 2 || g.Edges() != 1 {
			t.Fatalf("%q: %v, %v", text, g, err)
		}
		told = append(told, notes.Format)
	}
	if got := strings.Join(told, " "); got != "edgelist pajek mtx metis gml graphml gexf json dot dl" {
		t.Error(got)
	}
}

// Each answer about a file's parts or encoding says what it leads to, even through a second question.
func TestAnswersAreCounted(t *testing.T) {
	book := readtest.Workbook("Old", "from,to\na,b", "New", "from,to\nc,d\nd,e")
	for text, want := range map[string]string{
		book: "2/1 3/2",
		readtest.Zipped("b.xlsx", book, "c.csv", "1 2\n3 4\n", "d.txt", "\xe9 b\nb c\n", "bad.csv", "1 2 -1\n"): "2/1 4/2 3/2 0/0",
		readtest.Gzipped(readtest.Tarred("a", "1 2\n", "b", "1 2\n2 3\n")):                                      "2/1 3/2",
		"from,to\nZo\xeb,Bo\nBo,Cy\n":                                    "3/2 3/2",
		"dl n=3 data:\n0 1 9\n0 0 1\n0 0 0\n":                            "3/3 3/2",
		"graph { a -- b } graph { a -- b -- c -- a }":                    "2/1 3/3",
		readtest.NumPyFile("False", "(2, 2, 2)", 0, 1, 1, 0, 0, 0, 0, 0): "2/1 2/0",
	} {
		_, _, fromStream := graphio.Read(t.Context(), strings.NewReader(text), "network", graphio.Options{})
		_, _, fromDisk := graphio.ReadFile(t.Context(), readtest.OnDisk(t, "network", text), graphio.Options{})
		for _, err := range []error{fromStream, fromDisk} {
			var counts []string
			for _, question := range message.Asked(err) {
				for _, answer := range question.Answers {
					counts = append(counts, fmt.Sprint(answer.People, "/", answer.Ties))
				}
			}
			if got := strings.Join(counts, " "); !strings.HasPrefix(got, want) {
				t.Errorf("%v: counts %q; want %q", err, got, want)
			}
		}
	}
}

func TestAGraphIsChosenByNumber(t *testing.T) {
	for format, text := range map[string]string{
		"gml":     "graph [ node [ id 1 ] ] graph [ directed 1 node [ id 1 ] node [ id 2 ] edge [ source 2 target 1 ] ] graph [ ]",
		"dot":     `graph { 7 -- { 8 "}" } } digraph second { 2 -> 1 }; graph { 9 }`,
		"pajek":   "*Vertices 3\n1 a\n*Edges\n1 3\n*Partition p\n*Vertices 3\n1\n*Network b\n*Vertices 2\n*Arcs\n2 1\n*Vertices 4\n*Edges\n3 4\n",
		"graphml": `<graphml><graph/><graph edgedefault="directed"><node id="1"/><node id="2"/><edge source="2" target="1"/></graph><graph/></graphml>`,
		"json":    `{"graphs": [{"edges": [[7, 8]]}, {"directed": true, "edges": [[2, 1]]}, {"edges": []}]}`,
	} {
		t.Run(format, func(t *testing.T) {
			readtest.Fixture{Text: text, Fails: "holds 3 graphs"}.Check(t)
			readtest.Fixture{Text: text, Opts: graphio.Options{Part: "2"}, Want: "2>1"}.Check(t)
			if _, _, err := graphio.Read(t.Context(), strings.NewReader(text), "a", graphio.Options{Part: "4"}); err == nil {
				t.Error("read a fourth graph")
			}
		})
	}
}

func TestOtherProgramsLayouts(t *testing.T) {
	nan, stack := math.NaN(), []float64{0, 1, 0, 1, 0, 0, 0, 0, 0 /**/, 0, 0, 1, 0, 0, 0, 1, 0, 0}
	for _, f := range []readtest.Fixture{
		{Name: "edge_index", Text: readtest.NumPyFile("False", "(2, 4)", 0, 1, 2, 3, 5, 5, 6, 6), Want: "0-5 1-5 2-6 3-6", Warns: readtest.Warns("each column")},
		{Name: "stack", Text: readtest.NumPyFile("False", "(2, 3, 3)", stack...), Fails: "layer 2 of \"array\" `part=array[2]`"},
		{Name: "layer", Text: readtest.NumPyFile("False", "(2, 3, 3)", stack...), Opts: graphio.Options{Part: "array[2]"}, Want: "0-2 1"},
		{Name: "layer, as MATLAB has it", Text: readtest.NumPyFile("True", "(3, 3, 2)", stack...), Opts: graphio.Options{Part: "array[1]"}, Want: "0-1 2"},
		{Name: "huge header", Text: "\x93NUMPY\x02\x00\xff\xff\xff\xff{}\n", Fails: "damaged"},
		{Name: "Octave", Text: "# Created by Octave\n# name: A\n# type: sparse matrix\n1 2 1\n", Fails: "'-v7'"},
		{Name: "Kumu", Text: `{"elements": [{"label": "a"}, {"label": "b"}, {"label": "c"}], "connections": [{"from": "b", "to": "a", "direction": "directed"}]}`, Want: "b>a c"},
		{Name: "UCINET", Text: "dl n=4 format=edgelist1\nlabels embedded\ndata:\nAnn Bo\nBO ann\nbo Cy\ncy bo\n", Want: "Ann-Bo Bo-Cy unnamed-4", Warns: readtest.Warns("counts 4 nodes")},
	} {
		t.Run(f.Name, f.Check)
	}
	for _, text := range []string{readtest.NumPyFile("False", "(3, 3)", 0, 1, 1, nan, 0, nan, 1, 0, 0), "dl n=3 data:\n0 NA 1E38\n1 0 1\n0 1 0\n"} {
		_, notes, err := graphio.Read(t.Context(), strings.NewReader(text), "a", graphio.Options{})
		if err != nil || fmt.Sprint(notes.Nodes.IDs, notes.Nodes.Unanswered) != "[1] [true]" {
			t.Errorf("a missing row gives %+v, %v", notes.Nodes, err)
		}
	}
}

func TestPreviewsShowWhatWasUnderstood(t *testing.T) {
	for text, want := range map[string]string{
		"Timestamp,village,id,f1,f2,age/ 9:00,1,1,2,0,30/ 9:00,1,2,1,0,40/ 9:00,2,1,2,0,30/ 9:00,2,2,1,0,40": "nominations " +
			"[{Timestamp  Timestamp } {village  village group} {id  id respondent} {f1  f1 names} {f2  f2 names} {age  age attribute}] [[9:00 1 1 2 0 30]]",
		"to,from,weight/ a,b,oops": "[{to  to target} {from  from source} {weight  weight weight}] [[a b oops]]",
		"1 2/ 2 3":                 "edgelist [{  1 source} {  2 target}] [[1 2]]",
		"graph {a -- b}":           "dot [] []",
	} {
		p, err := graphio.PreviewFile(t.Context(), readtest.Saved(t, "ties", text), graphio.Options{}, 1)
		if err != nil {
			t.Fatal(err)
		}
		if got := strings.TrimSpace(fmt.Sprintln(p.Format, p.Columns, p.Rows)); got != want {
			t.Errorf("%s; want %s", got, want)
		}
	}
	p, err := graphio.PreviewNodes(t.Context(), readtest.Saved(t, "people.csv", "Name,Fee,accepts/ a,free,1"), graphio.NodeOptions{Columns: map[string]string{"cost": "fee"}}, 5)
	if got := fmt.Sprint(p.Columns, p.Rows, err); got != "[{Name  Name id} {Fee  Fee cost} {accepts  accepts attribute}] [[a free 1]] <nil>" {
		t.Error(got)
	}
}
