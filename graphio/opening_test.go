package graphio

import (
	"encoding/binary"
	"fmt"
	"math"
	"strings"
	"testing"
)

var western = Options{Encoding: "windows-1252"}

func TestEncodings(t *testing.T) {
	const korean, polish = "\xb1\xe8\xb9\xce\xbc\xf6,Bo\n", "\xa3ukasz,Ma\xb3gorzata\n"
	ascii := "from,to\n" + strings.Repeat("a,b\n", 40_000)
	for _, f := range []fixture{
		{name: "Western first", text: "from,to\n" + polish, fails: "rightly?; Western European, which reads \"£ukasz\", \"Ma³gorzata\" `encoding=windows-1252`"},
		{name: "Polish offered", text: "from,to\n" + polish, fails: "\"Łukasz\", \"Małgorzata\" `encoding=windows-1250`"},
		{name: "Korean offered", text: "from,to\n" + korean, fails: "\"김민수\" `encoding=cp949`"},
		{name: "Korean", text: "from,to\n" + korean, opts: Options{Encoding: "cp949"}, want: "Bo-김민수"},
		{name: "packed", text: gzipped("from,to\n" + korean), fails: "not UTF-8"},
		{name: "late accent", text: ascii + polish, fails: "not UTF-8"},
		{name: "late accent, answered", text: ascii + polish, opts: Options{Encoding: "cp1250", Direction: Undirected}, want: "Małgorzata-Łukasz a-b", warns: warns("repeat")},
		{name: "UTF-8 stays so", text: "from,to\nZoë,Bo\n", opts: western, want: "Bo-Zoë"},
		{name: "mixed", text: "Zoë,Bo\n" + ascii + polish, opts: western, fails: "starts as UTF-8"},
		{name: "declared", text: "<?xml version='1.0' encoding='EUC-KR'?><graphml><graph><node id='\xb1\xe8'/></graph></graphml>", opts: western, want: "김"},
		{name: "no BOM", text: "1\x00 \x002\x00", fails: "encoding=utf-16le"},
		{name: "no BOM, answered", text: "1\x00 \x002\x00", opts: Options{Encoding: "utf-16le"}, want: "1-2"},
	} {
		t.Run(f.name, f.check)
	}
	if _, _, err := Read(t.Context(), strings.NewReader("1 2"), "a", Options{Encoding: "klingon"}); err == nil {
		t.Error("an unknown encoding was passed over")
	}
}

func TestACharacterMayStraddleTwoBuffers(t *testing.T) {
	for padding := range 4 {
		name := strings.Repeat("a", 1+padding) + strings.Repeat("𝒜", 40_000)
		g, _, err := Read(t.Context(), strings.NewReader("from,to\n"+name+",b\n"), "a", Options{})
		if err != nil || g.ID(0) != name {
			t.Fatalf("after %d more bytes: %v", padding, err)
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
			fixture{text: text, fails: "holds 3 graphs"}.check(t)
			fixture{text: text, opts: Options{Part: "2"}, want: "2>1"}.check(t)
			if _, _, err := Read(t.Context(), strings.NewReader(text), "a", Options{Part: "4"}); err == nil {
				t.Error("read a fourth graph")
			}
		})
	}
}

func npyFile(order, shape string, values ...float64) string {
	header := fmt.Sprintf("{'descr': '<f8', 'fortran_order': %s, 'shape': %s, }\n", order, shape)
	return string(must(binary.Append(append([]byte("\x93NUMPY\x01\x00"), append([]byte{byte(len(header)), 0}, header...)...), binary.LittleEndian, values)))
}

func TestOtherProgramsLayouts(t *testing.T) {
	nan, stack := math.NaN(), []float64{0, 1, 0, 1, 0, 0, 0, 0, 0 /**/, 0, 0, 1, 0, 0, 0, 1, 0, 0}
	for _, f := range []fixture{
		{name: "edge_index", text: npyFile("False", "(2, 4)", 0, 1, 2, 3, 5, 5, 6, 6), want: "0-5 1-5 2-6 3-6", warns: warns("each column")},
		{name: "stack", text: npyFile("False", "(2, 3, 3)", stack...), fails: "layer 2 of \"array\" `part=array[2]`"},
		{name: "layer", text: npyFile("False", "(2, 3, 3)", stack...), opts: Options{Part: "array[2]"}, want: "0-2 1"},
		{name: "layer, as MATLAB has it", text: npyFile("True", "(3, 3, 2)", stack...), opts: Options{Part: "array[1]"}, want: "0-1 2"},
		{name: "huge header", text: "\x93NUMPY\x02\x00\xff\xff\xff\xff{}\n", fails: "damaged"},
		{name: "Octave", text: "# Created by Octave\n# name: A\n# type: sparse matrix\n1 2 1\n", fails: "'-v7'"},
		{name: "Kumu", text: `{"elements": [{"label": "a"}, {"label": "b"}, {"label": "c"}], "connections": [{"from": "b", "to": "a", "direction": "directed"}]}`, want: "b>a c"},
		{name: "UCINET", text: "dl n=4 format=edgelist1\nlabels embedded\ndata:\nAnn Bo\nBO ann\nbo Cy\ncy bo\n", want: "Ann-Bo Bo-Cy unnamed-4", warns: warns("counts 4 nodes")},
	} {
		t.Run(f.name, f.check)
	}
	for _, text := range []string{npyFile("False", "(3, 3)", 0, 1, 1, nan, 0, nan, 1, 0, 0), "dl n=3 data:\n0 NA 1E38\n1 0 1\n0 1 0\n"} {
		_, notes, err := Read(t.Context(), strings.NewReader(text), "a", Options{})
		if err != nil || fmt.Sprint(notes.Nodes.IDs, notes.Nodes.Unanswered) != "[1] [true]" {
			t.Errorf("a missing row gives %+v, %v", notes.Nodes, err)
		}
	}
}
