package stdio

import (
	"bufio"
	"bytes"
	"context"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"unsafe"

	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/base/hugepage"
	"github.com/netsway/netsway/internal/request"
)

type object = map[string]any

// order is a client's message. Each op uses a few of the fields.
type order struct {
	ID int    `json:"id"`
	Op string `json:"op"`
	Of int    `json:"of"`

	Path   string              `json:"path"`
	Once   bool                `json:"once"` // only one question will be asked
	Ties   *ties               `json:"ties"`
	Tables map[string][]column `json:"tables"` // by name; "table" holds ties, and "nodes" people
	Bare   bool                `json:"bare"`   // the table of ties has no headings
	Index  index               `json:"index"`  // of the table of people

	Command request.Command `json:"command"`
	Options object          `json:"options"`
	Methods []string        `json:"methods"` // the client's own
	Folder  string          `json:"folder"`  // from which the paths in options start

	Caption string `json:"caption"` // the call, for a report to quote
	Again   bool   `json:"again"`   // the question was asked before, and its files were written then
	outputs

	Study studyOrder `json:"study"`

	Planner int            `json:"planner"`
	Freed   []int          `json:"freed"` // copies that the client has let go of
	Nodes   []request.Name `json:"nodes"`
	Failure string         `json:"failure"`

	parts [][]byte
}

// array is texts, or little-endian numbers. Those follow the line as a numbered part, or
// for a client that can read only text are in the line. In a client's table, int32 indexes Texts.
type array struct {
	Type  string   `json:"type"` // text, float64, int64, int32, bool or category
	Texts []string `json:"texts,omitempty"`
	Part  *int     `json:"part,omitempty"`
	Data  []byte   `json:"data,omitempty"` // a category's bytes index its Texts
}

type column struct {
	Name   string `json:"name"`
	Values array  `json:"values"`
}

func readOrders(ctx context.Context, in io.Reader, orders chan<- *order) error {
	reader := bufio.NewReaderSize(in, 1<<16)
	for {
		o, err := readOrder(reader)
		if err != nil {
			return err
		}
		select {
		case orders <- o:
		case <-ctx.Done():
			return nil
		}
	}
}

func readOrder(reader *bufio.Reader) (*order, error) {
	line, err := reader.ReadBytes('\n')
	if err != nil {
		return nil, err
	}
	o, start := new(order), max(0, bytes.IndexByte(line, '{'))
	decoder := json.NewDecoder(bytes.NewReader(line[start:]))
	decoder.UseNumber()
	if err := decoder.Decode(o); err != nil {
		return nil, misspoke("cannot read a message: %s", err.Error())
	}
	for word := range bytes.FieldsSeq(line[:start]) {
		size, err := strconv.ParseUint(string(word), 10, 35) // 2³¹ arcs of eight bytes fit
		if err != nil {
			return nil, misspoke("an array cannot have %s bytes", word)
		}
		part := hugepage.Make[byte](int(size))
		if _, err := io.ReadFull(reader, part); err != nil {
			return nil, io.EOF // the client has gone
		}
		o.parts = append(o.parts, part)
	}
	return o, nil
}

func numbers[T int32 | int64 | float64](o *order, a array) ([]T, error) {
	var zero T
	size := binary.Size(zero)
	if a.Type != fmt.Sprintf("%T", zero) || a.Part == nil || *a.Part < 0 || *a.Part >= len(o.parts) || len(o.parts[*a.Part])%size != 0 {
		return nil, misspoke("an array of %s is not one of %T", a.Type, zero)
	}
	part := o.parts[*a.Part]
	first := unsafe.Pointer(unsafe.SliceData(part))
	if len(part) > 0 && binary.NativeEndian.Uint16([]byte{1, 0}) == 1 && uintptr(first)%8 == 0 {
		return unsafe.Slice((*T)(first), len(part)/size), nil // a large graph keeps these very bytes
	}
	values := make([]T, len(part)/size)
	_, err := binary.Decode(part, binary.LittleEndian, values)
	return values, err
}

// parcel collects the arrays of a reply.
type parcel struct {
	inline bool
	parts  [][]byte
}

func (s *server) parcel() *parcel { return &parcel{inline: s.language.textOnly} }

// pack takes a slice of string, float64, int, int64, int32 or bool.
func (p *parcel) pack(values any) array {
	var a array
	switch list := values.(type) {
	case []string:
		if a.Texts, a.Data = categories(list); a.Data == nil {
			return array{Type: "text", Texts: list}
		}
		a.Type = "category"
	case []int:
		narrow := make([]int32, len(list))
		for i, n := range list {
			narrow[i] = int32(n)
		}
		return p.pack(narrow)
	default:
		a.Type = fmt.Sprintf("%T", values)[len("[]"):]
		a.Data, _ = binary.Append(nil, binary.LittleEndian, values) // each of those types has a fixed size
	}
	if !p.inline {
		a.Part, p.parts, a.Data = new(len(p.parts)), append(p.parts, a.Data), nil
	}
	return a
}

// categories returns nil unless a long list has few distinct texts.
func categories(list []string) (texts []string, codes []byte) {
	if len(list) < 256 {
		return nil, nil
	}
	known, codes := map[string]byte{}, make([]byte, len(list))
	for i, text := range list {
		code, ok := known[text]
		if !ok && len(texts) == 255 {
			return nil, nil
		} else if !ok {
			code, texts = byte(len(texts)), append(texts, text)
			known[text] = code
		}
		codes[i] = code
	}
	return texts, codes
}

func (p *parcel) table(columns []graphio.Column) []column {
	packed := make([]column, len(columns))
	for i, c := range columns {
		packed[i] = column{c.Name, p.pack(c.Values)}
	}
	return packed
}

// send ignores a failure to write, since a client that has gone closes the input too.
func (s *server) send(reply object, p *parcel) {
	line, err := json.Marshal(reply)
	if err != nil {
		s.send(object{"id": reply["id"], "error": s.word(misspoke("cannot write the reply: %w", err))}, nil)
		return
	}
	if p == nil {
		p = &parcel{}
	}
	s.writing.Lock()
	defer s.writing.Unlock()
	for _, part := range p.parts {
		fmt.Fprint(s.out, len(part), " ")
	}
	for _, part := range append([][]byte{line, {'\n'}}, p.parts...) {
		_, _ = s.out.Write(part)
	}
	_ = s.out.Flush()
}
