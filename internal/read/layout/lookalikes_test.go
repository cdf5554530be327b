package layout_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/testkit/readtest"
)

func TestHeadingsThatSetQuestionsApart(t *testing.T) {
	for _, pair := range [][2]string{
		{"a%d", "b%d"}, {"q5a%d", "q5b%d"}, {"friend%d_pre", "friend%d_post"}, {"friend%d_2019", "friend%d_2020"},
		{"Choice %d+", "Choice %d-"}, {"sit_with%d", "dont_sit_with%d"}, {"peer_liked%d", "peer_excluded%d"},
	} {
		for seed := range uint64(4) {
			s := drawStudy(seed)
			other := *s
			other.named = make([][]int, len(s.named))
			for v := range other.named {
				other.named[v] = []int{(v + 2) % len(s.ids), (v + 5) % len(s.ids), (v + 9) % len(s.ids)}[:1+v%mostNames]
			}
			text := s.write([]block{s.respondent("id"), s.nameColumns(pair[0], ""), other.nameColumns(pair[1], "")})
			if right, asked := readsAs(t, text, graphio.Options{Nonresponse: graphio.KeepNonresponse}, s.arcs()); !right || !asked {
				t.Errorf("%v, seed %d: right %v, asked %v\n%.200s", pair, seed, right, asked, text)
			}
		}
	}
}

func TestMatricesAsPeopleTypeThem(t *testing.T) {
	const (
		rows = "A,0,1,0,0,1\nB,1,0,1,0,0\nC,0,1,0,1,0\nD,0,0,1,0,1\nE,1,0,0,1,0\n"
		ring = "A-B A-E B-C C-D D-E"
	)
	numbers := strings.NewReplacer("A", "101", "B", "102", "C", "103", "D", "104", "E", "105")
	readtest.CheckAll(t, []readtest.Fixture{
		{Name: "a row of sums", Text: ",A,B,C,D,E\n" + rows + "Received,2,2,2,2,2\n", Want: ring, Warns: readtest.Warns("row of totals")},
		{Name: "numbered columns", Text: "Name,1,2,3,4,5\n" + rows, Want: ring, Warns: readtest.Warns("columns are numbered")},
		{Name: "a letter before each column", Text: numbers.Replace(",VA,VB,VC,VD,VE\n" + rows), Want: numbers.Replace(ring)},
		{Name: "a word before each column", Text: numbers.Replace("id,knowsA,knowsB,knowsC,knowsD,knowsE\nA,0,1,0,0,0\nB,0,0,0,0,1\nC,1,0,0,0,0\nD,0,0,1,0,0\n"),
			Opts: graphio.Options{Nonresponse: graphio.KeepNonresponse}, Want: numbers.Replace("A>B B>E C>A D>C"), Warns: readtest.Warns("listen to nobody")},
		{Name: "ticks, but none for the first", Text: "Name,Al,Bo,Cy,Di\nAl,,x,,\nBo,,,x,\nCy,,,,x\nDi,,x,,\n", Want: "Al>Bo Bo>Cy Cy>Di Di>Bo"},
		{Name: "a diagonal crossed out", Text: ",A,B,C,D\nA,X,1,0,0\nB,1,X,1,0\nC,0,1,X,1\nD,0,0,1,X\n", Want: "A-B B-C C-D"},
	})
}

func TestNumbersThatAreNoPeople(t *testing.T) {
	var sales, reviews strings.Builder
	for i := range 20 {
		fmt.Fprintf(&sales, "shop%d,%d,%d\n", i, 1+i*7%13, 1+i*5%11)
		fmt.Fprintf(&reviews, "p%d,u%d,park %d,%d\n", i%6, i%17, i%6, 1+i%5)
	}
	readtest.CheckAll(t, []readtest.Fixture{
		{Name: "sales", Text: "outlet,jan,feb\n" + sales.String(), Fails: "alike by chance"},
		{Name: "numbered measures", Text: "plant,trial1,trial2\n" + sales.String(), Fails: "alike by chance"},
		{Name: "reviews", Text: "park_id,user_id,park_name,stars\n" + reviews.String(), Fails: `from column "park_id" to column "user_id"`},
	})
}
