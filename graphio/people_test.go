package graphio

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/netsway/netsway/internal/base/message"
)

func onDisk(t *testing.T, name, text string) string {
	path := filepath.Join(t.TempDir(), name)
	must(0, os.WriteFile(path, []byte(text), 0o600))
	return path
}

// outcomeOf words an error with its remedy and all the answers that it offers.
func outcomeOf(err error) string {
	worded := message.Word(err, message.Plain)
	text := worded.Text + "; " + worded.Remedy
	for _, question := range worded.Questions {
		for _, answer := range question.Answers {
			text += "; " + answer.Paste
		}
	}
	return text
}

func TestOpinionsCodesAndLabels(t *testing.T) {
	const fees = "id,innate,cost\na,99,99\nb,1,60\nc,5,0\n"
	five, labelled := Scale{Low: 1, High: 5}, sample("labelled.dta")
	role := func(role, heading string) map[string]string { return map[string]string{role: heading} }
	for _, c := range []struct {
		name, text string
		opts       NodeOptions
		want       string
	}{
		{"0 or 1", "id,innate\na,0\nb,1\n", NodeOptions{}, "`scale=0:1`; `scale=1:0`; `scale=-1:1`"},
		{"0 is neutral", "id,innate\na,0\nb,0.1\n", NodeOptions{Scale: Scale{Low: -1, High: 1}}, "innate [0 0.1]"},
		{"all alike", "id,innate\na,1\nb,1\nc,\n", NodeOptions{}, "innate [1 1 NaN]"},
		{"1 to 5", "id,innate\na,1\nb,5\nc,99\n", NodeOptions{}, "`scale=1:5` `missing=innate=99`"},
		{"words", "id,innate\na,Against\nb,for\nc,none\nd,?\n", NodeOptions{Scale: Scale{Words: "against, none,for"}, Missing: "innate=?"}, "innate [-1 1 0 NaN]"},
		{"words with commas", "id,innate\na,\"no, never\"\nb,yes\n", NodeOptions{Scale: Scale{Words: "no, never;rarely;often;yes"}}, "innate [-1 1]"},
		{"words and no scale", "id,innate\na,l\nb,c\n", NodeOptions{}, `in words: "c", "l"`},
		{"a word off the scale", "id,innate\na,l\nb,x\n", NodeOptions{Scale: Scale{Words: "l,c"}}, `:3: innate "x" is not on the scale`},
		{"a word twice", "id,innate\na,l\n", NodeOptions{Scale: Scale{Words: "l,L"}}, "is not a scale"},
		{"bare code", fees, NodeOptions{Scale: five, Missing: "99"}, "`missing=cost=none`; `missing=cost=99`"},
		{"real fee", fees, NodeOptions{Scale: five, Missing: "99\ncost=none"}, "cost [99 60 0] innate [NaN -1 1]"},
		{"no fee", fees, NodeOptions{Scale: five, Missing: "99\ncost=99"}, "cost [NaN 60 0]"},
		{"one column's code", fees, NodeOptions{Scale: five, Missing: "innate=99,5"}, "cost [99 60 0] innate [NaN -1 NaN]"},
		{"a code that is no cost", "id,cost\na,-9\n", NodeOptions{Missing: "-9"}, "cost [NaN]"},
		{"only yes and blanks", "id,eligible\na,x\nb,\n", NodeOptions{}, "`column=eligible=`"},
		{"ids under another heading", "who,ward,cost\na,x,1\nb,x,2\n", NodeOptions{}, "; `column=id=who`"},
		{"two sheets", workbook("A", "id,cost\na,1", "B", "id,cost\na,2"), NodeOptions{}, "people:B`"},
		{"Western", "id\nZo\xeb\n", NodeOptions{Encoding: "windows-1252"}, "id [Zoë]"},
		{"labelled eligible", labelled, NodeOptions{Columns: role("eligible", "status")}, "eligible [true false true]"},
		{"labelled by the alphabet", labelled, NodeOptions{Columns: role("innate", "coded"), Scale: Scale{Low: 1, High: 3}}, "opinions in words"},
		{"labels on a scale of words", labelled, NodeOptions{Columns: role("innate", "coded"), Scale: Scale{Words: "disagree,neutral,agree"}}, "innate [1 -1 0]"},
		{"labelled ends", labelled, NodeOptions{Columns: role("innate", "likert"), Scale: five}, "innate [-1 0 1]"},
		{"labelled refusal", labelled, NodeOptions{Columns: role("cost", "fee")}, `fee "refused" is not a number`},
		{"labelled refusal, answered", labelled, NodeOptions{Columns: role("cost", "fee"), Missing: "fee=99"}, "cost [10 NaN 20]"},
	} {
		people, _, err := ReadNodes(t.Context(), onDisk(t, "people", c.text), c.opts)
		got := ""
		if err != nil {
			got = outcomeOf(err)
		} else {
			got = describeNodes(people)
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%s: %s; want %s", c.name, got, c.want)
		}
	}
}

func TestOneValueWithoutALabelSplitsNobody(t *testing.T) {
	fixture{text: sample("unlabelled.dta"), opts: Options{Direction: Undirected}, want: "4-Ann Ann-Bo Bo-Cy"}.check(t)
}

func TestAWorkbooksSheetOfPeopleIsRead(t *testing.T) {
	const ties = "From,To\na,b\nb,c"
	for people, want := range map[string]string{
		"Label,Team\na,x\nb,x\nc,y\nd,y": "[[a b c d]]",
		"Label,Team\na,x\nb,x\nd,y":      "[]",
	} {
		network, err := ReadNetwork(t.Context(), onDisk(t, "book.xlsx", workbook("Elements", people, "Connections", ties)), "", Options{}, NodeOptions{})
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
