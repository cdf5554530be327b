//go:build !amd64 || purego

package lanes

var assembly = false

// These stand in for the assembly, and are never called.

func forwardAVX2(...any)           {}
func backwardAVX2(...any)          {}
func differencesAVX2(...any)       {}
func differencesNarrowAVX2(...any) {}
func differencesWideAVX2(...any)   {}
func descendDoubleAVX2(...any)     {}
func descendNarrowAVX2(...any)     {}
func descendWideAVX2(...any)       {}
func turnDoubleAVX2(...any)        {}
func turnNarrowAVX2(...any)        {}
func turnWideAVX2(...any)          {}
func ascendDoubleAVX2(...any)      {}
func ascendNarrowAVX2(...any)      {}
func ascendWideAVX2(...any)        {}
func shortenAVX2(...any)           {}
func lengthenAVX2(...any)          {}
func mixAVX2(...any)               {}
func dotAVX2(...any)               {}
func addExactlyAVX2(...any)        {}
func weighAVX2(...any)             {}
func outerAVX2(...any)             {}
func sizesAVX2(...any)             {}
func averagesAVX2(...any)          {}
func squaredGapsAVX2(...any)       {}
