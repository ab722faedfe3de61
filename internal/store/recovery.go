package store

import (
	"errors"
	"fmt"
	"time"
)

// Recovery says how a damaged store was repaired.
type Recovery struct {
	Damage   string    // what was wrong
	Kept     string    // where the damaged file is now; empty if it was missing
	Snapshot time.Time // when the snapshot that filled the holes was taken; zero if none was needed
	// LogDamaged says that pages of the work log may be lost.
	LogDamaged bool
	// Rewritten says that the file had only lost its name. Kept is then the file that had taken its place.
	Rewritten bool
}

// String tells a person what happened and what it may have cost.
func (r *Recovery) String() string {
	text := "the store was " + r.Damage
	if r.Rewritten {
		text += "; it was written again, with all totals and history; find out what did that, and make a backup"
		if r.Kept != "" {
			text += "; the file that had taken its place is kept as " + r.Kept
		}
		return text
	}
	if r.Snapshot.IsZero() {
		text += "; it was rebuilt from its sound records, which include all totals and history, but waiting points and trend points may be lost"
	} else {
		text += "; what could not be read was taken from the snapshot of " + r.Snapshot.UTC().Format(time.RFC3339) +
			", so wear and records since then may be lost"
	}
	if r.LogDamaged {
		text += "; the work log may lack some times, which a correction then cannot reach"
	}
	if r.Kept != "" {
		text += "; the damaged file is kept as " + r.Kept
	}
	return text
}

// TakeRecovery reports once that the store was repaired, and is otherwise nil.
// That can happen in Open and in Commit. After the latter, commit every state in
// full, since those in memory may be later than those on disk.
func (s *Store) TakeRecovery() *Recovery {
	s.mu.Lock()
	defer s.mu.Unlock()
	recovery := s.recovery
	s.recovery = nil
	return recovery
}

// repair replaces a damaged store with its sound records, laid over a snapshot
// where some are lost. It changes nothing unless that gives a whole store.
func (s *Store) repair(damage error) error {
	path := s.folder.store()
	recovery := Recovery{Damage: damage.Error()}
	err := s.folder.draftRepaired(&recovery, s.file != nil)
	if errors.Is(err, errNoSnapshot) {
		return fmt.Errorf("%s is %w, and %w: run 'axislife restore' with a backup, or move the folder away to count from zero", path, damage, err)
	}
	// The damaged file keeps its name to the last, or a power cut would leave only the snapshot.
	if err == nil && exists(path) {
		recovery.Kept = asideName(path, "damaged")
		err = duplicate(path, recovery.Kept)
	}
	if err == nil {
		_ = s.closeFile() // Every commit was synced.
		err = publish(s.folder.draft(), path)
	}
	if err != nil {
		return fmt.Errorf("%s is %w, and repairing it failed: %w: see that the disk is writable and has room for a second copy", path, damage, err)
	}
	s.recovery, s.format = &recovery, currentFormat
	s.log.Error(recovery.String())
	return nil
}

var errNoSnapshot = errors.New("there is no sound snapshot")

// draftRepaired is told whether the store is in use, so that the caller holds later states than any file.
func (f folder) draftRepaired(recovery *Recovery, inUse bool) (err error) {
	choice := salvage{inUse: inUse, states: map[string][]byte{}, bases: map[string]record{}, unchanged: map[string]bool{}}
	if choice.found, err = readFile(f.store(), choice.noteState); err != nil {
		return err
	}
	var whole, core string
	if !choice.found.coreIsWhole() {
		whole, recovery.Snapshot, err = soundArchive(f.snapshots()...)
		if later, taken, coreErr := soundArchive(f.coreSnapshot()); !errors.Is(err, ErrNewerFormat) && !errors.Is(coreErr, errNoSnapshot) {
			core, recovery.Snapshot, err = later, taken, coreErr
		}
		if err != nil {
			return err
		}
	}
	choice.hasLaterCore = core != ""
	recovery.LogDamaged = choice.found.mayLack(logBucket) || choice.hasLaterCore && choice.found.mayLackStates() && !inUse
	return f.buildDraft(func(put func(record) error) error {
		for _, snapshot := range []struct {
			path  string
			takes func(record) bool
		}{{whole, choice.takesFromWhole}, {core, choice.takesFromSnapshot}} {
			if snapshot.path == "" {
				continue
			}
			if _, err := readArchiveFile(snapshot.path, only(snapshot.takes, put)); err != nil {
				return err
			}
		}
		_, err := readFile(f.store(), only(choice.takesFromFile, put))
		return err
	})
}

func only(wanted func(record) bool, visit func(record) error) func(record) error {
	return func(r record) error {
		if !wanted(r) {
			return nil
		}
		return visit(r)
	}
}

// soundArchive gives the first of some paths that is sound.
func soundArchive(paths ...string) (path string, taken time.Time, err error) {
	for _, path := range paths {
		// An older snapshot must not hide that a newer version has been here.
		if taken, err := readArchiveFile(path, ignore); err == nil || errors.Is(err, ErrNewerFormat) {
			return path, taken, err
		}
	}
	return "", time.Time{}, errNoSnapshot
}
