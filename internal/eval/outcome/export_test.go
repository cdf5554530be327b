package outcome

// Prunes reports whether removals have been taken with no solver of their own, and still would be.
func (s *Settled) Prunes() bool { return s.removals != nil && !s.foldsRemovals }
