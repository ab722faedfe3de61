package lifetracker

import (
	"slices"
	"testing"
)

func TestSpansJoinAndStayBounded(t *testing.T) {
	const start, hour = 1772431200_000, 3600_000
	at := func(from, to int64) span { return span{start + from*hour, start + to*hour} }
	var s spans
	for _, added := range []span{at(5, 6), at(1, 2), at(8, 9), at(2, 3), at(4, 8), {0, hour}} {
		s.add(added)
	}
	if want := (spans{at(1, 3), at(4, 9)}); !slices.Equal(s, want) {
		t.Fatalf("got %v, want %v", s, want)
	}
	for i := range int64(200) {
		s.add(at(1000+2*i, 1001+2*i))
	}
	if len(s) != mostSpans || !slices.ContainsFunc(s, func(x span) bool { return x[1] == at(0, 9)[1] }) {
		t.Errorf("%d spans, or the long break is forgotten: %v", len(s), s[:3])
	}
}
