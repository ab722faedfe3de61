package store

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"testing"
)

// longState has 200 random figures, of which only the first differs from one travel to the next.
func longState(travel int) []byte {
	state, random := fmt.Appendf(nil, `{"travel":%d`, travel), rand.New(rand.NewPCG(1, 2))
	for i := range 200 {
		state = fmt.Appendf(state, `,"f%d":%v`, i, random.Float64())
	}
	return state
}

func recordOf(t *testing.T, s *Store, bucket string) (r record) {
	t.Helper()
	check(t, s.read(func(tx txn) error {
		r = tx.lookUp(bucket, []byte("mill/x")).clone()
		return nil
	}))
	return r
}

func TestACheckpointStoresOnlyWhatChanged(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	s := open(t, dir)
	check(t, s.Commit(Batch{States: []State{{"mill/x", longState(1), []byte("detail")}}}))
	base := recordOf(t, s, baseBucket)
	check(t, s.Commit(total(string(longState(2)))))
	equal(t, "the base", recordOf(t, s, baseBucket), base)
	// The 200 figures alone have over 1,300 bytes of entropy.
	if size := len(recordOf(t, s, fastBucket).value); size > 200 {
		t.Errorf("one changed figure takes %d bytes", size)
	}
	cutPower(t, s)
	equal(t, "the state", totalOf(t, open(t, dir)), string(longState(2)))
}

func TestChangesAreNeverReadAgainstAnotherBase(t *testing.T) {
	t.Parallel()
	var c codec
	baseOf := func(travel int) record { return c.encodePlain(baseBucket, []byte("mill/x"), longState(travel)) }
	changes := c.changesSince(baseOf(1234), longState(1235))
	for name, base := range map[string]record{"another": baseOf(9234), "no": {}} {
		if state, err := c.stateOf(changes, base); !errors.Is(err, ErrDamaged) {
			t.Errorf("with %s base: %.20s, %v", name, state, err)
		}
	}
}

func TestADamagedBaseOrChangeBringsBothBackFromTheSnapshot(t *testing.T) {
	t.Parallel()
	for _, bucket := range []string{baseBucket, fastBucket} {
		f := folder(t.TempDir())
		s := open(t, string(f))
		check(t, s.Commit(Batch{States: []State{{"mill/x", longState(1), []byte("old detail")}}}))
		s.snapshots.running.Wait()
		check(t, s.Commit(Batch{States: []State{{"mill/x", longState(2), []byte("new detail")}, {"mill/y", []byte("sound"), nil}}}))
		check(t, s.Commit(total(string(longState(3)))))
		head := string(recordOf(t, s, bucket).value[:frameSize])
		cutPower(t, s)
		rewrite(t, f.store(), replacing(head, "?????"))

		s = open(t, string(f))
		for axis, want := range map[string]State{"mill/x": {"mill/x", longState(1), []byte("old detail")}, "mill/y": {"mill/y", []byte("sound"), nil}} {
			state, err := s.State(axis)
			check(t, err)
			equal(t, axis+" after damage to "+bucket, state, want)
		}
	}
}
