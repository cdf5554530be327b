package matrix_test

import (
	"testing"

	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/testkit/readtest"
)

func FuzzMatrixMarket(f *testing.F) { readtest.Fuzz(f, "mtx", mtxFiles) }

func TestMatrixMarket(t *testing.T) { readtest.CheckAll(t, mtxFiles) }

var mtxFiles = []readtest.Fixture{
	{Name: "symmetric", Text: "%MatrixMarket matrix coordinate pattern symmetric\n% note\n\n4 4 2\n2 1\n3 2\n", Want: "1-2 2-3 4"},
	{Name: "forced direction", Text: readtest.MarketBanner + "coordinate pattern symmetric\n2 2 1\n2 1\n", Opts: graphio.Options{Direction: graphio.Directed}, Want: "1>2 2>1"},
	{Name: "general", Text: readtest.MarketBanner + "coordinate REAL General\n2 2 2\n1 2 1e-9\n2 1 3\n", Want: "1>2=1e-09 2>1=3"},
	{Name: "two-mode", Text: readtest.MarketBanner + "coordinate pattern general\n1 3 2\n1 1\n1 2\n", Want: "1-b:1 1-b:2 b:3", Warns: readtest.Warns("two-mode")},
	{Name: "array", Text: readtest.MarketBanner + "array real general\n2 2\n0\n5\n7\n0\n", Want: "1>2=7 2>1=5"},
	{Name: "symmetric array", Text: readtest.MarketBanner + "array integer symmetric\n3 3\n0\n1\n0\n0\n1\n0\n", Want: "1-2 2-3"},
	{Name: "skew", Text: readtest.MarketBanner + "coordinate real skew-symmetric\n2 2 1\n2 1 1\n", Fails: "negative"},
	{Name: "complex", Text: readtest.MarketBanner + "coordinate complex general\n2 2 1\n2 1 1 1\n", Fails: "1: complex"},
	{Name: "too few", Text: readtest.MarketBanner + "coordinate pattern general\n3 3 2\n1 2\n", Fails: "2: the size line calls for 2"},
	{Name: "too many", Text: readtest.MarketBanner + "coordinate pattern general\n2 2 1\n1 2\n2 1\n", Want: "1>2 2>1", Warns: readtest.Warns("declares 1 entries")},
	{Name: "from zero", Text: readtest.MarketBanner + "coordinate pattern general\n2 2 1\n0 1\n", Fails: "3: expected a node's number from 1 to 2"},
	{Name: "no size", Text: readtest.MarketBanner + "coordinate pattern general\n1 2\n2 3\n", Fails: "format=edgelist"},
	{Name: "size as a comment", Text: readtest.MarketBanner + "coordinate pattern symmetric\n% 3 3 2\n2 1\n3 2\n", Opts: graphio.Options{Format: "edgelist"}, Want: "1-2 2-3"},
	{Name: "diagonal", Text: readtest.MarketBanner + "coordinate real symmetric\n2 2 2\n1 1 3\n2 1 1\n", Want: "1-2=1 1@3", Warns: readtest.Warns("self-weight")},
	{Name: "NaN on the diagonal", Text: readtest.MarketBanner + "array real general\n2 2\nnan\n1\n1\nNA\n", Want: "1>2 2>1"},
	{Name: "signed", Text: readtest.MarketBanner + "coordinate real general\n3 3 2\n1 2 2\n2 3 -1\n", Opts: readtest.Trusting, Want: "1>2=2 3", Warns: readtest.Warns("1 tie of negative")},
	{Name: "signed skew", Text: readtest.MarketBanner + "coordinate real skew-symmetric\n3 3 2\n2 1 2\n3 1 -4\n", Opts: readtest.Trusting, Want: "1>3=4 2>1=2", Warns: readtest.Warns("negative")},
	{Name: "signed skew array", Text: readtest.MarketBanner + "array real skew-symmetric\n3 3\n2\n-4\n0\n", Opts: readtest.Trusting, Want: "1>3=4 2>1=2", Warns: readtest.Warns("negative")},
	{Name: "missing", Text: readtest.MarketBanner + "coordinate real general\n2 2 2\n1 2 2\n2 1 99\n", Opts: graphio.Options{Missing: "99"}, Want: "1>2=2"},
}
