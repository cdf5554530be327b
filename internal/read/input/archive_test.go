package input_test

import (
	"archive/zip"
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/testkit/readtest"
)

// zippedBy holds text that the given method has packed already.
func zippedBy(method uint16, text, packed string) string {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	readtest.Must(io.WriteString(readtest.Must(w.CreateRaw(&zip.FileHeader{Name: "a", Method: method, CRC32: crc32.ChecksumIEEE([]byte(text)),
		UncompressedSize64: uint64(len(text)), CompressedSize64: uint64(len(packed))})), packed))
	readtest.Must(0, w.Close())
	return out.String()
}

// bzipped is "1 2\n2 3\n": the standard library cannot write bzip2.
var bzipped = string(readtest.Must(hex.DecodeString("425a68393141592653593b17f9f000000258000010400038002000221e8d0668152a185dc914e14240ec5fe7c0")))

func TestArchives(t *testing.T) {
	const text, want = "1 2\n2 3\n", "1-2 2-3"
	for _, f := range []readtest.Fixture{
		{Name: "gzip", Text: readtest.Gzipped(text), Want: want},
		{Name: "two gzip members", Text: readtest.Gzipped("1 2\n2") + readtest.Gzipped(" 3\n"), Want: want},
		{Name: "gzip padded with zeros", Text: readtest.Gzipped(text) + strings.Repeat("\x00", 70_000), Want: want},
		{Name: "gzip, then text", Text: readtest.Gzipped(text) + "\x00and some more text", Fails: "damaged"},
		{Name: "bzip2", Text: bzipped, Want: want},
		{Name: "zstd", Text: readtest.Zstded(text), Want: want},
		{Name: "plain.gz", Text: text, Want: want},
		{Name: "zip", Text: readtest.Zipped("net/", "", "net/readme.html", "x y", "__MACOSX/._a", "x y", "net/a.edges.gz", readtest.Gzipped(text)), Want: want},
		{Name: "tar", Text: readtest.Gzipped(readtest.Tarred("net/README.net", "x y", "net/out.net", text, "net/meta.net", "x y")), Want: want},
		{Name: "two in a zip", Text: readtest.Zipped("a.csv", text, "b.csv", text), Fails: "`part=a.csv`; file \"b.csv\" `part=b.csv`"},
		{Name: "three in a tar", Text: readtest.Tarred("a.csv", text, "b.csv", text, "c.csv", text), Fails: "\"c.csv\" `part=c.csv`"},
		{Name: "one of two", Text: readtest.Zipped("a.csv", "7 8", "b.csv", text), Opts: graphio.Options{Part: "b.csv"}, Want: want},
		{Name: "part of a table", Text: text, Opts: graphio.Options{Part: "1"}, Fails: "has no sheet"},
		{Name: "sheets alike", Text: readtest.Workbook("Old", "from,to\na,b", "New", "from,to\nc,d"), Fails: "`part=Old`; sheet \"New\" `part=New`"},
		{Name: "sheets in a zip", Text: readtest.Zipped("b.xlsx", readtest.Workbook("Old", "from,to\na,b", "New", "from,to\nc,d")), Fails: "`part=b.xlsx:New`"},
		{Name: "a sheet in a tar", Text: readtest.Tarred("b.xlsx", readtest.Workbook("Old", "from,to\na,b", "New", "from,to\nc,d")), Opts: graphio.Options{Part: "b.xlsx:New"}, Want: "c-d"},
		{Name: "LZ4", Text: "\x04\x22\x4d\x18\x60\x40\x82\x08\x00\x00\x80" + text + "\x00\x00\x00\x00", Want: want},
		{Name: "pzstd", Text: "\x50\x2a\x4d\x18\x00\x00\x00\x00" + readtest.Zstded(text), Want: want},
		{Name: "empty zip", Text: readtest.Zipped(), Fails: "no data file"},
		{Name: "zstd in zip", Text: zippedBy(93, text, readtest.Zstded(text)), Want: want},
		{Name: "xz in zip", Text: zippedBy(95, text, readtest.Sample("path.xz")), Want: want},
		{Name: "wrong sum in zip", Text: zippedBy(12, "1 2\n2 4\n", bzipped), Fails: "damaged"},
		{Name: "Deflate64", Text: zippedBy(9, text, text), Fails: "by a method"},
		{Name: "window", Text: "\x28\xb5\x2f\xfd\x00\xb8\x01\x00\x00", Fails: "window over the limit"},
		{Name: "citations", Text: readtest.Zipped("CITATION.cff", "x y", "LICENSE-MIT", "x y", "README.txt", "x y", "citations.csv", text), Want: want},
		{Name: "licences", Text: readtest.Tarred("licenses.txt", text), Want: want},
		{Name: "citations and papers", Text: readtest.Zipped("citation.txt", text, "papers.txt", text), Fails: "holds 2 files"},
		{Name: "only notes", Text: readtest.Tarred("readme.txt", text), Fails: `look like notes: "readme.txt"`},
		{Name: "longest plain name", Text: readtest.Tarred(strings.Repeat("n", 100), text), Want: want},
		{Name: "name like a signature", Text: readtest.Tarred("%PDF-links.txt", text), Want: want},
		{Name: "onion", Text: readtest.Gzipped(readtest.Gzipped(readtest.Gzipped(readtest.Gzipped(readtest.Gzipped(text))))), Fails: "limit of 4 archives"},
	} {
		t.Run(f.Name, f.Check)
	}
}

func TestTruncatedArchivesAreErrors(t *testing.T) {
	var long strings.Builder
	for i := range 15_000 {
		fmt.Fprintln(&long, i, i*i%30_011)
	}
	archives := []string{bzipped, readtest.Gzipped(long.String()), readtest.Zstded(long.String()), readtest.Zipped("a", long.String()), readtest.Workbook("Ties", "from,to\na,b"), readtest.ParquetFile()}
	for _, text := range append(readtest.Smallest(), readtest.Tarred("a", "1 2\n")) {
		archives = append(archives, readtest.Gzipped(text))
	}
	for i, archive := range archives {
		for cut := len(archive) - 1; cut >= 10; cut -= 1 + (len(archive)-cut)/10 {
			_, _, err := graphio.Read(t.Context(), strings.NewReader(archive[:cut]), "cut", graphio.Options{})
			if err == nil || !strings.Contains(err.Error(), "truncated") {
				t.Fatalf("archive %d cut to %d of %d bytes: %v", i, cut, len(archive), err)
			}
		}
	}
}

func TestDamagedSheetIsAnError(t *testing.T) {
	book := []byte(readtest.Workbook("Sheet1", "from,to"+strings.Repeat("\n1,2", 500)))
	for _, member := range readtest.Must(zip.NewReader(bytes.NewReader(book), int64(len(book)))).File {
		if strings.HasSuffix(member.Name, "sheet1.xml") {
			book[readtest.Must(member.DataOffset())+int64(member.CompressedSize64/2)] ^= 0xff
		}
	}
	readtest.Fixture{Text: string(book), Fails: "damaged"}.Check(t)
}

func TestPaths(t *testing.T) {
	dir := t.TempDir()
	for name, text := range map[string]string{
		"both.zip":  readtest.Zipped("nodes.csv", "id\n1\n", "data/edges.csv", "1,2\n"),
		"both.tar":  readtest.Tarred("a", "1 2\n", "b", "3 4\n", "c", "5 6\n"),
		"book.xlsx": readtest.Workbook("Notes", "About this", "Old", "a,b\nb,c", "Ties", "Source,Target\nc,d"),
		"plain.txt": "1 2\n",
	} {
		readtest.Must(0, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
	}
	for _, f := range []readtest.Fixture{
		{Name: "both.zip:edges.csv", Want: "1-2"},
		{Name: "both.tar:b", Want: "3-4"},
		{Name: "both.zip:other.csv", Fails: `it holds "nodes.csv"`},
		{Name: "book.xlsx", Want: "c-d", Warns: readtest.Warns(`sheet "Ties"`)},
		{Name: "book.xlsx:old", Want: "a-b b-c"},
		{Name: "book.xlsx:New", Fails: `"Notes", "Old", "Ties"`},
		{Name: "plain.txt:Ties", Fails: "has no sheet"},
		{Name: ".", Fails: "folder"},
	} {
		t.Run(f.Name, func(t *testing.T) {
			g, notes, err := graphio.ReadFile(t.Context(), filepath.Join(dir, f.Name), graphio.Options{})
			f.Judge(t, g, notes, err)
		})
	}
	if _, _, err := graphio.ReadFile(t.Context(), filepath.Join(dir, "absent"), graphio.Options{}); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing file gives %v", err)
	}
}

func FuzzArchives(f *testing.F) {
	const text = "Zo\xeb 2\n2 3\n"
	readtest.Fuzz(f, "", append([]readtest.Fixture{{Text: readtest.Sample("path.xz")}, {Text: readtest.Sample("bzip2.zip")}}, readtest.Fixture{Text: readtest.Gzipped(text)}, readtest.Fixture{Text: readtest.Zstded(text)}, readtest.Fixture{Text: bzipped},
		readtest.Fixture{Text: readtest.Tarred("a", text)}, readtest.Fixture{Text: "\xff\xfe1\x00 \x002\x00"}, readtest.Fixture{Text: "\x04\x22\x4d\x18\x60\x40\x82\x04\x00\x00\x801 2\n\x00\x00\x00\x00"}))
}

// A stream that is too long to keep is read as it comes, and its answers then have no counts.
func TestLongStream(t *testing.T) {
	text := strings.Repeat("1 2\n", 3<<20)
	if g, _, err := graphio.Read(t.Context(), iotest.HalfReader(strings.NewReader(text+"2 3\n")), "long", graphio.Options{}); err != nil || g.Edges() != 2 {
		t.Fatal(g, err)
	}
	_, _, err := graphio.Read(t.Context(), strings.NewReader(text+"\xe9 3\n"), "long", graphio.Options{})
	if asked := message.Asked(err); len(asked) != 1 || asked[0].Code != "not-utf8" || asked[0].Answers[0].People != 0 {
		t.Error(err)
	}
}
