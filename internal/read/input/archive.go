package input

import (
	"archive/tar"
	"bufio"
	"errors"
	"io"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/klauspost/compress/zip"

	"github.com/netsway/netsway/internal/base/message"
)

// openZip returns the one data file in a zip archive, or marks f as a workbook or as NumPy's arrays.
// Package archives has taught this zip package the methods bzip2, zstd and xz.
func (f *File) openZip(whole *io.SectionReader) (io.Reader, error) {
	archive, err := zip.NewReader(whole, whole.Size())
	if err != nil {
		return nil, err
	}
	if len(archive.File) > 0 && !slices.ContainsFunc(archive.File, func(m *zip.File) bool { return path.Ext(m.Name) != ".npy" }) {
		f.Kind = NumPy
		return nil, nil
	}
	var members []*zip.File
	var names, notes []string
	for _, member := range archive.File {
		switch {
		case member.Name == "xl/workbook.xml":
			f.Kind, f.Data = Excel, whole
			return nil, f.checkWorkbook(archive)
		case member.Name == "[Content_Types].xml" && !hasMember(archive, "xl/workbook.xml"), member.Name == "mimetype":
			return nil, f.Refuse(0, message.New("foreign-format", "is an office document, but not an .xlsx workbook").Try("save it as CSV or .xlsx"))
		case !isClutter(member.Name):
			names = append(names, member.Name)
		case !member.FileInfo().IsDir():
			notes = append(notes, member.Name)
		}
		if f.wants(member.Name) {
			members = append(members, member)
		}
	}
	if len(members) != 1 {
		return nil, f.whichMember(names, notes)
	}
	f.enter(members[0].Name)
	f.Parts = names
	if encrypted := members[0].Flags&1 != 0; encrypted {
		return nil, f.Refuse(0, message.New("encrypted", "holds %s under a password", Quote(members[0].Name)).Try(unpackIt))
	}
	return f.keep(members[0].Open())
}

func hasMember(archive *zip.Reader, name string) bool {
	return slices.ContainsFunc(archive.File, func(m *zip.File) bool { return m.Name == name })
}

func (f *File) wants(member string) bool {
	if f.Part != "" {
		return member == f.Part || path.Base(member) == f.Part || strings.HasPrefix(f.Part, member+":")
	}
	return !isClutter(member)
}

// enter leaves in Part only what names something inside the member.
func (f *File) enter(member string) {
	inner, found := strings.CutPrefix(f.Part, member+":")
	if !found {
		inner = ""
	}
	f.Ext, f.Part, f.Chosen, f.outer = extension(member), inner, member, f.outer+member+":"
}

// Names in lower case that data do not have, and names that mean notes unless the extension says data.
var (
	clutterName = regexp.MustCompile(`^\.|\.(md|rst|html?|pdf|png|jpe?g|docx?|bib|cff|ris)$|^(thumbs\.db|desktop\.ini|citation|readme\..*|meta\..*)$`)
	notesName   = regexp.MustCompile(`^(readme|licen[cs]e|licen[cs]ing|copying)([^a-z]|$)|^ent\.`)
	dataName    = regexp.MustCompile(`\.(csv|tsv|edges|edgelist|mtx|gml|graphml|gexf|net|dot|dl|xlsx|parquet|dta|mat|npz)(\.|$)`)
)

// isClutter recognises folders, and the notes that come with a download, such as KONECT's
// meta.NAME and ent.NAME. A doubtful member counts as data, so that the user is asked.
func isClutter(member string) bool {
	base := path.Base(member)
	name := strings.ToLower(base)
	return strings.HasSuffix(member, "/") || strings.HasPrefix(member, "__MACOSX/") || base == "CITATION.txt" ||
		clutterName.MatchString(name) || notesName.MatchString(name) && !dataName.MatchString(name)
}

func (f *File) whichMember(names, notes []string) error {
	hint := "name one after a colon, as in archive.zip:edges.csv"
	if len(names) == 0 && len(notes) > 0 {
		return f.Refuse(0, message.New("empty-archive", "holds no data file, only what look like notes: %s", List(notes)).Try(hint))
	}
	if len(names) == 0 {
		return f.Refuse(0, message.New("empty-archive", "holds no data file").Try("check that this is the right archive"))
	}
	if f.Part != "" {
		return f.Refuse(0, message.New("no-such-member", "has no single member %s; it holds %s", Quote(f.Part), List(names)).Try(hint))
	}
	return f.AskPart("files", names, nil)
}

// List quotes the first few names.
func List(names []string) string {
	var quoted []string
	for _, name := range names[:min(len(names), 12)] {
		quoted = append(quoted, Quote(name))
	}
	if len(names) > len(quoted) {
		quoted = append(quoted, "…")
	}
	return strings.Join(quoted, ", ")
}

// tarMember reads one file of a tar archive, then checks that the rest is sound and
// holds no other file that could have been meant.
type tarMember struct {
	file         *File
	stream       io.Reader
	archive      *tar.Reader
	names, notes []string
	named        bool
	log          Log // as it was outside the archive
}

func (f *File) openTar(r *bufio.Reader) (io.Reader, error) {
	t := &tarMember{file: f, stream: r, archive: tar.NewReader(r), named: f.Part != "", log: f.Log}
	name, err := t.next()
	if errors.Is(err, io.EOF) {
		return nil, f.whichMember(t.names, t.notes)
	}
	f.enter(name)
	return t, err
}

func (t *tarMember) next() (string, error) {
	for {
		header, err := t.archive.Next()
		if err != nil {
			return "", err
		}
		if header.Typeflag != tar.TypeReg && header.Typeflag != tar.TypeGNUSparse {
			continue
		}
		if isClutter(header.Name) {
			t.notes = append(t.notes, header.Name)
		} else {
			t.names = append(t.names, header.Name)
		}
		if t.file.wants(header.Name) {
			return header.Name, nil
		}
	}
}

func (t *tarMember) Read(p []byte) (int, error) {
	n, err := t.archive.Read(p)
	if !errors.Is(err, io.EOF) {
		return n, err
	}
	if !t.named {
		for err = nil; err == nil; {
			_, err = t.next()
		}
		if !errors.Is(err, io.EOF) {
			return n, err
		} else if len(t.names) > 1 {
			return n, t.log.AskPart("files", t.names, nil)
		}
	}
	if _, err = io.Copy(io.Discard, t.stream); err != nil {
		return n, err
	}
	return n, io.EOF
}
