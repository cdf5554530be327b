package store

import (
	"fmt"
	"testing"

	"github.com/netsway/netsway/internal/base/message"
)

func TestFromArrays(t *testing.T) {
	a := Arrays{Nodes: 4, Rows: []int32{0, 1, 2, 2}, Columns: []int32{1, 2, 2, 0}, Weights: []float64{2, 3, 4, -1}}
	options := Options{Default: Arc, DropNegative: true}
	g, _, err := FromArrays(a, options)
	if err != nil || fmt.Sprint(idsOf(g), arcsByID(t, g)) != "[0 1 2 3] map[[0 1]:2 [1 2]:3 [2 2]:4]" {
		t.Fatalf("graph %v, error %v", g, err)
	}
	a.IDs = []string{"z", "7", "m", "a"}
	g, _, err = FromArrays(a, options)
	if err != nil || fmt.Sprint(idsOf(g), arcsByID(t, g)) != "[7 a m z] map[[7 m]:3 [m m]:4 [z 7]:2]" {
		t.Fatalf("graph %v, error %v", g, err)
	}
	for code, bad := range map[string]Arrays{
		"negative-weight":   a,
		"repeated-id":       {Nodes: 3, IDs: []string{"a", "b", "a"}},
		"empty-id":          {Nodes: 1, IDs: []string{""}},
		"array-lengths":     {Nodes: 2, Rows: []int32{0}},
		"node-out-of-range": {Nodes: 2, Rows: []int32{0}, Columns: []int32{2}},
	} {
		if _, _, err := FromArrays(bad, Options{}); err == nil || message.Of(err).Code != code {
			t.Errorf("error %v, want %s", err, code)
		}
	}
}
