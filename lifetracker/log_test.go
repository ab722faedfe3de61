package lifetracker

import (
	"bytes"
	"compress/flate"
	"errors"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/axislife/axislife/engine"
	"github.com/axislife/axislife/lifetracker/motion"
)

// pageStore keeps a tracker's log as the ledger does.
type pageStore map[uint64][]byte

func (s pageStore) take(r *rig) {
	r.t.Helper()
	pages, err := r.Paging().TakeLog()
	if err != nil {
		r.t.Fatalf("take: %v", err)
	}
	for _, page := range pages {
		if s[page.Key] = page.Data; page.Data == nil {
			delete(s, page.Key)
		}
	}
}

func (s pageStore) lend(r *rig) {
	r.t.Helper()
	var pages []LogPage
	for _, key := range slices.Sorted(maps.Keys(s)) {
		pages = append(pages, LogPage{key, s[key]})
	}
	stored, err := ReadLog(pages)
	if err != nil {
		r.t.Fatalf("read: %v", err)
	}
	r.Paging().LendLog(stored)
}

func (s pageStore) record(r *rig, action Action, target string) Event {
	s.lend(r)
	defer s.take(r)
	return r.record(action, target)
}

func (s pageStore) checkpoint(r *rig) {
	if r.Paging().WantsLog() {
		s.lend(r)
	}
	s.take(r)
}

func TestATakenLogMustBeLentBack(t *testing.T) {
	r, store := newRig(t, testConfig()), pageStore{}
	r.shuttle(0.5, 3)
	mistake := store.record(r, Replaced, "guide")
	r.shuttle(0.5, 1)
	r.restart()
	store.take(r)
	if log := r.Detail().Log; log != nil {
		t.Errorf("the Detail still has %+v", log)
	}
	if _, err := r.Record(Record{Action: Undo, Target: mistake.ID}, r.now); !errors.Is(err, ErrLogNotLent) {
		t.Errorf("an undo without the log: %v", err)
	}
	if err := r.Merge(r.Backfill(), r.now); !errors.Is(err, ErrLogNotLent) {
		t.Errorf("a backfill without the log: %v", err)
	}
	if _, err := ReadLog([]LogPage{{1, []byte(`{"period":{}}`)}}); err == nil {
		t.Error("a page that holds nothing was taken")
	}
	store.record(r, Undo, mistake.ID)
	r.wantWearOf("guide/r1b1", 4)
}

func TestTotalsOutliveLostAndLaterPages(t *testing.T) {
	r, store := newRig(t, testConfig()), pageStore{}
	r.shuttle(0.5, 3)
	store.record(r, Replaced, "guide")
	r.shuttle(0.5, 2)
	r.Flush(r.now)
	store.take(r)
	earlier := r.stored()
	r.shuttle(0.5, 7)
	store.record(r, Replaced, "guide")

	// A repair puts the totals back, and keeps only the later pages.
	maps.DeleteFunc(store, func(key uint64, _ []byte) bool { return key <= earlier.Log.LastKey })
	r.open(earlier)
	r.sample(r.x, 0, 0)
	r.shuttle(0.5, 1)
	mistake := store.record(r, Replaced, "guide")
	r.shuttle(0.5, 1)
	store.record(r, Undo, mistake.ID)
	r.wantWearOf("guide/r1b1", 4)
}

func TestStoredPagesFollowAClockThatIsPutRight(t *testing.T) {
	r, store := newRig(t, testConfig()), pageStore{}
	r.shuttle(0.5, 3)
	r.wait(day)
	right := r.now
	r.stepClock(right.Add(200 * day))
	r.shuttle(0.5, 2)
	store.record(r, Replaced, "guide")
	r.stepClock(r.now.Add(-200 * day))
	r.restartAt(r.now.Add(time.Minute))
	r.shuttle(0.5, 1)
	store.lend(r)
	r.discard(right, right.Add(30*time.Second))
	near(t, "travel", r.report().TravelKM, 0.004, 0.01)
	r.wantWearOf("guide/r1b1", 1)
}

// workYears works round the clock on jobs of random stroke, speed and force, with a
// lubrication a week. To take seconds, it makes one cycle in each hour.
func workYears(t tester, years int, afterYear func(pageStore)) *rig {
	r, store, random := newRig(t, testConfig(motion.Thrust)), pageStore{}, rand.New(rand.NewPCG(5, 6))
	r.period = 50 * time.Millisecond
	for hour := 1; hour <= years*int(year/time.Hour); hour++ {
		process := 2000 * random.Float64()
		r.signals[motion.Thrust] = func(x, v, a float64) float64 { return inertiaAndDrag(x, v, a) + process*direction(v) }
		r.speed = 0.4 + random.Float64()
		r.shuttle(0.2+0.6*random.Float64(), 1)
		r.waitUntil(monday.Add(time.Duration(hour) * time.Hour))
		store.checkpoint(r)
		if hour%(7*24) == 0 {
			store.record(r, Lubricated, "all")
		}
		if r.TakeEvents(); hour%int(year/time.Hour) == 0 {
			afterYear(store)
		}
	}
	return r
}

// BenchmarkLogSize gives the figures in docs/performance.md.
func BenchmarkLogSize(b *testing.B) {
	for b.Loop() {
		var pages, kilobytes []float64
		workYears(b, 10, func(store pageStore) {
			var packed bytes.Buffer
			for _, data := range store {
				w, _ := flate.NewWriter(&packed, flate.DefaultCompression)
				_, _ = w.Write(data)
				_ = w.Close()
			}
			pages, kilobytes = append(pages, float64(len(store))), append(kilobytes, float64(packed.Len())/1000)
		})
		b.ReportMetric(pages[0], "pages-after-1-year")
		b.ReportMetric(kilobytes[0], "kB-after-1-year")
		b.ReportMetric(pages[9], "pages-after-10-years")
		b.ReportMetric(kilobytes[9], "kB-after-10-years")
	}
}

// The reference does the same work under the same configurations, with no record.
func TestUndoingAllCorrectionsInAnyOrderLeavesNoTrace(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		plain, corrected, store := newRig(t, testConfig()), newRig(t, testConfig()), pageStore{}
		both := func(do func(*rig)) {
			do(plain)
			do(corrected)
			store.checkpoint(corrected)
		}
		past := func() time.Time {
			return monday.Add(time.Duration(rapid.Float64Range(-0.1, 1).Draw(t, "when") * float64(corrected.now.Sub(monday))))
		}
		var ids []string
		for range rapid.IntRange(1, 8).Draw(t, "records") {
			cycles, pause := rapid.IntRange(1, 4).Draw(t, "cycles"), rapid.SampledFrom([]time.Duration{5 * time.Second, time.Hour, 150 * day}).Draw(t, "pause")
			both(func(r *rig) { r.period = 40 * time.Millisecond; r.shuttle(0.3, cycles); r.wait(pause) })
			switch mass := rapid.SampledFrom([]float64{0, 0, 1, 100, 3000}).Draw(t, "mass"); mass {
			case 0:
			case 1:
				both((*rig).crash)
			default:
				both(func(r *rig) { r.config.Axis.Masses = []engine.Mass{{Mass: mass}}; r.restart() })
			}
			store.lend(corrected)
			var event Event
			switch action := rapid.SampledFrom([]Action{Lubricated, Replaced, Discard, Rerate, Backfilled, Undo}).Draw(t, "action"); action {
			case Backfilled:
				event = corrected.backfill(corrected.Backfill(), past(), func(r *rig) { r.shuttle(0.3, 2) })
			case Discard:
				event, _ = corrected.Record(Record{Action: action, Target: "all", From: past(), Until: past()}, corrected.now)
			case Rerate:
				event = corrected.record(action, "all")
			case Undo:
				if len(ids) > 0 { // An undo that is taken back leaves the entry, under a new id.
					if undone, err := corrected.Record(Record{Action: Undo, Target: ids[0]}, corrected.now); err == nil {
						event, _ = corrected.Record(Record{Action: Undo, Target: undone.ID}, corrected.now)
						ids = ids[1:]
					}
				}
			default:
				event = corrected.correct(Record{Action: action, Target: "guide", At: past()})
			}
			if store.take(corrected); event.ID != "" {
				ids = append(ids, event.ID)
			}
		}
		// A discard waits for the backfills of its time.
		for ids = rapid.Permutation(ids).Draw(t, "order"); len(ids) > 0; ids = ids[1:] {
			store.lend(corrected)
			if _, err := corrected.Record(Record{Action: Undo, Target: ids[0]}, corrected.now); err != nil {
				if len(ids) == 1 || !strings.Contains(err.Error(), "count twice") {
					t.Fatal(err)
				}
				ids = append(ids, ids[0])
			}
			store.take(corrected)
		}
		got := totalsOf(corrected.report())
		for name, want := range totalsOf(plain.report()) {
			if math.Abs(got[name]-want) > 1e-6*want+1e-15 {
				t.Errorf("%s is %g, want %g", name, got[name], want)
			}
		}
	})
}
