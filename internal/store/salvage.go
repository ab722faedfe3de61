package store

import "bytes"

// salvage chooses what a repair takes from the snapshot, and then from the damaged file.
//
// A page of a work log replaces others, so the pages of two moments would count
// some work twice. Each axis takes its log from where it takes its state.
type salvage struct {
	found survey // of the damaged file
	// inUse says that the caller holds the states, and will commit them again.
	inUse bool
	// hasLaterCore says that all but the work log and the trend comes from a later snapshot than those do.
	hasLaterCore bool
	// states has those of the damaged file that are sound, and whose bases are.
	states map[string][]byte
	bases  map[string]record
	codec  codec
	// unchanged has the axes whose state is the same in that file and in the whole snapshot.
	unchanged map[string]bool
}

// noteState relies on the bases coming first.
func (s *salvage) noteState(r record) error {
	switch axis := string(r.key); r.bucket {
	case baseBucket:
		s.bases[axis] = r.clone()
	case fastBucket:
		if _, err := s.codec.stateOf(r, s.bases[axis]); err == nil {
			s.states[axis] = bytes.Clone(r.value)
		}
	}
	return nil
}

// takesFromWhole relies on the states coming before the rest.
func (s *salvage) takesFromWhole(r record) bool {
	if r.bucket == fastBucket {
		s.unchanged[string(r.key)] = bytes.Equal(s.states[string(r.key)], r.value)
	}
	return (!s.hasLaterCore || r.bucket == logBucket || r.bucket == trendBucket) && s.takesFromSnapshot(r)
}

func (s *salvage) takesFromSnapshot(r record) bool {
	switch r.bucket {
	case fastBucket, baseBucket:
		return s.lostState(string(r.key))
	case slowBucket:
		return s.found.mayLack(slowBucket) || s.lostState(string(r.key))
	case logBucket:
		return s.takesOldLog(axisOfKey(r.key))
	}
	return s.found.mayLack(r.bucket)
}

func (s *salvage) takesFromFile(r record) bool {
	switch r.bucket {
	case fastBucket, baseBucket, slowBucket:
		return !s.lostState(string(r.key))
	case logBucket:
		return !s.takesOldLog(axisOfKey(r.key))
	}
	return true
}

func (s *salvage) lostState(axis string) bool {
	return s.states[axis] == nil && s.found.mayLackStates()
}

func (s *salvage) takesOldLog(axis string) bool {
	if !s.found.mayLack(logBucket) {
		// In use, the file's log matches the state in memory. It is also the nearer one to a later core.
		return s.lostState(axis) && !s.inUse && !s.hasLaterCore
	}
	return s.lostState(axis) || s.unchanged[axis]
}
