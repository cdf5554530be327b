package survey_test

import (
	"fmt"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/testkit/readtest"
	"github.com/netsway/netsway/internal/testkit/testenv"
)

func FuzzNominations(f *testing.F) { readtest.Fuzz(f, "nominations", surveys) }

// surveyCase is a table, with a slash and a blank for each line's end, and how it must be read.
type surveyCase struct {
	name, text string
	opts       graphio.Options
	want       string // the ties, as Describe writes them, by the first answer to any question
	people     string // as describePeople writes them
	notes      string // the code of each question with a question mark, and of each note; or that of the refusal
	proposes   string // an option with its value, from one of those
}

const fourPeople = "1>2 1>3 2>1 3>4 4>1"

var surveyCases = []surveyCase{
	{name: "zeros fill a row", text: "id,f1,f2,f3/ 1,2,3,0/ 2,1,0,0/ 3,4,0,0/ 4,1,0,0", opts: readtest.AsSurvey, want: fourPeople, proposes: "missing=f1:f3=0"},
	{name: "several codes", text: "id,f1,f2,f3/ 1,2,3,-9/ 2,1,99,99/ 3,4,98,98/ 4,1,,", opts: readtest.AsSurvey, want: fourPeople, proposes: "missing=f1:f3=-9,99,98"},
	{name: "one code given, and one seen", text: "id,f1,f2,f3/ 1,2,3,99/ 2,1,0,0/ 3,4,0,0/ 4,1,0,0", opts: graphio.Options{Names: "f1:f3", Missing: "99"}, want: fourPeople, proposes: "missing=f1:f3=0"},
	{name: "a lone code", text: "id,f1,f2/ 1,2,3/ 2,1,9/ 3,4,/ 4,1,", opts: readtest.AsSurvey, want: fourPeople,
		notes: "codes?", proposes: "missing=f1:f2=9"},
	{name: "0 is a respondent", text: "id,f1,f2/ 0,1,2/ 1,0,2/ 2,0,", opts: readtest.AsSurvey, want: "0>1 0>2 1>0 1>2 2>0"},
	{name: "0 is said to be a person", text: "id,f1,f2/ 1,0,0/ 2,1,0", opts: graphio.Options{Format: "nominations", Missing: "none"}, want: "0>1 0>2 1>0 2>0 2>1", people: "0?",
		notes: "reciprocated repeats-merged"},
	{name: "codes as pandas writes them", text: "id,f1,f2/ 1,2.0,3.0/ 2,1.0,99.0/ 3,4.0,/ 4,1.0,", opts: graphio.Options{Format: "nominations", Missing: "99"},
		want: fourPeople, notes: "respelt-id"},
	{name: "a number among names", text: "name,f1,f2/ a,b,99/ b,a,c/ c,a,b", opts: readtest.AsSurvey, want: "a>b b>a b>c c>a c>b", proposes: "missing=f1:f2=99"},
	{name: "a word among numbers", text: "id,f1,f2/ 1,2,3/ 2,1,DK/ 3,1,2", opts: readtest.AsSurvey, want: "1>2 1>3 2>1 3>1 3>2",
		notes: "codes?", proposes: "missing=f1:f2=DK"},

	{name: "naming oneself", text: "id,f1,f2/ 1,1,2/ 2,1,", opts: readtest.AsSurvey, want: "1>2 2>1", notes: "named-themselves"},
	{name: "no row", text: "id,f1,f2/ 1,2,3/ 2,3,0", opts: graphio.Options{Names: "f1:f2", Missing: "0", Nonresponse: graphio.KeepNonresponse}, want: "1>2 1>3 2>3", people: "3?",
		notes: "nonrespondents", proposes: "nonresponse=reciprocate"},
	{name: "reciprocated, but not who named nobody", text: "id,f1,f2/ 1,2,3/ 2,0,0/ 4,3,2", opts: graphio.Options{Names: "2,3", Missing: "0"},
		want: "1>2 1>3 3>1 3>4 4>2 4>3", people: "3?", notes: "reciprocated"},
	{name: "blank where others write 0", text: "id,f1,f2/ 1,2,3/ 2,0,0/ 3,,", opts: graphio.Options{Names: "f", Missing: "0"}, want: "1>2 1>3 3>1", people: "3?", notes: "reciprocated"},
	{name: "refused", text: "name,f1,f2/ a,b,c/ b,Refused,/ c,nobody,", opts: readtest.AsSurvey, want: "a>b a>c b>a", people: "b?", notes: "reciprocated names-nobody"},
	{name: "unfinished", text: "name,f1,Finished/ a,b,True/ b,,False/ c,a,False", opts: readtest.AsSurvey, want: "a>b b>a c>a", people: "b?", notes: "reciprocated"},
	{name: "nothing to reciprocate", text: "from,to/ a,b", opts: graphio.Options{Nonresponse: graphio.ReciprocateNonresponse}, want: "a-b", notes: "nothing-to-reciprocate"},
	{name: "a row for each answer", text: "ego,alter,weight/ 1,2,3/ 1,3,4/ 3,0,", opts: graphio.Options{Direction: graphio.Directed, Missing: "0", Nonresponse: graphio.ReciprocateNonresponse},
		want: "1>2=3 1>3=4 2>1=3", people: "2?", notes: "reciprocated"},
	{name: "a code in a table of ties", text: "from,to/ 1,2/ 2,-9/ 3,1", want: "1-2 1-3", notes: "codes?", proposes: "missing=to=-9"},
	{name: "a weight of 0 stays no tie", text: "from,to,weight/ 1,2,0/ 2,3,99/ 3,1,2", opts: graphio.Options{Missing: "0,99"}, want: "1-3=2 2-3=1", notes: "zero-weights unstated-weights"},

	{name: "villages", text: "village,id,net1,age/ 1,1,2,30/ 1,2,3,40/ 2,1,2,50/ 2,2,1,60", opts: readtest.AsSurvey, want: "1/1>1/2 1/2>1/3 1/3>1/2 2/1>2/2 2/2>2/1",
		people: "1/1(1 30) 1/2(1 40) 1/3(1 )? 2/1(2 50) 2/2(2 60)", notes: "reciprocated", proposes: "within=village"},
	{name: "numbered rows before the villages", text: "row,net1,id,village/ 1,2,1,a/ 2,1,2,a/ 3,2,1,b/ 4,1,2,b", opts: readtest.AsSurvey, want: "a/1>a/2 a/2>a/1 b/1>b/2 b/2>b/1",
		people: "a/1(a 1) a/2(a 2) b/1(b 3) b/2(b 4)", proposes: "within=village"},
	{name: "groups under an unknown heading", text: "gemeinde,id,net1/ 1,1,2/ 1,2,1/ 2,1,2/ 2,2,1", opts: readtest.AsSurvey, notes: "ids-restart?", proposes: "within=gemeinde", want: "1/1>1/2 1/2>1/1 2/1>2/2 2/2>2/1", people: "1/1(1) 1/2(1) 2/1(2) 2/2(2)"},
	{name: "no groups after all", text: "village,id,net1/ 1,1,2/ 1,2,1/ 2,1,3/ 2,3,1", opts: graphio.Options{Names: "net1", SourceColumn: "id", Within: "none"},
		want: "1>2 1>3 2>1 3>1", people: "1(1) 2(1) 3(2)"},
	{name: "waves", text: "id,wave,net1/ 1,1,2/ 2,1,3/ 1,2,3/ 2,2,1/ 3,1,1", opts: graphio.Options{Names: "net1"}, want: "1>2 2>3 3>1", people: "1(1) 2(1) 3(1)",
		notes: "waves?", proposes: "where=wave=2"},
	{name: "groups with no header", text: "1 1 2/ 1 2 1/ 2 1 2/ 2 2", opts: graphio.Options{Format: "nominations", Within: "1"}, want: "1/1>1/2 1/2>1/1 2/1>2/2",
		people: "1/1(1) 1/2(1) 2/1(2) 2/2(2)"},
	{name: "no group", text: "village,id,net1/ 1,1,2/ ,2,1", opts: graphio.Options{Names: "net1", Within: "village"}, notes: "no-group"},
	{name: "ties between an ego's alters", text: "ego,alter1,alter2/ a,1,2/ b,1,2", opts: graphio.Options{Within: "ego"}, want: "a/1-a/2 b/1-b/2",
		people: "a/1(a) a/2(a) b/1(b) b/2(b)", notes: "assumed-ends"},
	{name: "ties in schools", text: "school,from,to/ 1,1,2/ 1,2,3/ 2,1,3/ 2,3,4", want: "1/1-1/2 1/2-1/3 2/1-2/3 2/3-2/4", notes: "ids-restart?", proposes: "within=school", people: "1/1(1) 1/2(1) 1/3(1) 2/1(2) 2/3(2) 2/4(2)"},
	{name: "Network Canvas", text: "edgeID,from,to,networkCanvasEgoUUID/ 1,1,2,x/ 1,1,2,y", want: "x/1-x/2 y/1-y/2", people: "x/1(x) x/2(x) y/1(y) y/2(y)", notes: "assumed-groups"},
	{name: "one interview", text: "edgeID,from,to,networkCanvasEgoUUID/ 1,1,2,x/ 2,2,3,x", want: "1-2 2-3"},
	{name: "groups in a graph", text: "graph {a -- b}", opts: graphio.Options{Within: "village"}, notes: "option-unused"},

	{name: "a list of columns", text: `id,"Whom: work, home",age,spouse/ 1,2,3,3/ 2,1,3,/ 3,4,1,/ 4,,2,1`, opts: graphio.Options{Names: "Whom: work, home,spouse"},
		want: fourPeople, people: "1(3) 2(3) 3(1) 4(2)"},
	{name: "an absent column", text: "id,f1/ 1,2", opts: graphio.Options{Names: "f1:f9"}, notes: "no-such-column"},
	{name: "the respondent comes last", text: "Friend 1,Friend 2,Pupil/ b,c,a/ a,,b/ a,b,c", opts: readtest.AsSurvey, want: "a>b a>c b>a c>a c>b"},
	{name: "those named are other people", text: "Respondent,Q1,Q2/ a,p,q/ b,p,r/ c,q,", opts: readtest.AsSurvey, want: "a>p b>p c>q p>a p>b q>c", people: "a(q) b(r) c() p()? q()?", notes: "questions? reciprocated", proposes: "names=Q1:Q2"},
	{name: "no names", text: "id,age,sex/ 1,30,f/ 2,40,m", opts: readtest.AsSurvey, notes: "no-ties"},
	{name: "an abandoned response", text: "Timestamp,name,f1/ 9:00,a,b/ 9:01,,/ 9:02,b,a", opts: readtest.AsSurvey, want: "a>b b>a", notes: "empty-response"},

	{name: "blanks between ids", text: "id,asks/ 101,102 103/ 102,204 205/ 103,101", opts: readtest.AsSurvey, want: "101>102 101>103 102>204 102>205 103>101 204>102 205>102", people: "204? 205?",
		notes: "reciprocated several-names"},
	{name: "blanks between tabs", text: "id\tasks\tage/ 101\t102 103\t30/ 102\t101\t40/ 103\t101\t50", want: "101>102 101>103 102>101 103>101",
		people: "101(30) 102(40) 103(50)", notes: "several-names"},
	{name: "blanks within names", text: "name,asks/ Ann,Ann Lee/ Bo,Ann", opts: readtest.AsSurvey, want: "Ann>Ann Lee Ann Lee>Ann Bo>Ann", people: "Ann Lee?", notes: "reciprocated"},
	{name: "ids shown with thousands", text: `id,asks/ "1,001","1,002"/ "1,002","1,003"`, opts: readtest.AsSurvey, want: "1001>1002 1002>1003 1003>1002", people: "1003?", notes: "reciprocated respelt-id"},

	{name: "a roster of ratings", text: "name,Ask [a],Ask [b],Ask [c]/ a,,3,0/ b,1,,2/ c,,,", want: "a>b=3 b>a=1 b>c=2 c>b=2", people: "c?", notes: "roster-weights reciprocated"},
	{name: "a roster of words", text: "name,Ask [Al],Ask [Bo]/ Al,,Often/ Bo,Rarely,", notes: "roster-answers?", want: "Al>Bo"},
	{name: "a roster of words, explained", text: "name,Ask [Al],Ask [Bo]/ Al,,Often/ Bo,Rarely,", opts: graphio.Options{Missing: "rarely"}, want: "Al>Bo"},
	{name: "items are no roster", text: "id,item_1,item_2,item_3,friend/ 1,1,0,1,2/ 2,1,1,0,3/ 3,0,1,0,1/ 4,1,1,0,1/ 5,1,1,1,1/ 6,1,1,1,1", opts: readtest.AsSurvey, want: "1>2 2>3 3>1 4>1 5>1 6>1",
		people: "1(1 0 1) 2(1 1 0) 3(0 1 0) 4(1 1 0) 5(1 1 1) 6(1 1 1)"},

	{name: "numbered ties", text: "id,person1,person2/ 1,2,3/ 2,3,4/ 3,4,1/ 4,1,2", want: "1-2 1-4 2-3 3-4", notes: "layout?", proposes: "names=person1:person2"},
	{name: "a survey with no header", text: "11 12 13/ 12 13 16/ 13 11 15/ 14 16 11/ 15 14 12/ 16 15 14", opts: graphio.Options{Unweighted: true},
		want: "11>12 11>13 12>13 12>16 13>11 13>15 14>11 14>16 15>12 15>14 16>14 16>15", notes: "layout?"},
	{name: "a count beside two ends", text: "user,friend,contacts/ 2,1,4/ 3,2,5/ 4,2,1/ 5,1,3", want: "1-4 2-4 3-5", notes: "layout? direction? unused-weight", proposes: "target-column=friend"},
	{name: "ratings beside ends that repeat", text: "u,v,friendship,mutual_friends,n/ 1,2,3,4,1/ 1,3,2,4,2/ 2,3,4,1,1/ 2,4,1,3,2", want: "1-4 2-3 3-4", notes: "layout? direction? unused-weight", proposes: "source-column=u"},
	{name: "a count of friends", text: "id,f1,close_friends/ 1,2,2/ 2,9,3/ 3,10,1/ 4,1,3/ 5,8,2/ 6,7,4/ 7,6,1/ 8,5,2/ 9,4,3/ 10,3,1", opts: readtest.AsSurvey,
		want:   "1>2 2>9 3>10 4>1 5>8 6>7 7>6 8>5 9>4 10>3",
		people: "1(2) 10(1) 2(3) 3(1) 4(3) 5(2) 6(4) 7(1) 8(2) 9(3)"},
	{name: "a code that only ends rows", text: "id,f1,f2/ 1,2,999/ 2,1,999/ 3,4,999/ 4,1,999", opts: readtest.AsSurvey, want: "1>2 2>1 3>4 4>1", proposes: "missing=f1:f2=999"},
	{name: "semicolons between commas", text: "name,asks/ a,b;c/ b,a;c/ c,a/ d,a;b", want: "a>b a>c b>a b>c c>a d>a d>b"},
	{name: "Qualtrics with fewer columns", text: "ResponseId,Q1,Q2/ Response ID,Your name,Whom do you ask?/ R_1,a,b/ R_2,b,c/ R_3,c,a", want: "a>b b>c c>a",
		notes: "question-rows"},
	{name: "ids that are no counts", text: "id,v1,v2,v3/ 1,2,3,4/ 2,5,6,1/ 3,6,1,2/ 4,3,5,6/ 5,4,2,3/ 6,1,4,5",
		want: "1>2 1>3 1>4 2>1 2>5 2>6 3>1 3>2 3>6 4>3 4>5 4>6 5>2 5>3 5>4 6>1 6>4 6>5"},
	{name: "a row for each friend, in schools", text: "school,student,friend/ 1,1,2/ 1,1,3/ 1,2,3/ 1,2,1/ 2,1,3/ 2,1,2/ 2,3,2/ 2,3,1", opts: graphio.Options{Direction: graphio.Undirected}, want: "1/1-1/2 1/1-1/3 1/2-1/3 2/1-2/2 2/1-2/3 2/2-2/3",
		notes: "ids-restart? assumed-ends", proposes: "within=school", people: "1/1(1) 1/2(1) 1/3(1) 2/1(2) 2/2(2) 2/3(2)"},
	{name: "contacts at small times", text: "1 3 4/ 1 1 2/ 2 5 6/ 2 2 3/ 3 4 5/ 3 6 1/ 4 2 1/ 4 4 3/ 5 6 5/ 5 3 2/ 6 5 4/ 6 1 6", want: "1-2 1-6 2-3 3-4 4-5 5-6", notes: "layout?"},
	{name: "signs unused", text: "from,to,sign/ a,b,1/ b,c,-1", want: "a-b=1 c", notes: "signs? negative-dropped", proposes: "negative=drop"},
	{name: "signs used", text: "from,to,sign/ a,b,1/ b,c,-1", opts: graphio.Options{DropNegative: true}, want: "a-b=1 c", notes: "negative-dropped"},
	{name: "no signs", text: "from,to/ a,b", opts: graphio.Options{DropNegative: true}, want: "a-b", notes: "no-signs"},
	{name: "capitals in a graph", text: "graph {ann -- Ann}", want: "Ann-ann", notes: "lookalike-ids"},
	{name: "signs beside weights", text: "from,to,weight,valence/ a,b,2,+/ b,c,3,-", opts: graphio.Options{DropNegative: true}, want: "a-b=2 c", notes: "negative-dropped"},
	{name: "hostile ties", text: "from,to,type/ a,b,friend/ b,c,bully/ a,d,kin", want: "a-b a-d", notes: "sorts?", proposes: "where=type=kin"},
	{name: "some rows", text: "from,to,wave,site/ a,b,1,x/ b,c,2,x/ c,d,3,x/ d,e,1,y", opts: graphio.Options{Where: "wave=1\nwave=2\nsite=X"}, want: "a-b b-c"},
	{name: "no such rows", text: "from,to,wave/ a,b,1", opts: graphio.Options{Where: "wave=2"}, notes: "no-such-value"},
	{name: "rows of a graph", text: "graph {a -- b}", opts: graphio.Options{Where: "wave=2"}, notes: "option-unused"},
	{name: "some pairs both ways", text: "a b/ b a/ b c", want: "a-b b-c", notes: "direction?", proposes: "arcs=influences"},
	{name: "all pairs both ways", text: "a b/ b a/ b c/ c b", want: "a-b b-c"},
	{name: "a row for every pair", text: "i,j,asks/ a,b,1/ a,c,0/ b,a,0/ b,c,1/ c,a,0/ c,b,0", want: "a>b b>c", notes: "assumed-header all-pairs asymmetric-matrix"},
	{name: "every pair, and one who did not answer", text: "from,to,asks/ a,b,no/ a,c,yes/ b,a,yes/ b,c,no/ c,a,NA/ c,b,NA", want: "a>c b>a c>a", people: "c?",
		notes: "all-pairs asymmetric-matrix reciprocated"},
	{name: "a name in two columns", text: "Given,Family,Friend/ A,X,B Y/ B,Y,a x", opts: graphio.Options{SourceColumn: "Given+Family", Names: "Friend"}, want: "A X>B Y B Y>A X", notes: "respelt-name"},
	{name: "two who differ in case", text: "name,f1,f2/ Al,AL,bo/ AL,al,/ Bo,Al,", opts: graphio.Options{Names: "f", Nonresponse: graphio.KeepNonresponse}, want: "AL>al Al>AL Al>Bo Bo>Al", people: "al?",
		notes: "lookalike-ids nonrespondents respelt-name"},
	{name: "the last answer comes first", text: "Timestamp,name,f1,f2/ 2025-03-10 9:00,a,c,/ 2025-03-02 9:00,a,b,/ 2025-03-02 9:00,b,a,c/ 2025-03-02 9:00,c,b,",
		want: "a>c b>a b>c c>b", notes: "answers-again?", proposes: "repeats=last"},
	{name: "a bare code that is an id", text: "id,f1,f2/ 1,9,2/ 2,1,99/ 9,2,", opts: graphio.Options{Names: "f", Missing: "9,99"}, want: "1>2 1>9 2>1 9>2"},
	{name: "a code of one column", text: "id,f1,f2/ 1,2,9/ 2,9,9/ 9,1,9", opts: graphio.Options{Names: "f", Missing: "f2=9"}, want: "1>2 2>9 9>1"},
	{name: "classes within schools", text: "school,class,id,net1/ 1,a,1,2/ 1,a,2,1/ 1,b,1,2/ 1,b,2,/ 2,a,1,/ 2,a,2,1", want: "1 a/1>1 a/2 1 a/2>1 a/1 1 b/1>1 b/2 2 a/2>2 a/1",
		people: "1 a/1(1 a 1) 1 a/2(1 a 1) 1 b/1(1 b 1) 1 b/2(1 b 1) 2 a/1(2 a 2) 2 a/2(2 a 2)", notes: "blank-answers", proposes: "within=school+class"},
	{name: "a column set aside", text: "name,friend,enemy/ a,b,c/ b,c,a/ c,a,/ d,a,b", opts: graphio.Options{OtherColumns: "enemy"}, want: "a>b b>c c>a d>a", people: "a(c) b(a) c() d(b)"},
	{name: "every pair, in words", text: "from,to,relation/ a,b,friend/ a,c,none/ b,a,none/ b,c,friend/ c,a,none/ c,b,none", want: "a>b b>c", notes: "all-pairs asymmetric-matrix"},
	{name: "ratings of trust", text: "from,to,rating/ a,b,4/ b,c,-2", want: "a-b=4 c", notes: "signs? negative-dropped"},
	{name: "waves by their names", text: "from,to,survey/ a,b,baseline/ b,c,baseline/ a,c,endline/ c,b,endline", want: "a-b b-c", notes: "waves?", proposes: "where=survey=endline"},
	{name: "a name in two unfamiliar columns", text: "Imie,Nazwisko,Kogo pytasz?/ A,X,B Y/ B,Y,C Z./ C,Z,A X and B Y", want: "A X>B Y B Y>C Z C Z>A X C Z>B Y",
		notes: "respelt-name several-names", proposes: "source-column=Imie+Nazwisko"},
	{name: "lists as pandas saves them", text: `name,friends/ a,"['b', 'c']"/ b,['a']/ c,[]`, want: "a>b a>c b>a", notes: "several-names blank-answers"},
	{name: "nobody in common", text: "country,capital/ a,p/ b,q/ c,r/ d,s", want: "a-p b-q c-r d-s", notes: "layout?", proposes: "source-column=country"},
	{name: "a price list", text: "Item,Quantity,Price/ jam,3,2/ tea,2,3", notes: "no-ties"},
	{name: "spam", text: "EndDate,Status,name,f1,f2/ 9:00,0,a,b,c/ 9:01,8,b,a,/ 9:02,0,c,a,/ 9:03,8,z,a,b", want: "a>b a>c b>a c>a", notes: "trial-response"},
	{name: "codes for no column", text: "from,to/ a,b", opts: graphio.Options{Missing: "view=9"}, notes: "no-such-column"},
	{name: "a row of totals", text: "id,friend1,friend2/ 1,2,3/ 2,3,1/ 3,4,/ 4,5,/ 5,6,/ 6,7,/ 7,8,/ 8,9,/ 9,１,/ Total,45,4", want: "1>2 1>3 2>1 2>3 3>4 4>5 5>6 6>7 7>8 8>9 9>1", notes: "row-of-totals"},
	{name: "a village in two spellings", text: "village,id,net1/ Hill,1,2/ Hill,2,3/ hill,3,1/ Mill,1,2/ Mill,2,1", want: "Hill/1>Hill/2 Hill/2>Hill/3 Hill/3>Hill/1 Mill/1>Mill/2 Mill/2>Mill/1",
		people: "Hill/1(Hill) Hill/2(Hill) Hill/3(Hill) Mill/1(Mill) Mill/2(Mill)"},
	{name: "followers", text: "followee,follower/ a,b", want: "b>a", notes: "directed-by-headings"},
	{name: "followers, mutual", text: "follower,followee/ b,a", opts: graphio.Options{Direction: graphio.Undirected}, want: "a-b"},
	{name: "senders", text: "sender,receiver/ b,a", want: "b>a", notes: "directed-by-headings", proposes: "arcs=influences"},
	{name: "senders of messages", text: "sender,receiver,subject/ b,a,Lunch", want: "a-b", notes: "implied-direction", proposes: "arcs=influences"},
	{name: "a village in wide letters", text: "village,id,f1/ Mill,1,2/ Ｍill,2,3/ Mill,3,1/ Hill,1,2/ Hill,2,1", opts: graphio.Options{Names: "f1", Within: "village"},
		want: "Hill/1>Hill/2 Hill/2>Hill/1 Mill/1>Mill/2 Mill/2>Mill/3 Mill/3>Mill/1", people: "Hill/1(Hill) Hill/2(Hill) Mill/1(Mill) Mill/2(Mill) Mill/3(Mill)"},
	{name: "receivers first", text: "receive_col,send_col/ a,b/ b,a/ c,a", want: "a>b a>c b>a", notes: "directed-by-headings assumed-header"},
	{name: "mentors", text: "pupil,mentor/ b,a", opts: graphio.Options{Header: graphio.Yes}, want: "a-b", notes: "implied-direction", proposes: "arcs=influences"},
	{name: "Neo4j with two sorts of node", text: ":START_ID(Person),:END_ID(Film)/ 1,1", opts: graphio.Options{Direction: graphio.Undirected}, want: "Film:1-Person:1", notes: "two-mode"},
	{name: "APOC", text: "_id,name,age,_start,_end/ 0,Al,30,,/ 1,Bo,40,,/ 2,Cy,,,/ ,,,1,0", opts: graphio.Options{Direction: graphio.Directed}, want: "1(Bo)>0(Al) 2(Cy)", people: "0(30) 1(40) 2()"},
}

func (c surveyCase) file() string { return strings.ReplaceAll(c.text, "/ ", "\n") + "\n" }

// describePeople lists those who have attributes, with them in brackets, and those who did
// not answer, with a question mark.
func describePeople(notes graphio.Notes) string {
	var people []string
	for row := 0; notes.Nodes != nil && row < len(notes.Nodes.IDs); row++ {
		t := notes.Nodes
		text, cells := t.IDs[row], []string{}
		for _, column := range t.Other {
			cells = append(cells, column[row])
		}
		if len(cells) > 0 {
			text += "(" + strings.Join(cells, " ") + ")"
		}
		if t.Unanswered != nil && t.Unanswered[row] {
			text += "?"
		}
		if text != t.IDs[row] {
			people = append(people, text)
		}
	}
	slices.Sort(people)
	return strings.Join(people, " ")
}

func TestSurveys(t *testing.T) {
	for _, c := range surveyCases {
		t.Run(c.name, func(t *testing.T) {
			c.opts.FirstAnswers = true
			g, notes, err := graphio.Read(t.Context(), strings.NewReader(c.file()), "survey.csv", c.opts)
			codes, proposed := readtest.CodesOf(slices.Concat(notes.Questions, notes.Coded, notes.Details), err)
			if codes != c.notes || c.proposes != "" && !slices.Contains(proposed, c.proposes) || (err != nil) != (c.want == "") {
				t.Errorf("said <%s> %v, proposing %s; want <%s>, proposing %s", codes, err, proposed, c.notes, c.proposes)
			}
			if err == nil && (readtest.Describe(g) != c.want || describePeople(notes) != c.people) {
				t.Errorf("read %s with %s; want %s with %s", readtest.Describe(g), describePeople(notes), c.want, c.people)
			}
		})
	}
}

func FuzzSurveyOptions(f *testing.F) {
	for _, c := range surveyCases {
		f.Add(c.file(), c.opts.Names, c.opts.Missing, c.opts.Within, c.opts.Format != "")
	}
	f.Fuzz(func(t *testing.T, text, names, missing, within string, told bool) {
		if readtest.DeclaresMillions(text) {
			t.Skip("sound, but slow")
		}
		opts := graphio.Options{Names: names, Missing: missing, Within: within, Nonresponse: graphio.Nonresponse(len(text) % 2)}
		if told {
			opts.Format = "nominations"
		}
		readtest.SoundReading(t, text, opts)
	})
}

// A fuzzer seldom spells a familiar heading, so these tables are drawn from such words.
func TestJumbledSurveysAreReadOrRefused(t *testing.T) {
	headings := strings.Split(`id,name,village,wave,friend1,friend2,age,cost,Timestamp,ask/1,ask/2,Ask [a],Ask [b],ask,Finished,x_complete,_id,from,to,ego,`+
		`_start,_end,weight,StartDate,EndDate,Status,ResponseId,networkCanvasEgoUUID,sign,type,a,b,1,2,,#`, ",")
	cells := strings.Split(`1,1,2,2,3,0,0,99,-9,a,a,b,b,c,,,,NA,none,Yes,No,1 2,a b,a|b,1.0,refused,Who are you?,[a],a and b,dislike,8,Total,{ImportId},# x,1:,-`, ",")
	random := rand.New(rand.NewPCG(15, 15))
	pick := func(words ...string) string { return words[random.IntN(len(words))] }
	for range 3000 {
		width, text := 1+random.IntN(6), ""
		for row := range 1 + random.IntN(8) + random.IntN(4)/3*20 {
			line := make([]string, max(1, width-random.IntN(6)/5+random.IntN(12)/11))
			for i := range line {
				line[i] = pick(cells[:1+random.IntN(len(cells))]...)
				if row == 0 {
					line[i] = pick(headings...)
				}
			}
			text += strings.Join(line, ",") + "\n"
		}
		opts := graphio.Options{
			Format: pick("", "", "nominations", "nominations", "adjlist"), Names: pick("", "", "", "2:3", "1", "ask"), Missing: pick("", "", "0", "a,none", "2=1"),
			Within: pick("", "", "", "", "1", "3", "none", "1+3"), SourceColumn: pick("", "", "", "", "2", "4", "1+2"), TargetColumn: pick("", "", "", "", "", "2"),
			Header: graphio.Choice(random.IntN(5) % 3), Nonresponse: graphio.Nonresponse(random.IntN(3)),
			Where: pick("", "", "", "", "", "", "1=1", "2="), OtherColumns: pick("", "", "", "", "", "1", "2:3"), KeepLast: random.IntN(9) == 0, DropNegative: random.IntN(9) == 0, FirstAnswers: true,
		}
		if random.IntN(2) == 0 {
			opts = graphio.Options{FirstAnswers: true}
		}
		func() {
			defer func() {
				if fault := recover(); fault != nil || t.Failed() {
					t.Fatalf("%q with %+v: %v\n%s", text, opts, fault, debug.Stack())
				}
			}()
			readtest.SoundReading(t, text, opts)
		}()
	}
}

func TestKoreanVillagesNeedNoOptions(t *testing.T) {
	g, notes, err := graphio.ReadFile(t.Context(), testenv.Shared(t, "networks/korean_villages.csv"), graphio.Options{})
	if err != nil || len(notes.Coded) > 3 || g.Ties() != 4561 || g.InferredTies() != 750 {
		t.Fatal(err, notes.Coded)
	}
	arcs, respondents := 0, 0
	for v := range g.Nodes() {
		arcs += g.Degree(v)
		if !notes.Nodes.Unanswered[v] {
			respondents++
		}
	}
	if got, want := fmt.Sprint(respondents, g.Nodes(), g.Edges(), arcs, notes.Nodes.Headings), "1047 1413 3775 5311 [village age sons toa]"; got != want {
		t.Errorf("respondents, nodes, pairs, arcs and attributes are %s; want %s", got, want)
	}
}

func TestNominations(t *testing.T) { readtest.CheckAll(t, surveys) }

var surveys = []readtest.Fixture{
	{Name: "header", Text: "Name,Friend 1,Friend 2\na,b,c\nb,,a\nc,,\n", Opts: readtest.AsSurvey, Want: "a>b a>c b>a", Warns: readtest.Warns("every name blank")},
	{Name: "no header", Text: "Ann Lee,Bo Kim\nBo Kim\nCy Oz\nDi Wu\n", Opts: readtest.AsSurvey, Want: "Ann Lee>Bo Kim Cy Oz Di Wu"},
	{Name: "numbers", Text: "1 2 3\n2 1\n3\n", Opts: readtest.AsSurvey, Want: "1>2 1>3 2>1"},
	{Name: "unfamiliar header", Text: "Who,First\na,b\nb,a\n", Opts: readtest.AsSurvey, Want: "a>b b>a"},
	{Name: "form", Text: "Timestamp,Your name,Whom do you ask?\n1/2/2024,a,b;c\n1/2/2024,b,none\n", Opts: readtest.AsSurvey,
		Want: "a>b a>c c>a", Warns: readtest.Warns(`did not answer, such as "c"`, "naming no one")},
	{Name: "ticks with commas", Text: "Name,Friends\na,\"b, c\"\nb,\"Lee, J\"\nc,\n\"Lee, J\",\n", Opts: readtest.AsSurvey, Want: "a>b a>c b>Lee, J", Warns: readtest.Warns("several names", "every name blank")},
	{Name: "other questions", Text: "Name,Age,Friend\na,12,b\nb,13,a\n", Opts: readtest.AsSurvey, Want: "a>b b>a", Warns: readtest.Warns(`"Age"`)},
	{Name: "chosen column", Text: "Class,Pupil,First\n7b,a,b\n7b,b,a\n", Opts: graphio.Options{Format: "nominations", SourceColumn: "pupil"}, Want: "a>b b>a", Warns: readtest.Warns(`"Class" as describing`)},
	{Name: "e-mail address", Text: "Timestamp,Email Address,Your name,Friend\n1/2/2024,a@x,a,b\n1/2/2024,b@x,b,a\n", Opts: readtest.AsSurvey, Want: "a>b b>a", Warns: readtest.Warns(`"Email Address" as describing`)},
	{Name: "response number", Text: "ID,Start time,Name,Friends\n1,9:00,a,b;c;\n2,9:05,b,a;\n3,9:06,c,\n", Opts: readtest.AsSurvey, Want: "a>b a>c b>a", Warns: readtest.Warns(`"ID" as describing`, "every name blank")},
	{Name: "answers by number", Text: "ID,Name,Friend\n1,a,2\n2,b,1\n", Opts: readtest.AsSurvey, Want: "1>2 2>1", Warns: readtest.Warns(`"Name" as describing`)},
	{Name: "ids that are names", Text: "ID,Name 1,Name 2\na,b,c\nb,c,a\nc,,\n", Opts: readtest.AsSurvey, Want: "a>b a>c b>a b>c", Warns: readtest.Warns("every name blank")},
	{Name: "no respondent", Text: "Name,Friend\na,b\n,a\n", Opts: readtest.AsSurvey, Fails: "3: the row has no name"},
}
