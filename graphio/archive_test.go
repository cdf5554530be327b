package graphio

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"compress/zlib"
	"context"
	"encoding/binary"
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

	"github.com/klauspost/compress/zstd"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func gzipped(text string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	must(io.WriteString(w, text))
	must(0, w.Close())
	return out.String()
}

func zstded(text string) string {
	return string(must(zstd.NewWriter(nil)).EncodeAll([]byte(text), nil))
}

// zipped and tarred take names and contents in turn.
func zipped(members ...string) string {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for i := 0; i < len(members); i += 2 {
		must(io.WriteString(must(w.Create(members[i])), members[i+1]))
	}
	must(0, w.Close())
	return out.String()
}

func tarred(members ...string) string {
	var out bytes.Buffer
	w := tar.NewWriter(&out)
	for i := 0; i < len(members); i += 2 {
		must(0, w.WriteHeader(&tar.Header{Name: members[i], Size: int64(len(members[i+1]))}))
		must(io.WriteString(w, members[i+1]))
	}
	must(0, w.Close())
	return out.String()
}

// zippedBy holds text that the given method has packed already.
func zippedBy(method uint16, text, packed string) string {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	must(io.WriteString(must(w.CreateRaw(&zip.FileHeader{Name: "a", Method: method, CRC32: crc32.ChecksumIEEE([]byte(text)),
		UncompressedSize64: uint64(len(text)), CompressedSize64: uint64(len(packed))})), packed))
	must(0, w.Close())
	return out.String()
}

// bzipped is "1 2\n2 3\n": the standard library cannot write bzip2.
var bzipped = string(must(hex.DecodeString("425a68393141592653593b17f9f000000258000010400038002000221e8d0668152a185dc914e14240ec5fe7c0")))

func TestArchives(t *testing.T) {
	const text, want = "1 2\n2 3\n", "1-2 2-3"
	for _, f := range []fixture{
		{name: "gzip", text: gzipped(text), want: want},
		{name: "two gzip members", text: gzipped("1 2\n2") + gzipped(" 3\n"), want: want},
		{name: "gzip padded with zeros", text: gzipped(text) + strings.Repeat("\x00", 70_000), want: want},
		{name: "gzip, then text", text: gzipped(text) + "\x00and some more text", fails: "damaged"},
		{name: "bzip2", text: bzipped, want: want},
		{name: "zstd", text: zstded(text), want: want},
		{name: "plain.gz", text: text, want: want},
		{name: "zip", text: zipped("net/", "", "net/readme.html", "x y", "__MACOSX/._a", "x y", "net/a.edges.gz", gzipped(text)), want: want},
		{name: "tar", text: gzipped(tarred("net/README.net", "x y", "net/out.net", text, "net/meta.net", "x y")), want: want},
		{name: "two in a zip", text: zipped("a.csv", text, "b.csv", text), fails: "`part=a.csv`; \"b.csv\" `part=b.csv`"},
		{name: "three in a tar", text: tarred("a.csv", text, "b.csv", text, "c.csv", text), fails: "\"c.csv\" `part=c.csv`"},
		{name: "one of two", text: zipped("a.csv", "7 8", "b.csv", text), opts: Options{Part: "b.csv"}, want: want},
		{name: "part of a table", text: text, opts: Options{Part: "1"}, fails: "has no sheet"},
		{name: "sheets alike", text: workbook("Old", "from,to\na,b", "New", "from,to\nc,d"), fails: "`part=Old`; \"New\" `part=New`"},
		{name: "sheets in a zip", text: zipped("b.xlsx", workbook("Old", "from,to\na,b", "New", "from,to\nc,d")), fails: "`part=b.xlsx:New`"},
		{name: "a sheet in a tar", text: tarred("b.xlsx", workbook("Old", "from,to\na,b", "New", "from,to\nc,d")), opts: Options{Part: "b.xlsx:New"}, want: "c-d"},
		{name: "LZ4", text: "\x04\x22\x4d\x18\x60\x40\x82\x08\x00\x00\x80" + text + "\x00\x00\x00\x00", want: want},
		{name: "pzstd", text: "\x50\x2a\x4d\x18\x00\x00\x00\x00" + zstded(text), want: want},
		{name: "empty zip", text: zipped(), fails: "no data file"},
		{name: "zstd in zip", text: zippedBy(93, text, zstded(text)), want: want},
		{name: "xz in zip", text: zippedBy(95, text, sample("path.xz")), want: want},
		{name: "wrong sum in zip", text: zippedBy(12, "1 2\n2 4\n", bzipped), fails: "damaged"},
		{name: "Deflate64", text: zippedBy(9, text, text), fails: "by a method"},
		{name: "window", text: "\x28\xb5\x2f\xfd\x00\xb8\x01\x00\x00", fails: "window over the limit"},
		{name: "citations", text: zipped("CITATION.cff", "x y", "LICENSE-MIT", "x y", "README.txt", "x y", "citations.csv", text), want: want},
		{name: "licences", text: tarred("licenses.txt", text), want: want},
		{name: "citations and papers", text: zipped("citation.txt", text, "papers.txt", text), fails: "holds 2 files"},
		{name: "only notes", text: tarred("readme.txt", text), fails: `look like notes: "readme.txt"`},
		{name: "longest plain name", text: tarred(strings.Repeat("n", 100), text), want: want},
		{name: "name like a signature", text: tarred("%PDF-links.txt", text), want: want},
		{name: "onion", text: gzipped(gzipped(gzipped(gzipped(gzipped(text))))), fails: "limit of 4 archives"},
	} {
		t.Run(f.name, f.check)
	}
}

func TestTruncatedArchivesAreErrors(t *testing.T) {
	var long strings.Builder
	for i := range 15_000 {
		fmt.Fprintln(&long, i, i*i%30_011)
	}
	archives := []string{bzipped, gzipped(long.String()), zstded(long.String()), zipped("a", long.String()), workbook("Ties", "from,to\na,b"), parquetFile()}
	for _, text := range []string{
		"1 2\n2 3\n", pajekFiles[6].text, mtxFiles[0].text, metisFiles[0].text, gmlFiles[0].text,
		graphMLFiles[0].text, gexfFiles[0].text, jsonFiles[0].text, dotFiles[0].text, tarred("a", "1 2\n"),
	} {
		archives = append(archives, gzipped(text))
	}
	for i, archive := range archives {
		for cut := len(archive) - 1; cut >= 10; cut -= 1 + (len(archive)-cut)/10 {
			_, _, err := Read(t.Context(), strings.NewReader(archive[:cut]), "cut", Options{})
			if err == nil || !strings.Contains(err.Error(), "truncated") {
				t.Fatalf("archive %d cut to %d of %d bytes: %v", i, cut, len(archive), err)
			}
		}
	}
}

func TestDamagedSheetIsAnError(t *testing.T) {
	book := []byte(workbook("Sheet1", "from,to"+strings.Repeat("\n1,2", 500)))
	for _, member := range must(zip.NewReader(bytes.NewReader(book), int64(len(book)))).File {
		if strings.HasSuffix(member.Name, "sheet1.xml") {
			book[must(member.DataOffset())+int64(member.CompressedSize64/2)] ^= 0xff
		}
	}
	fixture{text: string(book), fails: "damaged"}.check(t)
}

func TestPaths(t *testing.T) {
	dir := t.TempDir()
	for name, text := range map[string]string{
		"both.zip":  zipped("nodes.csv", "id\n1\n", "data/edges.csv", "1,2\n"),
		"both.tar":  tarred("a", "1 2\n", "b", "3 4\n", "c", "5 6\n"),
		"book.xlsx": workbook("Notes", "About this", "Old", "a,b\nb,c", "Ties", "Source,Target\nc,d"),
		"plain.txt": "1 2\n",
	} {
		must(0, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
	}
	for _, f := range []fixture{
		{name: "both.zip:edges.csv", want: "1-2"},
		{name: "both.tar:b", want: "3-4"},
		{name: "both.zip:other.csv", fails: `it holds "nodes.csv"`},
		{name: "book.xlsx", want: "c-d", warns: warns(`sheet "Ties"`)},
		{name: "book.xlsx:old", want: "a-b b-c"},
		{name: "book.xlsx:New", fails: `"Notes", "Old", "Ties"`},
		{name: "plain.txt:Ties", fails: "has no sheet"},
		{name: ".", fails: "folder"},
	} {
		t.Run(f.name, func(t *testing.T) {
			g, notes, err := ReadFile(t.Context(), filepath.Join(dir, f.name), Options{})
			f.judge(t, g, notes, err)
		})
	}
	if _, _, err := ReadFile(t.Context(), filepath.Join(dir, "absent"), Options{}); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing file gives %v", err)
	}
}

func TestShortReadsChangeNothing(t *testing.T) {
	for _, f := range allFixtures() {
		g, notes, err := Read(t.Context(), iotest.OneByteReader(strings.NewReader(f.text)), f.name, f.opts)
		f.judge(t, g, notes, err)
	}
}

// endless yields head, then body for ever, calling tick before each read.
type endless struct {
	head, body string
	tick       func()
}

func (e *endless) Read(p []byte) (int, error) {
	if e.tick != nil {
		e.tick()
	}
	if e.head == "" {
		e.head = strings.Repeat(e.body, 1+32<<10/len(e.body))
	}
	n := copy(p, e.head)
	e.head = e.head[n:]
	return n, nil
}

func TestCancellation(t *testing.T) {
	for _, stream := range []endless{
		{body: "1 2\n"}, {body: "a b\n"}, {head: "*Vertices 2\n*Edges\n", body: "1 2\n"},
		{head: banner + "coordinate pattern general\n2 2 1\n", body: "1 2\n"},
		{head: "graph [", body: "edge [ source 1 target 2 ]"}, {head: "graph {", body: "a -- b;"},
		{head: "<gexf><graph><edges>", body: "<edge source='a' target='b'/>"}, {head: `{"edges": [`, body: "[1, 2],"},
	} {
		ctx, cancel := context.WithCancel(t.Context())
		reads := 0
		stream.tick = func() {
			if reads++; reads == 10 {
				cancel()
			}
		}
		if _, _, err := Read(ctx, &stream, "endless", Options{}); !errors.Is(err, context.Canceled) || reads != 10 {
			t.Errorf("%q: %v after %d reads", stream.body, err, reads)
		}
		cancel()
	}
}

func TestLimits(t *testing.T) {
	const deep = 3_000_000
	var names []string
	for i := range 3000 {
		names = append(names, fmt.Sprint("n", i))
	}
	fan := "{" + strings.Join(names, " ") + "}"
	for _, f := range []fixture{
		{name: "Pajek nodes", text: "*Vertices 2000000000\n"},
		{name: "Pajek untied nodes", text: "*Vertices 900000000\n*Edges\n1 900000000\n"},
		{name: "mtx nodes", text: banner + "coordinate pattern general\n2000000000 2000000000 1\n1 2\n"},
		{name: "mtx columns", text: banner + "coordinate pattern general\n2 900000000 1\n1 2\n"},
		{name: "size line", text: "2000000000 2000000000 1\n1 2\n"},
		{name: "nodes.graph", text: "2000000000 1\n2\n1\n"},
		{name: "GML depth", text: "graph [" + strings.Repeat("a [", deep)},
		{name: "GraphML depth", text: "<graphml>" + strings.Repeat("<graph><node id='a'>", deep/10)},
		{name: "GEXF depth", text: "<gexf>" + strings.Repeat("<a>", deep)},
		{name: "JSON depth", text: strings.Repeat("[", deep)},
		{name: "JSON object depth", text: strings.Repeat(`{"graph":`, deep)},
		{name: "DOT depth", text: "graph " + strings.Repeat("{", deep)},
		{name: "DOT fan", text: "graph {" + fan + "--" + fan + "}"},
		{name: "DOT reopened", text: "graph { subgraph s " + fan + strings.Repeat(" a -- subgraph s {}", 3000) + "}"},
		{name: "MATLAB expansion", text: sample("dense.mat")[:128] + strings.Repeat(matlabZeros(4<<20), 40)},
		{name: "columns", text: "a,b\n" + strings.Repeat("a,", deep)},
		{name: "expansion", text: gzipped("graph [") + strings.Repeat(gzipped(strings.Repeat(" ", 4<<20)), 40)},
	} {
		f.fails = "limit"
		t.Run(f.name, f.check)
	}
	for _, stream := range []endless{{body: "a"}, {head: "from,to\n\"", body: "aaaaaaaaaaaaaaa\n"}, {head: `{"`, body: "a"}, {head: "<gexf><!--", body: "a"}} {
		if _, _, err := Read(t.Context(), &stream, "endless", Options{}); err == nil || !strings.Contains(err.Error(), "limit of 64 MB") {
			t.Errorf("%q for ever: %v", stream.body, err)
		}
	}
}

// matlabZeros is a compressed element of a .mat file.
func matlabZeros(size int) string {
	var packed bytes.Buffer
	w := zlib.NewWriter(&packed)
	must(w.Write(make([]byte, size)))
	must(0, w.Close())
	return string(binary.LittleEndian.AppendUint32([]byte{15, 0, 0, 0}, uint32(packed.Len()))) + packed.String()
}
