package spreadsheet

import "testing"

func TestGuard(t *testing.T) {
	for text, want := range map[string]string{
		"": "", "ana": "ana", "-3": "-3", "+0.5": "+0.5", "'tis": "'tis", "a=b": "a=b",
		"=1+1": "'=1+1", "@ana": "'@ana", "-1+2": "'-1+2", " =1": "' =1", "\tx": "'\tx", "'=1": "''=1",
	} {
		if got := Guard(text); got != want || Unguard(got) != text {
			t.Errorf("%q is guarded as %q, want %q; it comes back as %q", text, got, want, Unguard(got))
		}
	}
}
