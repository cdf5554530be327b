package nodetable_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/testkit/readtest"
)

func TestStataLabelsServeGroupsAndCodesServeNumbers(t *testing.T) {
	path := filepath.Join("..", "testdata", "binary", "survey.dta")
	people, _, err := graphio.ReadNodes(t.Context(), path, graphio.NodeOptions{})
	if err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(people.Innate, people.Headings, people.Other); got != "[1 0 -1] [friend1 district] [[2 3 1] [North East North]]" {
		t.Error(got)
	}
}

func TestOpinionsCodesAndLabels(t *testing.T) {
	const fees = "id,innate,cost\na,99,99\nb,1,60\nc,5,0\n"
	five, labelled := graphio.Scale{Low: 1, High: 5}, readtest.Sample("labelled.dta")
	role := func(role, heading string) map[string]string { return map[string]string{role: heading} }
	for _, c := range []struct {
		name, text string
		opts       graphio.NodeOptions
		want       string
	}{
		{"0 or 1", "id,innate\na,0\nb,1\n", graphio.NodeOptions{}, "`scale=0:1`; `scale=1:0`; `scale=-1:1`"},
		{"0 is neutral", "id,innate\na,0\nb,0.1\n", graphio.NodeOptions{Scale: graphio.Scale{Low: -1, High: 1}}, "innate [0 0.1]"},
		{"all alike", "id,innate\na,1\nb,1\nc,\n", graphio.NodeOptions{}, "innate [1 1 NaN]"},
		{"1 to 5", "id,innate\na,1\nb,5\nc,99\n", graphio.NodeOptions{}, "`scale=1:5` `missing=innate=99`"},
		{"-1 beside 1 to 5", "id,innate\na,1\nb,5\nc,-1\n", graphio.NodeOptions{}, "`scale=1:5` `missing=innate=-1`"},
		{"-2 to 2", "id,innate\na,-2\nb,2\nc,-1\nd,1\n", graphio.NodeOptions{}, "scale=-2:2"},
		{"other programs' blanks", "id,innate,cost\na,.,NaN\nb,.a,-\nc,5,2\n", graphio.NodeOptions{Scale: five}, "cost [NaN NaN 2] innate [NaN NaN 1]"},
		{"numbered words", "id,innate\na,1 - never\nb,5 - always\n", graphio.NodeOptions{}, "opinions in words"},
		{"words", "id,innate\na,Against\nb,for\nc,none\nd,?\n", graphio.NodeOptions{Scale: graphio.Scale{Words: "against, none,for"}, Missing: "innate=?"}, "innate [-1 1 0 NaN]"},
		{"words with commas", "id,innate\na,\"no, never\"\nb,yes\n", graphio.NodeOptions{Scale: graphio.Scale{Words: "no, never;rarely;often;yes"}}, "innate [-1 1]"},
		{"words and no scale", "id,innate\na,l\nb,c\n", graphio.NodeOptions{}, `in words: "c", "l"`},
		{"a word off the scale", "id,innate\na,l\nb,x\n", graphio.NodeOptions{Scale: graphio.Scale{Words: "l,c"}}, `:3: innate "x" is not on the scale`},
		{"a word twice", "id,innate\na,l\n", graphio.NodeOptions{Scale: graphio.Scale{Words: "l,L"}}, "is not a scale"},
		{"bare code", fees, graphio.NodeOptions{Scale: five, Missing: "99"}, "`missing=cost=none`; `missing=cost=99`"},
		{"real fee", fees, graphio.NodeOptions{Scale: five, Missing: "99\ncost=none"}, "cost [99 60 0] innate [NaN -1 1]"},
		{"no fee", fees, graphio.NodeOptions{Scale: five, Missing: "99\ncost=99"}, "cost [NaN 60 0]"},
		{"one column's code", fees, graphio.NodeOptions{Scale: five, Missing: "innate=99,5"}, "cost [99 60 0] innate [NaN -1 NaN]"},
		{"a code that is no cost", "id,cost\na,-9\n", graphio.NodeOptions{Missing: "-9"}, "cost [NaN]"},
		{"only yes and blanks", "id,eligible\na,x\nb,\n", graphio.NodeOptions{}, "`column=eligible=`"},
		{"ids under another heading", "who,ward,cost\na,x,1\nb,x,2\n", graphio.NodeOptions{}, "; `column=id=who`"},
		{"two sheets", readtest.Workbook("A", "id,cost\na,1", "B", "id,cost\na,2"), graphio.NodeOptions{}, "people:B`"},
		{"Western", "id\nZo\xeb\n", graphio.NodeOptions{Encoding: "windows-1252"}, "id [Zoë]"},
		{"labelled eligible", labelled, graphio.NodeOptions{Columns: role("eligible", "status")}, "eligible [true false true]"},
		{"labelled by the alphabet", labelled, graphio.NodeOptions{Columns: role("innate", "coded"), Scale: graphio.Scale{Low: 1, High: 3}}, "opinions in words"},
		{"labels on a scale of words", labelled, graphio.NodeOptions{Columns: role("innate", "coded"), Scale: graphio.Scale{Words: "disagree,neutral,agree"}}, "innate [1 -1 0]"},
		{"labelled ends", labelled, graphio.NodeOptions{Columns: role("innate", "likert"), Scale: five}, "innate [-1 0 1]"},
		{"labelled refusal", labelled, graphio.NodeOptions{Columns: role("cost", "fee")}, `fee "refused" is not a number`},
		{"labelled refusal, answered", labelled, graphio.NodeOptions{Columns: role("cost", "fee"), Missing: "fee=99"}, "cost [10 NaN 20]"},
	} {
		people, _, err := graphio.ReadNodes(t.Context(), readtest.OnDisk(t, "people", c.text), c.opts)
		got := ""
		if err != nil {
			got = readtest.OutcomeOf(err)
		} else {
			got = readtest.DescribeNodes(people)
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%s: %s; want %s", c.name, got, c.want)
		}
	}
}

func TestOneValueWithoutALabelSplitsNobody(t *testing.T) {
	readtest.Fixture{Text: readtest.Sample("unlabelled.dta"), Opts: graphio.Options{Direction: graphio.Undirected}, Want: "4-Ann Ann-Bo Bo-Cy"}.Check(t)
}

func TestAWorkbooksSheetOfPeopleIsRead(t *testing.T) {
	const ties = "From,To\na,b\nb,c"
	for people, want := range map[string]string{
		"Label,Team\na,x\nb,x\nc,y\nd,y": "[[a b c d]]",
		"Label,Team\na,x\nb,x\nd,y":      "[]",
	} {
		network, err := graphio.ReadNetwork(t.Context(), readtest.OnDisk(t, "book.xlsx", readtest.Workbook("Elements", people, "Connections", ties)), "", graphio.Options{}, graphio.NodeOptions{})
		if err != nil {
			t.Fatal(err)
		}
		var ids [][]string
		for _, table := range network.Tables {
			ids = append(ids, table.IDs)
		}
		if fmt.Sprint(ids) != want {
			t.Errorf("beside %q, read %v", people, ids)
		}
	}
}
