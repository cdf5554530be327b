package readtest

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"
	"github.com/parquet-go/parquet-go"
	"github.com/xuri/excelize/v2"
)

func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func Gzipped(text string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	Must(io.WriteString(w, text))
	Must(0, w.Close())
	return out.String()
}

func Zstded(text string) string {
	return string(Must(zstd.NewWriter(nil)).EncodeAll([]byte(text), nil))
}

// Zipped and Tarred take names and contents in turn.
func Zipped(members ...string) string {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for i := 0; i < len(members); i += 2 {
		Must(io.WriteString(Must(w.Create(members[i])), members[i+1]))
	}
	Must(0, w.Close())
	return out.String()
}

func Tarred(members ...string) string {
	var out bytes.Buffer
	w := tar.NewWriter(&out)
	for i := 0; i < len(members); i += 2 {
		Must(0, w.WriteHeader(&tar.Header{Name: members[i], Size: int64(len(members[i+1]))}))
		Must(io.WriteString(w, members[i+1]))
	}
	Must(0, w.Close())
	return out.String()
}

// Sample returns a file that internal/read/testdata/binary/make.py had another program write.
func Sample(name string) string {
	return string(Must(os.ReadFile(filepath.Join("..", "testdata", "binary", name))))
}

func NumPyFile(order, shape string, values ...float64) string {
	header := fmt.Sprintf("{'descr': '<f8', 'fortran_order': %s, 'shape': %s, }\n", order, shape)
	return string(Must(binary.Append(append([]byte("\x93NUMPY\x01\x00"), append([]byte{byte(len(header)), 0}, header...)...), binary.LittleEndian, values)))
}

func OnDisk(t *testing.T, name, text string) string {
	path := filepath.Join(t.TempDir(), name)
	Must(0, os.WriteFile(path, []byte(text), 0o600))
	return path
}

// Workbook takes sheets' names and comma-separated contents in turn. Numbers are stored
// as numbers, and displayed rounded.
func Workbook(sheets ...string) string {
	book := excelize.NewFile()
	defer book.Close()
	rounded := Must(book.NewStyle(&excelize.Style{NumFmt: 3}))
	for i := 0; i < len(sheets); i += 2 {
		Must(book.NewSheet(sheets[i]))
		for y, line := range strings.Split(sheets[i+1], "\n") {
			for x, text := range strings.Split(line, ",") {
				cell := Must(excelize.CoordinatesToCellName(x+1, y+1))
				if number, err := strconv.ParseFloat(text, 64); err == nil {
					Must(0, book.SetCellFloat(sheets[i], cell, number, -1, 64))
					Must(0, book.SetCellStyle(sheets[i], cell, cell, rounded))
				} else if text != "" {
					Must(0, book.SetCellStr(sheets[i], cell, text))
				}
			}
		}
	}
	return Must(book.WriteToBuffer()).String()
}

func ParquetOf[Row any](rows ...Row) string {
	var out bytes.Buffer
	Must(0, parquet.Write(&out, rows))
	return out.String()
}

func ParquetFile() string {
	type row struct {
		Weight *float32 `parquet:"weight,optional"`
		Tags   []string `parquet:"tags,list"`
		Source uint64   `parquet:"source"`
		Target float64  `parquet:"target"`
	}
	return ParquetOf(row{new(float32(0.1)), []string{"x", "y"}, 1<<64 - 1, 1e6}, row{nil, nil, 7, 1e6})
}

const MarketBanner = "%%MatrixMarket matrix "

func Saved(t *testing.T, name, text string) string {
	if text == "" {
		return ""
	}
	path := filepath.Join(t.TempDir(), name)
	Must(0, os.WriteFile(path, []byte(strings.ReplaceAll(text, "/ ", "\n")), 0o600))
	return path
}

// Smallest returns one tie in each format that is text and has a syntax of its own.
func Smallest() []string {
	return []string{
		"1 2\n", "*Vertices 2\n*Edges\n1 2\n", MarketBanner + "coordinate pattern symmetric\n2 2 1\n2 1\n", "2 1\n2\n1\n",
		"graph [ edge [ source 1 target 2 ] ]", "<graphml><graph><edge source='1' target='2'/></graph></graphml>",
		"<gexf><graph><edges><edge source='1' target='2'/></edges></graph></gexf>", `{"edges": [[1, 2]]}`, "graph { 1 -- 2 }", "dl n=2 data:\n0 1\n1 0\n",
	}
}
