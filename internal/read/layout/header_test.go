package layout_test

import (
	"strings"
	"testing"

	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/testkit/readtest"
)

const wellTied = "Ann,Bo\nAnn,Cy\nBo,Cy\nBo,Di\nCy,Di\nDi,Ed\nEd,Ann\nEd,Bo\nEd,Cy\n"

func TestFirstRow(t *testing.T) {
	const asked, ties = "may be a header or a tie", "Ann-Bo Ann-Cy Ann-Ed Bo-Cy Bo-Di Bo-Ed Cy-Di Cy-Ed Di-Ed"
	readtest.CheckAll(t, []readtest.Fixture{
		{Name: "letters", Text: "a,b\nc,d\nd,e\ne,c\n", Fails: asked},
		{Name: "letters, as a tie", Text: "a,b\nc,d\nd,e\n", Opts: graphio.Options{Header: graphio.No}, Want: "a-b c-d d-e"},
		{Name: "many letters", Text: "a,b\n" + strings.Repeat("c,d\nd,e\n", 10), Fails: asked},
		{Name: "numbered names", Text: "n1,n2\n" + strings.Repeat("n3,n4\nn4,n5\n", 10), Fails: asked},
		{Name: "pairs that never recur", Text: "ann,bob\ncy,dee\ned,flo\ngus,hal\nivy,jo\nkim,lu\n", Fails: asked},
		{Name: "another pair apart", Text: "Flo,Gus\n" + wellTied + "Hal,Ivy\n", Fails: asked},
		{Name: "letters above names", Text: "x,y\nAnn,Bo\nBo,Cy\n", Want: "Ann-Bo Bo-Cy", Warns: readtest.Warns("as a header")},
		{Name: "the only pair apart", Text: "Wer,Wen\n" + wellTied, Want: ties, Warns: readtest.Warns("as a header")},
		{Name: "letters above names, between blanks", Text: "x y\nAnn Bo\nBo Cy\n", Fails: asked},
		{Name: "a header as a comment", Text: "#Employee\tMovie\nAnn\tUp\nBo\tUp\n", Want: "Ann-Up Bo-Up", Warns: readtest.Warns("as a comment")},
		{Name: "a hashtag first", Text: "#a b\nb #c\n", Want: "#a-b #c-b", Warns: readtest.Warns("as an edge")},
		{Name: "ids of a matrix, one twice", Text: "11,12,13,14,11\n0,1,0,0,0\n1,0,0,0,0\n0,0,0,1,0\n0,0,1,0,0\n0,1,0,0,0\n", Fails: `repeat or lack a name: "11"`},
		{Name: "numbers and then names", Text: "0 Ann 2 1 2\n1 Bo 1 0\n2 Cy 1 0\n3 Di 0\n", Fails: "different kinds of thing"},
	})
}

func TestPandasHeaderAboveASortedList(t *testing.T) {
	const asked = "may number the columns"
	readtest.CheckAll(t, []readtest.Fixture{
		{Name: "nothing bears it out", Text: "0,1\n0,5\n0,7\n1,4\n2,5\n3,4\n", Fails: asked},
		{Name: "only it is listed one way", Text: "0,1\n0,2\n1,2\n2,0\n2,1\n", Fails: asked},
		{Name: "listed both ways", Text: "0,1\n0,7\n1,0\n7,0\n", Want: "0-1 0-7"},
		{Name: "a friend in common", Text: "0,1\n0,7\n1,7\n", Want: "0-1 0-7 1-7"},
		{Name: "a ring", Text: "0,1\n0,4\n1,2\n2,3\n3,4\n", Want: "0-1 0-4 1-2 2-3 3-4"},
	})
}

// A refusal that follows from a doubtful layout must not hide the doubt.
func TestDoubtComesBeforeARefusal(t *testing.T) {
	readtest.Fixture{Text: "g,sex,weight\nx,F,inf\ny,M,1\nz,F,1\nx,M,1\n", Fails: "unclear where the ties are"}.Check(t)
}
