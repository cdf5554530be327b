package input

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"path"
	"strings"

	"github.com/netsway/netsway/internal/base/message"
)

// checkWorkbook looks for what excelize would pass over in silence.
func (f *File) checkWorkbook() {
	var total int64
	for _, member := range f.Zip.File {
		total += int64(min(member.UncompressedSize64, 1<<40))
	}
	f.CheckExpansion(f.Data.Size(), total)
	// excelize does not check checksums, and reads a damaged sheet as a shorter one.
	for _, member := range f.Zip.File {
		content, err := member.Open()
		if f.Damaged(err) || f.Failed() {
			return
		}
		metered := &meter{file: f, r: content}
		if folder := path.Dir(member.Name); path.Ext(member.Name) == ".xml" && (folder == "xl" || folder == "xl/worksheets") {
			f.checkCells(metered)
		}
		_, _ = io.Copy(io.Discard, metered) // which records any failure
	}
}

// checkCells checks the XML of a part that may hold cells. It lists the first that has a formula
// and no value, as a program leaves it for a spreadsheet to work out.
func (f *File) checkCells(content io.Reader) {
	bounded := &io.LimitedReader{R: content}
	decoder := NewXMLDecoder(bounded)
	var cell, open Element // the last cell, and the element last opened until it closes
	depth, cells, pending, found := 0, 0, false, false
	for !f.Failed() {
		bounded.N = MaxLine
		token, err := decoder.Token()
		if bounded.N == 0 {
			f.TooLong(0, "a cell")
		} else if errors.Is(err, io.EOF) || f.Damaged(err) {
			return
		}
		switch token := token.(type) {
		case xml.StartElement:
			open, depth = Element{Name: token.Name.Local, Attributes: token.Attr}, depth+1
			switch f.CheckDepth(0, depth); open.Name {
			case "row":
				cells = 0
			case "c":
				if cell, cells, pending = open, cells+1, false; cells > excelColumns && depth == 4 { // worksheet, sheetData, row, c
					f.Fail(0, message.New("column-limit", "a row has more than Excel's limit of %d cells", excelColumns).Try("save the workbook again"))
				}
			case "f":
				pending = true
			case "v":
				pending = pending && cell.Attribute("t") != "str" // text may be empty
			}
		case xml.CharData:
			pending = pending && (open.Name != "v" || len(bytes.TrimSpace(token)) == 0)
		case xml.EndElement:
			if open, depth = (Element{}), depth-1; pending && token.Name.Local == "c" && !found {
				f.Uncalculated, found = append(f.Uncalculated, cell.Attribute("r")), true
			}
		}
	}
}

// NewXMLDecoder reads text that is UTF-8 already, whatever it declares. encoding/xml
// neither fetches a DTD nor expands the entities that one defines.
func NewXMLDecoder(r io.Reader) *xml.Decoder {
	decoder := xml.NewDecoder(r)
	decoder.CharsetReader = func(_ string, text io.Reader) (io.Reader, error) { return text, nil }
	decoder.Entity = xml.HTMLEntity
	return decoder
}

// Element is the start of an XML element, by its local name.
type Element struct {
	Name       string
	Attributes []xml.Attr
	Line       int
}

// Attribute returns the value under a name in any case, or "".
func (e Element) Attribute(name string) string {
	for _, a := range e.Attributes {
		if strings.EqualFold(a.Name.Local, name) {
			return a.Value
		}
	}
	return ""
}

const excelColumns = 16384
