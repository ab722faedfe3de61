//go:build unix

package test

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"time"

	"github.com/axislife/axislife/internal/ledger"
	"github.com/axislife/axislife/internal/testserver"
	"github.com/axislife/axislife/lifetracker"
)

const (
	// correctedAxis has no live data, so its totals are those of its corrections alone.
	correctedAxis = "corrected"
	// backfilledCycles is the motion of each recording.
	backfilledCycles = 3
)

// corrections is a round of work on one axis, over and over, which kills may cut off anywhere:
// a backfill of a new hour, and then the records of roundOf. Each is repeated until it is confirmed.
type corrections struct {
	d      *daemon
	random *rand.Rand
	began  time.Time
	// rounds counts the backfills that are confirmed, and waiting has what is left of the last one's round.
	rounds  int
	waiting []lifetracker.Record
	// lastEvent is that of the last confirmed record, and confirmed has the ids of them all.
	lastEvent string
	confirmed []string
}

func (c *corrections) hour(round int) time.Time { return c.began.Add(time.Duration(round) * time.Hour) }

// roundOf leaves the recording of an even round in the totals, and takes that of an odd one out.
func (c *corrections) roundOf(round int) []lifetracker.Record {
	start := c.hour(round).Add(-time.Minute)
	discard := lifetracker.Record{Action: lifetracker.Discard, Target: "all", From: start, Until: start.Add(10 * time.Minute)}
	undo := lifetracker.Record{Action: lifetracker.Undo}
	records := []lifetracker.Record{
		{Action: lifetracker.Replaced, Target: "screw", At: start}, undo, {Action: lifetracker.Rerate, Target: "all"}, discard,
	}
	if round%2 == 0 {
		records = append(records, undo)
	}
	for i := range records {
		records[i].ID = fmt.Sprintf("round %d, record %d", round, i)
	}
	return records
}

// backfill begins a round, if the last is done. It needs a stopped daemon, and kills some attempts.
func (c *corrections) backfill() {
	if len(c.waiting) > 0 {
		return
	}
	file := c.d.recording(strconv.Itoa(c.rounds)+".csv", c.hour(c.rounds), backfilledCycles)
	args := []string{file, "--axis", "mill/" + correctedAxis}
	attempt := c.d.command(append([]string{"replay", "--commit", "--time-column", "ts"}, args...)...)
	must(c.d.t, attempt.Start())
	time.Sleep(time.Duration(c.random.Int64N(int64(longestStart))))
	_ = attempt.Process.Kill() // It may have ended by itself.
	_ = attempt.Wait()
	c.d.backfill(args...)
	c.waiting = c.roundOf(c.rounds)
	c.rounds++
}

// send reports whether a record still waits.
func (c *corrections) send() bool {
	if len(c.waiting) == 0 {
		return false
	}
	record := c.waiting[0]
	if record.Action == lifetracker.Undo {
		record.Target = c.lastEvent
	}
	if outcome, err := c.d.client.Send(c.d.t.Context(), "mill", correctedAxis, ledger.Request{Record: record}); err == nil && outcome.Stored {
		c.lastEvent, c.confirmed, c.waiting = outcome.Event.ID, append(c.confirmed, record.ID), c.waiting[1:]
	}
	return true
}

func (c *corrections) expectEachOnce() {
	t := c.d.t
	testserver.Eventually(t, "the last corrections are confirmed", func() bool { return !c.send() })
	t.Logf("there were %d backfills and %d corrections", c.rounds, len(c.confirmed))
	expectWear(t, correctedAxis, totalsOf(c.d.axis(correctedAxis)), float64(backfilledCycles*((c.rounds+1)/2)))
	counts, backfills := map[string]int{}, 0
	for _, entry := range c.d.history(lifetracker.KindMaintenance) {
		if counts[entry.Record.ID]++; entry.Type == lifetracker.EventBackfill {
			backfills++
		}
	}
	if backfills != c.rounds {
		t.Errorf("%d recordings made %d backfills", c.rounds, backfills)
	}
	for _, id := range c.confirmed {
		if counts[id] != 1 {
			t.Errorf("%s is in the history %d times", id, counts[id])
		}
	}
}
