package dense

func (s *strip) add(c, a, b []float64) { s.addGo(c, a, b) }

// AddScaled adds scale·x to y.
func AddScaled(y []float64, scale float64, x []float64) { addScaledGo(y, scale, x) }

// Dot returns the sum of x[i]·y[i] over x.
func Dot(x, y []float64) float64 { return dotGo(x, y) }

// Sum returns the sum of x.
func Sum(x []float64) float64 { return sumGo(x) }

// Scale multiplies x by scale.
func Scale(x []float64, scale float64) { scaleGo(x, scale) }
