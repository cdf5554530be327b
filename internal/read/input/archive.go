package input

import (
	"archive/tar"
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
func (f *File) openZip() io.Reader {
	archive, err := zip.NewReader(f.Data, f.Data.Size())
	if f.Damaged(err) {
		return nil
	}
	has := func(names ...string) bool {
		return slices.ContainsFunc(archive.File, func(m *zip.File) bool { return slices.Contains(names, m.Name) })
	}
	var all listing
	wanted := slices.DeleteFunc(slices.Clone(archive.File), func(m *zip.File) bool { return !all.add(m.Name, f.Part) })
	switch {
	case len(archive.File) > 0 && !slices.ContainsFunc(archive.File, func(m *zip.File) bool { return path.Ext(m.Name) != ".npy" }):
		f.Kind, f.Zip = NumPy, archive
	case has("xl/workbook.xml") && !has("mimetype"):
		f.Kind, f.Zip = Excel, archive
		f.checkWorkbook()
	case has("[Content_Types].xml", "mimetype"):
		f.Fail(0, message.New("foreign-format", "is an office document, but not an .xlsx workbook").Try("save it as CSV or .xlsx"))
	case len(wanted) != 1:
		f.whichMember(all)
	case wanted[0].Flags&1 != 0:
		f.Fail(0, message.New("encrypted", "holds %s under a password", Quote(wanted[0].Name)).Try(unpackIt))
	default:
		f.enter(wanted[0].Name)
		f.Parts = all.names
		return f.keep(wanted[0].Open())
	}
	return nil
}

// listing is the members of an archive: those that may be data, and the rest.
type listing struct{ names, notes []string }

// add lists a member, and reports whether it is the part that was named or, with none, data.
func (l *listing) add(member, part string) bool {
	if !isClutter(member) {
		l.names = append(l.names, member)
	} else if !strings.HasSuffix(member, "/") {
		l.notes = append(l.notes, member)
	}
	if part != "" {
		return member == part || path.Base(member) == part || strings.HasPrefix(part, member+":")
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

// whichMember fails on an archive that has no one member to read.
func (f *File) whichMember(l listing) {
	switch {
	case l.names != nil:
		f.Choose("file", "files", l.names, nil)
	case l.notes != nil:
		f.Fail(0, message.New("empty-archive", "holds no data file, only what look like notes: %s", List(l.notes)).Try(partHint))
	default:
		f.Fail(0, message.New("empty-archive", "holds no data file").Try("check that this is the right archive"))
	}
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
	listing
	file    *File
	stream  io.Reader
	archive *tar.Reader

	part, outer string // the file's, as they were outside the archive
}

func (f *File) openTar(r io.Reader) io.Reader {
	t := &tarMember{file: f, stream: r, archive: tar.NewReader(r), part: f.Part, outer: f.outer}
	if name := t.next(); name != "" {
		f.enter(name)
	} else {
		f.whichMember(t.listing)
	}
	return t
}

// next moves to the next member that is wanted, and returns its name, or "" at the end.
func (t *tarMember) next() string {
	for {
		header, err := t.archive.Next()
		if errors.Is(err, io.EOF) || t.file.Damaged(err) {
			return ""
		} else if (header.Typeflag == tar.TypeReg || header.Typeflag == tar.TypeGNUSparse) && t.add(header.Name, t.part) {
			return header.Name
		}
	}
}

func (t *tarMember) Read(p []byte) (int, error) {
	n, err := t.archive.Read(p)
	if errors.Is(err, io.EOF) {
		for t.part == "" && t.next() != "" {
		}
		if t.part == "" && len(t.names) > 1 {
			t.file.outer = t.outer
			t.file.whichMember(t.listing)
		}
		_, _ = io.Copy(io.Discard, t.stream) // its meter records any failure
	}
	return n, err
}
