package matrix_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/testkit/readtest"
)

func TestMATLABHeaderMaySayAnything(t *testing.T) {
	readtest.Fixture{Text: "Written by" + readtest.Sample("structure.mat")[10:], Want: "1-2 2-3"}.Check(t)
}

func TestAMatrixIsChosenByName(t *testing.T) {
	for _, f := range []readtest.Fixture{
		{Name: "waves.mat:first", Want: "1-2 2-3"},
		{Name: "waves.mat:second", Fails: "row 1: weight -2 is negative; averaging needs"},
		{Name: "waves.mat:second", Opts: readtest.Trusting, Want: "1 2 3 4", Warns: readtest.Warns("4 ties of negative")},
		{Name: "waves.mat:third", Fails: `it holds "first", "second"`},
		{Name: "structure.mat:Problem.A", Want: "1-2 2-3"},
	} {
		g, notes, err := graphio.ReadFile(t.Context(), filepath.Join("..", "testdata", "binary", f.Name), f.Opts)
		f.Judge(t, g, notes, err)
	}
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
		readtest.SoundReading(t, readtest.Zipped(members...), graphio.Options{DropNegative: blocks > 127})
	})
}
