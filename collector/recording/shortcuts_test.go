package recording

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"
	"time"
)

func TestShortDecimalsAgreeWithParseFloat(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	cells := []string{"", "-", ".", "-.", "-0", "5.", ".5", "1.2.3", "--1", "1e3", "999999999999999", "9007199254740993"}
	for range 20_000 {
		cells = append(cells, strconv.FormatFloat(random.NormFloat64()*math.Pow10(random.IntN(12)-3), 'f', random.IntN(14), 64))
	}
	for _, cell := range cells {
		want, err := strconv.ParseFloat(cell, 64)
		got, ok := shortDecimal(cell)
		if ok && (err != nil || math.Float64bits(got) != math.Float64bits(want)) || !ok && err == nil && len(cell) > 3 && len(cell) <= 15 {
			t.Errorf("%q gives %v, %v; want %v, %v", cell, got, ok, want, err)
		}
	}
}

func TestTimesThatShareASecondKeepTheirFractionAndZone(t *testing.T) {
	c := clock{notation: &notation{marks: make([]marks, 1)}, options: &Options{}}
	for _, cell := range []string{
		"2026-03-02T06:00:00.25Z", "2026-03-02T06:00:00.010Z", "2026-03-02T06:00:00.010+01:00", "2026-03-02T06:00:00.5+01:00",
		"2026-03-02T06:00:01.5+01:00", "2026-03-02T06:00:02Z", "2026-03-02T06:00:03Z", "2026-03-02T06:00:01.75+01:00",
	} {
		want, err := time.Parse(time.RFC3339, cell)
		if got, ok := c.read(cell); err != nil || !ok || got != want.UnixNano() {
			t.Errorf("%s is read as %s (%v, %v)", cell, time.Unix(0, got).UTC(), ok, err)
		}
	}
}
