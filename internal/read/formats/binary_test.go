package formats_test

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/testkit/readtest"
)

func binaryFiles() []readtest.Fixture {
	const (
		fromZero = "0>1=2 1>2=0.5 2>0=3 3 2@4"
		fromOne  = "1>2=2 2>3=0.5 3>1=3 4 3@4"
		named    = "Ann-Bo=0.1 Bo-Cy=1 Bo-Zoé=3"
	)
	oneWay, blank := readtest.Warns("not symmetric", "self-weight"), readtest.Warns("gave weight 1")
	files := []readtest.Fixture{
		{Name: "csr.npz", Want: fromZero, Warns: oneWay},
		{Name: "csc.npz", Want: fromZero, Warns: oneWay},
		{Name: "coo.npz", Want: fromZero, Warns: oneWay},
		{Name: "dia.npz", Want: fromZero, Warns: oneWay},
		{Name: "bsr.npz", Want: fromZero, Warns: oneWay},
		{Name: "columns.npy", Want: fromZero, Warns: oneWay},
		{Name: "repeats.npz", Want: "0>1=2 1>0=1", Warns: readtest.Warns("not symmetric")},
		{Name: "two-mode.npz", Want: "0-b:1 1-b:0 1-b:2", Warns: readtest.Warns("two-mode")},
		{Name: "collection.npz", Want: "0-1 1-2", Warns: readtest.Warns(`"adj", and not`)},
		{Name: "edges.npy", Want: "5-7 7-9 9-11", Warns: readtest.Warns("each row has 2 numbers")},
		{Name: "sparse.mat", Want: fromOne, Warns: append(readtest.Warns(`"W", and not`), oneWay...)},
		{Name: "dense.mat", Want: fromOne, Warns: oneWay},
		{Name: "dense.mat", Opts: graphio.Options{Missing: "4,0.5"}, Want: "1>2=2 3>1=3 4", Warns: readtest.Warns("not symmetric")},
		{Name: "structure.mat", Want: "1-2 2-3"},
		{Name: "waves.mat", Fails: "`part=first`; matrix \"second\" `part=second`"},
		{Name: "waves.mat", Opts: graphio.Options{Format: "csv"}, Fails: "is mat, not csv"},
		{Name: "108.dta", Want: "a-b=2 b-c=1", Warns: blank},
		{Name: "110.dta", Want: "a-b=2 b-c=1", Warns: blank},
		{Name: "114.dta", Opts: readtest.Western, Want: named, Warns: blank},
		{Name: "117.dta", Opts: readtest.Western, Want: named, Warns: blank},
		{Name: "117.dta", Fails: `Western European, which reads "Zoé"`},
		{Name: "118.dta", Want: named, Warns: blank},
		{Name: "119.dta", Want: named, Warns: blank},
		{Name: "dates.dta", Opts: readtest.Western, Fails: `2: weight "2024-03-01" is not a number`},
		{Name: "scale.dta", Opts: readtest.Western, Want: "Bo-Cy=1 Bo-Zoé=2 Ann", Warns: readtest.Warns("numbers behind its labels", "weight 0")},
		{Name: "path.xz", Want: "1-2 2-3"},
		{Name: "bzip2.zip", Want: "1-2 2-3"},
		{Name: "lzma.zip", Fails: "unpack it first"},
		{Name: "long.zst", Fails: "window over the limit"},
	}
	for i := range files {
		files[i].Text = readtest.Sample(files[i].Name)
	}
	return files
}

func TestBinaryFiles(t *testing.T) {
	for _, f := range binaryFiles() {
		t.Run(f.Name, f.Check)
	}
}

func TestBinaryFilesCutShortAreErrors(t *testing.T) {
	for _, name := range []string{"csr.npz", "columns.npy", "structure.mat", "110.dta", "118.dta", "path.xz"} {
		whole := readtest.Sample(name)
		for cut := 16; cut < len(whole); cut += 7 {
			// Nothing marks the end of an old Stata file's rows, which is where this one's labels start.
			if _, _, err := graphio.Read(t.Context(), strings.NewReader(whole[:cut]), name, graphio.Options{}); err == nil && !strings.HasPrefix(whole[min(cut+4, len(whole)):], "from") {
				t.Fatalf("%s was read, though cut to %d of %d bytes", name, cut, len(whole))
			}
		}
	}
}

func TestForeignFormatsAreNamed(t *testing.T) {
	for text, want := range map[string]string{
		"$FL2@(#) IBM SPSS STATISTICS":             "is an SPSS file, which cannot be read; in SPSS, choose File > Save As",
		"MATLAB 7.3 MAT-file":                      "'-v7'",
		readtest.Gzipped("X\n\x00\x00\x00\x03"):    "write.csv",
		"\x69\x02\x01\x00\x01\x00\x01\x00\x00\x00": "release 105",
	} {
		readtest.Fixture{Text: text, Fails: want}.Check(t)
	}
}

func binarySeeds(extensions ...string) []readtest.Fixture {
	return slices.DeleteFunc(binaryFiles(), func(f readtest.Fixture) bool { return !slices.Contains(extensions, filepath.Ext(f.Name)) })
}

func FuzzStata(f *testing.F) { readtest.Fuzz(f, "dta", binarySeeds(".dta")) }

func FuzzMATLAB(f *testing.F) { readtest.Fuzz(f, "mat", binarySeeds(".mat")) }

func FuzzNumPy(f *testing.F) { readtest.Fuzz(f, "npz", binarySeeds(".npz", ".npy")) }
