package graphio

import "testing"

const siena = ",a,b,c,d\na,0,1,11,10\nb,9,9,9,9\nc,1,0,0,10\nd,0,0,0,0\n"

var matrices = []fixture{
	{name: "both names", text: ",a,b,c\nc,0,2,\na,,1,0\nb,1,0,2\n", want: "a-b=1 b-c=2"},
	{name: "asymmetric", text: "who;a;b\na;0;0,5\nb;0;0\n", want: "a>b=0.5", warns: warns("not symmetric")},
	{name: "forced undirected", text: ",a,b\na,0,1\nb,0,0\n", opts: Options{Direction: Undirected}, want: "a-b"},
	{name: "source in the corner", text: "source,a,b\na,0,1\nb,1,0\n", want: "a-b"},
	{name: "no corner", text: "\"a\" \"b\" \"c\"\n\"a\" 0 1 0\n\"b\" 1 0 1\n\"c\" 0 1 0\n", want: "a-b b-c"},
	{name: "numbers as names", text: ",0,1,2\n0,0.0,1.0,0.0\n1,1.0,0.0,1.0\n2,0.0,1.0,0.0\n", want: "0-1 1-2"},
	{name: "numbers and a corner", text: "id,7,9,8\n7,0,2,0\n8,0,0,0\n9,2,0,0\n", want: "7-9=2 8"},
	{name: "numbered columns", text: "0,1,2\n0,1,0\n1,0,1\n0,1,0\n", want: "0-1 1-2"},
	{name: "R numbered rows", text: "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",0,1,0\n\"2\",1,0,1\n\"3\",0,1,0\n", want: "V1-V2 V2-V3", warns: warns("numbered")},
	{name: "R respelt columns", text: "\"\",\"A.B\",\"X7\",\"c\"\n\"A B\",0,1,0\n\"7\",1,0,1\n\"c\",0,1,0\n", want: "7-A B 7-c"},
	{name: "column names", text: "a,b,c\n0,1,0\n1,0,3\n0,3,0\n", want: "a-b=1 b-c=3"},
	{name: "row names", text: "a,0,1,0\nb,1,0,1\nc,0,1,0\n", want: "a-b b-c"},
	{name: "no names", text: "0 1 0\n1 0 1\n0 1 0\n", want: "1-2 2-3", warns: warns("without names")},
	{name: "three weighted edges", text: "0 1 1\n1 2 1\n2 0 1\n", want: "0-1=1 0-2=1 1-2=1"},
	{name: "truth values", text: ",a,b\na,FALSE,TRUE\nb,TRUE,FALSE\n", want: "a-b"},
	{name: "blank diagonal", text: "Ties\n,a,b\na,-,1\nb,1,NA\n", want: "a-b", warns: warns("title")},
	{name: "lower triangle", text: ",a,b,c\na\nb,1\nc,0,1\n", want: "a-b b-c"},
	{name: "two-mode", text: ",x,y,z\na,1,0,0\nb,1,1,0\n", want: "a-x b-x b-y z", warns: warns("two-mode")},
	{name: "two-mode with a corner", text: "who,x,y\na,1,0\nb,1,1\n", fails: "nobody in common"},
	{name: "two-mode without names", text: "1,0,0\n1,1,0\n0,0,1\n0,0,0\n", want: "1-b:1 2-b:1 2-b:2 3-b:3 4", warns: warns("two-mode")},
	{name: "totals", text: ",a,b,Total\na,0,2,2\nb,2,0,2\nTotal,2,2,4\n", want: "a-b=2", warns: warns("totals")},
	{name: "pandas margins", text: "source,a,b,All\na,0,2,2\nb,2,0,2\nAll,2,2,4\n", want: "a-b=2", warns: warns("totals")},
	{name: "column of notes", text: ",a,b,c,notes\na,0,1,0,x\nb,1,0,1,y\nc,0,1,0,z\n", want: "a>b b>a b>c c>b", warns: warns(`"notes" as describing`)},
	{name: "misspelt", text: ",a,b,c,d\na,0,1,0,0\nb,1,0,0,0\nc,0,0,0,0\ne,0,0,0,0\n", want: "a-b c d e", warns: warns("spelling")},
	{name: "negative", text: ",a,b\na,0,-1\nb,1,0\n", fails: "2: weight -1 is negative"},
	{name: "negative ignored", text: ",a,b,c\na,0,-1,0\nb,1,0,0\nc,0,0,0\n", opts: Options{Unweighted: true}, want: "a-b c", warns: warns("distrust into trust")},
	{name: "word", text: ",a,b,c\na,0,1o,0\nb,1,0,0\nc,0,0,0\n", fails: "nothing shows which are ties"},
	{name: "long row", text: ",a,b\na,0,1,1\nb,1,0\n", fails: "2: the row has 3 entries"},
	{name: "short row", text: "0 1 0 0 0\n1 0 1 0 0\n0 1 0 1\n0 0 1 0 1\n0 0 0 1 0\n", fails: "3: the row has 4 entries"},
	{name: "repeated name", text: ",a,a,b\na,0,1,0\na,1,0,0\nb,0,0,0\n", fails: "repeat"},
	{name: "DeGroot's diagonal", text: ",a,b\na,0.8,0.2\nb,0.4,0.6\n", want: "a>b=0.2 b>a=0.4 a@0.8 b@0.6", warns: warns("not symmetric", "self-weight")},
	{name: "NaN on the diagonal", text: "nan 1 0\n1 nan 1\n0 1 nan\n", want: "1-2 2-3", warns: warns("without names")},
	{name: "coded diagonal", text: ",a,b,c\na,99,1,0\nb,1,99,0\nc,0,0,99\n", want: "a-b=1 c", warns: warns("not read as a self-weight")},
	{name: "signed", text: ",a,b,c\na,0,1,-1\nb,1,0,0\nc,-1,0,0\n", opts: trusting, want: "a-b c", warns: warns("2 ties of negative")},
	{name: "RSiena", text: siena, fails: "missing=9,10"},
	{name: "RSiena's row of codes", text: "0 1 0 0 0\n9 0 9 9 9\n0 0 0 1 0\n0 0 1 0 0\n1 0 0 0 0\n", want: "1>2 2>1 3>4 4>3 5>1",
		warns: warns("as codes", "without names", "not symmetric", "did not answer")},
	{name: "1 and 2", text: ",a,b,c,d,e\na,,1,2,2,2\nb,2,,2,2,2\nc,2,2,,1,2\nd,2,2,1,,2\ne,1,2,2,2,\n", fails: "missing=a:e=2"},
	{name: "2 is no", text: ",a,b,c\na,,1,2\nb,2,,2\nc,1,2,\n", opts: Options{Missing: "a:c=2"}, want: "a>b c>a", warns: warns("not symmetric")},
	{name: "row of blanks", text: ",a,b,c\na,0,1,1\nb,,,\nc,0,0,0\n", want: "a>b a>c b>a", warns: warns("not symmetric", "did not answer")},
	{name: "blanks for no tie", text: ",a,b,c\na,,1,\nb,,,\nc,1,,\n", want: "a>b c>a", warns: warns("not symmetric")},
	{name: "row of blanks among ratings", text: ",a,b,c\na,,3,4\nb,,,\nc,5,6,\n", want: "a>b=3 a>c=4 b>a=3 b>c=6 c>a=5 c>b=6", warns: warns("not symmetric", "did not answer")},
	{name: "RSiena's codes", text: siena, opts: Options{Missing: "9,10"}, want: "a>b a>c b>a c>a d", warns: warns("read 11", "not symmetric", `did not answer, such as "b"`)},
	{name: "row of NA", text: ",a,b,c\na,0,1,1\nb,NA,NA,NA\nc,0,0,0\n", want: "a>b a>c b>a", warns: warns("not symmetric", "did not answer", "no tie")},
}

func TestMatrices(t *testing.T) { checkAll(t, matrices) }
