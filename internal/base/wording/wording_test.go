package wording

import "testing"

func TestNumbers(t *testing.T) {
	for _, c := range [][2]string{
		{Int(999), "999"}, {Int(-123456), "-123,456"}, {Int(1234567), "1,234,567"},
		{Opinion(-0.00004, 4), "0.0000"}, {Opinion(0.5, 2), "+0.50"}, {Opinion(-1, 1), "-1.0"},
		{Count(1, "tie", "ties"), "1 tie"}, {Count(0, "tie", "ties"), "0 ties"}, {Count(2000, "tie", "ties"), "2,000 ties"},
		{List([]string{"a"}, "or"), "a"}, {List([]string{"a", "b", "c"}, "or"), "a, b or c"},
		{Amount(0.1 + 0.2), "0.3"}, {Amount(25000), "25,000"},
		{Typeset("from -1.0 by --side, well-known"), "from −1.0 by --side, well-known"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
