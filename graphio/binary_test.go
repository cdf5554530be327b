package graphio

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// sample returns a file that testdata/binary/make.py had another program write.
func sample(name string) string {
	return string(must(os.ReadFile(filepath.Join("testdata", "binary", name))))
}

func binaryFiles() []fixture {
	const (
		fromZero = "0>1=2 1>2=0.5 2>0=3 3 2@4"
		fromOne  = "1>2=2 2>3=0.5 3>1=3 4 3@4"
		named    = "Ann-Bo=0.1 Bo-Cy=1 Bo-Zoé=3"
	)
	oneWay, blank := warns("not symmetric", "self-weight"), warns("gave weight 1")
	files := []fixture{
		{name: "csr.npz", want: fromZero, warns: oneWay},
		{name: "csc.npz", want: fromZero, warns: oneWay},
		{name: "coo.npz", want: fromZero, warns: oneWay},
		{name: "dia.npz", want: fromZero, warns: oneWay},
		{name: "bsr.npz", want: fromZero, warns: oneWay},
		{name: "columns.npy", want: fromZero, warns: oneWay},
		{name: "repeats.npz", want: "0>1=2 1>0=1", warns: warns("not symmetric")},
		{name: "two-mode.npz", want: "0-b:1 1-b:0 1-b:2", warns: warns("two-mode")},
		{name: "collection.npz", want: "0-1 1-2", warns: warns(`"adj" out of`)},
		{name: "edges.npy", want: "5-7 7-9 9-11", warns: warns("each row has 2 numbers")},
		{name: "sparse.mat", want: fromOne, warns: append(warns(`"W" out of`), oneWay...)},
		{name: "dense.mat", want: fromOne, warns: oneWay},
		{name: "dense.mat", opts: Options{Missing: "4,0.5"}, want: "1>2=2 3>1=3 4", warns: warns("not symmetric")},
		{name: "structure.mat", want: "1-2 2-3"},
		{name: "waves.mat", fails: "`part=first`; \"second\" `part=second`"},
		{name: "waves.mat", opts: Options{Format: "csv"}, fails: "is mat, not csv"},
		{name: "108.dta", want: "a-b=2 b-c=1", warns: blank},
		{name: "110.dta", want: "a-b=2 b-c=1", warns: blank},
		{name: "114.dta", opts: western, want: named, warns: blank},
		{name: "117.dta", opts: western, want: named, warns: blank},
		{name: "117.dta", fails: `Western European, which reads "Zoé"`},
		{name: "118.dta", want: named, warns: blank},
		{name: "119.dta", want: named, warns: blank},
		{name: "dates.dta", opts: western, fails: `2: weight "2024-03-01" is not a number`},
		{name: "scale.dta", opts: western, want: "Bo-Cy=1 Bo-Zoé=2 Ann", warns: warns("numbers behind its labels", "weight 0")},
		{name: "path.xz", want: "1-2 2-3"},
		{name: "bzip2.zip", want: "1-2 2-3"},
		{name: "lzma.zip", fails: "unpack it first"},
		{name: "long.zst", fails: "window over the limit"},
	}
	for i := range files {
		files[i].text = sample(files[i].name)
	}
	return files
}

func TestBinaryFiles(t *testing.T) {
	for _, f := range binaryFiles() {
		t.Run(f.name, f.check)
	}
}

func TestMATLABHeaderMaySayAnything(t *testing.T) {
	fixture{text: "Written by" + sample("structure.mat")[10:], want: "1-2 2-3"}.check(t)
}

func TestAMatrixIsChosenByName(t *testing.T) {
	for _, f := range []fixture{
		{name: "waves.mat:first", want: "1-2 2-3"},
		{name: "waves.mat:second", fails: "row 1: weight -2 is negative; averaging needs"},
		{name: "waves.mat:second", opts: trusting, want: "1 2 3 4", warns: warns("4 ties of negative")},
		{name: "waves.mat:third", fails: `it holds "first", "second"`},
		{name: "structure.mat:Problem.A", want: "1-2 2-3"},
	} {
		g, notes, err := ReadFile(t.Context(), filepath.Join("testdata", "binary", f.name), f.opts)
		f.judge(t, g, notes, err)
	}
}

func TestStataLabelsServeGroupsAndCodesServeNumbers(t *testing.T) {
	path := filepath.Join("testdata", "binary", "survey.dta")
	people, _, err := ReadNodes(t.Context(), path, NodeOptions{})
	if err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(people.Innate, people.Headings, people.Other); got != "[1 0 -1] [friend1 district] [[2 3 1] [North East North]]" {
		t.Error(got)
	}
}

func TestBinaryFilesCutShortAreErrors(t *testing.T) {
	for _, name := range []string{"csr.npz", "columns.npy", "structure.mat", "110.dta", "118.dta", "path.xz"} {
		whole := sample(name)
		for cut := 16; cut < len(whole); cut += 7 {
			// Nothing marks the end of an old Stata file's rows, which is where this one's labels start.
			if _, _, err := Read(t.Context(), strings.NewReader(whole[:cut]), name, Options{}); err == nil && !strings.HasPrefix(whole[min(cut+4, len(whole)):], "from") {
				t.Fatalf("%s was read, though cut to %d of %d bytes", name, cut, len(whole))
			}
		}
	}
}

func TestForeignFormatsAreNamed(t *testing.T) {
	for text, want := range map[string]string{
		"$FL2@(#) IBM SPSS STATISTICS":             "is an SPSS file, which cannot be read; in SPSS, choose File > Save As",
		"MATLAB 7.3 MAT-file":                      "'-v7'",
		gzipped("X\n\x00\x00\x00\x03"):             "write.csv",
		"\x69\x02\x01\x00\x01\x00\x01\x00\x00\x00": "release 105",
	} {
		fixture{text: text, fails: want}.check(t)
	}
}

func binarySeeds(extensions ...string) []fixture {
	return slices.DeleteFunc(binaryFiles(), func(f fixture) bool { return !slices.Contains(extensions, filepath.Ext(f.name)) })
}

func FuzzStata(f *testing.F)  { fuzz(f, "dta", binarySeeds(".dta")) }
func FuzzMATLAB(f *testing.F) { fuzz(f, "mat", binarySeeds(".mat")) }
func FuzzNumPy(f *testing.F)  { fuzz(f, "npz", binarySeeds(".npz", ".npy")) }

func FuzzArchives(f *testing.F) {
	const text = "Zo\xeb 2\n2 3\n"
	fuzz(f, "", append(binarySeeds(".xz", ".zip"), fixture{text: gzipped(text)}, fixture{text: zstded(text)}, fixture{text: bzipped},
		fixture{text: tarred("a", text)}, fixture{text: "\xff\xfe1\x00 \x002\x00"}, fixture{text: "\x04\x22\x4d\x18\x60\x40\x82\x04\x00\x00\x801 2\n\x00\x00\x00\x00"}))
}

// FuzzSciPy packs the parts of a sparse matrix itself, since a checksum stops any change to a whole file.
func FuzzSciPy(f *testing.F) {
	for layout := range uint8(5) {
		f.Add(layout, []byte{2, 2}, []byte{0, 1, 2}, []byte{1, 0}, []byte{1, 3}, uint8(0))
	}
	f.Fuzz(func(t *testing.T, layout uint8, size, starts, indices, values []byte, blocks uint8) {
		array := func(kind string, data []byte, shape ...int) string {
			header := fmt.Sprintf("{'descr': '|%s', 'fortran_order': False, 'shape': (%s,), }\n", kind, strings.ReplaceAll(strings.Trim(fmt.Sprint(shape), "[]"), " ", ", "))
			return "\x93NUMPY\x01\x00" + string([]byte{byte(len(header)), 0}) + header + string(data)
		}
		format, shape := []string{"csr", "csc", "coo", "bsr", "dia"}[layout%5], []int{len(values)}
		if height, width := 1+int(blocks&3), 1+int(blocks>>2&3); format == "bsr" {
			shape = []int{len(values) / height / width, height, width}
		} else if format == "dia" {
			shape = []int{len(values) / width, width}
		}
		members := []string{"format.npy", array("S3", []byte(format)), "data.npy", array("i1", values, shape...)}
		for name, data := range map[string][]byte{"shape": size, "indptr": starts, "row": starts, "indices": indices, "col": indices, "offsets": indices} {
			members = append(members, name+".npy", array("i1", data, len(data)))
		}
		soundReading(t, zipped(members...), Options{DropNegative: blocks > 127})
	})
}
