package export

import (
	"bytes"
	"fmt"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graph/gen"
	"github.com/netsway/netsway/internal/show/digest"
)

func TestExcelSpillsOntoMoreSheets(t *testing.T) {
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	g, err := gen.Spec{Kind: gen.Line, Nodes: 5}.Generate(t.Context())
	check(err)
	plan, err := netsway.Evaluate(t.Context(), &netsway.Problem{Graph: g, Opponent: []int{0}}, []int{4}, netsway.Options{})
	check(err)
	var buffer bytes.Buffer
	check(writeExcel(t.Context(), &buffer, digest.Plainly(plan), nil, 2))
	file, err := excelize.OpenReader(&buffer)
	check(err)
	defer file.Close()
	var firstColumns [][]string
	for _, name := range []string{"nodes", "nodes 2", "nodes 3"} {
		columns, err := file.GetCols(name)
		check(err)
		firstColumns = append(firstColumns, columns[0])
	}
	if got := fmt.Sprint(firstColumns); got != "[[id 1 2] [id 3 4] [id 5]]" {
		t.Errorf("the sheets have %s", got)
	}
}
