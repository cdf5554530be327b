package input

import (
	"archive/zip"
	"bufio"
	"bytes"
	"io"
	"strings"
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

// checkPart reads a part to its end. A program that writes a formula may leave its value
// for a spreadsheet to work out, and until then the cell seems blank.
func (f *File) checkPart(name string, content io.Reader) error {
	if strings.HasPrefix(name, "xl/worksheets/") {
		cells := bufio.NewScanner(content)
		cells.Buffer(nil, 1<<20)
		cells.Split(splitCells)
		for cells.Scan() {
			if lacksValue(cells.Bytes()) {
				f.Warnf("the workbook has formulas that were never calculated, which were read as blank cells: open it in a spreadsheet, and save it")
				break
			}
		}
	}
	_, err := io.Copy(io.Discard, content)
	return err
}

// splitCells yields each <c> element that has content, and drops what lies between them.
func splitCells(data []byte, _ bool) (advance int, cell []byte, err error) {
	end := bytes.Index(data, []byte("</c>"))
	if end < 0 {
		return max(bytes.LastIndex(data, []byte("<c ")), 0), nil, nil
	}
	return end + len("</c>"), data[max(bytes.LastIndex(data[:end], []byte("<c ")), 0):end], nil
}

func lacksValue(cell []byte) bool {
	has := func(text string) bool { return bytes.Contains(cell, []byte(text)) }
	return has("<f") && (!has("<v") || !has(`t="str"`) && (has("<v></v>") || !has("</v>")))
}
