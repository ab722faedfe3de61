package store

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"go.etcd.io/bbolt"
)

// errNoStoreYet marks the fault of a disk that could not take a first store.
var errNoStoreYet = errors.New("no store could be made yet")

// mendEvery keeps a dying disk from filling up with damaged copies while the daemon runs.
const mendEvery = time.Hour

// isDiskFault compares text because bbolt flattens some errors.
func isDiskFault(err error) bool {
	return err != nil && slices.ContainsFunc(diskFaults, func(fault error) bool {
		return strings.Contains(err.Error(), fault.Error())
	})
}

// open makes the store writable, at the start or after a fault. Where a full or
// read-only disk prevents that, it leaves the store readable and sets s.fault.
func (s *Store) open() error {
	path := s.folder.store()
	switch {
	case errors.Is(s.fault, ErrDamaged):
		if time.Now().Before(s.nextMend) {
			return s.fault
		}
		if err := s.mend(s.fault); err != nil {
			return err
		}
		s.nextMend = time.Now().Add(mendEvery)
	case s.fault == nil || errors.Is(s.fault, errNoStoreYet):
		if err := s.prepare(); err != nil {
			return err
		}
	case s.db != nil:
		// Loading the outboxes anew is not worth it while the disk stays read-only.
		file, err := os.OpenFile(path, os.O_RDWR, 0)
		if err != nil {
			return err
		}
		_ = file.Close() // Nothing was written.
	}
	return s.attach()
}

// prepare locks the folder and sees to it that a sound store is in it.
func (s *Store) prepare() error {
	used, err := s.enter()
	if err == nil && !used {
		err = s.folder.create()
	}
	switch {
	case isDiskFault(err) && !used:
		s.fault = fmt.Errorf("%w: %w", errNoStoreYet, err)
		return s.fault
	case errors.Is(err, os.ErrPermission):
		return fmt.Errorf("%w: give this user the folder, or set state_dir to one that it may write", err)
	case err != nil || !used:
		return err
	case s.fault != nil:
		// The caller has counted from zero meanwhile, and would write over the true totals.
		return fmt.Errorf("a store has appeared in %s, which had none at the start: restart axislife to use it", s.folder)
	}
	found, err := readFile(s.folder.store(), ignore)
	if err != nil {
		return fmt.Errorf("open %s: %w", s.folder.store(), err)
	}
	if found.damage != nil {
		return s.mend(found.damage)
	}
	return nil
}

func (s *Store) enter() (used bool, err error) {
	if s.lock == nil {
		if err := os.MkdirAll(string(s.folder), folderMode); err != nil {
			return false, err
		}
		if s.lock, err = s.folder.lock(); err != nil {
			return false, err
		}
	}
	return s.folder.hadStore()
}

// attach opens the sound file with bbolt, read-only if need be.
func (s *Store) attach() error {
	_ = s.closeFile() // Every commit was synced.
	path := s.folder.store()
	var err error
	if s.file, err = os.Stat(path); err == nil {
		s.db, err = openBolt(path, false)
	}
	if isDiskFault(err) {
		s.db, _ = openBolt(path, true) // Without it, reads give the first error.
	}
	if s.fault = err; s.db == nil {
		return fmt.Errorf("open %s: %w", path, err)
	}
	return errors.Join(err, s.view(func(tx txn) error {
		for _, outbox := range s.outboxes {
			outbox.queue.load(tx)
			outbox.adopt(tx, outbox.queue)
		}
		return nil
	}))
}

func openBolt(path string, readOnly bool) (*bbolt.DB, error) {
	db, err := bbolt.Open(path, fileMode, &bbolt.Options{PageSize: pageSize, Timeout: lockPatience, ReadOnly: readOnly})
	if err == nil {
		db.AllocSize = 1 << 20
	}
	return db, err
}

// create makes the first store as a draft, so that an empty or partial file is always damage.
func (f folder) create() error {
	if err := f.buildDraft(func(func(record) error) error { return nil }); err != nil {
		return err
	}
	return publish(f.draft(), f.store())
}

// buildChunk is how many bytes go into one transaction of a draft.
const buildChunk = 1 << 20

// buildDraft makes a new store of the records that fill puts, or leaves none.
// Of two with one key, the later stays.
func (f folder) buildDraft(fill func(put func(record) error) error) (err error) {
	if err := os.Remove(f.draft()); err != nil && !errors.Is(err, os.ErrNotExist) {
		return err
	}
	defer func() {
		if err != nil {
			_ = os.Remove(f.draft()) // The next attempt removes it too.
		}
	}()
	db, err := openBolt(f.draft(), false)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, db.Close()) }()
	db.NoSync = true

	var c codec
	chunk, size := []record{c.encode(metaBucket, []byte(formatKey), []byte(strconv.Itoa(format)))}, 0
	flush := func() error {
		defer func() { chunk, size = nil, 0 }()
		return db.Update(func(tx *bbolt.Tx) error {
			defer releasePages(tx)
			for _, name := range allBuckets {
				if _, err := tx.CreateBucketIfNotExists([]byte(name)); err != nil {
					return err
				}
			}
			return each(chunk, txn{Tx: tx}.putRecord)
		})
	}
	if err := fill(func(r record) error {
		if chunk, size = append(chunk, r), size+len(r.key)+len(r.value); size < buildChunk {
			return nil
		}
		return flush()
	}); err != nil {
		return err
	}
	if err := flush(); err != nil {
		return err
	}
	return errors.Join(db.Sync(), giveToOwnerOf(string(f), f.draft()))
}

const (
	bloatedFrom  = 8 << 20 // free bytes
	compactEvery = 10 * time.Minute
)

// compactIfBloated gives the room of a delivered backlog back to the disk.
// bbolt never shrinks its file, and writes its whole list of free pages at
// every commit.
func (s *Store) compactIfBloated() {
	if s.fault != nil || s.db.Stats().FreeAlloc < bloatedFrom || time.Now().Before(s.nextCompact) ||
		slices.ContainsFunc(s.outboxes[:], func(o *Outbox) bool { return o.queue.pointBytes > buildChunk }) {
		return
	}
	s.nextCompact = time.Now().Add(compactEvery)
	err := s.folder.buildDraft(func(put func(record) error) error { return readSoundFile(s.folder.store(), put) })
	if errors.Is(err, ErrDamaged) {
		s.fault = err
	} else if err == nil {
		s.fault = errors.New("the store is being compacted") // Should attach fail, the next commit tries again.
		err = errors.Join(s.closeFile(), publish(s.folder.draft(), s.folder.store()), s.attach())
	}
	if err != nil {
		s.log.Warn("the store could not be compacted", "error", err)
	}
}

// readSoundFile is readFile for which damage is an error.
func readSoundFile(path string, visit func(record) error) error {
	found, err := readFile(path, visit)
	return errors.Join(err, found.damage)
}
