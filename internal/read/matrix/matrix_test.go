package matrix_test

import (
	"testing"

	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/testkit/readtest"
)

func FuzzMatrix(f *testing.F) { readtest.Fuzz(f, "matrix", matrices) }

const siena = ",a,b,c,d\na,0,1,11,10\nb,9,9,9,9\nc,1,0,0,10\nd,0,0,0,0\n"

var matrices = []readtest.Fixture{
	{Name: "both names", Text: ",a,b,c\nc,0,2,\na,,1,0\nb,1,0,2\n", Want: "a-b=1 b-c=2"},
	{Name: "asymmetric", Text: "who;a;b\na;0;0,5\nb;0;0\n", Want: "a>b=0.5", Warns: readtest.Warns("not symmetric")},
	{Name: "forced undirected", Text: ",a,b\na,0,1\nb,0,0\n", Opts: graphio.Options{Direction: graphio.Undirected}, Want: "a-b"},
	{Name: "source in the corner", Text: "source,a,b\na,0,1\nb,1,0\n", Want: "a-b"},
	{Name: "no corner", Text: "\"a\" \"b\" \"c\"\n\"a\" 0 1 0\n\"b\" 1 0 1\n\"c\" 0 1 0\n", Want: "a-b b-c"},
	{Name: "numbers as names", Text: ",0,1,2\n0,0.0,1.0,0.0\n1,1.0,0.0,1.0\n2,0.0,1.0,0.0\n", Want: "0-1 1-2"},
	{Name: "numbers and a corner", Text: "id,7,9,8\n7,0,2,0\n8,0,0,0\n9,2,0,0\n", Want: "7-9=2 8"},
	{Name: "numbered columns", Text: "0,1,2\n0,1,0\n1,0,1\n0,1,0\n", Want: "0-1 1-2"},
	{Name: "R numbered rows", Text: "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",0,1,0\n\"2\",1,0,1\n\"3\",0,1,0\n", Want: "V1-V2 V2-V3", Warns: readtest.Warns("numbered")},
	{Name: "R respelt columns", Text: "\"\",\"A.B\",\"X7\",\"c\"\n\"A B\",0,1,0\n\"7\",1,0,1\n\"c\",0,1,0\n", Want: "7-A B 7-c"},
	{Name: "column names", Text: "a,b,c\n0,1,0\n1,0,3\n0,3,0\n", Want: "a-b=1 b-c=3"},
	{Name: "row names", Text: "a,0,1,0\nb,1,0,1\nc,0,1,0\n", Want: "a-b b-c"},
	{Name: "no names", Text: "0 1 0\n1 0 1\n0 1 0\n", Want: "1-2 2-3", Warns: readtest.Warns("without names")},
	{Name: "three weighted edges", Text: "0 1 1\n1 2 1\n2 0 1\n", Want: "0-1=1 0-2=1 1-2=1"},
	{Name: "truth values", Text: ",a,b\na,FALSE,TRUE\nb,TRUE,FALSE\n", Want: "a-b"},
	{Name: "blank diagonal", Text: "Ties\n,a,b\na,-,1\nb,1,NA\n", Want: "a-b", Warns: readtest.Warns("title")},
	{Name: "lower triangle", Text: ",a,b,c\na\nb,1\nc,0,1\n", Want: "a-b b-c"},
	{Name: "two-mode", Text: ",x,y,z\na,1,0,0\nb,1,1,0\n", Want: "a-x b-x b-y z", Warns: readtest.Warns("two-mode")},
	{Name: "two-mode with a corner", Text: "who,x,y\na,1,0\nb,1,1\n", Fails: "nobody in common"},
	{Name: "two-mode without names", Text: "1,0,0\n1,1,0\n0,0,1\n0,0,0\n", Want: "1-b:1 2-b:1 2-b:2 3-b:3 4", Warns: readtest.Warns("two-mode")},
	{Name: "totals", Text: ",a,b,Total\na,0,2,2\nb,2,0,2\nTotal,2,2,4\n", Want: "a-b=2", Warns: readtest.Warns("totals")},
	{Name: "pandas margins", Text: "source,a,b,All\na,0,2,2\nb,2,0,2\nAll,2,2,4\n", Want: "a-b=2", Warns: readtest.Warns("totals")},
	{Name: "column of notes", Text: ",a,b,c,notes\na,0,1,0,x\nb,1,0,1,y\nc,0,1,0,z\n", Want: "a>b b>a b>c c>b", Warns: readtest.Warns(`"notes" as describing`)},
	{Name: "misspelt", Text: ",a,b,c,d\na,0,1,0,0\nb,1,0,0,0\nc,0,0,0,0\ne,0,0,0,0\n", Want: "a-b c d e", Warns: readtest.Warns("spelling")},
	{Name: "negative", Text: ",a,b\na,0,-1\nb,1,0\n", Fails: "2: weight -1 is negative"},
	{Name: "negative ignored", Text: ",a,b,c\na,0,-1,0\nb,1,0,0\nc,0,0,0\n", Opts: graphio.Options{Unweighted: true}, Want: "a-b c", Warns: readtest.Warns("distrust into trust")},
	{Name: "word", Text: ",a,b,c\na,0,1o,0\nb,1,0,0\nc,0,0,0\n", Fails: "nothing shows which are ties"},
	{Name: "long row", Text: ",a,b\na,0,1,1\nb,1,0\n", Fails: "2: the row has 3 entries"},
	{Name: "short row", Text: "0 1 0 0 0\n1 0 1 0 0\n0 1 0 1\n0 0 1 0 1\n0 0 0 1 0\n", Fails: "3: the row has 4 entries"},
	{Name: "repeated name", Text: ",a,a,b\na,0,1,0\na,1,0,0\nb,0,0,0\n", Fails: "repeat"},
	{Name: "DeGroot's diagonal", Text: ",a,b\na,0.8,0.2\nb,0.4,0.6\n", Want: "a>b=0.2 b>a=0.4 a@0.8 b@0.6", Warns: readtest.Warns("not symmetric", "self-weight")},
	{Name: "NaN on the diagonal", Text: "nan 1 0\n1 nan 1\n0 1 nan\n", Want: "1-2 2-3", Warns: readtest.Warns("without names")},
	{Name: "coded diagonal", Text: ",a,b,c\na,99,1,0\nb,1,99,0\nc,0,0,99\n", Want: "a-b=1 c", Warns: readtest.Warns("not read as a self-weight")},
	{Name: "signed", Text: ",a,b,c\na,0,1,-1\nb,1,0,0\nc,-1,0,0\n", Opts: readtest.Trusting, Want: "a-b c", Warns: readtest.Warns("2 ties of negative")},
	{Name: "RSiena", Text: siena, Fails: "missing=9,10"},
	{Name: "RSiena's row of codes", Text: "0 1 0 0 0\n9 0 9 9 9\n0 0 0 1 0\n0 0 1 0 0\n1 0 0 0 0\n", Want: "1>2 2>1 3>4 4>3 5>1",
		Warns: readtest.Warns("as codes", "without names", "not symmetric", "did not answer")},
	{Name: "RSiena's structural codes", Text: "0 1 0 0 10\n9 0 1 0 0\n0 0 0 11 0\n0 0 1 0 0\n1 0 0 0 0\n", Want: "1>2 2>3 3>4 4>3 5>1",
		Warns: readtest.Warns("as codes", "without names", "read 11", "not symmetric")},
	{Name: "names last", Text: "a,b,c,\n0,2,0,a\n2,0,3,b\n0,3,0,c\n", Want: "a-b=2 b-c=3"},
	{Name: "numbers last", Text: "7,8,9,id\n0,1,0,7\n1,0,1,8\n0,1,0,9\n", Want: "7-8 8-9"},
	{Name: "names last and no header", Text: "0,1,0,0,0,a\n1,0,0,0,0,b\n0,0,0,1,0,c\n0,0,1,0,0,d\n0,0,0,0,0,e\n", Want: "a-b c-d e"},
	{Name: "ticks and then names", Text: "0,1,0,a\n1,0,0,b\n0,0,1,c\n1,1,1,d\n0,1,1,e\n", Fails: "people called 0 and 1"},
	{Name: "advice beside bullying", Text: "id,advice1,advice2,bully1\n1,2,3,9\n2,3,4,8\n3,4,5,1\n4,5,6,2\n5,6,7,9\n6,7,8,3\n7,8,9,4\n8,9,1,5\n9,1,2,6\n", Fails: "2 questions name people"},
	{Name: "1 and 2", Text: ",a,b,c,d,e\na,,1,2,2,2\nb,2,,2,2,2\nc,2,2,,1,2\nd,2,2,1,,2\ne,1,2,2,2,\n", Fails: "missing=a:e=2"},
	{Name: "2 is no", Text: ",a,b,c\na,,1,2\nb,2,,2\nc,1,2,\n", Opts: graphio.Options{Missing: "a:c=2"}, Want: "a>b c>a", Warns: readtest.Warns("not symmetric")},
	{Name: "row of blanks", Text: ",a,b,c\na,0,1,1\nb,,,\nc,0,0,0\n", Want: "a>b a>c b>a", Warns: readtest.Warns("not symmetric", "did not answer")},
	{Name: "blanks for no tie", Text: ",a,b,c\na,,1,\nb,,,\nc,1,,\n", Want: "a>b c>a", Warns: readtest.Warns("not symmetric")},
	{Name: "row of blanks among ratings", Text: ",a,b,c\na,,3,4\nb,,,\nc,5,6,\n", Want: "a>b=3 a>c=4 b>a=3 b>c=6 c>a=5 c>b=6", Warns: readtest.Warns("not symmetric", "did not answer")},
	{Name: "RSiena's codes", Text: siena, Opts: graphio.Options{Missing: "9,10"}, Want: "a>b a>c b>a c>a d", Warns: readtest.Warns("read 11", "not symmetric", `did not answer, such as "b"`)},
	{Name: "row of NA", Text: ",a,b,c\na,0,1,1\nb,NA,NA,NA\nc,0,0,0\n", Want: "a>b a>c b>a", Warns: readtest.Warns("not symmetric", "did not answer", "no tie")},
}

func TestMatrices(t *testing.T) { readtest.CheckAll(t, matrices) }
