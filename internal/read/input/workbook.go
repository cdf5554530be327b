package input

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"path"
	"slices"

	"github.com/klauspost/compress/zip"

	"github.com/netsway/netsway/internal/base/message"
)

// checkWorkbook looks for what excelize would pass over in silence.
func (f *File) checkWorkbook(archive *zip.Reader) error {
	var total int64
	for _, member := range archive.File {
		total += int64(min(member.UncompressedSize64, 1<<40))
	}
	if err := f.CheckExpansion(f.Data.Size(), total); err != nil {
		return err
	}
	// excelize does not check checksums, and reads a damaged sheet as a shorter one.
	for _, member := range archive.File {
		content, err := member.Open()
		if err == nil {
			err = f.checkPart(member.Name, &meter{file: f, r: content})
		}
		if err != nil {
			return f.Damaged(err)
		}
	}
	return nil
}

// checkPart reads a part to its end, and checks the XML of those that hold cells.
func (f *File) checkPart(name string, content io.Reader) error {
	if folder := path.Dir(name); path.Ext(name) != ".xml" || folder != "xl" && folder != "xl/worksheets" {
		_, err := io.Copy(io.Discard, content)
		return err
	}
	bounded := &io.LimitedReader{R: content}
	decoder := xml.NewDecoder(bounded)
	decoder.CharsetReader = func(_ string, text io.Reader) (io.Reader, error) { return text, nil }
	for check := (sheetCheck{File: f}); ; {
		bounded.N = MaxLine
		token, err := decoder.Token()
		switch {
		case bounded.N == 0:
			return f.TooLong(0, "a cell")
		case errors.Is(err, io.EOF):
			return nil
		case err == nil:
			err = check.visit(token)
		}
		if err != nil {
			return err
		}
	}
}

const excelColumns = 16384

// sheetCheck follows the elements of a worksheet.
type sheetCheck struct {
	*File
	cell         string // the name of the last one, such as B2
	found        bool   // a cell that was never calculated
	depth, cells int
	open         string // the element last opened, until it closes
	text         bool   // the cell's value is text, which may be empty
	pending      bool   // the cell has a formula, and so far no value
}

func (c *sheetCheck) visit(token xml.Token) error {
	switch token := token.(type) {
	case xml.StartElement:
		return c.start(token)
	case xml.CharData:
		c.pending = c.pending && (c.open != "v" || len(bytes.TrimSpace(token)) == 0)
	case xml.EndElement:
		// A program that writes a formula may leave its value for a spreadsheet to work out.
		c.depth, c.open = c.depth-1, ""
		if c.pending && token.Name.Local == "c" && !c.found {
			c.Uncalculated, c.found = append(c.Uncalculated, c.cell), true
		}
	}
	return nil
}

func (c *sheetCheck) start(element xml.StartElement) error {
	if c.depth++; c.depth > MaxDepth {
		return c.TooDeep(0)
	}
	switch c.open = element.Name.Local; c.open {
	case "row":
		c.cells = 0
	case "c":
		if c.cells++; c.cells > excelColumns && c.depth == 4 { // worksheet, sheetData, row, c
			return c.Refuse(0, message.New("column-limit", "a row has more than Excel's limit of %d cells", excelColumns).
				Try("save the workbook again"))
		}
		c.pending = false
		if i := slices.IndexFunc(element.Attr, func(a xml.Attr) bool { return a.Name.Local == "r" }); i >= 0 {
			c.cell = element.Attr[i].Value
		}
		c.text = slices.ContainsFunc(element.Attr, func(a xml.Attr) bool { return a.Name.Local == "t" && a.Value == "str" })
	case "f":
		c.pending = true
	case "v":
		c.pending = c.pending && !c.text
	}
	return nil
}
