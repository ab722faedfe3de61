//go:build unix

package test

import (
	"bytes"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/axislife/axislife/lifetracker"
)

func TestSIGTERMCommitsWhatNoCheckpointHas(t *testing.T) {
	t.Parallel()
	broker, db := startBroker(t), startDatabase(t)
	s := oneAxis(broker, db.output(), mesOutput(broker))
	s.checkpoint = "1h"
	mes, d, g := newMES(t, broker), startDaemon(t, s), newGateway(broker, "x")
	d.awaitDelivery("mes")
	d.awaitDelivery("influxdb")
	g.playTo(1)
	d.awaitSamples(jsonValues * g.next)
	if travel := d.axis("x").TravelKM; travel != 0 {
		t.Errorf("%g km are shown before their commit", travel)
	}
	d.stop()
	stored := d.stored("x")
	expectWear(t, "in the store", totalsOf(stored), 1)
	mes.awaitState("x", stored.TravelKM)
	db.awaitPoints("x", stored.TravelKM)
}

func TestSIGHUPTakesAGoodFileAndOutlivesABadOne(t *testing.T) {
	t.Parallel()
	broker := startBroker(t)
	s := oneAxis(broker)
	d, g := startDaemon(t, s), newGateway(broker, "x")
	g.playTo(1)

	for _, bad := range []string{"", "axes: [", "axes:\n  - {machine: mill, nane: x}"} {
		d.write("axislife.yaml", bad)
		d.reload("the reload failed")
	}
	expectLine(t, d.Output(), "line 2", "nane")
	g.playTo(2)
	before := totalsOf(d.awaitTravel("x", 2))
	expectWear(t, "after the bad files", before, 2)
	if warnings := d.status().Warnings; !mentions(warnings, "reload failed") {
		t.Errorf("the warnings are %q", warnings)
	}

	// Half the rating makes a cycle wear eight times as much, from now on.
	s.axes[0] = strings.Replace(jsonAxis("x"), "dynamic_rating: 30000 N", "dynamic_rating: 15000 N", 1)
	d.configure(s)
	d.reload("msg=reloaded")
	expectNoFall(t, "through the reload", before, totalsOf(d.axis("x")))
	g.playTo(3)
	near(t, "the screw's life used", totalsOf(d.awaitTravel("x", 3))["screw"], (2+8)*screwLifePerCycle(), lifeTolerance)
	if warnings := d.status().Warnings; len(warnings) > 0 {
		t.Errorf("the warnings are %q", warnings)
	}
}

func TestASecondDaemonOnTheFolderIsRefused(t *testing.T) {
	t.Parallel()
	broker := startBroker(t)
	d, second := startDaemon(t, oneAxis(broker)), newDaemon(t, oneAxis(broker))
	must(t, os.Symlink(filepath.Join(d.dir, "state"), filepath.Join(second.dir, "state")))
	_, stderr := second.cli(1, "run")
	expectLine(t, stderr, "another", "state")
	newGateway(broker, "x").playTo(1)
	expectWear(t, "the first", totalsOf(d.awaitTravel("x", 1)), 1)
}

func TestABackupAmidMotionCarriesOnElsewhere(t *testing.T) {
	t.Parallel()
	broker := startBroker(t)
	d, g := startDaemon(t, oneAxis(broker)), newGateway(broker, "x")
	shown := totalsOf(workAndLubricate(d, g, 3))
	g.playTo(4)
	backup := filepath.Join(t.TempDir(), "cell.backup")
	d.cli(0, "backup", backup)
	_, stderr := d.cli(1, "restore", backup)
	expectLine(t, stderr, "stop it")
	d.Kill()

	spare := newDaemon(t, oneAxis(broker))
	spare.cli(0, "restore", backup)
	spare.start()
	spare.awaitSources()
	expectNoFall(t, "through the backup", shown, totalsOf(spare.axis("x")))
	if entries := spare.history(lifetracker.KindMaintenance); len(entries) != 1 {
		t.Errorf("the history has %+v", entries)
	}
	g.next = 0 // The backup knows which samples it holds.
	g.send(5*cycleSamples + 1)
	spare.awaitTravel("x", 5)
	spare.stop()
	expectWear(t, "on the spare", totalsOf(spare.stored("x")), 5)
}

func TestADamagedStoreNeverStartsFromZero(t *testing.T) {
	t.Parallel()
	broker := startBroker(t)
	d := startDaemon(t, oneAxis(broker))
	newGateway(broker, "x").playTo(1)
	d.awaitTravel("x", 1)
	d.stop()
	before := totalsOf(d.stored("x"))
	ruin := func(pattern string) {
		files, err := filepath.Glob(filepath.Join(d.dir, "state", pattern))
		must(t, err)
		for _, file := range files {
			must(t, os.WriteFile(file, bytes.Repeat([]byte{0xA5}, 64<<10), 0o600))
		}
	}

	ruin("axislife.db")
	d.start()
	if after := totalsOf(d.awaitNote("x", "snapshot")); !maps.Equal(after, before) {
		t.Errorf("the totals were %v, and are %v", before, after)
	}
	d.stop()

	ruin("axislife.*")
	for range 2 { // A service manager tries again.
		_, stderr := d.cli(1, "run")
		expectLine(t, stderr, "restore")
	}
}
