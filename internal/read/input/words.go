package input

// Words hands out the blank-separated words of a line, which may hold millions.
type Words struct{ Rest string }

// Next returns "" at the end of the line.
func (w *Words) Next() string {
	start := 0
	for start < len(w.Rest) && w.Rest[start] <= ' ' {
		start++
	}
	end := start
	for end < len(w.Rest) && w.Rest[end] > ' ' {
		end++
	}
	word := w.Rest[start:end]
	w.Rest = w.Rest[end:]
	return word
}
