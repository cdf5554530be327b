package input

import (
	"bytes"
)

// signature says what a file holds that starts in a certain way. The zero value is text.
type signature struct {
	prefix string
	kind   Kind

	foreign, remedy string // a format that cannot be read
}

const (
	unpackIt = "unpack it first"
	exportIt = "save the data as CSV, .xlsx or GraphML"
	fromSPSS = "in SPSS, choose File > Save As, and the type Stata (.dta), Excel or CSV; in R, use haven::read_sav and write.csv"
	fromR    = "in R, save a table with write.csv, or a network with igraph::write_graph as GraphML"
)

var signatures = []signature{
	{prefix: "PAR1\x15", kind: Parquet},
	{prefix: "<stata_dta>", kind: Stata},
	{prefix: "MATLAB 5.0 MAT", kind: MATLAB},
	{prefix: "\x93NUMPY", kind: NumPy},

	{prefix: "7z\xbc\xaf", foreign: "a 7-Zip archive", remedy: unpackIt},
	{prefix: "Rar!\x1a", foreign: "a RAR archive", remedy: unpackIt},
	{prefix: "\x1f\x9d", foreign: "a .Z archive", remedy: unpackIt},
	{prefix: "\xd0\xcf\x11\xe0", foreign: "an old (.xls) or password-protected workbook", remedy: "save it as CSV or .xlsx"},
	{prefix: "%PDF-", foreign: "a PDF document", remedy: exportIt},
	{prefix: "\x89HDF", foreign: "an HDF5 file", remedy: exportIt},
	{prefix: "ARROW1\x00", foreign: "a Feather file", remedy: "save it as Parquet or CSV"},
	{prefix: "MATLAB 7.", foreign: "a MATLAB 7.3 file", remedy: "in MATLAB, save it again with save('network.mat', 'A', '-v7')"},
	{prefix: "$FL2@(#)", foreign: "an SPSS file", remedy: fromSPSS},
	{prefix: "$FL3@(#)", foreign: "an SPSS file", remedy: fromSPSS},
	{prefix: "RDX2\n", foreign: "an R workspace", remedy: fromR},
	{prefix: "RDX3\n", foreign: "an R workspace", remedy: fromR},
	{prefix: "X\n\x00\x00\x00", foreign: "an R data file (.rds)", remedy: fromR},
}

// identify takes the start of a file that is no archive.
func identify(head []byte) signature {
	for _, s := range signatures {
		if bytes.HasPrefix(head, []byte(s.prefix)) {
			return s
		}
	}
	switch {
	case len(head) < 10:
	case bytes.HasPrefix(head, []byte("# Created by Octave")) && (bytes.Contains(head, []byte("# type: sparse")) || bytes.Count(head, []byte("# name:")) > 1):
		return signature{foreign: "in Octave's own text format", remedy: "in Octave, save it again with save('-v7', 'network.mat', 'A')"}
	case head[0] >= 102 && head[0] <= 115 && (head[1] == 1 || head[1] == 2) && head[2] == 1: // release, byte order, file type
		return signature{kind: Stata}
	case len(head) >= 128 && (string(head[124:128]) == "\x00\x01IM" || string(head[124:128]) == "\x01\x00MI"): // whatever its first words
		return signature{kind: MATLAB}
	case bytes.Contains(head[:min(len(head), 512)], []byte("SPSS PORT FILE")):
		return signature{foreign: "an SPSS file", remedy: fromSPSS}
	}
	return signature{}
}
