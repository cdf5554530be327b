package input_test

import (
	"strings"
	"testing"

	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/testkit/readtest"
)

func TestEncodings(t *testing.T) {
	const korean, polish = "\xb1\xe8\xb9\xce\xbc\xf6,Bo\n", "\xa3ukasz,Ma\xb3gorzata\n"
	ascii := "from,to\n" + strings.Repeat("a,b\n", 40_000)
	for _, f := range []readtest.Fixture{
		{Name: "Western first", Text: "from,to\n" + polish, Fails: "rightly?; Western European, which reads \"£ukasz\", \"Ma³gorzata\" `encoding=windows-1252`"},
		{Name: "Polish offered", Text: "from,to\n" + polish, Fails: "\"Łukasz\", \"Małgorzata\" `encoding=windows-1250`"},
		{Name: "Korean offered", Text: "from,to\n" + korean, Fails: "\"김민수\" `encoding=cp949`"},
		{Name: "Korean", Text: "from,to\n" + korean, Opts: graphio.Options{Encoding: "cp949"}, Want: "Bo-김민수"},
		{Name: "packed", Text: readtest.Gzipped("from,to\n" + korean), Fails: "not UTF-8"},
		{Name: "late accent", Text: ascii + polish, Fails: "not UTF-8"},
		{Name: "late accent, answered", Text: ascii + polish, Opts: graphio.Options{Encoding: "cp1250", Direction: graphio.Undirected}, Want: "Małgorzata-Łukasz a-b", Warns: readtest.Warns("repeat")},
		{Name: "UTF-8 stays so", Text: "from,to\nZoë,Bo\n", Opts: readtest.Western, Want: "Bo-Zoë"},
		{Name: "mixed", Text: "Zoë,Bo\n" + ascii + polish, Opts: readtest.Western, Fails: "starts as UTF-8"},
		{Name: "declared", Text: "<?xml version='1.0' encoding='EUC-KR'?><graphml><graph><node id='\xb1\xe8'/></graph></graphml>", Opts: readtest.Western, Want: "김"},
		{Name: "no BOM", Text: "1\x00 \x002\x00", Fails: "encoding=utf-16le"},
		{Name: "no BOM, answered", Text: "1\x00 \x002\x00", Opts: graphio.Options{Encoding: "utf-16le"}, Want: "1-2"},
	} {
		t.Run(f.Name, f.Check)
	}
	if _, _, err := graphio.Read(t.Context(), strings.NewReader("1 2"), "a", graphio.Options{Encoding: "klingon"}); err == nil {
		t.Error("an unknown encoding was passed over")
	}
}

func TestACharacterMayStraddleTwoBuffers(t *testing.T) {
	for padding := range 4 {
		name := strings.Repeat("a", 1+padding) + strings.Repeat("𝒜", 40_000)
		g, _, err := graphio.Read(t.Context(), strings.NewReader("from,to\n"+name+",b\n"), "a", graphio.Options{})
		if err != nil || g.ID(0) != name {
			t.Fatalf("after %d more bytes: %v", padding, err)
		}
	}
}
